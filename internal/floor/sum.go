package floor

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/logic"
)

// Sum holds the diagrams of several events, to search for the point x at which
//
//	Σ_j charges[j]·1[events[j]](x) + Σ_i prices[i][x_i]
//
// is least. It never changes.
type Sum struct {
	Order []int // of all the diagrams

	parts  []*diagram.Diagram // by event
	bySize []int              // the events, smallest diagram first
	levels []int              // by component: its place in Order
	places int                // the most that one search may visit
}

// A place of a search takes about the memory of so many nodes, and of one more for so many events.
const nodesPerPlace, eventsPerNode = 8, 8

// NewSum builds the diagrams of the events.
func NewSum(ctx context.Context, c *logic.Circuit, events []logic.Ref, options diagram.Options) (*Sum, error) {
	d, err := diagram.Build(ctx, c, events, options)
	if err != nil {
		return nil, err
	}
	s := &Sum{Order: d.Order, levels: make([]int, len(c.Sizes()))}
	s.places = options.Nodes / (nodesPerPlace + len(events)/eventsPerNode)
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

// SumBelow returns a point at which the sum is below the budget, or nil if there is none.
// Charges and prices may have either sign.
func SumBelow(ctx context.Context, c *logic.Circuit, events []logic.Ref, charges []*big.Int, prices [][]*big.Int, budget *big.Int, options diagram.Options) ([]uint16, error) {
	x, prices, budget := Rebase(prices, budget)

	// Call each event or its negation desirable, whichever lowers the sum. A cheap point can spend
	// no more than it saves when all of those hold, and loses nothing by making more of them hold.
	desirable, spendable := slices.Clone(events), new(big.Int).Set(budget)
	for j, charge := range charges {
		if charge.Sign() < 0 {
			spendable.Sub(spendable, charge)
		} else {
			desirable[j] = events[j].Not()
		}
	}
	if spendable.Sign() <= 0 {
		return nil, nil
	}
	c, settled, fixed, err := settle(ctx, c, desirable, prices, spendable)
	if err != nil {
		return nil, err
	}
	savings := make([]*big.Int, len(charges))
	for j, charge := range charges {
		savings[j] = new(big.Int).Neg(new(big.Int).Abs(charge))
		if charge.Sign() > 0 {
			budget.Sub(budget, charge)
		}
	}

	sum, err := NewSum(ctx, c, settled, options)
	if err != nil {
		return nil, err
	}
	search, err := sum.Exact(ctx, savings, prices)
	if err != nil {
		return nil, err
	}
	trellis, err := search.Widen(ctx, Exact{budget})
	if err != nil || trellis.Goal == Nowhere {
		return nil, err
	}
	(&Residue{Fixed: fixed}).Complete(x, trellis.PathTo(trellis.Goal))
	return x, nil
}

// Exact prepares a search in integers. The prices are rebased.
func (s *Sum) Exact(ctx context.Context, charges []*big.Int, prices [][]*big.Int) (*Search[Exact], error) {
	costs := make([][]Exact, len(prices))
	for i := range prices {
		costs[i] = exacts(prices[i])
	}
	return NewSearch(ctx, s, exacts(charges), costs)
}
