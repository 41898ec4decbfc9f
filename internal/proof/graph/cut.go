package graph

import (
	"context"
	"math/big"
	"slices"
)

// Cut returns a cheapest set of edges whose loss separates the terminals.
func (g *Graph) Cut(ctx context.Context, weights []*big.Int) ([]int, error) {
	var cheapest []int
	var limit *big.Int
	f := g.NewFlow(weights)
	for _, t := range g.Terminals[1:] {
		cut, err := f.Separate(ctx, t, limit)
		if err != nil {
			return nil, err
		}
		if cut != nil {
			cheapest, limit = cut, Total(weights, cut)
		}
	}
	return cheapest, nil
}

// Flow finds cuts between a growing set of sources, at first the first terminal alone, and
// one sink after another.
//
// A cut that separates the terminals has a first one that it cuts off, and leaves all earlier
// ones on the side of the sources. So each sink may become a source once it has had its turn,
// and the cheapest cut is still among those found. The flow so far then runs from sources to
// sources and can stay, which keeps most later searches short (Hao and Orlin's observation).
type Flow struct {
	g        *Graph
	capacity []*big.Int
	room     []big.Int // by arc: how much more it can carry
	source   []bool
	toSink   []int // by vertex: the next arc of the path that the last search found
	seen     []bool
	visited  []int // the vertices that are seen
}

// NewFlow returns the zero flow under these capacities.
func (g *Graph) NewFlow(capacity []*big.Int) *Flow {
	f := &Flow{
		g: g, capacity: capacity, room: make([]big.Int, 2*len(g.Edges)),
		source: make([]bool, g.Vertices), toSink: make([]int, g.Vertices), seen: make([]bool, g.Vertices),
	}
	for arc := range f.room {
		if g.open(arc) {
			f.room[arc].Set(capacity[arc/2])
		}
	}
	f.source[g.Terminals[0]] = true
	return f
}

// Separate returns a cheapest cut between the sources and the sink, and makes the sink a source.
// It returns nil if no cut weighs less than limit, which may be nil for no limit.
func (f *Flow) Separate(ctx context.Context, sink int, limit *big.Int) ([]int, error) {
	defer func() { f.source[sink] = true }()
	for sent := new(big.Int); limit == nil || sent.Cmp(limit) < 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		from, found := f.search(sink)
		if !found {
			return f.entering(), nil
		}
		sent.Add(sent, f.augment(from, sink))
	}
	return nil, nil
}

// Along returns the flow along an edge; it is negative if it runs against the written direction.
func (f *Flow) Along(edge int) *big.Int {
	return new(big.Int).Sub(f.capacity[edge], &f.room[2*edge])
}

// search looks, breadth first, for the source that has the shortest path with room to the sink.
func (f *Flow) search(sink int) (source int, found bool) {
	for _, v := range f.visited {
		f.seen[v] = false
	}
	f.visited, f.seen[sink] = append(f.visited[:0], sink), true
	for next := 0; next < len(f.visited); next++ {
		for _, back := range f.g.out[f.visited[next]] {
			v := f.g.Head(back)
			if f.seen[v] || f.room[back^1].Sign() == 0 {
				continue
			}
			f.visited, f.seen[v], f.toSink[v] = append(f.visited, v), true, back^1
			if f.source[v] {
				return v, true
			}
		}
	}
	return 0, false
}

// augment sends all that fits along the path that search found, and returns the amount.
func (f *Flow) augment(source, sink int) *big.Int {
	least := &f.room[f.toSink[source]]
	for v := source; v != sink; v = f.g.Head(f.toSink[v]) {
		if room := &f.room[f.toSink[v]]; room.Cmp(least) < 0 {
			least = room
		}
	}
	amount := new(big.Int).Set(least)
	for v := source; v != sink; v = f.g.Head(f.toSink[v]) {
		arc := f.toSink[v]
		f.room[arc].Sub(&f.room[arc], amount)
		f.room[arc^1].Add(&f.room[arc^1], amount)
	}
	return amount
}

// entering returns the edges into the vertices that a failed search saw. All of them are full.
func (f *Flow) entering() []int {
	var cut []int
	for _, v := range f.visited {
		for _, back := range f.g.out[v] {
			if !f.seen[f.g.Head(back)] && f.g.open(back^1) {
				cut = append(cut, back/2)
			}
		}
	}
	slices.Sort(cut)
	return cut
}
