// Package floor proves that no point of an event is cheaper than a budget, without listing points.
// That is the condition r(x) ≥ 0 of a certificate, and the checker trusts this package with it.
//
// The prices of a dual settle most components before any search: a state is too dear to be part
// of a cheap point, or it is free and can only help. Fixing those leaves a far smaller event,
// and a sweep over its decision diagram decides the rest.
package floor

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/logic"
)

// Event searches one event under changing prices. It is safe for concurrent use.
type Event struct {
	circuit *logic.Circuit
	event   logic.Ref
	nodes   int

	mu   sync.Mutex
	last *Residue // neighbouring models of a sweep mostly have the same dual
}

// Residue is what is left of an event once some components are fixed.
type Residue struct {
	Fixed   []int // by component: its state, or logic.Open
	Diagram *diagram.Diagram
}

// New returns a search of the event, which builds diagrams of at most so many nodes.
func New(c *logic.Circuit, event logic.Ref, nodes int) *Event {
	return &Event{circuit: c, event: event, nodes: nodes}
}

// Below returns the cheapest point x of the event if Σ prices[i][x_i] < budget, and else nil.
// Prices may have either sign. The order is a hint, which cannot change whether a point is found.
func (e *Event) Below(ctx context.Context, prices [][]*big.Int, budget *big.Int, order []int) ([]uint16, error) {
	x, prices, budget := Rebase(prices, budget)
	if budget.Sign() <= 0 {
		return nil, nil
	}
	residue, err := e.Residue(ctx, prices, budget, order)
	if err != nil {
		return nil, err
	}
	if found, err := residue.Cheapest(ctx, x, prices, budget); !found {
		return nil, err
	}
	return x, nil
}

// Rebase takes each component's lowest price off its states and off the budget, which changes no
// comparison. It also returns a point that is then free.
func Rebase(prices [][]*big.Int, budget *big.Int) (free []uint16, rebased [][]*big.Int, rest *big.Int) {
	free, rebased, rest = make([]uint16, len(prices)), slices.Clone(prices), new(big.Int).Set(budget)
	for i, states := range prices {
		lowest := slices.MinFunc(states, (*big.Int).Cmp)
		free[i] = uint16(slices.Index(states, lowest))
		if lowest.Sign() == 0 {
			continue
		}
		rest.Sub(rest, lowest)
		rebased[i] = make([]*big.Int, len(states))
		for s, price := range states {
			rebased[i][s] = new(big.Int).Sub(price, lowest)
		}
	}
	return free, rebased, rest
}

// Residue fixes components to free states, in such a way that the cheapest point of the event
// keeps its cost if that is below the budget. The prices are rebased and the budget is positive.
func (e *Event) Residue(ctx context.Context, prices [][]*big.Int, budget *big.Int, order []int) (*Residue, error) {
	c, events, fixed, err := settle(ctx, e.circuit, []logic.Ref{e.event}, prices, budget)
	if err != nil {
		return nil, err
	}
	e.mu.Lock()
	residue := e.last
	e.mu.Unlock()
	if residue != nil && slices.Equal(residue.Fixed, fixed) {
		return residue, nil
	}
	d, err := diagram.Build(ctx, c, events, diagram.Options{Nodes: e.nodes, Hint: order})
	if err != nil {
		return nil, err
	}
	residue = &Residue{fixed, d}
	e.Recall(residue)
	return residue, nil
}

// Recall offers a residue of the same event, or nil, to save building it again.
func (e *Event) Recall(r *Residue) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.last = r
}

// Cheapest moves the free point x to the cheapest point of the event, if that is below the
// budget. The prices and the budget are those that the residue was made for.
func (r *Residue) Cheapest(ctx context.Context, x []uint16, prices [][]*big.Int, budget *big.Int) (found bool, err error) {
	paths, costs, err := r.Diagram.CheapestExact(ctx, diagram.True, prices)
	root := r.Diagram.Roots[0]
	if err != nil || root == diagram.False || costs[root].Cmp(budget) >= 0 {
		return false, err
	}
	r.Complete(x, paths.From(root))
	return true, nil
}

// Complete moves x into the event: it sets the fixed components, and those of a path from the
// diagram's root to True.
func (r *Residue) Complete(x []uint16, path []diagram.Literal) {
	for i, state := range r.Fixed {
		if state != logic.Open {
			x[i] = uint16(state)
		}
	}
	for _, l := range path {
		x[l.Component] = uint16(l.State)
	}
}
