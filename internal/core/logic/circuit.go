// Package logic represents events over multi-state components as one shared circuit.
//
// Every form of model (expression, list of paths, fault tree, network) compiles to it, so the
// solver and the checker know three kinds of node and nothing of files.
package logic

import (
	"encoding/binary"
	"maps"
	"slices"
)

// Ref names an event of a circuit: a node, or its negation.
type Ref int32

// The constant events of every circuit.
const (
	False Ref = 0
	True  Ref = 1
)

// Not returns the opposite event.
func (r Ref) Not() Ref { return r ^ 1 }

// Negated reports whether r is the negation of its node.
func (r Ref) Negated() bool { return r&1 == 1 }

// Index is the number of r's node. A node's arguments have lower numbers than the node.
func (r Ref) Index() int { return int(r >> 1) }

// RefTo returns the event that the node with this number holds.
func RefTo(index int) Ref { return Ref(index << 1) }

// Op is the kind of a node.
type Op uint8

// The kinds of node.
const (
	OpFalse     Op = iota // node 0 only
	OpIs                  // Component is in State
	OpAtLeast             // at least K of Args hold: "or" for K = 1, "and" for K = len(Args)
	OpConnected           // the edges of Network whose Args hold join its terminals
)

// Node is one gate. Its slices are shared and must not be changed.
type Node struct {
	Op               Op
	Component, State int
	K                int
	Args             []Ref
	Network          *Network
}

// Circuit is a growing set of events in which equal gates are stored once.
// It may be read from several goroutines while none adds to it.
type Circuit struct {
	sizes []int
	nodes []Node
	known map[string]Ref
}

// New returns an empty circuit over components with these numbers of states.
func New(sizes []int) *Circuit {
	return &Circuit{sizes: sizes, nodes: []Node{{Op: OpFalse}}, known: map[string]Ref{}}
}

// Clone returns a circuit with the same events, which can grow without changing c.
func (c *Circuit) Clone() *Circuit {
	return &Circuit{sizes: c.sizes, nodes: slices.Clone(c.nodes), known: maps.Clone(c.known)}
}

// Sizes returns each component's number of states. The caller must not change it.
func (c *Circuit) Sizes() []int { return c.sizes }

// Len returns the number of nodes.
func (c *Circuit) Len() int { return len(c.nodes) }

// Node returns the node with this number.
func (c *Circuit) Node(index int) *Node { return &c.nodes[index] }

// Is returns the event that a component is in a state.
// A two-state component has one node, that of its second state.
func (c *Circuit) Is(component, state int) Ref {
	switch size := c.sizes[component]; {
	case size == 1:
		return True
	case size == 2 && state == 0:
		return c.Is(component, 1).Not()
	}
	return c.intern(Node{Op: OpIs, Component: component, State: state})
}

// And returns the event that all of args hold.
func (c *Circuit) And(args ...Ref) Ref { return c.AtLeast(len(args), args...) }

// Or returns the event that any of args holds.
func (c *Circuit) Or(args ...Ref) Ref { return c.AtLeast(1, args...) }

// Xor returns the event that exactly one of a and b holds.
func (c *Circuit) Xor(a, b Ref) Ref { return c.Or(c.And(a, b.Not()), c.And(a.Not(), b)) }

// AtLeast returns the event that k or more of args hold; a repeated argument counts each time.
// Arguments keep their written order, which is a good guide to a diagram's variable order.
func (c *Circuit) AtLeast(k int, args ...Ref) Ref {
	open := make([]Ref, 0, len(args))
	for _, a := range args {
		if a == True {
			k--
		} else if a != False {
			open = append(open, a)
		}
	}
	switch {
	case k <= 0:
		return True
	case k > len(open):
		return False
	case k == 1:
		open = distinct(open)
	case k == len(open):
		open = distinct(open)
		k = len(open)
	}
	if len(open) == 1 {
		return open[0]
	}
	return c.intern(Node{Op: OpAtLeast, K: k, Args: open})
}

// Connected returns the event that the network's terminals are joined, where edge i works
// when works[i] holds. Edges that are constants are taken out of the network where they can be.
func (c *Circuit) Connected(network *Network, works []Ref) Ref {
	if !network.Joined(func(edge int) bool { return works[edge] != False }) {
		return False
	}
	if network.Joined(func(edge int) bool { return works[edge] == True }) {
		return True
	}
	if slices.Contains(works, False) || slices.Contains(works, True) {
		network, works = network.minor(works)
	}
	c.nodes = append(c.nodes, Node{Op: OpConnected, Args: slices.Clone(works), Network: network})
	return RefTo(len(c.nodes) - 1)
}

func (c *Circuit) intern(n Node) Ref {
	key := make([]byte, 0, 16+3*len(n.Args))
	for _, field := range []int{int(n.Op), n.Component, n.State, n.K} {
		key = binary.AppendUvarint(key, uint64(field))
	}
	for _, a := range n.Args {
		key = binary.AppendUvarint(key, uint64(a))
	}
	r, ok := c.known[string(key)]
	if !ok {
		r = RefTo(len(c.nodes))
		c.nodes = append(c.nodes, n)
		c.known[string(key)] = r
	}
	return r
}

// distinct drops repeats in place, keeping the first of each.
func distinct(args []Ref) []Ref {
	seen := make(map[Ref]bool, len(args))
	return slices.DeleteFunc(args, func(a Ref) bool {
		repeat := seen[a]
		seen[a] = true
		return repeat
	})
}
