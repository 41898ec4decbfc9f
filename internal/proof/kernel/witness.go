package kernel

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// checkWitness establishes that the witness fits the model and attains what the side says.
func (pr *proof) checkWitness(ctx context.Context, side *claim.Side) error {
	if err := checkListed(pr.problem, side.Witness); err != nil {
		return err
	}
	value, err := pr.witnessValue(ctx, side.Witness)
	if err != nil {
		return err
	}
	return expect("the witness's "+string(pr.problem.Quantity), value, side.Attained, side.Attained)
}

// witnessValue establishes that a witness fits the model, and returns its quantity.
func (pr *proof) witnessValue(ctx context.Context, witness []problem.Mass) (*big.Rat, error) {
	p := pr.problem
	moments, err := pr.witnessMoments(ctx, witness)
	if err != nil {
		return nil, err
	}
	if err := expect("the sum of the witness's masses", moments.Total, pr.total, pr.total); err != nil {
		return nil, err
	}
	for i, c := range p.Joint() {
		for s, state := range c.States {
			lo, hi := number.Mul(pr.total, c.Lo[s]), number.Mul(pr.total, c.Hi[s])
			if err := expect("the witness's marginal P("+c.Name+"="+state+")", moments.States[i][s], lo, hi); err != nil {
				return nil, err
			}
		}
	}
	for k := range p.Facts {
		lo, hi := p.Facts[k].Range()
		if err := expect("the witness's left-hand side of "+p.NameFact(k), moments.Facts[k], lo, hi); err != nil {
			return nil, err
		}
	}
	return moments.Quantity, nil
}

// checkListed establishes that the list holds masses that are not negative, at distinct points.
func checkListed(p *problem.Problem, witness []problem.Mass) error {
	joint, points := p.Joint(), make([]problem.Point, len(witness))
	for k, mass := range witness {
		if mass.P == nil || !problem.IsPoint(joint, mass.At) {
			return claim.Rejectf("entry %d of the witness is not a mass at a point of the model", k+1)
		}
		if points[k] = mass.At; mass.P.Sign() < 0 {
			return claim.Rejectf("the witness gives the point %s the negative mass %s", p.Describe(mass.At), number.Brief(mass.P))
		}
	}
	slices.SortFunc(points, slices.Compare)
	for k := 1; k < len(points); k++ {
		if slices.Equal(points[k-1], points[k]) {
			return claim.Rejectf("the witness lists the point %s twice", p.Describe(points[k]))
		}
	}
	return nil
}

func (pr *proof) witnessMoments(ctx context.Context, witness []problem.Mass) (*lattice.Rows[*big.Rat], error) {
	den, err := commonDenominator(ctx, witness)
	if err != nil {
		return nil, err
	}
	if pr.boxed != nil {
		return pr.boxed.witnessMoments(ctx, witness, den)
	}
	return listedMoments(ctx, pr.problem, witness, den)
}

func commonDenominator(ctx context.Context, masses []problem.Mass) (*big.Int, error) {
	den := big.NewInt(1)
	var quotient, rest big.Int
	for _, mass := range masses {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if quotient.QuoRem(den, mass.P.Denom(), &rest); rest.Sign() != 0 {
			number.ExtendLCM(den, mass.P.Denom())
		}
	}
	return den, nil
}

// listedMoments totals every row over a list of masses with the common denominator den.
func listedMoments(ctx context.Context, p *problem.Problem, masses []problem.Mass, den *big.Int) (*lattice.Rows[*big.Rat], error) {
	at, err := eval.New(ctx, p)
	if err != nil {
		return nil, err
	}
	var total big.Int
	var quantity number.Sum
	states, facts := lattice.NewRows[big.Int](p).States, make([]number.Sum, len(p.Facts))
	for _, mass := range masses {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		num := number.Over(mass.P, den)
		total.Add(&total, num)
		for i, s := range mass.At {
			states[i][s].Add(&states[i][s], num)
		}
		for k := range facts {
			facts[k].AddProduct(num, at.Fact(k, mass.At))
		}
		quantity.AddProduct(num, at.Quantity(mass.At))
	}
	moments := lattice.NewRows[*big.Rat](p)
	moments.Total, moments.Quantity = number.Frac(&total, den), quantity.Over(den)
	for i := range states {
		for s := range states[i] {
			moments.States[i][s] = number.Frac(&states[i][s], den)
		}
	}
	for k := range facts {
		moments.Facts[k] = facts[k].Over(den)
	}
	return moments, nil
}
