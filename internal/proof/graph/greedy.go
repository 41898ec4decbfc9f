package graph

import "math/big"

// JoinGreedily returns a cheap tree that joins the terminals, though not always the cheapest.
// It is for the solver's guesses; the checker makes no use of it.
//
// It adds a shortest path to each terminal in turn, and then spans afresh the vertices on those
// paths. Different values of turn take the terminals in different orders.
func (g *Graph) JoinGreedily(weights []*big.Int, turn int) []int {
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
		first := g.relax(weights, distance)
		nearest := g.Terminals[0]
		for v, d := range distance {
			if inside[v] && d != nil && d.Cmp(distance[nearest]) < 0 {
				nearest = v
			}
		}
		for v := nearest; v != t; inside[v] = true {
			v = g.head(first[v])
		}
	}
	tree, _ := g.span(weights, byWeight(weights), inside)
	return g.Trim(tree)
}
