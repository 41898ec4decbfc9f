// Package cheapest proves that no point of an event is cheaper than a budget, without listing points.
// That is the condition r(x) ≥ 0 of a certificate.
//
// The prices of a dual settle most components before any search: a state is too dear to be part
// of a cheap point, or it is free and can only help. They also rule out whole gates. That leaves a
// far smaller event, and a sweep over its decision diagram decides the rest.
package cheapest

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// Event searches one event under changing prices. It is safe for concurrent use.
type Event struct {
	circuit *logic.Circuit
	event   logic.Ref
	options bdd.Options

	// The last two diagrams are kept, since neighbouring models of a sweep mostly have the same dual.
	mu     sync.Mutex
	recent [2]*built
}

// built is the diagram of an event.
type built struct {
	circuit *logic.Circuit
	event   logic.Ref
	diagram *bdd.Diagram
}

// Residue is what a search left of an event, or of a wider one, once it had fixed some components.
type Residue struct {
	Fixed   []int // by component: its state, or logic.Open
	Diagram *bdd.Diagram
}

// New returns a search of the event.
func New(c *logic.Circuit, event logic.Ref, options bdd.Options) *Event {
	return &Event{circuit: c, event: event, options: options}
}

// Clone returns a search that starts with e's diagrams, and leaves e as it is.
func (e *Event) Clone() *Event {
	e.mu.Lock()
	defer e.mu.Unlock()
	return &Event{circuit: e.circuit, event: e.event, options: e.options, recent: e.recent}
}

// Below returns the cheapest point x of the event if Σ prices[i][x_i] < budget, and else nil.
// Prices may have either sign. The order is a hint, which cannot change whether a point is found.
func (e *Event) Below(ctx context.Context, prices [][]*big.Int, budget *big.Int, order []int) ([]uint16, error) {
	x, _, err := e.Search(ctx, prices, budget, order)
	return x, err
}

// Search is Below, and also returns the residue that decided, or nil if none was needed.
//
// Where the event is not monotone, it first grants each test that a free state would pass. That
// gives a wider event on fewer components, which decides if it has no cheap point either, or if
// its cheapest lies in the event itself.
func (e *Event) Search(ctx context.Context, prices [][]*big.Int, budget *big.Int, order []int) ([]uint16, *Residue, error) {
	free, prices, budget := Rebase(prices, budget)
	if budget.Sign() <= 0 {
		return nil, nil, nil
	}
	c, events, fixed, err := settle(ctx, e.circuit, []logic.Ref{e.event}, prices, budget)
	if err != nil {
		return nil, nil, err
	}
	c, event := prune(c, events[0], prices, budget)
	decide := func(c *logic.Circuit, event logic.Ref) ([]uint16, *Residue, error) {
		d, err := e.diagramOf(ctx, c, event, order)
		if err != nil {
			return nil, nil, err
		}
		residue, root := &Residue{fixed, d}, d.Roots[0]
		paths, costs, err := d.Cheapest(ctx, bdd.True, prices)
		if err != nil || root == bdd.False || costs[root].Cmp(budget) >= 0 {
			return nil, residue, err
		}
		x := slices.Clone(free)
		residue.Complete(x, paths.From(root))
		return x, residue, nil
	}
	if wide, wider, granted := widen(c, event, prices); granted {
		x, residue, err := decide(wide, wider)
		if err == nil && (x == nil || e.holds(x)) {
			return x, residue, nil
		}
	}
	return decide(c, event)
}

func (e *Event) holds(x []uint16) bool {
	events := e.circuit.Evaluator(e.event)
	events.At(x)
	return events.Holds(e.event)
}

func (e *Event) diagramOf(ctx context.Context, c *logic.Circuit, event logic.Ref, order []int) (*bdd.Diagram, error) {
	for _, b := range e.Clone().recent {
		if b != nil && b.event == event && b.circuit.Equal(c) {
			return b.diagram, nil
		}
	}
	d, err := bdd.Build(ctx, c, []logic.Ref{event}, e.options.Hinted(order))
	if err != nil {
		return nil, err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.recent = [2]*built{{c, event, d}, e.recent[0]}
	return d, nil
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

// Complete sets in x the fixed components, and those of a path through the diagram.
func (r *Residue) Complete(x []uint16, path []bdd.Literal) {
	for i, state := range r.Fixed {
		if state != logic.Open {
			x[i] = uint16(state)
		}
	}
	for _, l := range path {
		x[l.Component] = uint16(l.State)
	}
}
