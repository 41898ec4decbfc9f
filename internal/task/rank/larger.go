package rank

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Sets of three or four are too many to score, so they are found by local search. A seed lacks one
// member. One sweep for each of its points gives the table of the seed with every other component.

const (
	seedsPerRound = 16
	rounds        = 3
	// spareSets is how many sets are kept beyond the rows that are wanted.
	spareSets = 50
	// Sets with more points than this are passed over.
	maxSearchedPoints = 1 << 10
)

// search is the state of the local search for one size.
type search struct {
	*screener
	held         *sweep // with a seed's members held at a point
	depth        []int  // by component, its level; −1 if it has none
	seen, scored map[string]bool
	kept         best
}

// larger finds sets of a size from the best of the size below, from the best pairs, and from the
// likeliest cut sets.
func (s *screener) larger(smaller, pairs []candidate, size int) (shortlist, error) {
	l := search{
		screener: s, held: s.newSweep(), depth: slices.Repeat([]int{-1}, len(s.chances)),
		seen: map[string]bool{}, scored: map[string]bool{}, kept: best{size: min(s.limit, math.MaxInt-spareSets) + spareSets},
	}
	for at, level := range s.levels {
		l.depth[level.component] = at
	}
	seeds := twoPairs(pairs, size)
	for _, c := range smaller[:min(len(smaller), seedsPerRound)] {
		seeds = append(seeds, c.members)
	}
	for _, cut := range s.cuts(size) {
		seeds = append(seeds, cut[:size-1])
	}
	for round := range rounds {
		for k, seed := range seeds {
			s.tell(fmt.Sprintf("searching sets of %d: round %d of %d, seed %d of %d", size, round+1, rounds, k+1, len(seeds)))
			if err := l.extend(seed); err != nil {
				return shortlist{}, err
			}
		}
		seeds = l.nextSeeds()
	}
	return shortlist{candidates: l.kept.sorted(), scoreOf: s.scoreOf}, nil
}

// twoPairs returns seeds for sets of four that are two separate pairs, the best and another.
func twoPairs(pairs []candidate, size int) (seeds [][]int) {
	const most = 4
	used := slices.Clone(pairs[0].members)
	for _, c := range pairs {
		if size == 4 && len(seeds) < most && !slices.Contains(used, c.members[0]) && !slices.Contains(used, c.members[1]) {
			used = append(used, c.members...)
			seeds = append(seeds, sortedWith(pairs[0].members, c.members[0]))
		}
	}
	return seeds
}

func sortedWith(members []int, i int) []int {
	at, _ := slices.BinarySearch(members, i)
	return slices.Insert(slices.Clone(members), at, i)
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

// extend scores a seed with each other component.
func (l *search) extend(seed []int) error {
	if l.seen[fmt.Sprint(seed)] || l.problem.WithGroup(seed).Points() > maxSearchedPoints/2 {
		return nil
	}
	l.seen[fmt.Sprint(seed)] = true
	// The member that varies fastest is the highest, since a sweep need not go below it.
	order := slices.SortedFunc(slices.Values(seed), func(i, j int) int { return cmp.Compare(l.depth[j], l.depth[i]) })
	harms, effects, err := l.tabulate(order)
	if err != nil {
		return err
	}
	points := map[int][][]int{} // by the number of states of the last member
	for j, own := range l.chances {
		members, all := sortedWith(seed, j), append(slices.Clip(order), j)
		key := fmt.Sprint(members)
		if slices.Contains(seed, j) || l.scored[key] || len(harms)*len(own) > maxSearchedPoints {
			continue
		}
		l.scored[key] = true
		if points[len(own)] == nil {
			points[len(own)] = pointsOf(l.problem, all)
		}
		var values []float64
		for at, harm := range harms {
			for state := range own {
				if values = append(values, harm); effects[at][j] != nil {
					values[len(values)-1] += effects[at][j][state]
				}
			}
		}
		if score := l.beta(members...) * l.score(all, points[len(own)], values); l.kept.wants(score) {
			l.kept.add(candidate{members, score})
		}
	}
	return nil
}

func (l *search) score(members []int, points [][]int, values []float64) float64 {
	chances, usual := make([][]float64, len(members)), make([]int, len(members))
	for k, i := range members {
		chances[k], usual[k] = l.chances[i], l.usual[i]
	}
	score := worstMean(chances, usual, points, values)
	if math.IsNaN(score) { // a harm is beyond the range of floats
		return math.Inf(1)
	}
	return score
}

// tabulate returns, for each point of a seed, the harm beyond that of independence, and what it adds
// to hold any one other component in each of its states.
func (l *search) tabulate(seed []int) (harms []float64, effects [][][]float64, err error) {
	var before []int
	for _, x := range pointsOf(l.problem, seed) {
		if err := l.ctx.Err(); err != nil {
			return nil, nil, err
		}
		marginals, changed := slices.Clone(l.marginals), 0
		for k, i := range seed {
			marginals[i] = make([]wide, len(marginals[i]))
			if marginals[i][x[k]] = certainty; before == nil {
				changed = len(l.levels)
			} else if x[k] != before[k] {
				changed = max(changed, l.depth[i]+1)
			}
		}
		before = x
		l.held.under(marginals, changed)
		var harm wide
		for k, root := range l.roots {
			side := l.rarer(root)
			change := l.held.outcomes[root][side].minus(l.outcomes[root][side])
			harm = harm.plus(change.times(l.weights[k]).times(wide{float64(2*side - 1), 0}))
		}
		harms, effects = append(harms, harm.in(l.exponent)), append(effects, l.held.effects(l.held.reach(l.weights, l.exponent)))
	}
	return harms, effects, nil
}

// effects returns what it adds to the sum to hold each component in each state; nil is nothing.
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
