package method

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
)

// Crude returns the bound that needs no search: every term at its least, or its most.
func Crude(p *problem.Problem, sense problem.Sense) *claim.Side {
	bound := kernel.Crude(p, sense)
	if p.Several() || p.Given != nil {
		return &claim.Side{Bound: bound, Grouped: new(claim.Grouped)}
	}
	return &claim.Side{Bound: bound, Dual: claim.Dual{Constant: bound}}
}

// Shorten moves x in a direction, by no more than slack, to a number with few digits.
func Shorten(x *big.Rat, direction number.Rounding, slack *big.Rat) *big.Rat {
	for digits := 10; slack.Sign() > 0; digits += 1 + digits/8 {
		if short := direction.Round(x, digits); new(big.Rat).Abs(number.Sub(short, x)).Cmp(slack) <= 0 {
			return short
		}
	}
	return x
}
