package crosscheck

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// Advice is a tolerance under which a candidate passes, where it fails only because its numbers
// were rounded for print.
type Advice struct {
	Tolerance *big.Rat
	Optimal   bool // whether it is then optimal, and not only valid
}

// mostExcusedGap is the reciprocal of the largest relative gap that rounding excuses in a table
// that is valid as it stands. Its few digits are then more likely to be exact.
const mostExcusedGap = 100

// advise returns the least tolerance of one digit that lets pass what rounding explains,
// or nil if that does not explain every fault.
func (v *Verdict) advise(ctx context.Context, m *model.Model, c *candidate.Candidate, result *lp.Result) (*Advice, error) {
	if v.Value == nil || v.Status == Suboptimal && v.relativeGap(problem.Of(m), v.Side.Bound).Cmp(big.NewRat(1, mostExcusedGap)) > 0 {
		return nil, nil
	}
	play, err := v.play(ctx, m, c)
	if play == nil {
		return nil, err
	}
	need, _ := v.overshoot(problem.Of(m), result)
	need = number.Max(need, new(big.Rat))
	for _, violation := range v.Violations {
		need = number.Max(need, violation.Relative())
	}
	gap := v.relativeGap(problem.Of(m), v.Side.Bound)
	if v.shortOf(v.Side.Bound).Cmp(play) <= 0 && gap.Cmp(number.Int(1)) < 0 {
		need = number.Max(need, gap)
	} else if v.Status == Suboptimal {
		return nil, nil
	}
	if need = number.Up.Round(need, 1); need.Cmp(number.Int(1)) >= 0 {
		return nil, nil
	}
	return &Advice{Tolerance: need, Optimal: gap.Cmp(need) <= 0}, nil
}

// play returns how far rounding can have moved the value,
// or nil if it cannot have caused the violations.
func (v *Verdict) play(ctx context.Context, m *model.Model, c *candidate.Candidate) (*big.Rat, error) {
	rounding := c.Rounding()
	switch {
	case rounding == nil || slices.ContainsFunc(v.Violations, func(fault verify.Violation) bool { return fault.Got == nil }):
		return nil, nil
	case c.Path != nil:
		return v.playOfMoves(problem.Of(m), c.Path, rounding), nil
	}
	// With every mass at the top of its rounding nothing may still be too small, and the reverse.
	var values []*big.Rat
	for _, direction := range []int{1, -1} {
		shifted := make([]model.Mass, len(c.Masses))
		for j, mass := range c.Masses {
			shift := number.Add
			if direction < 0 {
				shift = number.Sub
			}
			shifted[j] = model.Mass{At: mass.At, P: shift(mass.P, rounding[j])}
		}
		a, err := verify.Assess(ctx, m, shifted)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(a.Violations, func(fault verify.Violation) bool { return fault.Want.Cmp(fault.Got) == direction }) {
			return nil, nil
		}
		values = append(values, a.Value)
	}
	play := number.Sub(values[0], values[1])
	return play.Abs(play.Mul(play, big.NewRat(1, 2))), nil
}

// playOfMoves is play for a list of moves, in which a point can be out by the rounding of all
// the moves that touch it.
func (v *Verdict) playOfMoves(p *problem.Problem, path *theta.Path, rounding []*big.Rat) *big.Rat {
	slack := map[string]*big.Rat{}
	for _, violation := range v.Violations {
		if violation.At == nil {
			return nil
		}
		slack[problem.Key(violation.At)] = new(big.Rat)
	}
	play, count := new(big.Rat), 0
	for move := range path.Moves {
		for _, x := range [...]model.Point{move.From[0], move.From[1], move.To[0], move.To[1]} {
			if sum := slack[problem.Key(x)]; sum != nil {
				sum.Add(sum, rounding[count])
			}
		}
		play.Add(play, rounding[count])
		count++
	}
	for _, violation := range v.Violations {
		if miss := number.Sub(violation.Got, violation.Want); miss.Abs(miss).Cmp(slack[problem.Key(violation.At)]) > 0 {
			return nil
		}
	}
	// A move changes the quantity at two pairs of points, each by at most the sum of the terms.
	span := new(big.Rat)
	for _, term := range p.Terms {
		span.Add(span, new(big.Rat).Abs(term.Gives))
	}
	return play.Mul(play, span.Add(span, span))
}
