package facts

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

// hunter returns Hunter's upper bound Σ x_i − Σ x_i·x_j, over the edges of the heaviest forest.
// That of Ditlevsen is the same for some other tree.
func (u *union) hunter() quadratic {
	q := quadratic{singles: slices.Repeat([]*big.Rat{number.Int(1)}, len(u.members))}
	pairs := slices.SortedFunc(maps.Keys(u.below), func(a, b [2]int) int {
		return cmp.Or(cmp.Compare(u.below[b].value, u.below[a].value), slices.Compare(a[:], b[:]))
	})
	tree := make([]int, len(u.members))
	for i := range tree {
		tree[i] = i
	}
	for _, pair := range pairs {
		from, to := tree[pair[0]], tree[pair[1]]
		if from == to || u.below[pair].value <= 0 {
			continue
		}
		q.pairs = append(q.pairs, weightedPair{pair, number.Int(1), u.below[pair]})
		for i := range tree {
			if tree[i] == from {
				tree[i] = to
			}
		}
	}
	return q
}

// overlap returns an upper bound on the product of two members: that of a fact, or the rarer one.
func (u *union) overlap(i, j int) weightedPair {
	pair := [2]int{min(i, j), max(i, j)}
	b, known := u.above[pair]
	if first, second := u.probability(pair[0]), u.probability(pair[1]); !known || b.value > min(first, second) {
		if b = (product{value: min(first, second)}); first < second {
			b.first = number.Int(1)
		} else {
			b.second = number.Int(1)
		}
	}
	return weightedPair{pair: pair, bound: b}
}

// kounias returns Bonferroni's lower bound Σ x_i − Σ x_i·x_j over a good subset of the members.
// Taking in turn each member that adds to it does no worse than Ditlevsen's bound in that order.
// It tries the written order and the likeliest first, and goes on while a change of one member gains.
func (u *union) kounias() quadratic {
	written := make([]int, len(u.members))
	for i := range written {
		written[i] = i
	}
	likeliest := slices.SortedStableFunc(slices.Values(written), func(i, j int) int { return cmp.Compare(u.probability(j), u.probability(i)) })
	chosen, value := u.subset(written)
	if other, higher := u.subset(likeliest); higher > value {
		chosen = other
	}
	return u.lowerBound(chosen, func(int) int64 { return 1 })
}

// subsetPasses ends the search for a subset, whose late passes gain little.
const subsetPasses = 8

func (u *union) subset(order []int) (chosen []int, value float64) {
	gains := make([]float64, len(order)) // by member: what it adds to the others that are chosen
	for i := range gains {
		gains[i] = u.probability(i)
	}
	signs := slices.Repeat([]float64{1}, len(order)) // −1 while a member is chosen
	for _, i := range slices.Repeat(order, subsetPasses) {
		if signs[i]*gains[i] <= 0 {
			continue
		}
		value += signs[i] * gains[i]
		for j := range gains {
			if j != i {
				gains[j] -= signs[i] * u.overlap(i, j).bound.value
			}
		}
		signs[i] = -signs[i]
	}
	return slices.DeleteFunc(slices.Clone(order), func(i int) bool { return signs[i] > 0 }), value
}

// kuai returns the lower bound of Kuai, Alajaji and Takahara, which suits members that mostly fail
// several at a time. It takes those members that facts tie to most of the others.
func (u *union) kuai() quadratic {
	var chosen []int
	ties := make([]int, len(u.members))
	for pair := range u.above {
		ties[pair[0]]++
		ties[pair[1]]++
	}
	for i, count := range ties {
		if 2*count > len(ties) && u.probability(i) > 0 {
			chosen = append(chosen, i)
		}
	}
	return u.lowerBound(chosen, func(i int) int64 {
		together := 1.0 // the mean number of members that hold where i does
		for _, j := range chosen {
			if j != i {
				together += u.overlap(i, j).bound.value / u.probability(i)
			}
		}
		return int64(max(together, 1))
	})
}

// lowerBound returns Σ x_i·(2k + 1 − S)/(k·(k + 1)) over some members, where S is how many of them
// hold and each has its own whole k ≥ 1. The fraction is never above 1/S, so the sum is at most 1.
func (u *union) lowerBound(chosen []int, k func(member int) int64) quadratic {
	q, slopes := quadratic{singles: make([]*big.Rat, len(u.members))}, make([]*big.Rat, len(u.members))
	for n, i := range chosen {
		own := k(i)
		q.singles[i], slopes[i] = big.NewRat(2, own+1), big.NewRat(1, own*(own+1))
		for _, j := range chosen[:n] {
			w := u.overlap(i, j)
			w.weight = number.Add(slopes[i], slopes[j])
			q.pairs = append(q.pairs, w)
		}
	}
	return q
}
