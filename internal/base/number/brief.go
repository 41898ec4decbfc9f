package number

import "math/big"

const (
	briefFraction = 16 // characters; a longer fraction reads worse than a decimal
	briefDigits   = 20 // enough for every digit that a program prints of a float64
	briefRounded  = 10
)

// Brief writes x for a message: as a fraction if that is short, else as a decimal,
// which is marked if it had to be rounded.
func Brief(x *big.Rat) string {
	if x.Num().BitLen()+x.Denom().BitLen() <= 4*briefFraction {
		if text := x.RatString(); len(text) <= briefFraction {
			return text
		}
	}
	f := new(big.Float).SetPrec(128).SetRat(x)
	text := f.Text('g', briefDigits)
	if back, ok := new(big.Rat).SetString(text); ok && back.Cmp(x) == 0 {
		return text
	}
	return "≈" + f.Text('g', briefRounded)
}
