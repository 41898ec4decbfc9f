package network

import (
	"math/big"

	"github.com/relbound/relbound/internal/proof/graph"
)

// JoinGreedily returns a cheap tree that joins the terminals, though not always the cheapest.
//
// It adds a shortest path to each terminal in turn, and then spans afresh the vertices on those
// paths. Different values of turn take the terminals in different orders.
func JoinGreedily(g *graph.Graph, weights []*big.Int, turn int) []int {
	inside := make([]bool, g.Vertices)
	inside[g.Terminals[0]] = true
	for k := range g.Terminals {
		t := g.Terminals[(k+turn)%len(g.Terminals)]
		if inside[t] || len(g.Terminals) == g.Vertices {
			inside[t] = true
			continue
		}
		distance := make([]*big.Int, g.Vertices)
		distance[t] = new(big.Int)
		first := g.Relax(weights, distance)
		nearest := g.Terminals[0]
		for v, d := range distance {
			if inside[v] && d != nil && d.Cmp(distance[nearest]) < 0 {
				nearest = v
			}
		}
		for v := nearest; v != t; inside[v] = true {
			v = g.Head(first[v])
		}
	}
	tree, _ := g.Span(weights, graph.ByWeight(weights), inside)
	return g.Trim(tree)
}
