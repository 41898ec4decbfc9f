//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// factsTimeout is the --timeout for models that may end in an enclosure.
const factsTimeout = time.Minute

// facts measures the samples with hundreds of facts, and drawn models of the same kinds.
func (b *bench) facts() error {
	files, err := b.drawAll([]drawing{{"pairs", 24}, {"pairs", 30}, {"tree", 40}, {"tree", 100}})
	if err != nil {
		return err
	}
	samples, _ := filepath.Glob(sample("facts/*")) // the pattern is well formed
	patient := *b
	patient.limit += factsTimeout
	printHeader("Model", "relbound", "Result")
	for _, file := range append(samples, files...) {
		expect, err := expected(file)
		if err != nil {
			return err
		}
		s, err := patient.enclose(expect, file, "--timeout", factsTimeout.String())
		if err != nil {
			return err
		}
		printRow(strings.TrimSuffix(filepath.Base(file), ".yaml"), s.String(), s.result())
	}
	return nil
}

// treeFacts adds random pair facts to each industrial tree whose bounds are known without them.
func (b *bench) treeFacts() error {
	const pairs = 20
	printHeader("Trees, each with 20 random pair facts", "Total time, largest peak", "Slowest")
	for _, folder := range []string{"aralia", "reactor"} {
		rows, err := answers(folder)
		if err != nil {
			return err
		}
		var all measurement
		count, longest, slowest := 0, time.Duration(0), ""
		for seed, fields := range rows { // file, top, events, min, independent, max
			if fields[5] == "?" {
				continue
			}
			file, err := b.withPairs(rand.New(rand.NewPCG(uint64(seed), 2)), corpus(folder, fields[0]), fields[1], pairs)
			if err != nil {
				return err
			}
			s, err := b.solveFile(file)
			if err != nil {
				return fmt.Errorf("%s: %w", fields[0], err)
			}
			if all.add(s.measurement); s.time > longest {
				longest, slowest = s.time, fields[0]
			}
			count++
		}
		printRow(fmt.Sprintf("%d of %s", count, folder), all.String(), slowest+", "+seconds(longest))
	}
	return nil
}

// withPairs writes a model of a tree, and of up to so many pairs of its events. Each pair is down
// together between 1% and 10% as often as its rarer member. The pairs form a forest, and no
// probability in them is above 1/2, so some distribution meets them all.
func (b *bench) withPairs(random *rand.Rand, tree, top string, pairs int) (string, error) {
	file, text := b.path("with-pairs.yaml"), fmt.Sprintf("import: %q\n", tree)
	if top != "-" {
		text += fmt.Sprintf("top: %q\n", top)
	}
	m, err := model.Parse(file, []byte(text))
	if err != nil {
		return "", err
	}
	var events []problem.Component
	for _, c := range problem.Of(m).Components {
		if c.Lo[1].Cmp(big.NewRat(1, 2)) <= 0 {
			events = append(events, c)
		}
	}
	random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
	var facts []string
	for k := range min(pairs, len(events)-1) {
		first, second := events[k], events[k+1+random.IntN(len(events)-k-1)]
		both := number.Mul(number.Min(first.Lo[1], second.Lo[1]), big.NewRat(1+random.Int64N(10), 100))
		facts = append(facts, fmt.Sprintf("'P(`%s`=down and `%s`=down) = %s'", first.Name, second.Name, both.RatString()))
	}
	return file, os.WriteFile(file, fmt.Appendf(nil, "%sknown: [%s]\n", text, strings.Join(facts, ", ")), 0o600)
}
