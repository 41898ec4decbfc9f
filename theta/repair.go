package theta

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// Repair returns a distribution that has exactly the model's marginals, and is close to masses if
// those miss them only by rounding. Where a marginal is an interval, that of masses is kept as
// far as it can be. Point bounds and facts play no part.
//
// It first takes each mass for a float64 that stands for a simple fraction, as 0.30000000000000004
// does for 3/10. If that does not mend the marginals, it drops negative masses, takes what a state
// has too much from the heaviest points with that state, and adds what is then missing.
func Repair(ctx context.Context, m *model.Model, masses []model.Mass) ([]model.Mass, error) {
	joint := problem.Of(m).Joint()
	if err := checkMasses(joint, masses); err != nil {
		return nil, err
	}
	if len(joint) == 0 {
		return []model.Mass{{At: model.Point{}, P: number.Int(1)}}, nil
	}
	masses = slices.DeleteFunc(slices.Clone(masses), func(mass model.Mass) bool { return mass.P.Sign() <= 0 })
	w, err := weigh(joint, masses)
	if err != nil {
		return nil, err
	}
	marginals := w.marginals(joint)
	target := nearestMarginals(joint, marginals)
	if firstDifference(marginals, target) < 0 {
		return masses, nil
	}
	if simple := unround(joint, masses); simple != nil {
		return simple, nil
	}
	return w.refit(ctx, joint, target)
}

// nearestMarginals brings each marginal within its intervals and to a sum of 1.
func nearestMarginals(joint []problem.Component, marginals [][]*big.Rat) [][]*big.Rat {
	nearest := make([][]*big.Rat, len(joint))
	for i, c := range joint {
		clamp := func(s int, p *big.Rat) *big.Rat { return number.Max(c.Lo[s], number.Min(p, c.Hi[s])) }
		missing := number.Int(1)
		for s, p := range marginals[i] {
			nearest[i] = append(nearest[i], clamp(s, p))
			missing.Sub(missing, nearest[i][s])
		}
		for s, p := range nearest[i] {
			nearest[i][s] = clamp(s, number.Add(p, missing))
			missing.Add(missing, p).Sub(missing, nearest[i][s])
		}
	}
	return nearest
}

const (
	// maxUnrounded bounds the guessing: the masses of a larger table are no simple fractions.
	maxUnrounded = 1 << 12
	// floatNoise is the reciprocal of the relative error that a few thousand float64 sums gather.
	floatNoise = 1e12
)

// unround returns the simplest fractions near the masses if they have the model's marginals, else nil.
func unround(joint []problem.Component, masses []model.Mass) []model.Mass {
	if len(masses) > maxUnrounded {
		return nil
	}
	simple, den := make([]model.Mass, len(masses)), big.NewInt(1)
	for j, mass := range masses {
		simple[j] = model.Mass{At: mass.At, P: simplest(mass.P)}
		// Fractions that belong together share their denominator; wrong guesses do not.
		if number.ExtendLCM(den, simple[j].P.Denom()); den.BitLen() > 256 {
			return nil
		}
	}
	w, err := weigh(joint, simple)
	if err != nil {
		return nil
	}
	if marginals := w.marginals(joint); firstDifference(marginals, nearestMarginals(joint, marginals)) >= 0 {
		return nil
	}
	return simple
}

// simplest returns the first convergent of the continued fraction of x > 0 that is within the noise.
func simplest(x *big.Rat) *big.Rat {
	noise := number.Mul(x, big.NewRat(1, floatNoise))
	num, den := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	p, q, pBefore, qBefore := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	for {
		term, rest := new(big.Int).QuoRem(num, den, new(big.Int))
		num, den = den, rest
		p, pBefore = pBefore.Add(pBefore, new(big.Int).Mul(term, p)), p
		q, qBefore = qBefore.Add(qBefore, new(big.Int).Mul(term, q)), q
		guess := number.Frac(p, q)
		if miss := number.Sub(guess, x); miss.Abs(miss).Cmp(noise) <= 0 {
			return guess
		}
	}
}

// refit returns the weights trimmed to within the target marginals, and then topped up to them.
func (w *weights) refit(ctx context.Context, joint []problem.Component, target [][]*big.Rat) ([]model.Mass, error) {
	den := number.Denominator(slices.Concat(target...)...)
	number.ExtendLCM(den, w.den)
	factor := new(big.Int).Quo(den, w.den)
	for _, num := range w.nums {
		num.Mul(num, factor)
	}
	w.den = den
	// What each state has beyond its target; below 0, what it lacks.
	excess := w.stateSums(joint)
	for i, marginal := range target {
		for s, p := range marginal {
			excess[i][s].Sub(&excess[i][s], number.Over(p, den))
		}
	}
	order := w.heaviestFirst()
	for i := range target {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.trim(order, i, excess)
	}
	missing := make([][]*big.Rat, len(target))
	for i := range target {
		for s := range excess[i] {
			missing[i] = append(missing[i], number.Neg(number.Frac(&excess[i][s], den)))
		}
	}
	return w.plus(chain(missing)), nil
}

// trim takes the excess of each state of component i from the points, in this order.
func (w *weights) trim(order []int, i int, excess [][]big.Int) {
	isOver := func(z big.Int) bool { return z.Sign() > 0 }
	if !slices.ContainsFunc(excess[i], isOver) {
		return
	}
	for _, j := range order {
		over := &excess[i][w.points[j][i]]
		if over.Sign() <= 0 || w.nums[j].Sign() == 0 {
			continue
		}
		taken := new(big.Int).Set(smallest(over, w.nums[j]))
		w.masses[j] = number.Frac(w.nums[j].Sub(w.nums[j], taken), w.den)
		for k, s := range w.points[j] {
			excess[k][s].Sub(&excess[k][s], taken)
		}
		if !slices.ContainsFunc(excess[i], isOver) {
			return
		}
	}
}

// plus lists the masses of w with those of more added.
func (w *weights) plus(more *weights) []model.Mass {
	masses := make([]model.Mass, len(w.points))
	for j, x := range w.points {
		masses[j] = model.Mass{At: x, P: w.masses[j]}
	}
	for k, x := range more.points {
		p := number.Frac(more.nums[k], more.den)
		if j, listed := slices.BinarySearchFunc(w.points, x, slices.Compare); listed {
			masses[j].P = number.Add(masses[j].P, p)
		} else {
			masses = append(masses, model.Mass{At: x, P: p})
		}
	}
	return slices.DeleteFunc(masses, func(mass model.Mass) bool { return mass.P.Sign() == 0 })
}
