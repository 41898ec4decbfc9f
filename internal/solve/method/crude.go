package method

import (
	"math/big"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Crude returns the bound that needs no search: every term at its least, or its most.
func Crude(p *problem.Problem, sense model.Sense) *verify.Side {
	bound := new(big.Rat)
	for _, t := range p.Terms {
		if t.Gives.Sign() == -int(sense) {
			bound.Add(bound, t.Gives)
		}
	}
	return &verify.Side{Bound: bound, Dual: verify.Dual{Constant: bound}}
}
