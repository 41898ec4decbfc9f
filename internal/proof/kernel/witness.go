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
	p := pr.problem
	if err := checkListed(p, side.Witness); err != nil {
		return err
	}
	moments, err := pr.witnessMoments(ctx, side.Witness)
	if err != nil {
		return err
	}
	if err := expect("the sum of the witness's masses", moments.Total, number.Int(1), number.Int(1)); err != nil {
		return err
	}
	for i, c := range p.Joint() {
		for s, state := range c.States {
			if err := expect("the witness's marginal P("+c.Name+"="+state+")", moments.States[i][s], c.Lo[s], c.Hi[s]); err != nil {
				return err
			}
		}
	}
	for k := range p.Facts {
		lo, hi := p.Facts[k].Range()
		if err := expect("the witness's left-hand side of "+p.NameFact(k), moments.Facts[k], lo, hi); err != nil {
			return err
		}
	}
	return expect("the witness's "+string(p.Quantity), moments.Quantity, side.Attained, side.Attained)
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

// Distribution returns every point of positive mass in the witness of one side, including those
// that the certificate leaves unlisted. It does not check the certificate; Bounds does.
func Distribution(ctx context.Context, p *problem.Problem, c *claim.Certificate, sense problem.Sense) ([]problem.Mass, error) {
	side := c.Side(sense)
	if side == nil || side.Attained == nil {
		return nil, claim.Rejectf("the certificate has no witness for %s", sense)
	}
	if err := checkListed(p, side.Witness); err != nil {
		return nil, err
	}
	pr, err := newProof(p, &side.Dual, sense)
	if err != nil {
		return nil, err
	}
	var masses []problem.Mass
	for _, mass := range side.Witness {
		if mass.P.Sign() > 0 {
			masses = append(masses, mass)
		}
	}
	if len(p.Rules) == 0 {
		return masses, nil
	}
	b, err := newBoxed(ctx, p, pr.weights)
	if err != nil {
		return nil, err
	}
	unlisted, err := b.unlisted(ctx, side.Witness)
	return append(masses, unlisted...), err
}
