package number

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Rounding says which of its two neighbouring decimals a number becomes.
type Rounding int

// The roundings. Each is the sign of the error that it allows, so −r is the opposite of r.
const (
	Down    Rounding = -1 // to the greatest decimal that is at most the number
	Nearest Rounding = 0  // a tie goes away from zero
	Up      Rounding = 1  // to the least decimal that is at least the number
)

// rounded is the decimal sign d.dd…·10^exponent. Every style that drops digits is a layout of one.
type rounded struct {
	sign, digits string // sign is "-" or ""
	exponent     int
	exact        bool // nothing was lost
}

// round returns x with n significant digits, of which the last may be zeros.
func (r Rounding) round(x *big.Rat, n int) rounded {
	if x.Sign() == 0 {
		return rounded{digits: strings.Repeat("0", n), exact: true}
	}
	// Scale so that the quotient has a few more than n digits, however the estimate errs.
	shift := n + 2 - int(float64(x.Num().BitLen()-x.Denom().BitLen())*math.Log10(2))
	num, den := new(big.Int).Abs(x.Num()), x.Denom()
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(shift, -shift))), nil)
	if shift >= 0 {
		num.Mul(num, power)
	} else {
		den = power.Mul(power, den)
	}
	quotient, rest := num.QuoRem(num, den, new(big.Int))
	all := quotient.String()
	d := rounded{digits: all[:n], exponent: len(all) - 1 - shift, exact: rest.Sign() == 0 && strings.Trim(all[n:], "0") == ""}
	if r == Nearest && all[n] >= '5' || int(r) == x.Sign() && !d.exact {
		quotient.SetString(d.digits, 10)
		next := quotient.Add(quotient, big.NewInt(1)).String()
		d.digits, d.exponent = next[:n], d.exponent+len(next)-n
	}
	if x.Sign() < 0 {
		d.sign = "-"
	}
	return d
}

func (d rounded) scientific() string {
	return d.sign + strings.TrimSuffix(d.digits[:1]+"."+d.digits[1:], ".") + "e" + strconv.Itoa(d.exponent)
}

// Round returns x rounded to n significant digits.
func (r Rounding) Round(x *big.Rat, n int) *big.Rat {
	d := r.round(x, n)
	z, _ := new(big.Int).SetString(d.sign+d.digits, 10)
	return timesTenTo(z, d.exponent+1-n)
}

// Digits writes x with n significant digits, drops trailing zeros, and reports whether nothing
// was lost. Very small and very large values get an exponent.
func (r Rounding) Digits(x *big.Rat, n int) (text string, exact bool) {
	d := r.round(x, n)
	d.digits = strings.TrimRight(d.digits, "0")
	switch point := d.exponent + 1; {
	case d.exponent < -4 || d.exponent >= n:
		return d.scientific(), d.exact
	case point <= 0:
		text = "0." + strings.Repeat("0", -point) + d.digits
	case point >= len(d.digits):
		text = d.digits + strings.Repeat("0", point-len(d.digits))
	default:
		text = d.digits[:point] + "." + d.digits[point:]
	}
	return d.sign + text, d.exact
}
