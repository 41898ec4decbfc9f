// Package graph finds the cheapest set of edges that joins the terminals of a network, and the
// cheapest set whose loss separates them.
//
// These two questions are all that the checker needs to ask of a network, so it can judge a
// dual without a decision diagram. The checker trusts the answers: they are exact, and weights
// are integers, given by edge, that must not be negative. No function changes them.
package graph

import (
	"math/big"

	"github.com/relbound/relbound/internal/core/logic"
)

// Graph is a network with its adjacency lists. It is safe for concurrent use.
//
// Edge e has two arcs: 2e runs as the edge is written and 2e+1 against it.
type Graph struct {
	logic.Network
	out [][]int // the arcs that leave each vertex, open or not; loops are left out
}

// New prepares a network of at least two terminals, which its edges join when all of them work.
// The network of every logic.OpConnected node is of that kind.
func New(network logic.Network) *Graph {
	g := &Graph{Network: network, out: make([][]int, network.Vertices)}
	for e, ends := range g.Edges {
		if ends[0] != ends[1] {
			g.out[ends[0]] = append(g.out[ends[0]], 2*e)
			g.out[ends[1]] = append(g.out[ends[1]], 2*e+1)
		}
	}
	return g
}

func (g *Graph) tail(arc int) int { return g.Edges[arc/2][arc%2] }

// Head returns the vertex that an arc enters.
func (g *Graph) Head(arc int) int { return g.tail(arc ^ 1) }

// open reports whether a path may take the arc.
func (g *Graph) open(arc int) bool { return !g.Directed || arc%2 == 0 }

// Total returns the weight of a set of edges.
func Total(weights []*big.Int, edges []int) *big.Int {
	total := new(big.Int)
	for _, e := range edges {
		total.Add(total, weights[e])
	}
	return total
}

// Partition is a division of vertices into classes, which can be merged.
type Partition []int

// Singletons returns the partition of n vertices in which each is alone.
func Singletons(n int) Partition {
	p := make(Partition, n)
	for v := range p {
		p[v] = v
	}
	return p
}

// Find returns the vertex that stands for the class of v.
func (p Partition) Find(v int) int {
	for p[v] != v {
		p[v] = p[p[v]]
		v = p[v]
	}
	return v
}

// Merge puts the class of v into that of u, and reports whether they were different.
func (p Partition) Merge(u, v int) bool {
	u, v = p.Find(u), p.Find(v)
	p[v] = u
	return u != v
}
