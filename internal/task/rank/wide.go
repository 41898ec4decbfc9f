package rank

import (
	"math"
	"math/big"
)

// wide is the number fraction·2^exponent. It cannot underflow, as the chance that hundreds of
// components all fail would.
type wide struct {
	fraction float64
	exponent int
}

var certainty = wide{0.5, 1}

func wideOf(x *big.Rat) wide {
	var fraction big.Float
	exponent := new(big.Float).SetPrec(64).SetRat(x).MantExp(&fraction)
	f, _ := fraction.Float64()
	return wide{f, exponent}
}

func (a wide) times(b wide) wide { return wide{a.fraction * b.fraction, a.exponent + b.exponent} }

// in returns the number in units of 2^exponent.
func (a wide) in(exponent int) float64 {
	const bias, fractionBits = 1023, 52 // of a float64; this way is twice as fast as Ldexp
	if shift := a.exponent - exponent; -bias < shift && shift <= bias {
		return a.fraction * math.Float64frombits(uint64(shift+bias)<<fractionBits)
	}
	return math.Ldexp(a.fraction, a.exponent-exponent)
}

func (a wide) plus(b wide) wide {
	if a.fraction == 0 || b.fraction != 0 && a.exponent < b.exponent {
		a, b = b, a
	}
	fraction, exponent := math.Frexp(a.fraction + b.in(a.exponent))
	return wide{fraction, a.exponent + exponent}
}

func (a wide) minus(b wide) wide { return a.plus(wide{-b.fraction, b.exponent}) }
