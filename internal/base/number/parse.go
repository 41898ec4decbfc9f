package number

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

const (
	// MaxDigits bounds the length of a number, since reducing a fraction takes quadratic time.
	// It holds the exact product of 5,000 marginals of 40 digits.
	MaxDigits = 500_000

	// MaxExponent keeps a few characters from standing for megabytes of digits.
	MaxExponent = 1000
)

// Parse reads a number exactly: a decimal (0.9, 0,9, 3.03E-005), a fraction of two decimals
// (1/3), or either of them as a percentage (5%). It refuses 8,760, which is one number in
// London and another in Paris. Its errors have no place: see diag.At.
func Parse(text string) (*big.Rat, error) {
	for part := range strings.SplitSeq(text, "/") {
		if part = strings.TrimSpace(part); mayGroupThousands(part) {
			return nil, diag.Errorf(diag.Pos{}, "the comma in %s could mark decimals or thousands", diag.Quote(text)).
				Advise("write %s or %s", strings.Replace(part, ",", ".", 1), strings.Replace(part, ",", "", 1))
		}
	}
	return ParseDecimalComma(text)
}

// ParseDecimalComma is Parse where a comma can only mark decimals, as in the probability 1,000.
func ParseDecimalComma(text string) (*big.Rat, error) {
	if len(text) > MaxDigits {
		return nil, diag.Limitf("the number %s is longer than %d digits", diag.Quote(text), MaxDigits)
	}
	// Word processors and web pages put a true minus sign in 1e−5.
	body := strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	body, percent := strings.CutSuffix(body, "%")
	above, below, fraction := strings.Cut(body, "/")
	num, numExp, numOK := decimal(above)
	den, denExp, denOK := decimal(below)
	switch {
	case !numOK || fraction && !denOK:
		return nil, notANumber(text)
	case max(numExp.written, -numExp.written, denExp.written, -denExp.written) > MaxExponent:
		return nil, diag.Limitf("the exponent of %s is beyond ±%d", diag.Quote(text), MaxExponent)
	case fraction && den.Sign() == 0:
		return nil, diag.Errorf(diag.Pos{}, "%s divides by zero", diag.Quote(text))
	}
	shift := numExp.net() - denExp.net()
	if percent {
		shift -= 2
	}
	switch {
	case !fraction:
		return timesTenTo(num, shift), nil
	case shift > 0:
		num = timesTenTo(num, shift).Num()
	case shift < 0:
		den = timesTenTo(den, -shift).Num()
	}
	return Frac(num, den), nil
}

// ParseProbability reads a number from 0 to 1.
func ParseProbability(text string) (*big.Rat, error) {
	p, err := ParseDecimalComma(text)
	if err != nil || p.Sign() >= 0 && p.Num().Cmp(p.Denom()) <= 0 {
		return p, err
	}
	outside := diag.Errorf(diag.Pos{}, "%s is not a probability", diag.Quote(text))
	if p.Sign() > 0 && p.Cmp(Int(100)) <= 0 && !strings.ContainsAny(text, "%/") {
		return nil, outside.Advise("write a number from 0 to 1, or add %% for a percentage")
	}
	return nil, outside.Advise("write a number from 0 to 1")
}

// decimalExponent is the power of ten by which a decimal's digits, read as an integer, are scaled.
type decimalExponent struct{ written, places int }

func (e decimalExponent) net() int { return e.written - e.places }

// decimal reads [sign] digits [. digits] [e [sign] digits].
func decimal(text string) (digits *big.Int, exp decimalExponent, ok bool) {
	text = strings.TrimSpace(text)
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		if !allDigits(unsigned(text[at+1:])) {
			return nil, exp, false
		}
		// Out of range, ParseInt gives the nearest value, which is past MaxExponent too.
		written, _ := strconv.ParseInt(text[at+1:], 10, 24)
		text, exp.written = text[:at], int(written)
	}
	body := unsigned(text)
	if at := strings.IndexAny(body, ".,"); at >= 0 {
		body, exp.places = body[:at]+body[at+1:], len(body)-at-1
	}
	if !allDigits(body) {
		return nil, exp, false
	}
	digits = integer(strings.TrimLeft(body, "0"))
	if text[0] == '-' {
		digits.Neg(digits)
	}
	return digits, exp, true
}

// integer reads digits. It halves a long run, on which big.Int.SetString takes quadratic time.
func integer(digits string) *big.Int {
	const fitsWord, long = 19, 2000
	z := new(big.Int)
	switch half := len(digits) / 2; {
	case len(digits) <= fitsWord:
		word, _ := strconv.ParseUint(digits, 10, 64) // 0 for no digits
		z.SetUint64(word)
	case len(digits) <= long:
		z.SetString(digits, 10)
	default:
		z.Add(timesTenTo(integer(digits[:len(digits)-half]), half).Num(), integer(digits[len(digits)-half:]))
	}
	return z
}

func unsigned(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// mayGroupThousands reports whether text is like 8,760.
func mayGroupThousands(text string) bool {
	head, tail, _ := strings.Cut(unsigned(text), ",")
	return len(tail) == 3 && len(head) <= 3 && allDigits(head) && allDigits(tail) && head[0] != '0'
}

func notANumber(text string) error {
	if strings.TrimSpace(text) == "" {
		return diag.Errorf(diag.Pos{}, "a number is missing").Advise("write one like 0.9, 1e-5, 1/3 or 5%%")
	}
	err := diag.Errorf(diag.Pos{}, "%s is not a number", diag.Quote(text))
	if strings.Count(text, ",")+strings.Count(text, ".") > 1 && strings.Trim(text, "0123456789,. ") == "" {
		return err.Advise("use one decimal mark, and none for thousands")
	}
	return err.Advise("write one like 0.9, 1e-5, 1/3 or 5%%")
}
