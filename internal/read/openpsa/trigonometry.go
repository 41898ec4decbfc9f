package openpsa

import (
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
)

// bigfloat has no circular functions, so they are summed here from their Taylor series.

func trigonometry() forms {
	inverse := func(d domain, f func(x *big.Rat) *big.Float) []operation {
		return []operation{irrational(d, func(x *big.Rat) (*big.Rat, error) { return settle(f(x)), nil })}
	}
	return forms{
		"pi":   {{operands: []operand{}, exact: never, apply: func([]*big.Rat) (*big.Rat, error) { return settle(pi()), nil }}},
		"sin":  circular(func(sin, _ *big.Rat) []*big.Rat { return []*big.Rat{sin} }),
		"cos":  circular(func(_, cos *big.Rat) []*big.Rat { return []*big.Rat{cos} }),
		"tan":  circular(func(sin, cos *big.Rat) []*big.Rat { return []*big.Rat{sin, cos} }),
		"atan": inverse(anyNumber, func(x *big.Rat) *big.Float { return atan(bigmath.Float(x)) }),
		"asin": inverse(cosineRange, asin),
		"acos": inverse(cosineRange, acos),
	}
}

// maxAngleBits leaves workingDigits of an angle after whole turns are taken off it.
const maxAngleBits = 40

// circular returns the operation whose value is a quotient of the sine and cosine of its argument.
func circular(fraction func(sin, cos *big.Rat) []*big.Rat) []operation {
	return []operation{irrational(anyNumber, func(x *big.Rat) (*big.Rat, error) {
		angle := bigmath.Float(x)
		if angle.MantExp(nil) > maxAngleBits {
			return nil, errors.New("the angle is too large to be reduced")
		}
		turn := twice(pi())
		turns, _ := bigmath.New().Quo(angle, turn).Int(nil)
		angle.Sub(angle, turn.Mul(turn, bigmath.New().SetInt(turns)))
		sin := alternating(angle, angle, func(k int) (num, den int) { return 1, 2 * k * (2*k + 1) })
		cos := alternating(bigmath.Int(1), angle, func(k int) (num, den int) { return 1, 2 * k * (2*k - 1) })
		return divide(fraction(settle(sin), settle(cos)))
	})}
}

// alternating sums t(0) + t(1) + …, where t(0) = first and t(k) = −t(k−1)·x²·ratio(k).
func alternating(first, x *big.Float, ratio func(k int) (num, den int)) *big.Float {
	square := bigmath.New().Mul(x, x)
	sum, term := bigmath.New().Set(first), bigmath.New().Set(first)
	for k := 1; term.Sign() != 0 && term.MantExp(nil) > first.MantExp(nil)-bigmath.Bits; k++ {
		num, den := ratio(k)
		term.Mul(term, square).Mul(term, bigmath.Int(-num)).Quo(term, bigmath.Int(den))
		sum.Add(sum, term)
	}
	return sum
}

// atan halves the angle, by tan(a/2) = tan a / (1 + √(1 + tan² a)), until the series is quick.
func atan(x *big.Float) *big.Float {
	if x.Sign() == 0 || x.MantExp(nil) < -3 {
		return alternating(x, x, func(k int) (num, den int) { return 2*k - 1, 2*k + 1 })
	}
	z := bigmath.New().Mul(x, x)
	z.Sqrt(z.Add(z, bigmath.Int(1))).Add(z, bigmath.Int(1))
	return twice(atan(z.Quo(x, z)))
}

// asin is 2·atan(x / (1 + √(1 − x²))).
func asin(x *big.Rat) *big.Float {
	z := sqrt(number.Complement(number.Mul(x, x)))
	return twice(atan(z.Quo(bigmath.Float(x), z.Add(z, bigmath.Int(1)))))
}

// acos is 2·asin(√((1 − x)/2)), which keeps its digits near x = 1.
func acos(x *big.Rat) *big.Float {
	half := big.NewRat(1, 2)
	sin, cos := sqrt(number.Mul(half, number.Complement(x))), sqrt(number.Mul(half, number.Add(number.Int(1), x)))
	return twice(twice(atan(sin.Quo(sin, cos.Add(cos, bigmath.Int(1))))))
}

func pi() *big.Float { return twice(twice(atan(bigmath.Int(1)))) }

func twice(z *big.Float) *big.Float { return z.SetMantExp(z, 1) }
