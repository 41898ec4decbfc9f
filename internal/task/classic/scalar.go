package classic

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
)

// exactBits bounds the fractions that are kept, at about 2,500 digits. Each operation on one runs
// a gcd, which is quadratic, and nobody reads a longer one.
const exactBits = 1 << 13

// scalar is a number that is not negative. It stays a fraction as long as its operands were short
// fractions, and is otherwise a float of the working precision. So each formula is written once,
// and is exact wherever it can be. A scalar never changes.
type scalar struct {
	exact  *big.Rat
	approx *big.Float // if exact is nil
}

func exactly(x *big.Rat) scalar { return scalar{exact: x} }
func whole(n int) scalar        { return exactly(number.Int(int64(n))) }
func about(x *big.Float) scalar { return scalar{approx: x} }

func (a scalar) float() *big.Float {
	if a.exact != nil {
		return bigmath.Float(a.exact)
	}
	return a.approx
}

func (a scalar) isZero() bool {
	if a.exact != nil {
		return a.exact.Sign() == 0
	}
	return a.approx.Sign() == 0
}

func (a scalar) short() bool {
	return a.exact != nil && max(a.exact.Num().BitLen(), a.exact.Denom().BitLen()) <= exactBits
}

func (a scalar) plus(b scalar) scalar {
	switch {
	case a.isZero():
		return b
	case b.isZero():
		return a
	case a.short() && b.short():
		return exactly(number.Add(a.exact, b.exact))
	}
	return about(addTo(bigmath.New().Set(a.float()), b.float()))
}

func (a scalar) times(b scalar) scalar {
	switch {
	case a.isZero() || b.isZero():
		return whole(0)
	case a.short() && b.short():
		return exactly(number.Mul(a.exact, b.exact))
	}
	return about(bigmath.New().Mul(a.float(), b.float()))
}

// over divides by b, which must not be zero.
func (a scalar) over(b scalar) scalar {
	if a.short() && b.short() {
		return exactly(new(big.Rat).Quo(a.exact, b.exact))
	}
	return about(bigmath.New().Quo(a.float(), b.float()))
}

// complement returns 1 − a as a float. It keeps its digits only if a is well below 1.
func (a scalar) complement() scalar {
	if a.float().MantExp(nil) < -bigmath.Bits {
		return about(bigmath.Int(1))
	}
	return about(bigmath.New().Sub(bigmath.Int(1), a.float()))
}

func (a scalar) less(b scalar) bool {
	if a.exact != nil && b.exact != nil {
		return a.exact.Cmp(b.exact) < 0
	}
	return a.float().Cmp(b.float()) < 0
}

// clearlyLess is less, unless the two are so close that rounding could have decided it.
func (a scalar) clearlyLess(b scalar) bool {
	const trustedBits = bigmath.Bits - 64
	margin := bigmath.New().SetMantExp(a.float(), -trustedBits)
	return a.plus(about(margin)).less(b)
}

func (a scalar) value() (Value, error) {
	if a.exact != nil {
		return Value{Rat: a.exact}, nil
	}
	rounded, err := bigmath.Round(a.approx)
	return Value{Rat: rounded, Rounded: true}, err
}

// addTo adds x to sum, neither being negative, and returns sum. An operand that is too small to
// count is left out, because big.Float would align the two however far apart their exponents are.
func addTo(sum, x *big.Float) *big.Float {
	switch gap := sum.MantExp(nil) - x.MantExp(nil); {
	case x.Sign() == 0:
		return sum
	case sum.Sign() == 0 || gap < -bigmath.Bits:
		return sum.Set(x)
	case gap > bigmath.Bits:
		return sum
	}
	return sum.Add(sum, x)
}
