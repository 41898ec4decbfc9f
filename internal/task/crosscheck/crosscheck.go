// Package crosscheck compares someone's distribution or moves with the proved optimum: is it
// valid, is it optimal, and if not, what leads on from it.
//
// The checker has no tolerance, and lists every residual. This package decides which of them
// are only the rounding errors of a floating-point program, and always shows the largest that it let pass.
package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// DefaultTolerance returns a relative error that is far above that of float64 sums,
// and far below any that matters.
func DefaultTolerance() *big.Rat { return number.TenTo(-9) }

// Status is the verdict in one word.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Suboptimal Status = "suboptimal"
	Invalid    Status = "invalid"
	Undecided  Status = "undecided" // valid, and within the enclosure of an optimum that is not known
)

// Verdict is all that is found out about a candidate.
type Verdict struct {
	*Validity
	Status Status
	Sense  model.Sense

	// Optimum is nil if the model is infeasible, or if Side only encloses the optimum.
	Optimum *big.Rat
	Side    *verify.Side
	// Gap is how far Value falls short of Optimum; nil for an invalid candidate.
	// It can be just below 0 for one that is valid only within the tolerance.
	Gap *big.Rat

	// Stalled says that the candidate is not optimal, yet no single θ-move improves it.
	// It is nil where the moves are too many to try.
	Stalled *bool
	Move    *theta.Move // an improving move, with its Value

	// OtherSide says that the candidate looks as if it aimed at the other bound.
	OtherSide bool
	// Advice, if set, is a tolerance that the rounding of the candidate's digits calls for.
	Advice *Advice
}

// Judge gives the verdict on a candidate for one bound of a solved model.
func Judge(ctx context.Context, m *model.Model, c *candidate.Candidate, result *lp.Result, sense model.Sense, tolerance *big.Rat) (*Verdict, error) {
	validity, err := Validate(ctx, m, c, tolerance)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Validity: validity, Status: Invalid, Sense: sense, Stalled: new(false)}
	if result.Status == lp.Infeasible {
		v.Problems = append([]string{"the model is infeasible: no distribution fits it"}, v.Problems...)
		v.Faults++
		return v, nil
	}
	if v.Side = result.Certificate.Side(sense); v.Side.Exact() {
		v.Optimum = v.Side.Bound
	}
	if v.Faults == 0 && v.Value == nil {
		if err := v.valueOfGroups(ctx, problem.Of(m), c); err != nil {
			return nil, err
		}
	}
	if v.Faults == 0 && v.Residual != nil {
		v.refuseOvershoot(m, result, tolerance)
	}
	if v.Faults == 0 {
		if err := v.compare(ctx, m, result, tolerance); err != nil {
			return nil, err
		}
	}
	if v.Status == Invalid || v.Status == Suboptimal {
		v.Advice, err = v.advise(ctx, m, c, result)
	}
	return v, err
}

// overshoot returns by what share the value lies outside the proved bounds, and the bound that it
// passes. The share is negative for a value inside them.
func (v *Verdict) overshoot(p *problem.Problem, result *lp.Result) (share *big.Rat, passed model.Sense) {
	own, other := number.Neg(v.relativeGap(p, v.Side.Bound)), v.relativeGap(p, answer.Bound(result, -v.Sense))
	if share, passed = own, v.Sense; other.Cmp(own) > 0 {
		share, passed = other, -v.Sense
	}
	if isImpossible(p, answer.Bound(result, passed), passed) {
		// The default tolerance then lets pass 1e-14, which is the noise of floats and no more.
		share.Mul(share, number.Max(number.Int(1), number.Mul(problem.Rarest(p.Components, nil), number.TenTo(5))))
	}
	return share, passed
}

// isImpossible reports whether a bound proves that an event or its complement never occurs.
func isImpossible(p *problem.Problem, bound *big.Rat, sense model.Sense) bool {
	if sense == model.Min {
		bound = number.Complement(bound)
	}
	return p.Quantity != problem.Value && bound.Sign() == 0
}

// refuseOvershoot adds a fault if the value passes a proved bound by more than the tolerance.
// Residuals that are small beside the marginals can be large beside a rare optimum.
func (v *Verdict) refuseOvershoot(m *model.Model, result *lp.Result, tolerance *big.Rat) {
	if share, passed := v.overshoot(problem.Of(m), result); share.Cmp(tolerance) > 0 {
		v.Faults++
		v.Problems = append(v.Problems, fmt.Sprintf("its value, %s, passes the proved %s of %s, so its residuals are too large to let pass: %s",
			number.Brief(v.Value), passed, number.Brief(answer.Bound(result, passed)), v.Residual))
	}
}

// compare judges the value of a valid candidate.
func (v *Verdict) compare(ctx context.Context, m *model.Model, result *lp.Result, tolerance *big.Rat) error {
	p := problem.Of(m)
	if v.Optimum != nil {
		v.Gap = v.shortOf(v.Optimum)
	}
	if v.relativeGap(p, v.Side.Bound).Cmp(tolerance) <= 0 {
		v.Status = Optimal
		return nil
	}
	if v.Gap != nil && v.Gap.Sign() <= 0 { // the error in the sum of the masses hides the gap
		v.Gap = number.Mul(v.relativeGap(p, v.Optimum), scaleOf(p, v.Optimum))
	}
	v.OtherSide = v.onOtherSide(result)
	// Rounding errors in the masses allow moves that gain no more than those errors.
	var least *big.Rat
	if v.Residual != nil {
		least = number.Mul(tolerance, scaleOf(p, v.Side.Bound))
	}
	move, err := (*theta.Move)(nil), diag.ErrLimit // single moves are not tried in groups
	if v.Groups == nil {
		move, err = theta.Improve(ctx, m, v.Masses, v.Sense, least)
	}
	switch {
	case errors.Is(err, diag.ErrLimit):
		v.Stalled = nil
	case err != nil:
		return err
	case move == nil:
		v.Stalled = new(true)
	default:
		if v.Move, err = v.confirm(ctx, m, *move); err != nil {
			return err
		}
	}
	v.Status = Suboptimal
	if v.Move == nil && (v.Side.Attained == nil || v.relativeGap(p, v.Side.Attained).Cmp(tolerance) <= 0) {
		v.Status, v.Stalled = Undecided, nil
	}
	return nil
}

// confirm has the checker make an improving move, which gives the move its value.
func (v *Verdict) confirm(ctx context.Context, m *model.Model, move theta.Move) (*theta.Move, error) {
	after, err := verify.AssessPath(ctx, m, &theta.Path{Points: v.Masses, Moves: slices.Values([]theta.Move{move})})
	if err != nil {
		return nil, err
	}
	byMove := func(fault verify.Violation) bool { return fault.Move > 0 }
	if slices.ContainsFunc(after.Violations, byMove) || len(after.Violations) > 0 && v.Residual == nil || v.shortOf(after.Value).Sign() <= 0 {
		return nil, fmt.Errorf("%w: the move that was found to improve the candidate", verify.ErrRejected)
	}
	move.Value = after.Value
	return &move, nil
}

// shortOf returns how much worse the candidate's value is than x.
func (v *Verdict) shortOf(x *big.Rat) *big.Rat {
	if v.Sense == model.Max {
		return number.Sub(x, v.Value)
	}
	return number.Sub(v.Value, x)
}

// relativeGap returns how much worse the candidate is than x, as a share of scaleOf(x).
// Near 1 it compares the complements, each summed over its own points: rounding errors in masses
// close to 1 would be larger than a rare failure.
func (v *Verdict) relativeGap(p *problem.Problem, x *big.Rat) *big.Rat {
	shifted := x
	if usesComplement(p, x) && len(v.Violations) > 0 {
		shifted = number.Sub(sum(v.Masses, func(model.Point) bool { return true }), number.Complement(x))
	}
	gap := v.shortOf(shifted)
	return gap.Quo(gap, scaleOf(p, x))
}

func usesComplement(p *problem.Problem, x *big.Rat) bool {
	return p.Quantity != problem.Value && x.Cmp(big.NewRat(1, 2)) > 0
}

// scaleOf returns what an error in the value x is measured against. For a probability that is the
// smaller of x and 1 − x: reliabilities of nine nines and twelve nines are not nearly the same.
func scaleOf(p *problem.Problem, x *big.Rat) *big.Rat {
	if usesComplement(p, x) {
		x = number.Complement(x)
	}
	if x.Sign() == 0 {
		return problem.Rarest(p.Components, nil)
	}
	return new(big.Rat).Abs(x)
}

// onOtherSide reports whether the value lies beyond the independent one, or where there is none
// inside the bounds, beyond their middle.
func (v *Verdict) onOtherSide(result *lp.Result) bool {
	middle := result.Independent
	if middle == nil || middle.Cmp(result.Min) < 0 || middle.Cmp(result.Max) > 0 {
		middle = number.Mul(big.NewRat(1, 2), number.Add(result.Min, result.Max))
	}
	return v.shortOf(middle).Sign() > 0
}
