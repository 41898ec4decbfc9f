package groups

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
)

const (
	// maxRounds bounds a descent, which mostly ends after two or three.
	maxRounds = 20
	// maxCandidates is how many objectives of a large group each propose a distribution.
	maxCandidates = 6
)

// forward goes down the layers, and gives each group the distribution that is best for the flows
// into its layer and these values below it. It tells visit, if that is not nil, of each choice.
func (s *side) forward(ctx context.Context, from witness, values *layers.Numbers, visit func(*layers.Layer, *layers.Numbers, []layers.Shares)) (witness, error) {
	w := witness{excess: slices.Clone(from.excess)}
	flows, err := s.Downward(ctx, func(l *layers.Layer, flows *layers.Numbers) (shares []layers.Shares, err error) {
		if l.Factor >= len(w.excess) {
			return s.SharesOf(l, w.excess), nil
		}
		if w.excess[l.Factor], err = s.bestFor(ctx, s.Polytopes[l.Factor], s.Objectives(l, flows, values), w.excess[l.Factor]); err != nil {
			return nil, err
		}
		if shares = s.SharesOf(l, w.excess); visit != nil {
			visit(l, flows, shares)
		}
		return shares, nil
	})
	if err != nil {
		return w, err
	}
	s.swept(2)
	w.value = number.Mul(number.Add(s.Constant, flows.At(1)), number.Int(int64(s.Sense)))
	return w, nil
}

// bestFor returns the excess that makes the sum of the objectives least. With several, it is only
// the best of the present excess and the optima of the widest.
func (s *side) bestFor(ctx context.Context, p *layers.Polytope, objectives []layers.Objective, present []problem.Mass) ([]problem.Mass, error) {
	if len(objectives) == 1 {
		return s.programsOf(p).optimum(ctx, objectives[0].Fan, objectives[0].Values)
	}
	total := func(excess []problem.Mass) *big.Rat {
		var sum number.Sum
		for _, o := range objectives {
			shares := p.Shares(o.Fan, excess)
			sum.AddProduct(dot(shares.Nums, o.Values), number.Frac(big.NewInt(1), shares.Den))
		}
		return sum.Over(big.NewInt(1))
	}
	spreads := map[*layers.Fan]*big.Int{}
	for _, o := range objectives {
		spreads[o.Fan] = new(big.Int).Sub(slices.MaxFunc(o.Values, (*big.Int).Cmp), slices.MinFunc(o.Values, (*big.Int).Cmp))
	}
	slices.SortStableFunc(objectives, func(a, b layers.Objective) int { return spreads[b.Fan].Cmp(spreads[a.Fan]) })
	best, least := present, total(present)
	for _, o := range objectives[:min(len(objectives), maxCandidates)] {
		excess, err := s.programsOf(p).optimum(ctx, o.Fan, o.Values)
		if err != nil {
			return nil, err
		}
		if value := total(excess); value.Cmp(least) < 0 {
			best, least = excess, value
		}
	}
	return best, nil
}

// descend improves one group after another, for as long as a round of that gains much beside the
// distance to a bound. The result is the best witness from then on.
func (s *side) descend(ctx context.Context, w witness, bound *big.Rat) error {
	s.Polytopes, s.best = s.whole, w
	for range maxRounds {
		left := number.Sub(s.best.value, bound)
		if left.Cmp(s.noise()) <= 0 {
			break
		}
		values, err := s.Evaluate(ctx, s.best.excess)
		if err != nil {
			return err
		}
		s.swept(1)
		if w, err = s.forward(ctx, s.best, values, nil); err != nil {
			return err
		}
		gain := number.Sub(s.best.value, w.value)
		if gain.Sign() > 0 {
			s.best = w
		}
		if number.Mul(gain, number.Int(100)).Cmp(left) < 0 {
			break
		}
	}
	return nil
}

func dot(a, b []*big.Int) *big.Int {
	var sum, term big.Int
	for k := range a {
		sum.Add(&sum, term.Mul(a[k], b[k]))
	}
	return &sum
}
