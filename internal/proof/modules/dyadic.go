package modules

import (
	"math/big"
	"math/bits"
)

// dyadic is the number digits·2^exponent. Unless it is 0, digits lies from 2⁶¹ to 2⁶², which leaves
// room for a sum. It cannot underflow.
type dyadic struct {
	digits   uint64
	exponent int64
}

const dyadicBits = 62

var certainty = dyadic{1 << (dyadicBits - 1), 1 - dyadicBits}

// rounding is what is added to the digits of a result that lost some.
type rounding uint64

const (
	down rounding = 0
	up   rounding = 1
)

// shift returns digits/2^n, rounded.
func (r rounding) shift(digits uint64, n int64) uint64 {
	kept := digits >> n
	if kept<<n != digits {
		kept += uint64(r)
	}
	return kept
}

// fit returns digits·2^exponent, rounded. The digits are at least 2⁶¹.
func (r rounding) fit(digits uint64, exponent int64) dyadic {
	extra := int64(bits.Len64(digits) - dyadicBits)
	return dyadic{r.shift(digits, extra), exponent + extra}
}

// of rounds a number from 0 to 1.
func (r rounding) of(p *big.Rat) dyadic {
	if p.Sign() == 0 {
		return dyadic{}
	}
	scale := dyadicBits + p.Denom().BitLen() - p.Num().BitLen()
	digits, rest := new(big.Int).QuoRem(new(big.Int).Lsh(p.Num(), uint(scale)), p.Denom(), new(big.Int))
	return r.fit(digits.Uint64()+uint64(rest.Sign())*uint64(r), -int64(scale))
}

func (r rounding) mul(a, b dyadic) dyadic {
	if a.digits == 0 || b.digits == 0 {
		return dyadic{}
	}
	const dropped = dyadicBits - 1
	high, low := bits.Mul64(a.digits, b.digits)
	return r.fit(high<<(64-dropped)+r.shift(low, dropped), a.exponent+b.exponent+dropped)
}

func (r rounding) add(a, b dyadic) dyadic {
	if a.digits == 0 || b.digits != 0 && a.exponent < b.exponent {
		a, b = b, a
	}
	if b.digits == 0 {
		return a
	}
	return r.fit(a.digits+r.shift(b.digits, a.exponent-b.exponent), a.exponent)
}

func (a dyadic) rat() *big.Rat {
	f := new(big.Float).SetUint64(a.digits)
	exact, _ := f.SetMantExp(f, int(a.exponent)).Rat(nil)
	return exact
}
