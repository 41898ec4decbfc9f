package replay

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
)

// excess relates a ledger to the mass that the points of a group have above their lower bounds.
//
// Under a beta, a distribution is (1 − β)·f_p + β·g, where g has the same marginals. A move of θ in
// it is one of θ/β in g, and it keeps its point bounds just if no mass of g is negative. So the ledger
// of a large group holds g, which ends on few points. That of any other holds the distribution.
type excess struct {
	problem *problem.Problem // of the ledger
	beta    *big.Rat         // nil unless the ledger holds g
}

func newExcess(ctx context.Context, local *problem.Problem) (*excess, error) {
	local.Given = nil
	beta := local.LargeBeta()
	if beta == nil {
		return &excess{problem: local}, nil
	}
	local.Rules = nil
	independent := local.WithGroup(nil)
	if beta.Sign() == 0 { // nothing can move, and the facts must hold of the product
		return &excess{independent, beta}, nil
	}
	m, err := eval.New(ctx, independent)
	if err != nil {
		return nil, err
	}
	for k := range local.Facts {
		// A row with the bound b, and the mean a under f_p, has the bound b + (b − a)·(1 − β)/β in g.
		fact := &local.Facts[k]
		fact.Shift = number.Mul(number.Sub(fact.Bound(), m.Fact(k, problem.Point{})), number.Complement(beta))
		fact.Shift.Quo(fact.Shift, beta)
	}
	return &excess{local, beta}, nil
}

// move returns a move as the ledger makes it.
func (e *excess) move(move claim.Move) claim.Move {
	if move.Value = nil; e.beta != nil && e.beta.Sign() > 0 && move.Theta != nil {
		move.Theta = new(big.Rat).Quo(move.Theta, e.beta)
	}
	return move
}

// part says in a message what the ledger holds.
func (e *excess) part() string {
	if e.beta == nil {
		return ""
	}
	return "within the share that beta lets move, "
}

// of returns the excess, given the masses of the ledger.
func (e *excess) of(ctx context.Context, masses []problem.Mass) (excess []problem.Mass, err error) {
	m, err := eval.New(ctx, e.problem)
	if err != nil {
		return nil, err
	}
	for _, mass := range masses {
		if e.beta != nil {
			mass.P = number.Mul(mass.P, e.beta)
		} else if lo, _ := m.Bounds(mass.At); lo.Sign() != 0 {
			mass.P = number.Sub(mass.P, lo)
		}
		if mass.P.Sign() != 0 {
			excess = append(excess, mass)
		}
	}
	return excess, ctx.Err()
}
