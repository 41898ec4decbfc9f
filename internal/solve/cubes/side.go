package cubes

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/packing"
)

// dual returns the multipliers y of the rows as those of a certificate, and the bound that they
// prove if no column has a negative reduced cost. Those of an infeasible program leave costs out.
func (g *program) dual(y []*big.Rat, infeasible bool) (claim.Dual, *big.Rat) {
	p, unit := g.problem, g.unit
	if infeasible {
		unit = number.Int(1)
	}
	_, prices := g.exactly(y, infeasible)
	dual, charged := packing.Multipliers(p, prices)
	for _, states := range dual.States {
		for _, price := range states {
			price.Mul(price, unit).Neg(price)
		}
	}
	dual.Constant = number.Mul(number.Sub(y[totalRow], dual.Constant), unit)
	bound := number.Sub(y[totalRow], charged)
	for k, multiplier := range y[g.firstFact:] {
		dual.Known = append(dual.Known, number.Mul(multiplier, unit))
		bound.Add(bound, number.Mul(multiplier, p.Facts[k].Bound()))
	}
	return dual, bound.Mul(bound, unit)
}

// attain gives the side the witness that completes a feasible solution.
func (g *program) attain(side *claim.Side, solution *colgen.Solution) {
	if side.Witness = packing.Witness(g.problem, g.frame.Packing(solution)); side.Witness != nil {
		side.Attained = method.Attained(g.problem, side.Witness)
	}
}
