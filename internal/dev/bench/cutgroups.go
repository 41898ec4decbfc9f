//go:build linux && (amd64 || arm64)

package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// cutGroups measures each Aralia tree with groups that are drawn from its short cut sets. Those
// raise the worst case most, and are the hardest to bound.
func (b *bench) cutGroups() error {
	rows, err := answers("aralia")
	if err != nil {
		return err
	}
	patient := *b
	patient.limit = 5 * time.Minute
	printHeader("Trees", "relbound", "Result")
	var quick measurement
	count := 0
	for _, fields := range rows {
		m, err := model.Load(corpus("aralia", fields[0]))
		if err != nil {
			return err
		}
		if err := os.WriteFile(b.path("groups.csv"), []byte(drawGroups(problem.Of(m))), 0o600); err != nil {
			return err
		}
		s, err := patient.enclose([2]*big.Rat{}, corpus("aralia", fields[0]), "--groups", b.path("groups.csv"))
		if err != nil {
			return err
		}
		if s.status == "enclosed" || s.time > 5*time.Second {
			printRow(fields[0], s.String(), s.result())
			continue
		}
		count++
		quick.add(s.measurement)
	}
	printRow(fmt.Sprintf("the other %d: total time, largest peak", count), quick.String(), "tight or optimal")
	return nil
}

// drawGroups returns a table that groups half of a tree's events, or as many as share a cut set.
func drawGroups(p *problem.Problem) string {
	const rounds, largest = 64, 4
	random := rand.New(rand.NewPCG(1, 1))
	var cuts [][]int
	alone := map[int]bool{}
	for range rounds {
		for _, cut := range drawCuts(p, random, alone) {
			if cuts = append(cuts, cut); len(cut) == 1 {
				alone[cut[0]] = true
			}
		}
	}
	slices.SortStableFunc(cuts, func(a, b []int) int { return len(a) - len(b) })
	table, grouped := "event,group\n", map[int]bool{}
	for g, cut := range cuts {
		cut = slices.DeleteFunc(cut, func(i int) bool { return grouped[i] })
		if len(cut) < 2 || 2*len(grouped) >= len(p.Components) {
			continue
		}
		for _, i := range cut[:min(len(cut), largest)] {
			grouped[i] = true
			table += fmt.Sprintf("%s,g%d\n", p.Components[i].Name, g)
		}
	}
	return table
}

// drawCuts returns up to 64 minimal cut sets. It starts from random points at which the top event
// holds, and repairs in a random order each event that it can do without. Events that are cut sets
// alone stay up, since they would hide the others.
func drawCuts(p *problem.Problem, random *rand.Rand, alone map[int]bool) (cuts [][]int) {
	top, down := p.Terms[0].When, make([]uint64, len(p.Components))
	events := p.Circuit.Evaluator(top)
	holds := func() uint64 {
		events.At64(func(i, _ int) uint64 { return down[i] })
		return events.Holds64(top)
	}
	for i := range down {
		// From one point to the next, more of the events are down.
		for bit := 0; bit < 64 && !alone[i]; bit++ {
			if random.IntN(80) <= bit {
				down[i] |= 1 << bit
			}
		}
	}
	failing := holds()
	for _, i := range random.Perm(len(down)) {
		was := down[i]
		down[i] = 0
		down[i] = was &^ holds()
	}
	for bit := range 64 {
		var cut []int
		for i := range down {
			if (down[i]&failing)>>bit&1 == 1 {
				cut = append(cut, i)
			}
		}
		cuts = append(cuts, cut)
	}
	return cuts
}
