package number

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	about         = "≈"
	shownDigits   = 7  // significant digits of a rounded decimal
	exactDigits   = 12 // a decimal that ends within this many digits is shown whole
	mostNines     = 12 // with more, a value just below 1 is written as a difference
	fractionWidth = 25 // a longer fraction is abbreviated
)

// Decimal writes x for people: whole if it is short, as in "0.902", and otherwise rounded and
// marked, as in "≈0.6666667" or "≈1.333333e-15". A value just below 1 never reads as 1.
func Decimal(x *big.Rat) string {
	text, exact := readable(x)
	if exact {
		return text
	}
	return about + text
}

// About is Decimal for a value that is only close to x, so it is always marked.
func About(x *big.Rat) string {
	text, _ := readable(x)
	return about + text
}

func readable(x *big.Rat) (text string, exact bool) {
	if text, exact = Digits(x, exactDigits); exact {
		return text, true
	}
	nines := 0
	if x.Sign() > 0 && x.Num().Cmp(x.Denom()) < 0 {
		rest := Complement(x)
		_, exponent, _ := round(rest, shownDigits)
		if nines = max(0, -exponent-1); nines > mostNines {
			text, exact = readable(rest)
			return "1 − " + text, exact
		}
	}
	// After a run of nines, four more digits tell how far from 1 the value is.
	return Digits(x, max(shownDigits, nines+4))
}

// Digits rounds x to n significant digits, drops trailing zeros, and reports whether nothing
// was lost. Very small and very large values get an exponent.
func Digits(x *big.Rat, n int) (text string, exact bool) {
	if x.Sign() == 0 {
		return "0", true
	}
	digits, exponent, exact := round(x, n)
	digits = strings.TrimRight(digits, "0")
	switch point := exponent + 1; {
	case exponent < -4 || exponent >= n:
		text = strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(exponent)
	case point <= 0:
		text = "0." + strings.Repeat("0", -point) + digits
	case point >= len(digits):
		text = digits + strings.Repeat("0", point-len(digits))
	default:
		text = digits[:point] + "." + digits[point:]
	}
	if x.Sign() < 0 {
		text = "-" + text
	}
	return text, exact
}

// round returns the n digits d.dd… and the exponent for which d.dd…·10^exponent is nearest to
// |x|, which must not be 0. Halves go away from zero.
func round(x *big.Rat, n int) (digits string, exponent int, exact bool) {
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
	digits, exponent = all[:n], len(all)-1-shift
	exact = rest.Sign() == 0 && strings.Trim(all[n:], "0") == ""
	if all[n] >= '5' {
		quotient.SetString(digits, 10)
		digits = quotient.Add(quotient, big.NewInt(1)).String()
		exponent += len(digits) - n
	}
	return digits[:n], exponent, exact
}

// Fraction writes x as a reduced fraction. One that would flood a line keeps only the ends of
// its terms, as in "1234…789/1000…000 (412 digits)", which counts those of the longer term.
func Fraction(x *big.Rat) string {
	text := x.RatString()
	if len(text) <= fractionWidth {
		return text
	}
	terms, longest := strings.Split(text, "/"), 0
	for i, term := range terms {
		longest = max(longest, len(strings.TrimPrefix(term, "-")))
		if len(term) > 8 {
			terms[i] = term[:4] + "…" + term[len(term)-3:]
		}
	}
	return fmt.Sprintf("%s (%d digits)", strings.Join(terms, "/"), longest)
}

// Value writes x for a sentence: "1", "7/10 = 0.7", "2/3 ≈ 0.6666667", or the decimal alone
// if the fraction is long.
func Value(x *big.Rat) string {
	fraction := x.RatString()
	text, exact := readable(x)
	switch {
	case len(fraction) > fractionWidth:
		return Decimal(x)
	case x.IsInt():
		return fraction
	case exact:
		return fraction + " = " + text
	}
	return fraction + " " + about + " " + text
}

// Count writes a number of things, as in "1 move" or "4,096 points".
// The noun must form its plural with an s.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// Grouped writes a count with a comma between its thousands.
func Grouped(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}
