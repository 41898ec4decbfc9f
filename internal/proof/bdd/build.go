package bdd

import (
	"context"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
)

// Options steer Build. The hint need not be trusted: numbers that are repeated, or are no
// component of the events, are passed over.
type Options struct {
	Nodes int   // the most nodes that may be made, those of intermediate gates included
	Hint  []int // an order to try before those that Build finds itself
	// Optional lets Build give up well before the limit, once the diagram looks sure to pass it.
	Optional bool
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
	winner := race(ctx, newLayout(c, roots), options, limit)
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
func race(ctx context.Context, l *layout, options Options, limit int) *builder {
	rules := l.rules()
	if options.Hint != nil {
		rules = slices.Insert(rules, 0, func() []int { return options.Hint })
	}
	budget := min(firstBudget+nodesPerArgument*l.size, limit)
	var field []*builder
	for _, rule := range rules {
		order := arrange(l.circuit, l.cone, rule())
		if slices.ContainsFunc(field, func(b *builder) bool { return slices.Equal(b.order, order) }) {
			continue
		}
		b := newBuilder(ctx, l.circuit, l.cone, order)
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
		if lead*budget >= limit || options.Optional && leader.hopeless(l, limit) {
			break
		}
	}
	if options.Hint != nil && field[0].advance(limit) {
		return field[0]
	}
	return nil
}

// hopeless reports whether a builder has used an eighth of the limit with a quarter of the
// arguments still to come, and those would pass the limit at its recent rate. Either sign alone
// misleads: a large vote grows evenly, and a few hard gates near the top often end well.
func (b *builder) hopeless(l *layout, limit int) bool {
	nodes, left := len(b.forks), l.size-len(b.growth)
	if l.network || nodes < limit/8 || left < l.size/4 {
		return false
	}
	halfway, _ := slices.BinarySearch(b.growth, int32(nodes/2))
	perArgument := nodes / 2 / (len(b.growth) - halfway + 1)
	return perArgument > limit/max(left, 1)
}

// behind compares how far two builders had come when they passed a number of nodes.
func (b *builder) behind(other *builder, nodes int) int {
	mine, _ := slices.BinarySearch(b.growth, int32(nodes))
	theirs, _ := slices.BinarySearch(other.growth, int32(nodes))
	return theirs - mine
}

// arrange makes a valid order of any proposal: each component that cone tests, exactly once.
func arrange(c *logic.Circuit, cone, proposal []int) []int {
	missing := make([]bool, len(c.Sizes()))
	proposal = slices.Clone(proposal)
	for _, i := range cone {
		if n := c.Node(i); n.Op == logic.OpIs {
			missing[n.Component] = true
			proposal = append(proposal, n.Component)
		}
	}
	var order []int
	for _, component := range proposal {
		if component >= 0 && component < len(missing) && missing[component] {
			order, missing[component] = append(order, component), false
		}
	}
	return order
}
