package varorder

import (
	"cmp"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

const (
	// sweepStarts is how many vertices are tried as the first.
	sweepStarts = 12
	// hopelessWidth is a frontier at which a sweep is no longer worth finishing.
	hopelessWidth = 64
	// listed is how many of the oldest candidates, and of the newest, a sweep compares.
	listed = 32
)

// edgeOrder lists a network's edges so that few vertices at a time have both earlier and later
// ones. The size of the diagram is exponential in that number.
func edgeOrder(network *logic.Network) []int {
	place := bestSweep(network).place
	order := make([]int, len(network.Edges))
	for e := range order {
		order[e] = e
	}
	slices.SortStableFunc(order, func(e, f int) int {
		a, b := place[network.Edges[e][0]], place[network.Edges[e][1]]
		c, d := place[network.Edges[f][0]], place[network.Edges[f][1]]
		return cmp.Or(max(a, b)-max(c, d), min(a, b)-min(c, d))
	})
	return order
}

// sweep is an order of the vertices.
type sweep struct {
	place []int   // by vertex, from 1; 0 where a hopeless sweep did not get
	last  int     // a vertex far from the first
	width int     // the largest frontier
	cost  float64 // a guess at the frontiers that a walk meets
}

func bestSweep(network *logic.Network) sweep {
	neighbours := make([][]int, network.Vertices)
	for _, ends := range network.Edges {
		if u, v := ends[0], ends[1]; u != v {
			neighbours[u], neighbours[v] = append(neighbours[u], v), append(neighbours[v], u)
		}
	}
	for v := range neighbours {
		slices.Sort(neighbours[v])
		neighbours[v] = slices.Compact(neighbours[v])
	}
	return sweepBest(neighbours, network.Terminals[0])
}

// sweepBest tries a first vertex, starts spread over the others, and the far end of the sweep from each.
func sweepBest(neighbours [][]int, first int) sweep {
	best := sweepFrom(neighbours, first)
	for start := 0; start < len(neighbours); start += 1 + 2*len(neighbours)/sweepStarts {
		there := sweepFrom(neighbours, start)
		for _, s := range []sweep{there, sweepFrom(neighbours, there.last)} {
			if s.cost < best.cost {
				best = s
			}
		}
	}
	return best
}

// sweepFrom always places the vertex that widens the frontier least; among those, the one with
// most neighbours placed, and then the one that has waited longest.
func sweepFrom(neighbours [][]int, start int) sweep {
	s := sweep{place: make([]int, len(neighbours))}
	waiting := make([]int, len(neighbours)) // by vertex: its neighbours that are not placed
	for v := range waiting {
		waiting[v] = len(neighbours[v])
	}
	growth := func(v int) int {
		change := min(waiting[v], 1)
		for _, u := range neighbours[v] {
			if s.place[u] != 0 && waiting[u] == 1 {
				change--
			}
		}
		return change
	}
	candidates, width := []int{start}, 0
	for count := 1; count <= len(neighbours); count++ {
		if len(candidates) == 0 {
			candidates = append(candidates, slices.Index(s.place, 0))
		}
		s.last = slices.MinFunc(shortlist(candidates), func(u, v int) int {
			return cmp.Or(growth(u)-growth(v), (len(neighbours[v])-waiting[v])-(len(neighbours[u])-waiting[u]))
		})
		width += growth(s.last)
		if s.width = max(s.width, width); width >= hopelessWidth {
			s.cost = math.Inf(1)
			break
		}
		s.place[s.last] = count
		s.cost += math.Ldexp(1, 2*width)
		at := slices.Index(candidates, s.last)
		candidates = slices.Delete(candidates, at, at+1)
		for _, u := range neighbours[s.last] {
			if s.place[u] == 0 && waiting[u] == len(neighbours[u]) {
				candidates = append(candidates, u)
			}
			waiting[u]--
		}
	}
	return s
}

// shortlist keeps a hub with thousands of neighbours from making each step compare them all.
func shortlist(candidates []int) []int {
	if len(candidates) <= 2*listed {
		return candidates
	}
	return slices.Concat(candidates[:listed], candidates[len(candidates)-listed:])
}
