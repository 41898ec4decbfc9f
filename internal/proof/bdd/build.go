package bdd

import (
	"context"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Options steer Build. All but Nodes are optional, and none need be trusted: they decide whether a
// diagram is built and in which order, never what it means.
type Options struct {
	Nodes  int          // the most nodes that may be made, those of intermediate gates included
	Hint   []int        // an order to try first
	Orders logic.Orders // further orders to try
	// GiveUp may end the work before the limit. It is told the number of nodes after each argument
	// that a gate has taken in.
	GiveUp func(growth []int32, nodes int) bool
}

// OptionsOf returns the limit and the orders of a problem.
func OptionsOf(p *problem.Problem) Options { return Options{Nodes: p.Limits.Nodes, Orders: p.Orders} }

// Hinted returns the options with an order to try first.
func (o Options) Hinted(order []int) Options {
	o.Hint = order
	return o
}

const (
	// maxNodes keeps edges and the offsets of children within 31 bits.
	maxNodes = 1 << 28
	// firstBudget is the size below which a better order could not repay the search for it.
	// Each argument of a gate adds nodesPerArgument, for no order could do without those.
	firstBudget      = 1 << 13
	nodesPerArgument = 8
	// lead is how many times more nodes the order that is ahead may use than the others.
	lead = 4
)

// Build returns the diagram of the roots, or a limit error.
//
// The size of a diagram depends heavily on its order, and no rule finds a good one for every
// circuit, so several orders race under a growing budget of nodes. No clock is involved: the same
// input gives the same diagram. A hint that was the order of a diagram succeeds under its limit.
func Build(ctx context.Context, c *logic.Circuit, roots []logic.Ref, options Options) (*Diagram, error) {
	limit := min(options.Nodes, maxNodes)
	winner := race(ctx, c, roots, options, limit)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if winner != nil {
		// Undoing negated edges may double the nodes, and most have two children.
		if d := winner.freeze(roots, 4*limit); d != nil {
			return d, nil
		}
	}
	return nil, diag.Limitf("the decision diagram needs more than %d nodes", limit)
}

// race returns the first builder to finish, or nil if none does.
func race(ctx context.Context, c *logic.Circuit, roots []logic.Ref, options Options, limit int) *builder {
	cone := c.Cone(roots...)
	budget := min(firstBudget+nodesPerArgument*c.Arguments(cone), limit)
	var field []*builder
	for _, rule := range options.rules(c, roots) {
		order := arrange(rule(), tested(c, cone))
		if slices.ContainsFunc(field, func(b *builder) bool { return slices.Equal(b.order, order) }) {
			continue
		}
		b := newBuilder(ctx, c, cone, order, options.Orders)
		if field = append(field, b); b.advance(budget) {
			return b
		}
	}
	for ; ctx.Err() == nil; budget += budget / 2 {
		for _, b := range field {
			if b.advance(min(budget, limit)) {
				return b
			}
		}
		leader := slices.MinFunc(field, func(a, b *builder) int { return a.behind(b, budget) })
		if leader.advance(min(lead*budget, limit)) {
			return leader
		}
		if lead*budget >= limit || options.GiveUp != nil && options.GiveUp(leader.growth, len(leader.forks)) {
			break
		}
	}
	if options.Hint != nil && field[0].advance(limit) {
		return field[0]
	}
	return nil
}

// behind compares how far two builders had come when they passed a number of nodes.
func (b *builder) behind(other *builder, nodes int) int {
	mine, _ := slices.BinarySearch(b.growth, int32(nodes))
	theirs, _ := slices.BinarySearch(other.growth, int32(nodes))
	return theirs - mine
}

// rules returns at least one way to order the components.
func (o Options) rules(c *logic.Circuit, roots []logic.Ref) (rules []func() []int) {
	if o.Orders != nil {
		rules = o.Orders.Components(c, roots)
	}
	if o.Hint != nil || len(rules) == 0 {
		rules = slices.Insert(rules, 0, func() []int { return o.Hint })
	}
	return rules
}

// tested lists the component of each test in a cone.
func tested(c *logic.Circuit, cone []int) (components []int) {
	for _, i := range cone {
		if n := c.Node(i); n.Op == logic.OpIs {
			components = append(components, n.Component)
		}
	}
	return components
}

// arrange makes a valid order of any proposal: each of the wanted numbers, exactly once.
func arrange(proposal, wanted []int) (order []int) {
	missing := make(map[int]bool, len(wanted))
	for _, i := range wanted {
		missing[i] = true
	}
	for _, i := range slices.Concat(proposal, wanted) {
		if missing[i] {
			order, missing[i] = append(order, i), false
		}
	}
	return order
}
