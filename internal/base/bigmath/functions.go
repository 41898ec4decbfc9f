package bigmath

import (
	"fmt"
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"
)

const (
	// Below 2^−seriesBits, exp(x) − 1 and log(1 + x) come from their Taylor series, each term of
	// which gains that many bits. Above it, forming the sum with 1 loses no more than that many.
	seriesBits = 4

	// bigfloat.Exp starts Newton's method from math.Exp and assumes 53 good bits, which a subnormal
	// float64 does not have. Arguments are halved until they are below 2^directBits.
	directBits = 9
)

// Exp returns e^x, or ErrRange.
func Exp(x *big.Float) (*big.Float, error) {
	if size, _ := x.Float64(); math.Abs(size) > MaxExponent*math.Ln10 {
		return nil, ErrRange
	}
	if negligible(x) {
		return Int(1), nil
	}
	halvings := max(x.MantExp(nil)-directBits, 0)
	reduced := New().Set(x)
	z := New().Set(bigfloat.Exp(reduced.SetMantExp(reduced, -halvings)))
	for range halvings {
		z.Mul(z, z)
	}
	return z, nil
}

// Expm1 returns e^x − 1, with all its digits when x is near 0, or ErrRange.
func Expm1(x *big.Float) (*big.Float, error) {
	if small(x) {
		return series(x, func(k int) (num, den int) { return 1, k }), nil
	}
	if size, _ := x.Float64(); size < -Bits {
		return Int(-1), nil
	}
	z, err := Exp(x)
	if err != nil {
		return nil, err
	}
	return z.Sub(z, Int(1)), nil
}

// Log returns the natural logarithm of x, which must be positive and finite.
func Log(x *big.Float) (*big.Float, error) {
	if x.Sign() <= 0 || x.IsInf() {
		return nil, errDomain("the argument of a logarithm", x)
	}
	// bigfloat.Log squares its argument until it is large, which near 1 is slow and loses digits.
	// Far from 1 its AGM loses digits instead, so the binary exponent is taken out first.
	mantissa := New().Set(x)
	exponent := mantissa.MantExp(mantissa)
	if exponent == 0 || exponent == 1 {
		if offset := New().Sub(x, Int(1)); small(offset) {
			return logSeries(offset), nil
		}
		return bigfloat.Log(New().Set(x)), nil
	}
	z := bigfloat.Log(Int(2))
	z.Mul(z, Int(exponent-1))
	return z.Add(z, bigfloat.Log(mantissa.SetMantExp(mantissa, 1))), nil
}

// log1p returns log(1 + x), with all its digits when x is near 0. x must exceed −1.
func log1p(x *big.Float) (*big.Float, error) {
	switch {
	case small(x):
		return logSeries(x), nil
	case x.MantExp(nil) > Bits:
		return Log(x)
	}
	return Log(New().Add(x, Int(1)))
}

// LogRat returns the natural logarithm of a positive rational. Unlike Log(Float(x)), it keeps its
// digits when x is closer to 1 than the working precision can tell.
func LogRat(x *big.Rat) (*big.Float, error) {
	if offset := Float(new(big.Rat).Sub(x, big.NewRat(1, 1))); offset.MantExp(nil) < 0 {
		return log1p(offset)
	}
	return Log(Float(x))
}

// Pow returns x^y for x ≥ 0, or ErrRange. 0^0 is 1, and 0 has no negative power.
func Pow(x, y *big.Rat) (*big.Float, error) {
	switch {
	case y.Sign() == 0:
		return Int(1), nil
	case x.Sign() == 0 && y.Sign() > 0:
		return New(), nil
	}
	z, err := LogRat(x)
	if err != nil {
		return nil, errDomain("the base of a power", Float(x))
	}
	return Exp(z.Mul(z, Float(y)))
}

func logSeries(x *big.Float) *big.Float {
	return series(x, func(k int) (num, den int) { return 1 - k, k })
}

// series sums t(1) + t(2) + … for a small x, where t(1) = x and t(k) = t(k−1)·x·ratio(k).
func series(x *big.Float, ratio func(k int) (num, den int)) *big.Float {
	sum := New().Set(x)
	if negligible(x) {
		return sum
	}
	term := New().Set(x)
	for k := 2; term.MantExp(nil) > sum.MantExp(nil)-Bits; k++ {
		num, den := ratio(k)
		term.Mul(term, x).Mul(term, Int(num)).Quo(term, Int(den))
		sum.Add(sum, term)
	}
	return sum
}

func small(x *big.Float) bool { return x.Sign() == 0 || x.MantExp(nil) <= -seriesBits }

// negligible reports whether 1 + x rounds to 1. Such a sum must not be formed: big.Float aligns
// its operands, which takes memory in proportion to the difference of their exponents.
func negligible(x *big.Float) bool { return x.Sign() == 0 || x.MantExp(nil) < -Bits }

func errDomain(what string, x *big.Float) error {
	approximate, _ := x.Float64()
	return fmt.Errorf("%s cannot be %g", what, approximate)
}
