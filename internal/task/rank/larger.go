package rank

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/problem"
)

// Sets of three or four are too many to score, so they are found by local search. A seed lacks one
// member. One sweep for each of its points scores it with every other component, as if all failed
// together. The best of those are scored again by their own small program.

const (
	seedsPerRound = 16
	rounds        = 3
	// Of the sets that a round scores roughly, so many are scored again beyond the rows wanted.
	spareSets = 100
)

// search is the state of the local search for one size.
type search struct {
	*screener
	held         *sweep // with a seed's members held at a point
	seen, scored map[string]bool
	kept         best
}

// table holds, for each point of a seed, the harm beyond that of independence: by itself, and with
// any one other component held in each of its states.
type table struct {
	seed  []int
	alone []float64
	with  [][][]float64 // by point, component and state: what is added to alone; nil is nothing
}

// larger finds sets of a size from the best of the size below, and from the likeliest cut sets.
func (s *screener) larger(smaller []candidate, size int) (shortlist, error) {
	l := search{screener: s, held: s.newSweep(), seen: map[string]bool{}, scored: map[string]bool{}, kept: best{size: max(s.limit, seedsPerRound)}}
	var seeds [][]int
	for _, c := range smaller[:min(len(smaller), seedsPerRound)] {
		seeds = append(seeds, c.members)
	}
	for _, cut := range s.cuts(size) {
		seeds = append(seeds, cut[:size-1])
	}
	for round := range rounds {
		s.tell(fmt.Sprintf("searching sets of %d: round %d of %d", size, round+1, rounds))
		if err := l.round(seeds); err != nil {
			return shortlist{}, err
		}
		seeds = l.nextSeeds()
	}
	return shortlist{candidates: l.kept.sorted(), scoreOf: s.scoreOf}, nil
}

// nextSeeds takes each member in turn out of the best sets so far.
func (l *search) nextSeeds() (seeds [][]int) {
	for _, c := range l.kept.sorted() {
		for k := range c.members {
			seed := slices.Delete(slices.Clone(c.members), k, k+1)
			known := l.seen[fmt.Sprint(seed)] || slices.ContainsFunc(seeds, func(other []int) bool { return slices.Equal(seed, other) })
			if !known && len(seeds) < seedsPerRound {
				seeds = append(seeds, seed)
			}
		}
	}
	return seeds
}

func (l *search) round(seeds [][]int) error {
	rough, tables := best{size: min(l.limit, math.MaxInt-spareSets) + spareSets}, map[string]*table{}
	for _, seed := range seeds {
		if l.seen[fmt.Sprint(seed)] || l.problem.WithGroup(seed).Points() > maxTablePoints {
			continue
		}
		l.seen[fmt.Sprint(seed)] = true
		t, err := l.tabulate(seed)
		if err != nil {
			return err
		}
		for j := range l.chances {
			members := slices.Sorted(slices.Values(append(slices.Clip(seed), j)))
			if key := fmt.Sprint(members); !slices.Contains(seed, j) && !l.scored[key] && tables[key] == nil {
				tables[key] = t
				rough.add(candidate{members, l.beta(members...) * l.together(t, j)})
			}
		}
	}
	for _, c := range rough.sorted() {
		key := fmt.Sprint(c.members)
		score, err := l.optimum(tables[key], c.members)
		if err != nil {
			return err
		}
		l.scored[key] = true
		l.kept.add(candidate{c.members, score})
	}
	return nil
}

func (l *search) tabulate(seed []int) (*table, error) {
	t := &table{seed: seed}
	for _, x := range pointsOf(l.problem, seed) {
		if err := l.ctx.Err(); err != nil {
			return nil, err
		}
		marginals := slices.Clone(l.marginals)
		for k, i := range seed {
			marginals[i] = make([]wide, len(marginals[i]))
			marginals[i][x[k]] = wide{0.5, 1}
		}
		l.held.under(marginals)
		var harm wide
		for k, root := range l.roots {
			side := l.rarer(root)
			change := l.held.outcomes[root][side].minus(l.outcomes[root][side])
			harm = harm.plus(change.times(l.weights[k]).times(wide{float64(2*side - 1), 0}))
		}
		t.alone, t.with = append(t.alone, harm.in(l.exponent)), append(t.with, l.held.effects(l.held.reach(l.weights, l.exponent)))
	}
	return t, nil
}

// effects returns what it adds to the sum to hold each component in each state.
func (s *sweep) effects(reach []float64) [][]float64 {
	effects := make([][]float64, len(s.chances))
	for _, l := range s.levels {
		effect, mean := make([]float64, l.states), 0.0
		for state := range effect {
			for n := l.first; n < l.end; n++ {
				effect[state] += reach[n] * s.lift[l.arcOf(n)+state]
			}
			mean += effect[state]
		}
		for state, chance := range s.chances[l.component] {
			if chance > 0 {
				effect[state] = effect[state]/chance - mean
			}
		}
		effects[l.component] = effect
	}
	return effects
}

// at returns the harm where each component i of the seed, and j, is in stateOf(i).
func (l *search) at(t *table, j int, stateOf func(i int) int) float64 {
	point := 0
	for _, i := range t.seed {
		point = point*len(l.chances[i]) + stateOf(i)
	}
	harm := t.alone[point]
	if effect := t.with[point][j]; effect != nil {
		harm += effect[stateOf(j)]
	}
	// A harm beyond the range of floats is still the largest.
	if math.IsNaN(harm) {
		return 0
	}
	return max(-1e300, min(harm, 1e300))
}

// together returns the harm if the seed and j are comonotone: one uniform number decides the state
// of each, from the last state to the first.
func (l *search) together(t *table, j int) (harm float64) {
	members := append(slices.Clip(t.seed), j)
	states, left := make([]int, len(members)), make([]float64, len(members))
	for k, i := range members {
		states[k] = len(l.chances[i]) - 1
		left[k] = l.chances[i][states[k]]
	}
	for {
		mass := slices.Min(left)
		harm += mass * l.at(t, j, func(i int) int { return states[slices.Index(members, i)] })
		for k, i := range members {
			if left[k] -= mass; left[k] > 0 {
				continue
			}
			if states[k]--; states[k] < 0 {
				return harm
			}
			left[k] = l.chances[i][states[k]]
		}
	}
}

// optimum solves the program of a set over the table of one of its seeds.
func (l *search) optimum(t *table, members []int) (float64, error) {
	j := members[slices.IndexFunc(members, func(i int) bool { return !slices.Contains(t.seed, i) })]
	bare := *l.problem
	bare.Facts, bare.Rules = nil, nil
	p := bare.WithGroup(members)
	if p.Points() > maxTablePoints {
		return math.Inf(1), nil
	}
	var values []*big.Rat
	for _, x := range pointsOf(p, members) {
		values = append(values, new(big.Rat).SetFloat64(l.at(t, j, func(i int) int { return x[slices.Index(members, i)] })))
	}
	worst, err := l.solve(tabulated(p, values), problem.Max)
	if err != nil {
		return 0, err
	}
	score, _ := worst.Bound.Float64()
	return l.beta(members...) * score, nil
}
