package cubes

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/graph"
	"github.com/relbound/relbound/internal/solve/network"
	"github.com/relbound/relbound/internal/solve/packing"
)

// reasons cuts a point down to a cube. For each outcome that the cube must keep, it goes down the
// circuit and takes of each gate only as many arguments as force it, the cheapest ones.
type reasons struct {
	circuit *logic.Circuit
	truth   *logic.Evaluator
	point   problem.Point
	graphs  map[int]*graph.Graph // by node

	// The rest belongs to one cube.
	prices [][]cost
	costs  []cost // by node: what forcing it would take, or 0 if that is not known yet
	forced []bool // by node
	needed []bool // by component
}

func newReasons(c *logic.Circuit, events []logic.Ref) *reasons {
	return &reasons{
		circuit: c, truth: c.Evaluator(events...), graphs: map[int]*graph.Graph{},
		costs: make([]cost, c.Len()), forced: make([]bool, c.Len()), needed: make([]bool, len(c.Sizes())),
	}
}

func (r *reasons) moveTo(x problem.Point) {
	r.point = x
	r.truth.At(x)
}

// cube returns a cheap cube around the point, in which the events have the outcomes that they have
// at the point. Prices are positive.
func (r *reasons) cube(ctx context.Context, events []logic.Ref, prices [][]cost) (packing.Cube, error) {
	r.prices = prices
	clear(r.costs)
	clear(r.forced)
	clear(r.needed)
	for _, event := range events {
		r.force(ctx, event.Index())
	}
	cube := packing.Cube{}
	for i, needed := range r.needed {
		if needed {
			cube = append(cube, packing.Literal{Component: i, State: int(r.point[i])})
		}
	}
	return cube, ctx.Err()
}

func (r *reasons) force(ctx context.Context, node int) {
	if r.forced[node] {
		return
	}
	if n := r.circuit.Node(node); n.Op == logic.OpIs {
		r.needed[n.Component] = true
	}
	for _, a := range r.causes(ctx, node) {
		r.force(ctx, a.Index())
	}
	r.forced[node] = true
}

// cost estimates what forcing a node would add to the price of the cube.
func (r *reasons) cost(ctx context.Context, node int) cost {
	if r.forced[node] {
		return 0
	}
	if r.costs[node] == 0 {
		total := tie * tie // never 0
		if n := r.circuit.Node(node); n.Op == logic.OpIs {
			total = r.prices[n.Component][r.point[n.Component]]
		}
		for _, a := range r.causes(ctx, node) {
			total += r.cost(ctx, a.Index())
		}
		// Shared gates are counted once for each use, which can pass any bound.
		r.costs[node] = min(total, math.MaxFloat32)
	}
	return r.costs[node]
}

// causes returns cheap arguments of a node that are enough for its outcome. Gates are monotone, so
// those are among the arguments that have the same outcome.
func (r *reasons) causes(ctx context.Context, node int) []logic.Ref {
	n, holds := r.circuit.Node(node), r.truth.Holds(logic.RefTo(node))
	if n.Op == logic.OpConnected {
		return r.edges(ctx, node, holds)
	}
	args := slices.DeleteFunc(slices.Clone(n.Args), func(a logic.Ref) bool { return r.truth.Holds(a) != holds })
	enough := n.K
	if !holds {
		enough = len(n.Args) - n.K + 1
	}
	if enough >= len(args) {
		return args
	}
	slices.SortStableFunc(args, func(a, b logic.Ref) int { return cmp.Compare(r.cost(ctx, a.Index()), r.cost(ctx, b.Index())) })
	return args[:enough]
}

// edges is causes for a network: a tree of working edges, or a cut of failed ones.
// If the context ends it returns none, and cube reports that.
func (r *reasons) edges(ctx context.Context, node int, joined bool) (args []logic.Ref) {
	n := r.circuit.Node(node)
	if r.graphs[node] == nil {
		r.graphs[node] = graph.New(*n.Network)
	}
	costs := make([]cost, len(n.Args))
	for e, a := range n.Args {
		if r.truth.Holds(a) == joined {
			costs[e] = tie + r.cost(ctx, a.Index())
		}
	}
	weights, barred := inUnits(costs, tie/8), big.NewInt(1)
	for e, weight := range weights {
		if barred.Add(barred, weight); costs[e] == 0 {
			weights[e] = barred // in the end, more than all the others together
		}
	}
	var edges []int
	if joined {
		edges = network.JoinGreedily(r.graphs[node], weights, 0)
	} else {
		edges, _ = r.graphs[node].Cut(ctx, weights)
	}
	for _, e := range edges {
		args = append(args, n.Args[e])
	}
	return args
}
