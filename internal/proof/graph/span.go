package graph

import (
	"cmp"
	"math/big"
	"slices"
)

// ByWeight returns the edges in order of increasing weight.
func ByWeight(weights []*big.Int) []int {
	edges := make([]int, len(weights))
	for e := range edges {
		edges[e] = e
	}
	slices.SortFunc(edges, func(a, b int) int { return cmp.Or(weights[a].Cmp(weights[b]), a-b) })
	return edges
}

// Span returns a cheapest tree that reaches from the first terminal to just the vertices that
// are inside, if there is one. The candidates are edges in order of increasing weight.
func (g *Graph) Span(weights []*big.Int, candidates []int, inside []bool) (tree []int, ok bool) {
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(e int) bool {
		return !inside[g.Edges[e][0]] || !inside[g.Edges[e][1]]
	})
	if g.Directed {
		tree = g.grow(g.cheapestEntries(weights, candidates))
	} else {
		tree = Forest(g.Vertices, g.Edges, candidates)
	}
	vertices := 0
	for _, in := range inside {
		if in {
			vertices++
		}
	}
	return tree, len(tree) == vertices-1
}

// Forest is Kruskal's algorithm: it takes each of the candidates in turn that closes no cycle.
func Forest(vertices int, edges [][2]int, candidates []int) []int {
	var forest []int
	classes := Singletons(vertices)
	for _, e := range candidates {
		if classes.Merge(edges[e][0], edges[e][1]) {
			forest = append(forest, e)
		}
	}
	return forest
}

// cheapestEntries is the first half of the algorithm of Chu, Liu and Edmonds for a directed tree.
//
// Every tree enters every set of vertices that lacks the root, so the set can be charged the
// weight of its cheapest entry, and all its entries be made that much cheaper. The sets are single
// vertices, and then each cycle of sets that the chosen entries close. The result lists the
// entries in the order of their choice.
func (g *Graph) cheapestEntries(weights []*big.Int, candidates []int) (chosen []int) {
	left := make([]big.Int, len(g.Edges))
	entries := make([][]int, g.Vertices)
	for _, e := range candidates {
		if to := g.Edges[e][1]; to != g.Terminals[0] {
			left[e].Set(weights[e])
			entries[to] = append(entries[to], e)
		}
	}
	sets, linked := Singletons(g.Vertices), Singletons(g.Vertices)
	from := make([]int, g.Vertices) // by set: where its chosen entry starts
	for set := range g.Vertices {
		for {
			entries[set] = slices.DeleteFunc(entries[set], func(e int) bool { return sets.Find(g.Edges[e][0]) == set })
			if len(entries[set]) == 0 {
				break
			}
			cheapest := slices.MinFunc(entries[set], func(a, b int) int { return left[a].Cmp(&left[b]) })
			charge := new(big.Int).Set(&left[cheapest])
			for _, e := range entries[set] {
				left[e].Sub(&left[e], charge)
			}
			chosen, from[set] = append(chosen, cheapest), g.Edges[cheapest][0]
			if linked.Merge(set, from[set]) {
				break
			}
			for other := sets.Find(from[set]); other != set; other = sets.Find(from[other]) {
				sets.Merge(set, other)
				entries[set], entries[other] = append(entries[set], entries[other]...), nil
			}
		}
	}
	return chosen
}

// grow is the second half, as Frank gave it: from the root, always take the earliest chosen edge
// that leads somewhere new. A set's own cycle was chosen before any of its entries, so the tree
// enters each set once, and costs just what the sets were charged.
func (g *Graph) grow(chosen []int) (tree []int) {
	leaving := make([][]int, g.Vertices) // ranks in chosen
	for rank, e := range chosen {
		leaving[g.Edges[e][0]] = append(leaving[g.Edges[e][0]], rank)
	}
	reached := make([]bool, g.Vertices)
	reached[g.Terminals[0]] = true
	for waiting := leaving[g.Terminals[0]]; len(waiting) > 0; {
		earliest := slices.Index(waiting, slices.Min(waiting))
		e := chosen[waiting[earliest]]
		waiting = slices.Delete(waiting, earliest, earliest+1)
		if to := g.Edges[e][1]; !reached[to] {
			reached[to] = true
			tree, waiting = append(tree, e), append(waiting, leaving[to]...)
		}
	}
	return tree
}
