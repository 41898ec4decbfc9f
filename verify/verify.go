// Package verify checks certificates, distributions and paths in exact arithmetic, with no
// tolerance. It imports no solver, so it can be audited alone.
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
package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
)

// ErrRejected is wrapped by every error that says a claim is false, as opposed to unreadable
// or too large to check.
var ErrRejected = errors.New("rejected")

func rejectf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRejected, fmt.Sprintf(format, args...))
}

// Bounds checks every claim of the certificate against the model. A side that is nil claims
// nothing, but there must be some claim.
func Bounds(ctx context.Context, m *model.Model, c *Certificate) error {
	p := problem.Of(m)
	switch hasSide := c.Min != nil || c.Max != nil; {
	case hasSide == (c.Infeasible != nil):
		return rejectf("a certificate must prove either bounds or infeasibility")
	case !hasSide:
		return within("infeasible", checkInfeasible(ctx, p, c.Infeasible))
	}
	var group sync.WaitGroup
	var errs [2]error
	for k, sense := range []model.Sense{model.Min, model.Max} {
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

func checkSide(ctx context.Context, p *problem.Problem, side *Side, sense model.Sense) error {
	if side.Bound == nil {
		return rejectf("no bound is stated")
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

func checkInfeasible(ctx context.Context, p *problem.Problem, claim *Infeasibility) error {
	if claim.Dual == nil {
		return checkCrossed(ctx, p, claim.Point)
	}
	withoutQuantity := *p
	withoutQuantity.Terms = nil
	proof, err := newProof(&withoutQuantity, claim.Dual, model.Min)
	if err != nil {
		return err
	}
	if err := proof.price(ctx, nil); err != nil {
		return err
	}
	sum, err := proof.bound(ctx)
	if err == nil && sum.Sign() <= 0 {
		return rejectf("the constraints add up to 0 ≥ %s, which is no contradiction", number.Brief(sum))
	}
	return err
}

func checkCrossed(ctx context.Context, p *problem.Problem, x model.Point) error {
	if !isPoint(p.Joint(), x) {
		return rejectf("neither a dual nor a point of the model is given")
	}
	at, err := eval.New(ctx, p)
	if err != nil {
		return err
	}
	if lo, hi := at.Bounds(x); lo.Cmp(hi) <= 0 {
		return rejectf("the bounds of the point %s are %s and %s, which do not cross", p.Describe(x), number.Brief(lo), number.Brief(hi))
	}
	return nil
}

func isPoint(joint []problem.Component, x model.Point) bool {
	return len(x) == len(joint) && problem.IsPrefix(joint, x)
}

// expect rejects a value outside [lo, hi], saying by how much. An end may be nil.
func expect(subject string, got, lo, hi *big.Rat) error {
	switch {
	case lo != nil && got.Cmp(lo) < 0:
		return rejectf("%s is %s, which is %s below %s", subject, number.Brief(got), number.Brief(number.Sub(lo, got)), number.Brief(lo))
	case hi != nil && got.Cmp(hi) > 0:
		return rejectf("%s is %s, which is %s above %s", subject, number.Brief(got), number.Brief(number.Sub(got, hi)), number.Brief(hi))
	}
	return nil
}
