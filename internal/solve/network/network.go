// Package network bounds the reliability of a network from the marginals of its edges alone.
//
// The highest reliability packs trees that join the terminals into the edges' probabilities of
// working, and the lowest packs cuts into their probabilities of failing (see package packing).
// Three of those packings are classical problems, solved here without a linear program: paths,
// cuts between two terminals, and undirected spanning trees. The others generate their columns
// with graph algorithms.
package network

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/cheapest"
	"github.com/relbound/relbound/internal/proof/graph"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/packing"
)

const name = "graph algorithms"

// Applies reports whether p asks, from marginals alone, for the probability that a network
// works or fails, in a form that cheapest.AsNetwork accepts.
func Applies(p *problem.Problem) bool {
	return packing.Applies(p) && cheapest.AsNetwork(p.Circuit, p.Terms[0].When) != nil
}

// New returns the method for a problem to which it applies.
func New(p *problem.Problem) method.Method {
	oracles := func(target logic.Ref) packing.Oracle { return newOracle(p, target) }
	return &solver{Method: packing.With(p, name, oracles), problem: p}
}

// solver solves the classical packings, and leaves the others to the method that it embeds.
type solver struct {
	method.Method
	problem *problem.Problem
}

// share is a set of edges with the weight that a packing gives it.
type share struct {
	edges  []int
	weight *big.Rat
}

// optimum is a packing of the greatest total weight up to 1, and what shows that it is: either
// the total is 1, or a price on each edge of the bottleneck charges every set at least 1.
type optimum struct {
	shares     []share
	bottleneck []int
	price      *big.Rat // nil if the total is 1
}

// packer solves one kind of packing. Capacities are integers over the denominator one.
// With an error, its packing and bottleneck are valid but need not meet.
type packer func(ctx context.Context, g *graph.Graph, room []*big.Int, one *big.Int) (optimum, error)

// classical returns the packer for the event, or nil if it takes a linear program.
func classical(n *cheapest.Network) packer {
	switch g := n.Graph; {
	case len(g.Terminals) == 2 && n.Joined:
		return packPaths
	case len(g.Terminals) == 2:
		return packCuts
	case len(g.Terminals) == g.Vertices && n.Joined && !g.Directed:
		return packSpanningTrees
	}
	return nil
}

// Bound implements method.Method.
func (s *solver) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	n := cheapest.AsNetwork(s.problem.Circuit, packing.Target(s.problem, task.Sense))
	pack := classical(n)
	if pack == nil || task.ByProgram {
		return s.Method.Bound(ctx, task)
	}
	task.Progress("packing the network")
	capacities := make([]*big.Rat, len(n.Helps))
	for e, helps := range n.Helps {
		switch {
		case helps != cheapest.Sure:
			capacities[e] = s.problem.Components[helps.Component].Hi[helps.State]
		case n.Joined:
			capacities[e] = number.Int(1)
		default:
			capacities[e] = new(big.Rat)
		}
	}
	room, one := number.Scale(capacities)
	best, err := pack(task.Search, n.Graph, room, one)
	return method.Outcome{Side: packing.Side(s.problem, task.Sense, best.packing(n), best.cover(s.problem, n))}, err
}

func (o optimum) packing(n *cheapest.Network) packing.Packing {
	var cubes packing.Packing
	for _, s := range o.shares {
		cubes.Cubes, cubes.Weights = append(cubes.Cubes, cube(n, s.edges)), append(cubes.Weights, s.weight)
	}
	return cubes
}

func (o optimum) cover(p *problem.Problem, n *cheapest.Network) packing.Cover {
	if o.price == nil {
		return packing.Cover{Constant: number.Int(1)}
	}
	prices := make([][]*big.Rat, len(p.Components))
	for _, helps := range cube(n, o.bottleneck) {
		prices[helps.Component] = make([]*big.Rat, 2)
		prices[helps.Component][helps.State] = o.price
	}
	return packing.Cover{Prices: prices}
}

// cube returns the cube in which the edges favour the event.
func cube(n *cheapest.Network, edges []int) packing.Cube {
	literals := make(packing.Cube, len(edges))
	for k, e := range edges {
		literals[k] = n.Helps[e]
	}
	return slices.DeleteFunc(literals, func(l packing.Literal) bool { return l == cheapest.Sure })
}
