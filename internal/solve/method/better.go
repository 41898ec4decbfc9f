package method

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// Better returns a side with the tighter of two duals and the witness of the first. Either may be nil.
func Better(sense problem.Sense, side, other *claim.Side) *claim.Side {
	if other == nil || side != nil && other.Bound.Cmp(side.Bound) != int(sense) {
		return side
	}
	better := &claim.Side{Bound: other.Bound, Dual: other.Dual, Order: other.Order}
	if side != nil {
		better.Witness, better.Attained = side.Witness, side.Attained
	}
	return better
}

// BetterPooled is Better where the other is a side of Problem.Pooled. A witness in format 1 is lost
// with its dual, which says where the points sit that it does not list.
func BetterPooled(sense problem.Sense, side, pooled *claim.Side) *claim.Side {
	if pooled == nil || side != nil && pooled.Bound.Cmp(side.Bound) != int(sense) {
		return side
	}
	better := &claim.Side{Bound: pooled.Bound, Dual: pooled.Dual, Order: pooled.Order, Grouped: &claim.Grouped{Pooled: true}}
	if side != nil && side.Grouped != nil {
		better.Attained = side.Attained
		better.Grouped.Excess, better.Grouped.Order, better.Grouped.Digits = side.Grouped.Excess, side.Grouped.Order, side.Grouped.Digits
	}
	return better
}

// Attained returns the quantity under a witness that lists whole points.
func Attained(p *problem.Problem, witness []problem.Mass) *big.Rat {
	sum, terms := new(big.Rat), p.Circuit.Evaluator(problem.Roots(p.Terms)...)
	for _, mass := range witness {
		terms.At(mass.At)
		for _, t := range p.Terms {
			if terms.Holds(t.When) {
				sum.Add(sum, number.Mul(t.Gives, mass.P))
			}
		}
	}
	return sum
}
