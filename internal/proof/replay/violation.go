package replay

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Violation is one thing that is wrong with a distribution or a path.
type Violation struct {
	Move int           // the move at fault, counted from 1; 0 if there is none
	At   problem.Point // the point or block whose mass is wrong; nil if there is none
	// Got is the number that is wrong, and Want the nearest that would be right.
	// Both are nil for a step that is no θ-move.
	Got, Want *big.Rat

	scale   *big.Rat
	subject func() string // put off, as a million points may each be out by a rounding error
}

// Relative returns |Got − Want| as a share of Want, or nil if they are nil. Where Want is 0, it is
// a share of the rarest state concerned, so that an error never hides a rare failure.
func (v Violation) Relative() *big.Rat {
	if v.Got == nil || v.scale == nil {
		return nil
	}
	share := number.Sub(v.Got, v.Want)
	return share.Abs(share.Quo(share, v.scale))
}

// String says what is wrong and by how much.
func (v Violation) String() string {
	if v.subject == nil {
		return ""
	}
	text := v.subject()
	if v.Got != nil {
		by, direction := number.Sub(v.Got, v.Want), "above"
		if by.Sign() < 0 {
			direction = "short of"
		}
		if v.Want.Sign() != 0 || by.Sign() < 0 {
			text += " is " + number.Brief(v.Got) + ", which"
		}
		text += fmt.Sprintf(" is %s %s %s", number.Brief(by.Abs(by)), direction, number.Brief(v.Want))
	}
	if v.Move > 0 {
		text = fmt.Sprintf("move %d: %s", v.Move, text)
	}
	return text
}

// outside returns a violation unless lo ≤ got ≤ hi. The point may be nil.
func (l *ledger) outside(got, lo, hi *big.Rat, at problem.Point, subject func() string) *Violation {
	want := lo
	if got.Cmp(lo) >= 0 {
		if want = hi; got.Cmp(hi) <= 0 {
			return nil
		}
	}
	v := &Violation{At: at, Got: got, Want: want, scale: want, subject: subject}
	if want.Sign() == 0 {
		v.scale = problem.Rarest(l.joint, at)
	}
	return v
}

// massOutside is outside for the mass of a cell.
func (l *ledger) massOutside(c *cell, lo, hi *big.Rat) *Violation {
	at, p := slices.Clone(c.at), l.problem
	whole := len(at) == len(l.joint)
	return l.outside(number.Frac(&c.mass, l.den), lo, hi, at, func() string {
		if whole {
			return "the probability of " + p.Describe(at)
		}
		padded := make(problem.Point, len(p.Joint()))
		copy(padded, at)
		return fmt.Sprintf("the probability of the block %s of the first %d components", p.Describe(padded), len(at))
	})
}
