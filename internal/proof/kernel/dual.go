package kernel

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// proof is a dual, turned so that it always bounds from below.
type proof struct {
	problem *problem.Problem
	// weights make sense·r(x) a weighted sum of the rows. None is nil.
	weights *lattice.Rows[*big.Rat]
	boxed   *boxed // in a model with point bounds, once priced
	// total is the mass that the dual and the witness speak of. It is 1 unless the problem is a Residual.
	total *big.Rat
}

// newProof checks the shape of a dual and the signs of its facts' multipliers.
func newProof(p *problem.Problem, d *claim.Dual, sense problem.Sense) (*proof, error) {
	w := lattice.ReducedCost(p, int(sense), d.Constant, d.States, d.Known)
	if len(d.States) > len(w.States) || len(d.Known) > len(w.Facts) {
		return nil, claim.Rejectf("the dual has multipliers for %d components and %d facts, and the model has %d and %d",
			len(d.States), len(d.Known), len(w.States), len(w.Facts))
	}
	for i, given := range d.States {
		if len(given) > len(w.States[i]) {
			return nil, claim.Rejectf("the dual has more multipliers for %s than it has states", p.Joint()[i].Name)
		}
	}
	for k, fact := range p.Facts {
		if w.Facts[k].Sign()*int(fact.Relation) > 0 {
			return nil, claim.Rejectf("the multiplier %s of %s has the wrong sign", number.Brief(d.Known[k]), p.NameFact(k))
		}
	}
	return &proof{problem: p, weights: w, total: number.Int(1)}, nil
}

// Refute returns a point at which the reduced cost of a side's dual has the wrong sign, or nil.
// It lets a solver search just as the check will. The problem has no point bounds.
func Refute(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) (problem.Point, error) {
	pr, err := newProof(p, &side.Dual, sense)
	if err != nil {
		return nil, err
	}
	return pr.negativePoint(ctx, side.Order)
}

// price looks at r(x) everywhere. Without point bounds it must not be negative; with them, its
// sign says at which bound each point counts.
func (pr *proof) price(ctx context.Context, order []int) (err error) {
	if len(pr.problem.Rules) > 0 {
		pr.boxed, err = newBoxed(ctx, pr.problem, pr.weights)
		return err
	}
	x, err := pr.negativePoint(ctx, order)
	if err != nil || x == nil {
		return err
	}
	r, err := pr.reducedAt(ctx, x)
	if err != nil {
		return err
	}
	return claim.Rejectf("the dual fails at the point %s, where the reduced cost %s has the wrong sign", pr.problem.Describe(x), number.Brief(r))
}

// negativePoint returns a point where the weighted sum of the rows is negative, or nil.
func (pr *proof) negativePoint(ctx context.Context, order []int) (problem.Point, error) {
	p, terms := pr.problem, pr.terms()
	if pr.crudeLeast(terms).Sign() >= 0 {
		return nil, nil
	}
	fits := lattice.Fits(p) == nil
	if p.Dependent() == nil && (!fits || searchIsQuicker(p, terms)) {
		x, err := negativeSum(ctx, p, terms, pr.weights.States, order)
		if !fits || !errors.Is(err, diag.ErrLimit) {
			return x, err
		}
	}
	l, err := lattice.New(ctx, p)
	if err != nil {
		return nil, err
	}
	signs, err := l.Signs(ctx, pr.weights)
	if x := slices.IndexFunc(signs, func(sign int32) bool { return sign < 0 }); x >= 0 {
		return l.Point(x), nil
	}
	return nil, err
}

// terms returns the weighted sum of the rows, but for the states, as a sum over events.
func (pr *proof) terms() []problem.Term {
	terms := []problem.Term{{When: logic.True, Gives: pr.weights.Total}}
	weights := append(slices.Clone(pr.weights.Facts), pr.weights.Quantity)
	for k, sum := range pr.problem.Sums() {
		for _, t := range sum {
			if gives := number.Mul(weights[k], t.Gives); gives.Sign() != 0 {
				terms = append(terms, problem.Term{When: t.When, Gives: gives})
			}
		}
	}
	return terms
}

// crudeLeast is the sum with each part at its least, whether or not they can be so together.
func (pr *proof) crudeLeast(terms []problem.Term) *big.Rat {
	least := new(big.Rat)
	for _, t := range terms {
		if t.When == logic.True || t.When != logic.False && t.Gives.Sign() < 0 {
			least.Add(least, t.Gives)
		}
	}
	for _, states := range pr.weights.States {
		least.Add(least, slices.MinFunc(states, (*big.Rat).Cmp))
	}
	return least
}

// reducedAt returns r(x).
func (pr *proof) reducedAt(ctx context.Context, x problem.Point) (*big.Rat, error) {
	moments, err := listedMoments(ctx, pr.problem, []problem.Mass{{At: x, P: number.Int(1)}}, big.NewInt(1))
	if err != nil {
		return nil, err
	}
	sum := pr.weigh(moments)
	return sum.Mul(sum, pr.weights.Quantity), nil
}

// weigh returns Σ sense·r(x)·f(x) from the moments of f.
func (pr *proof) weigh(moments *lattice.Rows[*big.Rat]) *big.Rat {
	w := pr.weights
	sum := number.Add(number.Mul(w.Total, moments.Total), number.Mul(w.Quantity, moments.Quantity))
	for i, states := range w.States {
		for s, weight := range states {
			sum.Add(sum, number.Mul(weight, moments.States[i][s]))
		}
	}
	for k, weight := range w.Facts {
		sum.Add(sum, number.Mul(weight, moments.Facts[k]))
	}
	return sum
}

// bound returns what the priced dual proves: the quantity is Σ r(x)·f(x) plus the multipliers'
// terms, and each of the two is taken at its least.
func (pr *proof) bound(ctx context.Context) (*big.Rat, error) {
	sum := pr.leastTerms()
	if pr.boxed != nil {
		least, err := pr.boxed.leastMoments(ctx)
		if err != nil {
			return nil, err
		}
		sum.Add(sum, pr.weigh(least))
	}
	return sum.Mul(sum, pr.weights.Quantity), nil
}

// leastTerms returns the least that the multipliers' terms can add up to.
func (pr *proof) leastTerms() *big.Rat {
	w := pr.weights
	sum := number.Neg(w.Total)
	for i, c := range pr.problem.Joint() {
		for s, weight := range w.States[i] {
			if weight.Sign() != 0 {
				sum.Sub(sum, number.Max(number.Mul(weight, c.Lo[s]), number.Mul(weight, c.Hi[s])))
			}
		}
	}
	sum.Mul(sum, pr.total)
	for k, weight := range w.Facts {
		sum.Sub(sum, number.Mul(weight, pr.problem.Facts[k].Bound()))
	}
	return sum
}

// provesCrudely reports whether the dual proves a bound with no look at any point: r(x) is
// plainly never negative, so Σ r(x)·f(x) is not either, whatever the point bounds.
func (pr *proof) provesCrudely(bound *big.Rat) bool {
	return pr.crudeLeast(pr.terms()).Sign() >= 0 && number.Mul(pr.leastTerms(), pr.weights.Quantity).Cmp(bound) == 0
}
