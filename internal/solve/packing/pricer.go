package packing

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/solve/linprog/colgen"
)

// pricer asks an oracle for the columns of a program.
type pricer struct {
	*program
	oracle Oracle
}

// guessMargin keeps rounding error from passing for a gain.
const guessMargin = 1e-7

// Guess implements colgen.Pricer. No cube is needed to meet the rows.
func (p *pricer) Guess(ctx context.Context, y []float64, feasibility bool) ([]colgen.Column, error) {
	price := func(row int32) float64 { return max(-y[row], 0) }
	budget := 1 - price(totalRow) - guessMargin
	if feasibility || budget <= 0 {
		return p.raises, nil
	}
	cubes, err := p.oracle.Guess(ctx, byState(p.rowOf, price, 0, 1), budget)
	return p.columns(cubes), err
}

// Prove implements colgen.Pricer.
func (p *pricer) Prove(ctx context.Context, y colgen.Prices) ([]colgen.Column, error) {
	zero := new(big.Int)
	price := func(row int32) *big.Int {
		if y.Rows[row].Sign() >= 0 {
			return zero
		}
		return new(big.Int).Neg(y.Rows[row])
	}
	budget := new(big.Int).Sub(y.Den, price(totalRow))
	if y.Feasibility || budget.Sign() <= 0 {
		return p.raises, nil
	}
	cubes, err := p.oracle.Prove(ctx, byState(p.rowOf, price, zero, budget), budget)
	return p.columns(cubes), err
}
