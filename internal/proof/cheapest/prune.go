package cheapest

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// prune returns an event that agrees with the given one at every point below the budget, in which
// each gate that is too dear to hold, or to fail, is a constant. This alone decides a list of
// cuts, and any event that mentions each component once. The prices are rebased.
func prune(c *logic.Circuit, event logic.Ref, prices [][]*big.Int, budget *big.Int) (*logic.Circuit, logic.Ref) {
	b := bounds{least: make([]*big.Int, 2*c.Len()), paid: make([]big.Int, c.Len())}
	pruned, images := logic.New(c.Sizes()), make([]logic.Ref, c.Len())
	image := func(r logic.Ref) logic.Ref { return images[r.Index()] ^ r&1 }
	for _, i := range c.Cone(event) {
		n, holds := c.Node(i), logic.RefTo(i)
		b.add(holds, n, prices)
		switch {
		case b.least[holds].Cmp(budget) >= 0:
			images[i] = logic.False
		case b.least[holds.Not()].Cmp(budget) >= 0:
			images[i] = logic.True
		default:
			images[i] = pruned.Copy(n, image)
		}
	}
	return pruned, image(event)
}

// bounds says of each event r that its points pay at least least[r] for the components in
// paid[r.Index()]. So the bounds of events that have none of those in common add up.
type bounds struct {
	least []*big.Int
	paid  []big.Int // sets of bits
}

// add bounds a node and its negation, given the bounds of its arguments.
func (b *bounds) add(holds logic.Ref, n *logic.Node, prices [][]*big.Int) {
	paid, apart := &b.paid[holds.Index()], true
	var common big.Int
	for _, a := range n.Args {
		apart = apart && common.And(paid, &b.paid[a.Index()]).Sign() == 0
		paid.Or(paid, &b.paid[a.Index()])
	}
	switch n.Op {
	case logic.OpIs:
		others := slices.Delete(slices.Clone(prices[n.Component]), n.State, n.State+1)
		b.least[holds], b.least[holds.Not()] = prices[n.Component][n.State], slices.MinFunc(others, (*big.Int).Cmp)
		if b.least[holds].Sign() != 0 || b.least[holds.Not()].Sign() != 0 {
			paid.SetBit(paid, n.Component, 1)
		}
	case logic.OpAtLeast:
		b.least[holds] = b.atLeast(n.K, n.Args, 0, apart)
		b.least[holds.Not()] = b.atLeast(len(n.Args)-n.K+1, n.Args, 1, apart)
	default:
		b.least[holds], b.least[holds.Not()] = new(big.Int), new(big.Int)
	}
}

// atLeast bounds the cost of making k arguments hold, or fail if sign is 1: the sum of the
// k lowest bounds if no two arguments pay for the same component, and else the highest of those.
func (b *bounds) atLeast(k int, args []logic.Ref, sign logic.Ref, apart bool) *big.Int {
	costs := make([]*big.Int, len(args))
	for j, a := range args {
		costs[j] = b.least[a^sign]
	}
	slices.SortFunc(costs, (*big.Int).Cmp)
	if !apart || k == 1 {
		return costs[k-1]
	}
	sum := new(big.Int)
	for _, cost := range costs[:k] {
		sum.Add(sum, cost)
	}
	return sum
}
