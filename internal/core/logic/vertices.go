package logic

import "slices"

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
