package logic

import "slices"

// Open marks a component that is not fixed to a state.
const Open = -1

// Fix returns, in a new circuit, what the roots become when each component i is in states[i],
// unless that is Open.
func (c *Circuit) Fix(states []int, roots ...Ref) (*Circuit, []Ref) {
	fixed := New(c.sizes)
	return fixed, c.Rewrite(fixed, func(component, state int) Ref {
		if states[component] == Open {
			return fixed.Is(component, state)
		}
		return Constant(states[component] == state)
	}, roots...)
}

// Copy adds a node, perhaps of another circuit, with image(a) in place of each argument a.
func (c *Circuit) Copy(n *Node, image func(Ref) Ref) Ref {
	args := make([]Ref, len(n.Args))
	for k, a := range n.Args {
		args[k] = image(a)
	}
	switch n.Op {
	case OpIs:
		return c.Is(n.Component, n.State)
	case OpAtLeast:
		return c.AtLeast(n.K, args...)
	case OpConnected:
		return c.Connected(n.Network, args)
	}
	return False
}

// Equal reports whether two circuits have the same components, and the same nodes in the same order.
func (c *Circuit) Equal(other *Circuit) bool {
	return c == other || slices.Equal(c.sizes, other.sizes) && slices.EqualFunc(c.nodes, other.nodes, func(a, b Node) bool {
		return a.Op == b.Op && a.Component == b.Component && a.State == b.State &&
			a.K == b.K && a.Network.equal(b.Network) && slices.Equal(a.Args, b.Args)
	})
}
