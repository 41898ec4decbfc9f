package cubes

import (
	"context"
	"math/big"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/network"
	"github.com/relbound/relbound/internal/solve/packing"
)

const (
	// enclosureWidth is the beam that repairs a guessed dual. It must not take long.
	enclosureWidth = 256
	// relaxedShare is the part of the time left that goes to the bound without the facts.
	relaxedShare = 3
)

// enclose proves what it can once the search has stopped: the best of three duals, and a witness
// if the last floating-point solution, which may be nil, leads to one.
func (p *pricer) enclose(ctx context.Context, task method.Task, guess *colgen.Solution) *claim.Side {
	best := method.Crude(p.problem, task.Sense)
	for _, side := range []*claim.Side{p.withoutFacts(ctx, task), p.repaired(ctx)} {
		if side != nil && side.Bound.Cmp(best.Bound) == int(task.Sense) {
			best = side
		}
	}
	if guess != nil {
		master := colgen.Master{Rows: p.rows, Columns: append(p.frame.Raises(), guess.Columns...), Pricer: noColumns{}, Engine: task.Engine}
		if solution, err := colgen.Solve(ctx, master); err == nil && !solution.Infeasible {
			p.attain(best, solution)
		}
	}
	return best
}

// withoutFacts returns the bound from the marginals alone, which facts can only narrow; or nil.
func (g *program) withoutFacts(ctx context.Context, task method.Task) *claim.Side {
	relaxed := *g.problem
	if relaxed.Facts, task.Warm = nil, nil; !packing.Applies(&relaxed) {
		return nil
	}
	solver := packing.New(&relaxed)
	if network.Applies(&relaxed) {
		solver = network.New(&relaxed)
	}
	task.Search = ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel func()
		task.Search, cancel = context.WithTimeout(ctx, time.Until(deadline)/relaxedShare)
		defer cancel()
	}
	// An error only says that this side is an enclosure too, or that there is none.
	outcome, _ := solver.Bound(ctx, task)
	if outcome.Side == nil {
		return nil
	}
	return &claim.Side{Bound: outcome.Side.Bound, Dual: outcome.Side.Dual, Order: outcome.Side.Order}
}

// repaired makes a true dual of the most promising guess, by lowering its constant as far as the
// reduced cost of any point may be below 0. It returns nil if there was no guess, or no time.
func (p *pricer) repaired(ctx context.Context) *claim.Side {
	if p.best.y == nil {
		return nil
	}
	y := make([]*big.Rat, len(p.rows))
	for row, guess := range p.best.y {
		if y[row] = new(big.Rat); p.side(row, guess) != nil {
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
		if bound := p.side(row, multiplier); bound != nil {
			value += multiplier * number.Ratio(bound.Num(), bound.Denom(), 0)
		}
	}
	if p.best.y == nil || value > p.best.value {
		p.best = guessedDual{y: append(p.best.y[:0], y...), value: value}
	}
}

// side returns the bound of a row that a multiplier prices, or nil if it is 0 or of the wrong sign.
func (g *program) side(row int, multiplier float64) *big.Rat {
	switch {
	case multiplier > 0:
		return g.rows[row].Min
	case multiplier < 0:
		return g.rows[row].Max
	}
	return nil
}

// noColumns is the pricer of a program that has all the columns it will get.
type noColumns struct{}

func (noColumns) Guess(context.Context, []float64, bool) ([]colgen.Column, error) { return nil, nil }
func (noColumns) Prove(context.Context, colgen.Prices) ([]colgen.Column, error)   { return nil, nil }
