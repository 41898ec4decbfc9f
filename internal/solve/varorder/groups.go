package varorder

import (
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Grouped returns a proposer of orders for a diagram in which each group goes where its first
// member is. To the usual rules it adds one that places each group as a whole.
func Grouped(p *problem.Problem) func(*logic.Circuit, []logic.Ref) []func() []int {
	return func(c *logic.Circuit, events []logic.Ref) []func() []int {
		l := newLayout(c, events)
		if l.network {
			return l.rules()
		}
		return slices.Insert(l.rules(), 1, func() []int { return contract(p, c, events).byForce() })
	}
}

// contract returns the layout of the events with the first member of each group in place of all.
func contract(p *problem.Problem, c *logic.Circuit, events []logic.Ref) *layout {
	groupOf, merged := p.GroupOf(), logic.New(slices.Repeat([]int{2}, len(c.Sizes())))
	return newLayout(merged, c.Rewrite(merged, func(i, _ int) logic.Ref {
		if groupOf[i] >= 0 {
			i = p.Groups[groupOf[i]].Members[0]
		}
		return merged.Is(i, 1)
	}, events...))
}
