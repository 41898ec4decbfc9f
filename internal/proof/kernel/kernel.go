// Package kernel checks certificates in exact arithmetic, with no tolerance.
//
// The proof of a lower bound is weak duality. Let c(x) be the quantity at point x, a_k(x) the
// left-hand side of fact k, and lo(x) ≤ f(x) ≤ hi(x) the point bounds. For any multipliers, put
//
//	r(x) = c(x) − constant − Σ_i states[i][x_i] − Σ_k known[k]·a_k(x).
//
// Multiply by f(x) and add up. Every distribution f that fits the model has
//
//	Σ c(x)·f(x) = constant + Σ states[i][s]·P(i = s) + Σ known[k]·E[a_k] + Σ r(x)·f(x).
//
// The model bounds each term on the right from below, and the sum of those bounds is the
// certificate's. A witness that fits the model and attains it shows that nothing higher holds.
// For an upper bound, negate c and the multipliers. To prove that nothing fits, take c = 0 and
// reach a positive bound.
package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
)

// Bounds checks every claim of the certificate against the model. A side that is nil claims
// nothing, but there must be some claim.
func Bounds(ctx context.Context, p *problem.Problem, c *claim.Certificate) error {
	switch hasSide := c.Min != nil || c.Max != nil; {
	case hasSide == (c.Infeasible != nil):
		return claim.Rejectf("a certificate must prove either bounds or infeasibility")
	case !hasSide:
		return within("infeasible", checkInfeasible(ctx, p, c.Infeasible))
	}
	var group sync.WaitGroup
	var errs [2]error
	for k, sense := range []problem.Sense{problem.Min, problem.Max} {
		if side := c.Side(sense); side != nil {
			group.Go(func() { errs[k] = within(sense.String(), checkSide(ctx, p, side, sense)) })
		}
	}
	group.Wait()
	return errors.Join(errs[:]...)
}

func within(part string, err error) error {
	if err != nil {
		return fmt.Errorf("%s: %w", part, err)
	}
	return nil
}

func checkSide(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) error {
	if side.Bound == nil {
		return claim.Rejectf("no bound is stated")
	}
	if side.Grouped != nil {
		return checkGrouped(ctx, p, side, sense)
	}
	if p.Several() || p.Given != nil {
		return claim.Rejectf("the certificate is for another model: this one has several groups or a condition")
	}
	proof, err := newProof(p, &side.Dual, sense)
	if err != nil {
		return err
	}
	if side.Attained == nil && proof.provesCrudely(side.Bound) {
		return nil
	}
	if err := proof.price(ctx, side.Order); err != nil {
		return err
	}
	if side.Attained != nil {
		if err := proof.checkWitness(ctx, side); err != nil {
			return err
		}
	}
	proved, err := proof.bound(ctx)
	if err != nil {
		return err
	}
	return expect("the bound that the dual proves", proved, side.Bound, side.Bound)
}

func checkInfeasible(ctx context.Context, p *problem.Problem, conflict *claim.Infeasibility) error {
	if conflict.Group < 0 || conflict.Group >= max(1, len(p.Groups)) {
		return claim.Rejectf("the model has no group %d", conflict.Group+1)
	}
	if p = p.Local(conflict.Group); conflict.Dual == nil {
		return checkCrossed(ctx, p, conflict.Point)
	}
	sum, err := provedByDual(ctx, p, &claim.Side{Dual: *conflict.Dual, Grouped: new(claim.Grouped)}, problem.Min)
	if err == nil && sum.Sign() <= 0 {
		return claim.Rejectf("the constraints add up to 0 ≥ %s, which is no contradiction", number.Brief(sum))
	}
	return err
}

func checkCrossed(ctx context.Context, p *problem.Problem, x problem.Point) error {
	if !problem.IsPoint(p.Joint(), x) {
		return claim.Rejectf("neither a dual nor a point of the model is given")
	}
	at, err := eval.New(ctx, p)
	if err != nil {
		return err
	}
	if lo, hi := at.Bounds(x); lo.Cmp(hi) <= 0 {
		return claim.Rejectf("the bounds of the point %s are %s and %s, which do not cross", p.Describe(x), number.Brief(lo), number.Brief(hi))
	}
	return nil
}

// expect rejects a value outside [lo, hi], saying by how much. An end may be nil.
func expect(subject string, got, lo, hi *big.Rat) error {
	switch {
	case lo != nil && got.Cmp(lo) < 0:
		return claim.Rejectf("%s is %s, which is %s below %s", subject, number.Brief(got), number.Brief(number.Sub(lo, got)), number.Brief(lo))
	case hi != nil && got.Cmp(hi) > 0:
		return claim.Rejectf("%s is %s, which is %s above %s", subject, number.Brief(got), number.Brief(number.Sub(got, hi)), number.Brief(hi))
	}
	return nil
}
