package method

import (
	"math/big"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// Crude returns the bound that needs no search: every term at its least, or its most.
func Crude(p *problem.Problem, sense problem.Sense) *claim.Side {
	bound := new(big.Rat)
	for _, t := range p.Terms {
		if t.Gives.Sign() == -int(sense) {
			bound.Add(bound, t.Gives)
		}
	}
	return &claim.Side{Bound: bound, Dual: claim.Dual{Constant: bound}}
}
