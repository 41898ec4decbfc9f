package bdd

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// builder translates the gates of a circuit under one variable order.
//
// It works on binary nodes, which are the fastest. A component takes as many adjacent levels as
// it needs to halve its states down to one, so every path stands for a state and no other.
type builder struct {
	table
	circuit *logic.Circuit
	order   []int
	orders  logic.Orders // of the edges of networks; may be nil
	top     []int32      // by component: its first level
	owner   []int32      // by level: its component
	image   []edge       // by circuit node
	pending []int        // the circuit nodes still to translate, arguments first
	taken   int          // how many arguments the first pending gate has taken in
	reached []edge       // by j: the event that at least j of those hold
	growth  []int32      // the number of nodes after each argument that a gate has taken in
	walk    *walk        // the network being translated, if a halt interrupted one
}

// newBuilder prepares to translate cone. The order lists once each component that cone tests.
func newBuilder(ctx context.Context, c *logic.Circuit, cone, order []int, orders logic.Orders) *builder {
	b := &builder{table: newTable(ctx), circuit: c, order: order, orders: orders, pending: cone}
	b.top = make([]int32, len(c.Sizes()))
	b.image = make([]edge, c.Len())
	for _, component := range order {
		b.top[component] = int32(len(b.owner))
		for range bits.Len(uint(c.Sizes()[component] - 1)) {
			b.owner = append(b.owner, int32(component))
		}
	}
	return b
}

// advance translates gates until none is left, which it reports, or the table halts.
func (b *builder) advance(budget int) bool {
	if len(b.forks) > budget {
		return false
	}
	b.budget, b.halted = budget, false
	for ; len(b.pending) > 0; b.pending = b.pending[1:] {
		i := b.pending[0]
		if b.image[i] = b.gate(b.circuit.Node(i)); b.halted {
			return false
		}
	}
	return true
}

func (b *builder) edgeOf(r logic.Ref) edge { return b.image[r.Index()] ^ edge(r&1) }

func (b *builder) gate(n *logic.Node) edge {
	args := make([]edge, len(n.Args))
	for k, a := range n.Args {
		args[k] = b.edgeOf(a)
	}
	switch n.Op {
	case logic.OpIs:
		return b.is(b.top[n.Component], b.circuit.Sizes()[n.Component], n.State)
	case logic.OpAtLeast:
		return b.atLeast(n.K, args)
	case logic.OpConnected:
		return b.connected(n.Network, args)
	}
	return never
}

// is returns the event that the levels from this one down pick a given one of size states.
func (b *builder) is(level int32, size, state int) edge {
	switch half := size / 2; {
	case size == 1:
		return always
	case state < half:
		return b.join(level, b.is(level+1, half, state), never)
	default:
		return b.join(level, never, b.is(level+1, size-half, state-half))
	}
}

// atLeast takes the deepest arguments first, so that each step builds on top of the last and
// does not copy it.
func (b *builder) atLeast(k int, args []edge) edge {
	slices.SortStableFunc(args, func(f, g edge) int { return cmp.Compare(b.level(g), b.level(f)) })
	if b.taken == 0 {
		b.reached = make([]edge, k+1)
		b.reached[0] = always
	}
	for ; b.taken < len(args); b.taken++ {
		// Counts that are too low to reach k with the remaining arguments are passed over.
		low, high := max(1, k-(len(args)-1-b.taken)), min(k, b.taken+1)
		var next []edge
		for j := low; j <= high; j++ {
			next = append(next, b.count(args[b.taken], b.reached[j-1], b.reached[j]))
		}
		if b.halted {
			return never
		}
		copy(b.reached[low:], next)
		b.growth = append(b.growth, int32(len(b.forks)))
	}
	b.taken = 0
	return b.reached[k]
}

// count returns the event "enough, or else a and nearly", where enough implies nearly.
func (b *builder) count(a, nearly, enough edge) edge {
	if b.above(a, nearly, enough) {
		return b.choose(a, nearly, enough)
	}
	return b.or(enough, b.and(a, nearly))
}

// freeze copies what the roots reach into multi-valued nodes without negated edges.
// It returns nil if those would have more than limit children in all.
func (b *builder) freeze(roots []logic.Ref, limit int) *Diagram {
	d := &Diagram{Order: b.order, components: []int32{-1, -1}, starts: []int32{0, 0, 0}}
	b.buckets, b.cache = nil, nil
	copies := make([]Node, 2*len(b.forks))
	var stack []Node // the children found so far of the nodes being copied
	var node func(e edge) Node
	var spread func(e edge, level int32, size int)
	spread = func(e edge, level int32, size int) {
		if size == 1 {
			child := node(e)
			stack = append(stack, child)
			return
		}
		lo, hi := b.split(e, level)
		spread(lo, level+1, size/2)
		spread(hi, level+1, size-size/2)
	}
	node = func(e edge) Node {
		if e <= always || len(d.children) > limit {
			return Leaf(e == always)
		}
		if copies[e] == 0 {
			component, mark := b.owner[b.level(e)], len(stack)
			spread(e, b.top[component], b.circuit.Sizes()[component])
			copies[e] = Node(d.Len())
			d.components = append(d.components, component)
			d.children, stack = append(d.children, stack[mark:]...), stack[:mark]
			d.starts = append(d.starts, int32(len(d.children)))
		}
		return copies[e]
	}
	for _, r := range roots {
		d.Roots = append(d.Roots, node(b.edgeOf(r)))
	}
	if len(d.children) > limit {
		return nil
	}
	return d
}
