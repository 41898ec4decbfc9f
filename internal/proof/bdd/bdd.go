// Package bdd turns events into ordered multi-valued decision diagrams (BDDs). On a diagram, the
// cheapest point of an event and its probability under independence each take one sweep over
// the nodes, however many points the lattice has.
package bdd

// Node numbers a node of a diagram. Children have lower numbers than their parents.
type Node int32

// The two leaves. Every other node tests a component.
const (
	False Node = 0
	True  Node = 1
)

// Leaf returns True or False.
func Leaf(holds bool) Node {
	if holds {
		return True
	}
	return False
}

// Diagram is a reduced, ordered diagram: a path tests each component at most once, in the same
// order as every other path, and equal events are the same node. It never changes.
type Diagram struct {
	Roots []Node // one for each event that it was built from
	Order []int  // the components that those events mention, from the top down

	components []int32 // by node
	starts     []int32 // node n has the children children[starts[n]:starts[n+1]]
	children   []Node
}

// Len returns the number of nodes, the leaves included.
func (d *Diagram) Len() int { return len(d.components) }

// Component returns the component that n tests, or −1 for a leaf.
func (d *Diagram) Component(n Node) int { return int(d.components[n]) }

// Children returns where n leads in each state of its component. The caller must not change it.
func (d *Diagram) Children(n Node) []Node { return d.children[d.starts[n]:d.starts[n+1]] }

// Holds reports whether the event n holds at a point, which gives the state of every component.
func (d *Diagram) Holds(n Node, point []uint16) bool {
	for n > True {
		n = d.Children(n)[point[d.components[n]]]
	}
	return n == True
}
