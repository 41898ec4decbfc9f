package cheapest

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/graph"
)

// Network is the event that a network's terminals are joined, or that they are not, where each
// edge is a two-state component of its own. Graph algorithms search it without a diagram.
type Network struct {
	Graph  *graph.Graph
	Joined bool
	// Helps holds, by edge, the state that favours the event: working if Joined, else failed.
	Helps []bdd.Literal
}

// AsNetwork returns the event as a Network, or nil if it is not one.
func AsNetwork(c *logic.Circuit, event logic.Ref) *Network {
	node := c.Node(event.Index())
	if node.Op != logic.OpConnected {
		return nil
	}
	n, used := &Network{Joined: !event.Negated()}, map[int]bool{}
	for _, works := range node.Args {
		test := c.Node(works.Index())
		if test.Op != logic.OpIs || c.Sizes()[test.Component] != 2 || used[test.Component] {
			return nil
		}
		used[test.Component] = true
		helps := bdd.Literal{Component: test.Component, State: test.State}
		if works.Negated() != event.Negated() {
			helps.State = 1 - test.State
		}
		n.Helps = append(n.Helps, helps)
	}
	n.Graph = graph.New(*node.Network)
	return n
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
	weights := n.Weights(prices)
	cheapest := n.Graph.Cut
	if n.Joined {
		cheapest = n.Graph.Join
	}
	edges, err := cheapest(ctx, weights)
	if err != nil || graph.Total(weights, edges).Cmp(budget) >= 0 {
		return nil, err
	}
	for _, e := range edges {
		x[n.Helps[e].Component] = uint16(n.Helps[e].State)
	}
	return x, nil
}

// Weights returns the price of each edge's helping state.
func (n *Network) Weights(prices [][]*big.Int) []*big.Int {
	weights := make([]*big.Int, len(n.Helps))
	for e, helps := range n.Helps {
		weights[e] = prices[helps.Component][helps.State]
	}
	return weights
}
