package network

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/proof/graph"
)

// packPaths splits a maximum flow into paths. A minimum cut is the bottleneck.
func packPaths(ctx context.Context, g *graph.Graph, room []*big.Int, one *big.Int) (optimum, error) {
	flow := g.NewFlow(room)
	cut, err := flow.Separate(ctx, g.Terminals[1], one)
	best := optimum{bottleneck: cut}
	if cut != nil {
		best.price = number.Int(1)
	}

	downstream := g.Network
	downstream.Directed, downstream.Edges = true, slices.Clone(g.Edges)
	carried, busy := make([]*big.Int, len(room)), make([]int, len(room))
	for e, ends := range g.Edges {
		if carried[e], busy[e] = flow.Along(e), e; carried[e].Sign() < 0 {
			carried[e].Neg(carried[e])
			downstream.Edges[e] = [2]int{ends[1], ends[0]}
		}
	}
	routes := graph.New(downstream)
	for want := new(big.Int).Set(one); want.Sign() > 0 && err == nil; err = ctx.Err() {
		busy = slices.DeleteFunc(busy, func(e int) bool { return carried[e].Sign() == 0 })
		path := routes.Trim(busy)
		if len(path) == 0 {
			break
		}
		amount := fits(carried, path, want)
		withdraw(carried, path, want, amount)
		best.shares = append(best.shares, share{path, number.Frac(amount, one)})
	}
	return best, err
}

// fits returns, in a new value, the most that all the edges have room for, up to want.
func fits(room []*big.Int, edges []int, want *big.Int) *big.Int {
	for _, e := range edges {
		if room[e].Cmp(want) < 0 {
			want = room[e]
		}
	}
	return new(big.Int).Set(want)
}

// withdraw takes the amount off want and off the room of each of the edges.
func withdraw(room []*big.Int, edges []int, want, amount *big.Int) {
	want.Sub(want, amount)
	for _, e := range edges {
		room[e].Sub(room[e], amount)
	}
}

// packCuts reads capacities as lengths, and cuts the network at every distance from the second
// terminal up to that of the first. No edge spans more distances than its length, and a shortest
// path is the bottleneck.
func packCuts(ctx context.Context, g *graph.Graph, room []*big.Int, one *big.Int) (optimum, error) {
	var best optimum
	distance := g.Distances(room, g.Terminals[1])
	total := one
	if shortest := distance[g.Terminals[0]]; shortest.Cmp(one) < 0 {
		path, err := g.Join(ctx, room)
		if err != nil {
			return best, err
		}
		total, best = shortest, optimum{bottleneck: path, price: number.Int(1)}
	}
	levels := slices.DeleteFunc(slices.Clone(distance), func(d *big.Int) bool { return d == nil || d.Cmp(total) >= 0 })
	slices.SortFunc(levels, (*big.Int).Cmp)
	levels = append(slices.CompactFunc(levels, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }), total)
	for k, level := range levels[:len(levels)-1] {
		if err := ctx.Err(); err != nil {
			return best, err
		}
		near := func(v int) bool { return distance[v] != nil && distance[v].Cmp(level) <= 0 }
		var cut []int
		for e, ends := range g.Edges {
			if near(ends[0]) != near(ends[1]) && (near(ends[1]) || !g.Directed) {
				cut = append(cut, e)
			}
		}
		best.shares = append(best.shares, share{cut, number.Frac(new(big.Int).Sub(levels[k+1], level), one)})
	}
	return best, nil
}
