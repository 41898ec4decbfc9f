package kernel

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// A side in format 2 may be checked with rounding, so its two numbers are claimed as inequalities:
// no distribution passes the bound, and the witness reaches at least as far as the attained value.
// Where the two are equal, that is the optimum.

// maxDigits keeps a few characters of a certificate from standing for very long numbers.
const maxDigits = 10_000

func checkGrouped(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) error {
	if digits := side.Grouped.Digits; digits < 0 || digits > maxDigits {
		return claim.Rejectf("the digits must be from 0 to %d", maxDigits)
	}
	if side.Attained != nil {
		if err := checkAttained(ctx, p, side, sense); err != nil {
			return err
		}
	}
	if Crude(p, sense).Cmp(side.Bound) != -int(sense) {
		return nil
	}
	prove := provedByDual
	if side.Grouped.Cases != nil {
		prove = provedByCases
	}
	q, threshold := against(p, side.Bound)
	proved, err := prove(ctx, q, side, sense)
	if err == nil && proved.Cmp(threshold) == -int(sense) {
		return claim.Rejectf("the proof falls short of the bound %s, by %s", number.Brief(side.Bound), distance(proved, threshold))
	}
	return err
}

// Crude returns a bound that holds at every point: that of each term at its least, or its most.
func Crude(p *problem.Problem, sense problem.Sense) *big.Rat {
	bound := new(big.Rat)
	for _, t := range p.Terms {
		if t.Gives.Sign() == -int(sense) {
			bound.Add(bound, t.Gives)
		}
	}
	return bound
}

// against returns an unconditional problem and a threshold that compare as p's quantity does with t.
func against(p *problem.Problem, t *big.Rat) (*problem.Problem, *big.Rat) {
	if p.Given == nil {
		return p, t
	}
	return p.Beyond(t), new(big.Rat)
}

func distance(a, b *big.Rat) string { return number.Brief(new(big.Rat).Abs(number.Sub(a, b))) }

func checkAttained(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) error {
	if p.Given != nil {
		least, err := Reached(ctx, p.Condition(), side.Grouped, problem.Max)
		if err != nil {
			return err
		}
		if least.Sign() <= 0 {
			return claim.Rejectf("the condition does not occur under the witness")
		}
	}
	q, threshold := against(p, side.Attained)
	reached, err := Reached(ctx, q, side.Grouped, sense)
	if err == nil && reached.Cmp(threshold) == int(sense) {
		return claim.Rejectf("the witness falls short of %s, by %s", number.Brief(side.Attained), distance(reached, threshold))
	}
	return err
}

// Reached establishes that a witness in format 2 fits an unconditional problem, and returns its
// quantity. Where that is rounded, it is up for Min and down for Max.
func Reached(ctx context.Context, p *problem.Problem, g *claim.Grouped, sense problem.Sense) (*big.Rat, error) {
	if err := checkExcess(p, g.Excess); err != nil {
		return nil, err
	}
	if p.Several() || g.Order != nil {
		return reachedInLayers(ctx, p, g, sense)
	}
	pr, offset, err := newResidualProof(ctx, p, new(claim.Dual), sense, outward{g.Digits, -sense})
	if err != nil {
		return nil, err
	}
	witness := g.Excess[0]
	if len(pr.problem.Rules) > 0 {
		// With no weights, every point that is not listed sits at its lower bound.
		if pr.boxed, err = newBoxed(ctx, p, lattice.NewRows[*big.Rat](p)); err != nil {
			return nil, err
		}
		if witness, err = withLowerBounds(ctx, p, witness); err != nil {
			return nil, err
		}
	}
	value, err := pr.witnessValue(ctx, witness)
	if err != nil {
		return nil, err
	}
	return value.Add(value, offset), nil
}

func checkExcess(p *problem.Problem, excesses [][]problem.Mass) error {
	if groups := max(1, len(p.Groups)); len(excesses) != groups {
		return claim.Rejectf("the witness is for %d groups, and the model has %d", len(excesses), groups)
	}
	for k, excess := range excesses {
		if err := checkListed(p.Local(k), excess); err != nil {
			return err
		}
	}
	return nil
}

// provedByDual returns the bound that a side's dual proves of an unconditional problem.
func provedByDual(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) (*big.Rat, error) {
	if side.Grouped.Pooled {
		p = p.Pooled()
	}
	if p.Several() {
		return nil, claim.Rejectf("a dual alone proves nothing of several groups, unless it is for them as one")
	}
	pr, offset, err := newResidualProof(ctx, p, &side.Dual, sense, outward{side.Grouped.Digits, sense})
	if err != nil {
		return nil, err
	}
	if err := pr.price(ctx, side.Order); err != nil {
		return nil, err
	}
	bound, err := pr.bound(ctx)
	if err != nil {
		return nil, err
	}
	return bound.Add(bound, offset), nil
}
