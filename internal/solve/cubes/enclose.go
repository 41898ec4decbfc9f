package cubes

import (
	"cmp"
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
)

// enclosureWidth is the beam that repairs a guessed dual. It must not take long.
const enclosureWidth = 256

// enclose proves what it can once the search has stopped: the best dual so far, and a witness
// if the last floating-point solution, which may be nil, leads to one.
func (p *pricer) enclose(ctx context.Context, task method.Task, guess *colgen.Solution) *claim.Side {
	side := method.Crude(p.problem, task.Sense)
	if solution := guess.Feasible(ctx); solution != nil {
		p.attain(side, solution)
	}
	return method.Better(task.Sense, side, p.repaired(ctx))
}

// repaired makes a true dual of the most promising guess, by lowering its constant as far as the
// reduced cost of any point may be below 0. It returns nil if there was no guess, or no time.
func (p *pricer) repaired(ctx context.Context) *claim.Side {
	if p.best.y == nil {
		return nil
	}
	y := make([]*big.Rat, len(p.rows))
	for row, guess := range p.best.y {
		if y[row] = new(big.Rat); p.rows[row].Priced(cmp.Compare(guess, 0)) != nil {
			y[row].SetFloat64(guess)
		}
	}
	s, err := p.searchExactly(ctx, y, false)
	if err != nil {
		return nil
	}
	trellis, err := s.Beam(ctx, s.budget, enclosureWidth)
	if err != nil {
		return nil
	}
	y[totalRow].Add(y[totalRow], number.Frac(trellis.Floor.Sub(s.budget).Int(), s.den))
	side := &claim.Side{Order: s.sum.Order}
	side.Dual, side.Bound = p.dual(y, false)
	return side
}

// guessedDual is a multiplier for each row, and about what they would prove once repaired.
type guessedDual struct {
	y     []float64
	value float64
}

// consider keeps the multipliers if they promise the best bound so far.
// No point has a reduced cost below the shortfall.
func (p *pricer) consider(y []float64, shortfall cost) {
	value := float64(shortfall)
	for row, multiplier := range y {
		if bound := p.rows[row].Priced(cmp.Compare(multiplier, 0)); bound != nil {
			value += multiplier * number.Ratio(bound.Num(), bound.Denom(), 0)
		}
	}
	if p.best.y == nil || value > p.best.value {
		p.best = guessedDual{y: append(p.best.y[:0], y...), value: value}
	}
}
