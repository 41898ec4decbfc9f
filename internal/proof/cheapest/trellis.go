package cheapest

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// Place numbers a combination of nodes, one of each diagram, that a search came to.
// Walks that come to the same place have the same future, so only the cheapest goes on.
type Place int32

// Nowhere is no place. The search starts at place 0.
const Nowhere Place = -1

// Arc is a step from one place to another, which sets a component.
type Arc[C any] struct {
	From, To Place
	bdd.Literal
	Estimate C // of a walk that takes the cheapest way to From, and then this arc
}

// Trellis is what a search saw of the walks whose estimates stay below its budget.
type Trellis[C Cost[C]] struct {
	Arcs      []Arc[C] // those into a place come before those out of it
	Estimates []C      // by place: the lowest with which it was reached
	Goal      Place    // where every event is decided, or Nowhere
	Floor     C        // no point costs less; it is the budget if no point is below that

	best []int32 // by place: the arc that gave its estimate
}

// PathTo returns the steps of the cheapest walk to a place, in no particular order.
// Components that it does not set are in a free state.
func (t *Trellis[C]) PathTo(p Place) []bdd.Literal {
	var path []bdd.Literal
	for ; p != 0; p = t.Arcs[t.best[p]].From {
		path = append(path, t.Arcs[t.best[p]].Literal)
	}
	return path
}

const (
	firstWidth = 32
	widening   = 8
	// A place takes about the memory of so many nodes, and of one more for so many events.
	nodesPerPlace, eventsPerNode = 8, 8
)

// Widen returns a trellis that has a goal, unless no point is below the budget. It starts with
// a narrow beam, because under a false dual very many walks are cheap and any one will do.
func (s *Search[C]) Widen(ctx context.Context, budget C) (*Trellis[C], error) {
	for width := firstWidth; ; width *= widening {
		t, err := s.Beam(ctx, budget, width)
		if err != nil || t.Goal != Nowhere || !t.Floor.Less(budget) {
			return t, err
		}
	}
}

// waiting is a place that has yet to be left. Its key lists its nodes, False for either leaf.
type waiting struct {
	place Place
	key   string
}

// beam is a search under way. A place waits at the level of the first component that its nodes test.
type beam[C Cost[C]] struct {
	*Search[C]
	Trellis[C]
	budget C
	levels [][]waiting // the last is for the goal
	places map[string]Place
	key    []byte
}

// Beam goes down level by level, and leaves only the most promising places of each, up to width.
func (s *Search[C]) Beam(ctx context.Context, budget C, width int) (*Trellis[C], error) {
	b := &beam[C]{Search: s, budget: budget, levels: make([][]waiting, len(s.sum.Order)+1), places: map[string]Place{}}
	b.Goal, b.Floor, b.key = Nowhere, budget, make([]byte, 4*len(s.parts))
	var start Arc[C]
	for j, part := range s.parts {
		start.Estimate = start.Estimate.Add(s.estimates[j][part.Roots[0]])
		b.setNode(j, part.Roots[0])
	}
	if start.Estimate.Less(budget) {
		b.arrive(start)
		b.Arcs = b.Arcs[:0]
	}
	limit := s.sum.Room / (nodesPerPlace + len(s.parts)/eventsPerNode)
	for level, component := range s.sum.Order {
		for k, w := range b.narrow(level, width) {
			if k%nodesPerCheck == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if b.leave(w, component); len(b.Estimates) > limit {
				return nil, diag.Limitf("the search over %d events needs more than %d places", len(s.parts), limit)
			}
		}
	}
	for _, w := range b.levels[len(s.sum.Order)] {
		b.Goal = w.place
		b.lowerFloor(w.place)
	}
	t := b.Trellis
	return &t, nil
}

func (b *beam[C]) lowerFloor(p Place) {
	if b.Estimates[p].Less(b.Floor) {
		b.Floor = b.Estimates[p]
	}
}

// narrow closes a level, and returns the places to leave it from. The others lower the floor.
func (b *beam[C]) narrow(level, width int) []waiting {
	places := b.levels[level]
	b.levels[level] = nil
	for _, w := range places {
		delete(b.places, w.key)
	}
	if len(places) <= width {
		return places
	}
	slices.SortFunc(places, func(v, w waiting) int {
		switch {
		case b.Estimates[v.place].Less(b.Estimates[w.place]):
			return -1
		case b.Estimates[w.place].Less(b.Estimates[v.place]):
			return 1
		}
		return int(v.place - w.place)
	})
	b.lowerFloor(places[width].place)
	return places[:width]
}

// leave takes each step from a place that keeps the estimate below the budget.
func (b *beam[C]) leave(w waiting, component int) {
	for state, price := range b.prices[component] {
		copy(b.key, w.key)
		estimate := b.Estimates[w.place].Add(price)
		for j, part := range b.parts {
			if n := b.node(j); part.Component(n) == component {
				child := part.Children(n)[state]
				estimate = estimate.Add(b.estimates[j][child].Sub(b.estimates[j][n]))
				b.setNode(j, child)
			}
		}
		if estimate.Less(b.budget) {
			b.arrive(Arc[C]{From: w.place, Literal: bdd.Literal{Component: component, State: state}, Estimate: estimate})
		}
	}
}

// arrive records an arc to the place whose nodes are in b.key.
func (b *beam[C]) arrive(arc Arc[C]) {
	to, known := b.places[string(b.key)]
	if !known {
		w, level := waiting{Place(len(b.Estimates)), string(b.key)}, len(b.sum.Order)
		for j, part := range b.parts {
			if n := b.node(j); n != bdd.False {
				level = min(level, b.sum.levels[part.Component(n)])
			}
		}
		to, b.places[w.key], b.levels[level] = w.place, w.place, append(b.levels[level], w)
		b.Estimates, b.best = append(b.Estimates, arc.Estimate), append(b.best, 0)
	}
	if !known || arc.Estimate.Less(b.Estimates[to]) {
		b.Estimates[to], b.best[to] = arc.Estimate, int32(len(b.Arcs))
	}
	arc.To = to
	b.Arcs = append(b.Arcs, arc)
}

func (b *beam[C]) node(j int) bdd.Node {
	return bdd.Node(binary.LittleEndian.Uint32(b.key[4*j:]))
}

// setNode forgets which leaf an event came to: its charge is in the estimate.
func (b *beam[C]) setNode(j int, n bdd.Node) {
	if n == bdd.True {
		n = bdd.False
	}
	binary.LittleEndian.PutUint32(b.key[4*j:], uint32(n))
}
