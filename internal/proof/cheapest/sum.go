package cheapest

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// Sum holds the diagrams of several events, to search for the point x at which
//
//	Σ_j charges[j]·1[events[j]](x) + Σ_i prices[i][x_i]
//
// is least. Searches do not change it.
type Sum struct {
	Order []int // of all the diagrams
	Room  int   // how much memory a search may take, in nodes

	settled Residue        // only the components that were fixed, if any
	parts   []*bdd.Diagram // by event
	bySize  []int          // the events, smallest diagram first
	levels  []int          // by component: its place in Order
}

// Few reports whether so many events are few enough for a search of their sum to be quicker, as a
// rule, than a look at each of so many points. Pair facts break even at about two a component.
func Few(events, points int) bool { return events <= 2*bits.Len(uint(points)) }

// NewSum builds the diagrams of the events.
func NewSum(ctx context.Context, c *logic.Circuit, events []logic.Ref, options bdd.Options) (*Sum, error) {
	d, err := bdd.Build(ctx, c, events, options)
	if err != nil {
		return nil, err
	}
	s := &Sum{Order: d.Order, Room: options.Nodes, levels: make([]int, len(c.Sizes()))}
	for level, i := range d.Order {
		s.levels[i] = level
	}
	room := options.Nodes
	for j, root := range d.Roots {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.parts, s.bySize = append(s.parts, d.Part(root)), append(s.bySize, j)
		if room -= s.parts[j].Len(); room < 0 {
			return nil, diag.Limitf("the decision diagrams of %d events need more than %d nodes", len(events), options.Nodes)
		}
	}
	slices.SortStableFunc(s.bySize, func(j, k int) int { return cmp.Compare(s.parts[j].Len(), s.parts[k].Len()) })
	return s, nil
}

// NewSettledSum is NewSum for a single search: it first fixes the components that its numbers
// decide, which often leaves far smaller diagrams. If the sum has points below the budget, one of
// the cheapest is left. The prices are rebased.
//
// Call each event or its negation desirable, whichever lowers the sum. A point below the budget
// cannot spend more than all of those would save it, and loses nothing if more of them hold.
func NewSettledSum(ctx context.Context, c *logic.Circuit, events []logic.Ref, q Query, options bdd.Options) (*Sum, error) {
	desirable, spendable := slices.Clone(events), new(big.Int).Set(q.Budget)
	for j, charge := range q.Charges {
		switch charge.Sign() {
		case -1:
			spendable.Sub(spendable, charge)
		case 0:
			desirable[j] = logic.False
		case 1:
			desirable[j] = events[j].Not()
		}
	}
	c, settled, fixed, err := settle(ctx, c, desirable, q.Prices, spendable)
	if err != nil {
		return nil, err
	}
	for j, charge := range q.Charges {
		if charge.Sign() > 0 {
			settled[j] = settled[j].Not()
		}
	}
	s, err := NewSum(ctx, c, settled, options)
	if err == nil {
		s.settled.Fixed = fixed
	}
	return s, err
}

// Query asks whether a sum, with these charges on its events and prices of states, is anywhere
// below the budget.
type Query struct {
	Charges []*big.Int
	Prices  [][]*big.Int
	Budget  *big.Int
	Usual   []uint16 // for SumBelow: any point, but the search is quickest from the likeliest
}

// SumBelow returns a point at which the sum is below the budget, or nil if there is none.
// Charges and prices may have either sign.
func SumBelow(ctx context.Context, c *logic.Circuit, events []logic.Ref, q Query, options bdd.Options) ([]uint16, error) {
	var free []uint16
	free, q.Prices, q.Budget = Rebase(q.Prices, q.Budget)
	sum, err := NewSettledSum(ctx, c, events, q, options)
	if err != nil {
		return nil, err
	}
	if sum.crowded() {
		return sum.branch(ctx, q, sum.Point(free, nil))
	}
	search, err := sum.Exact(ctx, q.Charges, q.Prices)
	if err != nil {
		return nil, err
	}
	trellis, err := search.Widen(ctx, Exact{q.Budget})
	if err != nil || trellis.Goal == Nowhere {
		return nil, err
	}
	return sum.Point(free, trellis.PathTo(trellis.Goal)), nil
}

// Point returns the point that a walk to the goal makes of a free one.
func (s *Sum) Point(free []uint16, walk []bdd.Literal) []uint16 {
	x := slices.Clone(free)
	s.settled.Complete(x, walk)
	return x
}

// Exact prepares a search in integers. The prices are rebased.
func (s *Sum) Exact(ctx context.Context, charges []*big.Int, prices [][]*big.Int) (*Search[Exact], error) {
	costs := make([][]Exact, len(prices))
	for i := range prices {
		costs[i] = exacts(prices[i])
	}
	return NewSearch(ctx, s, exacts(charges), costs)
}
