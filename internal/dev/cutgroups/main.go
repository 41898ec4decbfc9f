// Command cutgroups prints a table for --groups in which half of a fault tree's events are grouped
// by short cut sets. Such groups raise the worst case most, and are the hardest to bound.
//
//	go run ./internal/dev/cutgroups TREE.xml > groups.csv
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

const (
	rounds  = 64 // of 64 cut sets each
	largest = 4  // members of a group
)

func main() {
	m, err := model.Load(os.Args[1:]...)
	if err != nil {
		log.Fatal(err)
	}
	p, random := problem.Of(m), rand.New(rand.NewPCG(1, 1))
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
	fmt.Println("event,group")
	grouped := map[int]bool{}
	for g, cut := range cuts {
		cut = slices.DeleteFunc(cut, func(i int) bool { return grouped[i] })
		if len(cut) < 2 || 2*len(grouped) >= len(p.Components) {
			continue
		}
		for _, i := range cut[:min(len(cut), largest)] {
			grouped[i] = true
			fmt.Printf("%s,g%d\n", p.Components[i].Name, g)
		}
	}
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
