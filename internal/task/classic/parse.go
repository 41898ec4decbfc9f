package classic

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// ParseProbability reads a number from 0 to 1. Its errors have no place: see diag.At.
func ParseProbability(text string) (*big.Rat, error) {
	p, err := number.ParseDecimalComma(text)
	if err != nil {
		return nil, err
	}
	return p, checkProbability(p, text)
}

func checkProbability(p *big.Rat, text string) error {
	if p.Sign() < 0 || p.Cmp(number.Int(1)) > 0 {
		return diag.Errorf(diag.Pos{}, "%s is not a probability", diag.Quote(text)).
			Advise("write a number from 0 to 1, or a percentage such as 99%%")
	}
	return nil
}

// ParseCount reads a whole number. One below least is bad input, and one above most is past a limit.
func ParseCount(text string, least, most int) (int, error) {
	n, err := number.Parse(text)
	switch {
	case err != nil:
		return 0, err
	case !n.IsInt() || n.Cmp(number.Int(int64(least))) < 0:
		return 0, diag.Errorf(diag.Pos{}, "%s is not a whole number of %d or more", diag.Quote(text), least)
	case n.Cmp(number.Int(int64(most))) > 0:
		return 0, diag.Limitf("%s is more than %d", diag.Quote(text), most)
	}
	return int(n.Num().Int64()), nil
}
