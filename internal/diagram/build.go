package diagram

import (
	"context"
	"slices"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/logic"
)

// Options steer Build. Neither list needs to be trusted: numbers that are repeated, or are no
// component of the events, are passed over.
type Options struct {
	Nodes int   // the most nodes that may be made, those of intermediate gates included
	First []int // components that must come before all others, in any order
	Hint  []int // an order to try before those that Build finds itself
}

const (
	// maxNodes keeps edges and the offsets of children within 31 bits.
	maxNodes = 1 << 28
	// firstBudget is the size below which a better order could not repay the search for it.
	firstBudget = 1 << 12
)

// Build returns the diagram of the roots, or a limit error.
//
// The size of a diagram depends heavily on its order, and no rule finds a good one for every
// circuit, so several orders take turns under a growing budget of nodes and the first to finish
// wins. No clock is involved: the same input gives the same diagram.
func Build(ctx context.Context, c *logic.Circuit, roots []logic.Ref, options Options) (*Diagram, error) {
	limit := min(options.Nodes, maxNodes)
	cone := c.Cone(roots...)
	rules := orderRules(c, cone, roots, options.Hint)
	builders := make([]*builder, len(rules))
	for budget := min(firstBudget, limit); ; budget = min(budget+budget/2, limit) {
		for k, rule := range rules {
			if builders[k] == nil {
				builders[k] = newBuilder(ctx, c, cone, arrange(c, cone, rule(), options.First))
			}
			done := builders[k].advance(budget)
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if !done {
				continue
			}
			if d := builders[k].freeze(roots, 4*limit); d != nil {
				return d, nil
			}
			return nil, tooLarge(limit)
		}
		if budget == limit {
			return nil, tooLarge(limit)
		}
	}
}

func tooLarge(limit int) error {
	return diag.Limitf("the decision diagram needs more than %d nodes", limit)
}

// arrange makes a valid order of any proposal: each component that cone tests, exactly once,
// with those of first at the top.
func arrange(c *logic.Circuit, cone, proposal, first []int) []int {
	missing := make([]bool, len(c.Sizes()))
	proposal = slices.Clone(proposal)
	for _, i := range cone {
		if n := c.Node(i); n.Op == logic.OpIs {
			missing[n.Component] = true
			proposal = append(proposal, n.Component)
		}
	}
	early := map[int]bool{}
	for _, component := range first {
		early[component] = true
	}
	var top, rest []int
	for _, component := range proposal {
		if component < 0 || component >= len(missing) || !missing[component] {
			continue
		}
		missing[component] = false
		if early[component] {
			top = append(top, component)
		} else {
			rest = append(rest, component)
		}
	}
	return append(top, rest...)
}
