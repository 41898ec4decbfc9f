// Package bigmath computes the few irrational values that lifetimes and redundancy formulas need,
// so that a probability of 1e-40, or one that close to 1, keeps all its digits.
//
// Work is done in binary floats of Bits bits, and Round turns a result into a rational of Digits
// significant decimal digits. No function changes its arguments, and all are safe for concurrent use.
package bigmath

import (
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

const (
	// Digits is the number of significant decimal digits that Round keeps.
	Digits = 40

	// Bits is the working precision, about 96 decimal digits. It must stay at or below 424:
	// bigfloat.Exp takes logarithms at up to twice its precision plus 128 bits, and past 1,024 bits
	// those rewrite a cached π without a lock.
	Bits = 320

	// MaxExponent keeps results between 10^−MaxExponent and 10^MaxExponent. A rational holds every
	// leading zero in its denominator, so exp(−10^9) would be a number of 400 million digits.
	MaxExponent = 10_000
)

// ErrRange reports a result that is not zero and lies outside 10^±MaxExponent. It wraps diag.ErrLimit.
var ErrRange = diag.Limitf("a value lies outside the range from 1e-%d to 1e%d", MaxExponent, MaxExponent)

// New returns zero at the working precision.
func New() *big.Float { return new(big.Float).SetPrec(Bits) }

// Int returns n at the working precision.
func Int(n int) *big.Float { return New().SetInt64(int64(n)) }

// Float returns x at the working precision.
func Float(x *big.Rat) *big.Float { return New().SetRat(x) }

// Round returns x to Digits significant digits, or ErrRange.
func Round(x *big.Float) (*big.Rat, error) {
	if x.IsInf() || math.Abs(float64(x.MantExp(nil)))*math.Log10(2) > MaxExponent+1 {
		return nil, ErrRange
	}
	exact, _ := x.Rat(nil)
	return RoundRat(exact), nil
}

// RoundRat returns x to Digits significant digits. A tie goes away from zero.
func RoundRat(x *big.Rat) *big.Rat { return number.Nearest.Round(x, Digits) }

// RoundSmallerTail rounds the probability p or 1 − p, whichever is smaller, so that both keep their digits.
func RoundSmallerTail(p *big.Rat) *big.Rat {
	if rest := number.Complement(p); rest.Cmp(p) < 0 {
		return number.Complement(RoundRat(rest))
	}
	return RoundRat(p)
}

// Tails returns exp(−x) and 1 − exp(−x) for a cumulative hazard x ≥ 0: the probabilities that a
// unit survives and that it fails. The smaller is rounded to Digits significant digits and the
// other is its exact complement. It returns ErrRange if the smaller is positive and out of range.
func Tails(x *big.Float) (survives, fails *big.Rat, err error) {
	if x.Sign() < 0 {
		return nil, nil, errDomain("a cumulative hazard", x)
	}
	minusX := New().Neg(x)
	if hazard, _ := x.Float64(); hazard > math.Ln2 {
		tail, err := Exp(minusX)
		if err != nil {
			return nil, nil, err
		}
		return split(tail)
	}
	tail, err := Expm1(minusX)
	if err != nil {
		return nil, nil, err
	}
	fails, survives, err = split(tail.Neg(tail))
	return survives, fails, err
}

// split returns the probability p rounded, and the exact complement of that.
func split(p *big.Float) (rounded, rest *big.Rat, err error) {
	if rounded, err = Round(p); err != nil {
		return nil, nil, err
	}
	return rounded, number.Complement(rounded), nil
}
