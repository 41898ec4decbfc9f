//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// drawn repeats the comparison on models of the same kinds with other numbers and structures,
// so that a speed which suits only the samples would show.
func (b *bench) drawn() error {
	files, err := b.drawAll([]drawing{{"marginals", 16}, {"marginals", 17}, {"pairs", 14}, {"pairs", 15}, {"boxed", 14}, {"boxed", 15}})
	if err != nil {
		return err
	}
	return b.compare(files)
}

type drawing struct {
	kind       string
	components int
}

// drawAll writes the models to files.
func (b *bench) drawAll(drawings []drawing) (files []string, err error) {
	for seed, d := range drawings {
		file := b.path(fmt.Sprintf("drawn-%s-%d.yaml", d.kind, d.components))
		if err := os.WriteFile(file, []byte(draw(rand.New(rand.NewPCG(uint64(seed), 1)), d.kind, d.components)), 0o600); err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// draw writes a model whose failure is a random tree of gates. Pair facts come from a common cause
// that is there one time in ten, so they always fit the marginals; a "tree" has them on the edges of a random tree.
func draw(random *rand.Rand, kind string, components int) string {
	var text strings.Builder
	var events []string
	calm, stressed := make([]int, components), make([]int, components) // P(down) in thousandths
	text.WriteString("components:\n")
	for i := range components {
		calm[i], stressed[i] = 10+random.IntN(120), 200+random.IntN(400)
		fmt.Fprintf(&text, "  C%d: {down: %de-4}\n", i, 9*calm[i]+stressed[i])
		events = append(events, fmt.Sprintf("C%d=down", i), fmt.Sprintf("C%d=down", random.IntN(components)))
	}
	for len(events) > 1 {
		random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
		inputs := min(2+random.IntN(4), len(events))
		gate := fmt.Sprintf("atleast(%d, %s)", 1+random.IntN(inputs-1), strings.Join(events[:inputs], ", "))
		events = append(events[inputs:], gate)
	}
	fmt.Fprintf(&text, "failure: %s\n", events[0])
	switch kind {
	case "boxed":
		fmt.Fprintf(&text, "points: [{min_ratio: 1/%d, max_ratio: %d}]\n", 2+random.IntN(8), 2+random.IntN(8))
	case "pairs", "tree":
		text.WriteString("known:\n")
		for i := 1; i < components; i++ {
			first, end := 0, i
			if kind == "tree" {
				first = random.IntN(i)
				end = first + 1
			}
			for j := first; j < end; j++ {
				fmt.Fprintf(&text, "  - P(C%d=down and C%d=down) = %de-7\n", j, i, 9*calm[i]*calm[j]+stressed[i]*stressed[j])
			}
		}
	}
	return text.String()
}
