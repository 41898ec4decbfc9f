package rank

import (
	"cmp"
	"math"
	"slices"
)

// Four trains that fail together matter although no two or three of them do, so no smaller set leads
// to them. They show as a path to the harmful leaf that is likely once some of its failures coincide:
// those then cost only the least of their probabilities. The search for it is greedy, in logarithms.

const (
	cutSearches = 24
	// After each search the members of its cut count for this much less, so that others are found.
	fatigue = 2.0
)

// route is the likeliest way found from a node to the harmful leaf, with some number of failures picked.
type route struct {
	rest, least float64 // the logarithms of the product of the other arcs, and of the least picked
	state       uint16  // of the first arc
	picked      bool
}

// cuts returns sets of components whose failing together makes the harm likely.
func (s *screener) cuts(size int) (sets [][]int) {
	var harmful []int // the terms, the heaviest first
	for k := range s.roots {
		harmful = append(harmful, k)
	}
	weight := func(k int) float64 {
		return math.Log2(math.Abs(s.weights[k].fraction)) + float64(s.weights[k].exponent)
	}
	slices.SortStableFunc(harmful, func(a, b int) int { return cmp.Compare(weight(b), weight(a)) })
	routes, tired := make([][MaxSize + 1]route, s.nodes), make([]float64, len(s.chances))
	for k := 0; k < cutSearches && len(harmful) > 0 && s.ctx.Err() == nil; k++ {
		term := harmful[k%len(harmful)]
		leaf := s.nodes - 1
		if s.weights[term].fraction < 0 {
			leaf--
		}
		s.findRoutes(routes, leaf, size, tired)
		if set := s.follow(routes, int(s.roots[term]), size); len(set) == size {
			for _, i := range set {
				tired[i] += fatigue
			}
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return sets
}

func (d *diagram) findRoutes(routes [][MaxSize + 1]route, leaf, size int, tired []float64) {
	for n := range routes {
		for picks := range routes[n] {
			routes[n][picks] = route{rest: math.Inf(-1)}
		}
	}
	routes[leaf][0].rest = 0
	for _, l := range slices.Backward(d.levels) {
		for state, chance := range d.chances[l.component] {
			cost, unusual := math.Log(chance), state != d.usual[l.component]
			for n := l.first; n < l.end; n++ {
				below := &routes[d.children[l.arcOf(n)+state]]
				for picks := 0; picks <= size; picks++ {
					routes[n][picks].consider(route{below[picks].rest + cost, below[picks].least, uint16(state), false})
					if unusual && picks > 0 {
						routes[n][picks].consider(route{below[picks-1].rest - tired[l.component], min(below[picks-1].least, cost), uint16(state), true})
					}
				}
			}
		}
	}
}

func (r *route) consider(other route) {
	if other.rest+other.least > r.rest+r.least {
		*r = other
	}
}

// follow returns the components that the route from a node picks.
func (d *diagram) follow(routes [][MaxSize + 1]route, node, size int) (set []int) {
	for _, l := range d.levels {
		step := routes[node][size-len(set)]
		if node >= l.end || math.IsInf(step.rest, -1) {
			continue
		}
		if node = int(d.children[l.arcOf(node)+int(step.state)]); step.picked {
			set = append(set, l.component)
		}
	}
	return set
}
