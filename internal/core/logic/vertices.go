package logic

import (
	"maps"
	"slices"
)

// ConnectedThrough is Connected for a network whose vertices may fail too. Vertex v works when
// passes[v] holds, which is True for one that never fails. Nothing passes through a vertex that
// has failed, and a terminal there is cut off.
func (c *Circuit) ConnectedThrough(network *Network, works, passes []Ref) Ref {
	// Every terminal must work, so within the network it can be taken to.
	passes = slices.Clone(passes)
	var needed []Ref
	for _, t := range network.Terminals {
		needed, passes[t] = append(needed, passes[t]), True
	}
	usable := make([]Ref, len(works))
	for e, ends := range network.Edges {
		usable[e] = c.And(passes[ends[0]], passes[ends[1]], works[e])
	}
	return c.And(append(needed, c.Connected(network, usable))...)
}

// Parts is an event that holds just when all of Series does, and the edges and vertices that work
// join the network's terminals. Each works when all of its own events hold. Every one of those
// events tests a component, or is the negation of such a test, and no two test the same.
type Parts struct {
	Network         *Network
	Edges, Vertices [][]Ref
	Series          []Ref
}

// PartsOf undoes ConnectedThrough on the node of an event, and returns nil for a node of any other form.
// A test that one edge needs belongs to that edge, and one that just the edges of a vertex need, to that vertex.
func (c *Circuit) PartsOf(event Ref) *Parts {
	series := c.conjuncts(RefTo(event.Index()))
	at := slices.IndexFunc(series, func(r Ref) bool { return !r.Negated() && c.nodes[r.Index()].Op == OpConnected })
	if at < 0 {
		return nil
	}
	gate := &c.nodes[series[at].Index()]
	p := &Parts{Network: gate.Network, Edges: make([][]Ref, len(gate.Args)), Vertices: make([][]Ref, gate.Network.Vertices)}
	users, incident := map[Ref][]int{}, make([][]int, len(p.Vertices))
	for e, works := range gate.Args {
		for _, r := range c.conjuncts(works) {
			users[r] = append(users[r], e)
		}
		for _, v := range slices.Compact(slices.Clone(p.Network.Edges[e][:])) {
			incident[v] = append(incident[v], e)
		}
	}
	for _, r := range slices.Delete(series, at, at+1) {
		users[r] = nil // it holds wherever the event does, so no edge need ask
	}
	tested := map[int]bool{}
	for _, r := range slices.Sorted(maps.Keys(users)) {
		test, owner := &c.nodes[r.Index()], p.owner(users[r], incident)
		if test.Op != OpIs || tested[test.Component] || owner == nil {
			return nil
		}
		tested[test.Component], *owner = true, append(*owner, r)
	}
	return p
}

// owner returns the events of the part that takes just these edges with it, or nil if there is none.
func (p *Parts) owner(edges []int, incident [][]int) *[]Ref {
	switch len(edges) {
	case 0:
		return &p.Series
	case 1:
		return &p.Edges[edges[0]]
	}
	for _, v := range p.Network.Edges[edges[0]] {
		if slices.Equal(incident[v], edges) {
			return &p.Vertices[v]
		}
	}
	return nil
}

// conjuncts returns, in a new slice, events that all hold just when this one does.
func (c *Circuit) conjuncts(event Ref) []Ref {
	if event == True {
		return nil
	}
	if n := &c.nodes[event.Index()]; !event.Negated() && n.Op == OpAtLeast && n.K == len(n.Args) {
		return slices.Clone(n.Args)
	}
	return []Ref{event}
}
