package classic

import (
	"cmp"
	"slices"
)

// packingWork bounds the search for disjoint sets, in members looked at. It is a count and not a
// time, so that the result is the same on every machine.
const packingWork = 20_000_000

// packer looks for the heaviest choice of sets that share no component, by branch and bound.
type packer struct {
	sets    [][]int
	weights []float64
	used    []bool  // by component
	prices  []price // by component; zero between calls of ceilings
	work    int

	chosen, best []int
	bestWeight   float64
}

// heaviestDisjoint returns the numbers of disjoint sets over so many components. The problem is
// NP-hard: proved says whether the search ended, so that no choice is heavier but for rounding.
func heaviestDisjoint(sets [][]int, weights []float64, components int) (best []int, proved bool) {
	p := &packer{sets: sets, weights: weights, used: make([]bool, components), prices: make([]price, components)}
	order := make([]int, len(sets))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	p.complete(order)
	p.search(order, 0)
	p.complete(order)
	return p.best, p.work <= packingWork
}

// complete adds to the best choice each set in turn that still fits. At first that is the greedy
// choice; at last it picks up the sets that are too light to change a sum of floats.
func (p *packer) complete(order []int) {
	for _, i := range p.best {
		p.mark(i, true)
	}
	for _, i := range order {
		// The empty set, which a system that cannot fail has as its one path, would fit twice.
		if p.fits(i) && (len(p.sets[i]) > 0 || len(p.best) == 0) {
			p.mark(i, true)
			p.best, p.bestWeight = append(p.best, i), p.bestWeight+p.weights[i]
		}
	}
	clear(p.used)
}

// search extends the chosen sets, which have this weight, by candidates that fit with them.
func (p *packer) search(candidates []int, weight float64) {
	const tie = 1 + 1e-12
	if weight > p.bestWeight*tie {
		p.best, p.bestWeight = slices.Clone(p.chosen), weight
	}
	ceilings := p.ceilings(candidates)
	for at, i := range candidates {
		if p.work > packingWork || weight+ceilings[at] <= p.bestWeight*tie {
			return
		}
		p.mark(i, true)
		p.chosen = append(p.chosen, i)
		var rest []int
		for _, j := range candidates[at+1:] {
			if p.work += len(p.sets[j]); p.fits(j) {
				rest = append(rest, j)
			}
		}
		p.search(rest, weight+p.weights[i])
		p.chosen = p.chosen[:len(p.chosen)-1]
		p.mark(i, false)
	}
}

// ceilings bounds the weight that can be had from each tail of the candidates. If components have
// prices that add up to at least its weight in every set, no choice weighs more than all the prices.
// Two such pricings are tried: one spreads each weight evenly, which suits symmetric systems, and
// one puts it on the member that is in most sets, which suits those with a bottleneck.
func (p *packer) ceilings(candidates []int) []float64 {
	for _, i := range candidates {
		for _, c := range p.sets[i] {
			p.prices[c].sets++
		}
	}
	ceilings := make([]float64, len(candidates))
	var spread, focused float64
	for at, i := range slices.Backward(candidates) {
		share, unpaid := p.weights[i]/float64(len(p.sets[i])), p.weights[i]
		busiest := &price{}
		for _, c := range p.sets[i] {
			member := &p.prices[c]
			spread += max(share-member.spread, 0)
			member.spread = max(share, member.spread)
			if unpaid -= member.focused; member.sets > busiest.sets {
				busiest = member
			}
		}
		busiest.focused += max(unpaid, 0)
		focused += max(unpaid, 0)
		ceilings[at] = min(spread, focused)
	}
	for _, i := range candidates {
		for _, c := range p.sets[i] {
			p.prices[c] = price{}
		}
	}
	return ceilings
}

// price is what ceilings keeps for a component.
type price struct {
	sets            int
	spread, focused float64
}

func (p *packer) fits(i int) bool {
	return !slices.ContainsFunc(p.sets[i], func(c int) bool { return p.used[c] })
}

func (p *packer) mark(i int, used bool) {
	for _, c := range p.sets[i] {
		p.used[c] = used
	}
}
