package bdd

import (
	"context"
	"math/big"
)

// Literal says that a component is in a state.
type Literal struct {
	Component, State int
}

// Paths holds a cheapest path from every node to one leaf.
//
// A path pays prices[i][s] where it leaves a test of component i by state s, and nothing for a
// component that it does not test. So if prices are not negative and each component has a free
// state, the cheapest path costs as much as the cheapest point.
type Paths struct {
	diagram *Diagram
	states  []uint16 // by node: the first step
}

// From returns the tests along the cheapest path from n, which must not be the opposite leaf.
func (p Paths) From(n Node) []Literal {
	var path []Literal
	for ; n > True; n = p.diagram.Children(n)[p.states[n]] {
		path = append(path, Literal{p.diagram.Component(n), int(p.states[n])})
	}
	return path
}

// nodesPerCheck is how many nodes an exact sweep takes between looks at its context.
const nodesPerCheck = 1 << 12

// Cheapest returns the cheapest paths to a leaf and their costs, by node. The opposite leaf, the
// only node without a path, costs nil. Costs may share storage.
func (d *Diagram) Cheapest(ctx context.Context, leaf Node, prices [][]*big.Int) (Paths, []*big.Int, error) {
	paths := Paths{d, make([]uint16, d.Len())}
	costs := make([]*big.Int, d.Len())
	costs[leaf] = new(big.Int)
	sum := new(big.Int)
	for n := True + 1; int(n) < d.Len(); n++ {
		if n%nodesPerCheck == 0 && ctx.Err() != nil {
			return Paths{}, nil, ctx.Err()
		}
		for s, child := range d.Children(n) {
			cost := costs[child]
			if cost == nil {
				continue
			}
			if price := prices[d.components[n]][s]; price.Sign() != 0 {
				cost = sum.Add(cost, price)
			}
			if costs[n] != nil && costs[n].Cmp(cost) <= 0 {
				continue
			}
			costs[n], paths.states[n] = cost, uint16(s)
			if cost == sum {
				sum = new(big.Int)
			}
		}
	}
	return paths, costs, nil
}
