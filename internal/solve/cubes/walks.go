package cubes

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
)

// variedWalks returns walks to the goal that cost less than the budget: the cheapest, and then the
// cheapest through each literal that no earlier one has. One search thus gives many columns.
func variedWalks(t *cheapest.Trellis[cost], budget cost) [][]bdd.Literal {
	if t.Goal == cheapest.Nowhere {
		return nil
	}
	// From place p, the best way on starts with the arc onward[p] and adds rest[p] to the estimate.
	rest, onward := slices.Repeat([]cost{cost(math.Inf(1))}, len(t.Estimates)), make([]int, len(t.Estimates))
	rest[t.Goal] = 0
	total := func(k int) cost { return t.Arcs[k].Estimate + rest[t.Arcs[k].To] }
	through := map[bdd.Literal]int{}
	for k, arc := range slices.Backward(t.Arcs) {
		if total(k) >= budget {
			continue
		}
		if more := total(k) - t.Estimates[arc.From]; more < rest[arc.From] {
			rest[arc.From], onward[arc.From] = more, k
		}
		if other, ok := through[arc.Literal]; !ok || total(k) < total(other) {
			through[arc.Literal] = k
		}
	}

	walks := [][]bdd.Literal{t.PathTo(t.Goal)}
	for _, k := range slices.SortedFunc(maps.Values(through), func(j, k int) int { return cmp.Or(cmp.Compare(total(j), total(k)), j-k) }) {
		for _, l := range walks[len(walks)-1] {
			delete(through, l)
		}
		arc := t.Arcs[k]
		if _, fresh := through[arc.Literal]; !fresh {
			continue
		}
		walk := append(t.PathTo(arc.From), arc.Literal)
		for arc.To != t.Goal {
			arc = t.Arcs[onward[arc.To]]
			walk = append(walk, arc.Literal)
		}
		walks = append(walks, walk)
	}
	return walks
}
