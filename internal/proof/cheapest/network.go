package cheapest

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/graph"
)

// Network is the event that a network's terminals are joined, or that they are not, where each
// edge is a two-state component of its own or always works. Graph algorithms search it without a diagram.
type Network struct {
	Graph  *graph.Graph
	Joined bool
	// Helps holds, by edge, the state that favours the event: working if Joined, else failed.
	// It is Sure for an edge that always works.
	Helps []bdd.Literal
}

// Sure stands in Network.Helps for an edge that is no component.
var Sure = bdd.Literal{Component: -1}

// AsNetwork returns the event as a Network, or nil if it is not one.
// Between two terminals, vertices may fail too.
func AsNetwork(c *logic.Circuit, event logic.Ref) *Network {
	parts := c.PartsOf(event)
	if parts == nil {
		return nil
	}
	network, works := *parts.Network, slices.Concat(parts.Edges...)
	several := func(tests []logic.Ref) bool { return len(tests) != 1 }
	if len(parts.Series)+len(slices.Concat(parts.Vertices...)) > 0 || slices.ContainsFunc(parts.Edges, several) {
		if len(network.Terminals) != 2 {
			return nil
		}
		network, works = split(parts)
	}
	n := &Network{Graph: graph.New(network), Joined: !event.Negated()}
	for _, r := range works {
		test, helps := c.Node(r.Index()), Sure
		if r != logic.True {
			if c.Sizes()[test.Component] != 2 {
				return nil
			}
			if helps = (bdd.Literal{Component: test.Component, State: test.State}); r.Negated() != event.Negated() {
				helps.State = 1 - test.State
			}
		}
		n.Helps = append(n.Helps, helps)
	}
	return n
}

// split returns a directed network that is joined just when the parts' event holds, and when each of
// its edges works. Every part becomes a chain with one edge for each of its tests, and edges that
// always work lead from the end of a chain to the start of each that a path may take next.
func split(parts *logic.Parts) (n logic.Network, works []logic.Ref) {
	type chain struct{ start, end int }
	link := func(from, to int, when logic.Ref) {
		n.Edges, works = append(n.Edges, [2]int{from, to}), append(works, when)
	}
	add := func(tests []logic.Ref) chain {
		c := chain{n.Vertices, n.Vertices + len(tests)}
		for k, r := range tests {
			link(c.start+k, c.start+k+1, r)
		}
		n.Vertices = c.end + 1
		return c
	}
	vertices := make([]chain, len(parts.Vertices))
	for v, tests := range parts.Vertices {
		vertices[v] = add(tests)
	}
	for e, ends := range parts.Network.Edges {
		edge := add(parts.Edges[e])
		for side := range ends {
			if side == 0 || !parts.Network.Directed {
				link(vertices[ends[side]].end, edge.start, logic.True)
				link(edge.end, vertices[ends[1-side]].start, logic.True)
			}
		}
	}
	series, terminals := add(parts.Series), parts.Network.Terminals
	link(series.end, vertices[terminals[0]].start, logic.True)
	n.Terminals, n.Directed = []int{series.start, vertices[terminals[1]].end}, true
	return n, works
}

// Below is Event.Below, but fails with graph.ErrTooHard where no graph algorithm is exact.
//
// Rebased, no price is negative and every component has a free state. The event is monotone, so
// its cheapest point pays for one tree, or one cut, and leaves every other component free.
func (n *Network) Below(ctx context.Context, prices [][]*big.Int, budget *big.Int) ([]uint16, error) {
	x, prices, budget := Rebase(prices, budget)
	if budget.Sign() <= 0 {
		return nil, nil
	}
	weights := n.Weights(prices, budget)
	cheapest := n.Graph.Cut
	if n.Joined {
		cheapest = n.Graph.Join
	}
	edges, err := cheapest(ctx, weights)
	if err != nil || graph.Total(weights, edges).Cmp(budget) >= 0 {
		return nil, err
	}
	for _, e := range edges {
		if helps := n.Helps[e]; helps != Sure {
			x[helps.Component] = uint16(helps.State)
		}
	}
	return x, nil
}

// Weights returns the price of each edge's helping state. An edge that always works is free in a
// tree, and takes a cut out of the budget's reach.
func (n *Network) Weights(prices [][]*big.Int, budget *big.Int) []*big.Int {
	weights := make([]*big.Int, len(n.Helps))
	for e, helps := range n.Helps {
		switch {
		case helps != Sure:
			weights[e] = prices[helps.Component][helps.State]
		case n.Joined:
			weights[e] = new(big.Int)
		default:
			weights[e] = budget
		}
	}
	return weights
}
