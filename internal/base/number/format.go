package number

import (
	"fmt"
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
func (r Rounding) Decimal(x *big.Rat) string {
	text, exact := r.readable(x)
	if exact {
		return text
	}
	return about + text
}

func (r Rounding) readable(x *big.Rat) (text string, exact bool) {
	if text, exact = r.Digits(x, exactDigits); exact {
		return text, true
	}
	nines := 0
	if x.Sign() > 0 && x.Num().Cmp(x.Denom()) < 0 {
		rest := Complement(x)
		if nines = max(0, -Nearest.round(rest, shownDigits).exponent-1); nines > mostNines {
			text, exact = (-r).readable(rest)
			return "1 − " + text, exact
		}
	}
	// After a run of nines, four more digits tell how far from 1 the value is.
	return r.Digits(x, max(shownDigits, nines+4))
}

// Decimal is Nearest.Decimal.
func Decimal(x *big.Rat) string { return Nearest.Decimal(x) }

// Digits is Nearest.Digits.
func Digits(x *big.Rat, n int) (text string, exact bool) { return Nearest.Digits(x, n) }

// About is Decimal for a value that is only close to x, so it is always marked.
func About(x *big.Rat) string { return about + strings.TrimPrefix(Decimal(x), about) }

// Scientific writes x with an exponent and exactly n digits, as in "1.50e-7".
func Scientific(x *big.Rat, n int) string { return Nearest.round(x, n).scientific() }

// Plain writes x exactly and with no exponent: as a decimal where it is one, else as a fraction.
func Plain(x *big.Rat) string {
	if places, exact := x.FloatPrec(); exact {
		return x.FloatString(places)
	}
	return x.RatString()
}

// Brief writes x for a message: as a fraction if that is short, else as a decimal,
// which is marked if it had to be rounded. An exponent is written as by %g.
func Brief(x *big.Rat) string {
	const (
		longestFraction = 16 // characters; a longer fraction reads worse than a decimal
		wholeDigits     = 20 // enough for every digit that a program prints of a float64
		roundedDigits   = 10
	)
	if x.Num().BitLen()+x.Denom().BitLen() <= 4*longestFraction && len(x.RatString()) <= longestFraction {
		return x.RatString()
	}
	text, exact := Digits(x, wholeDigits)
	if !exact {
		text, _ = Digits(x, roundedDigits)
		text = about + text
	}
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		power, _ := strconv.Atoi(exponent) // Digits wrote it
		return fmt.Sprintf("%se%+03d", mantissa, power)
	}
	return text
}

// Fraction writes x as a reduced fraction. One that is too long for a line keeps only the ends of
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
	text, exact := Nearest.readable(x)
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
