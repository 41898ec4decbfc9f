package packing

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/colgen"
	"github.com/relbound/relbound/internal/number"
)

// pricer asks an oracle for the columns of a program.
type pricer struct {
	*program
	oracle Oracle
	centre []float64 // by row: prices that seem to be a cover, or nil
	rounds int
}

// guessMargin keeps rounding error from passing for a gain.
const guessMargin = 1e-7

// centreOn starts the smoothing of prices at a cover.
func (p *pricer) centreOn(cover Cover) {
	p.centre = make([]float64, len(p.rows))
	if cover.Constant != nil {
		p.centre[totalRow] = number.Float(cover.Constant)
	}
	for i, prices := range cover.Prices {
		for s, price := range prices {
			if row := p.rowOf[i][s]; row > 0 && price != nil {
				p.centre[row] = number.Float(price)
			}
		}
	}
}

// Guess implements colgen.Pricer. No cube is needed to meet the rows.
//
// The duals of a long run swing between extremes, and the cubes that they ask for are soon
// useless. So it first asks at prices most of the way to a cover: a cube that is cheap even there
// cuts deeper. Where there is none, those prices are the better cover (Wentges's smoothing).
func (p *pricer) Guess(ctx context.Context, y []float64, feasibility bool) ([]colgen.Column, error) {
	prices := make([]float64, len(y))
	for row := range y {
		prices[row] = max(-y[row], 0)
	}
	if feasibility || prices[totalRow] >= 1-guessMargin {
		return p.raises, nil
	}
	if Debug && p.rounds%50 == 0 {
		v, c, n := 0.0, 0.0, 0
		for r := range prices { v += prices[r]*number.Float(p.rows[r].Max); c += p.centre[r]*number.Float(p.rows[r].Max); if prices[r]>1e-9{n++} }
		println(p.rounds, len(y), n, int(v*1e5), int(c*1e5), Stats[1], Stats[2], Stats[3], Stats[4])
	}
	if p.rounds++; p.rounds > After && p.centre != nil {
		for range 3 {
			between := make([]float64, len(y))
			for row, price := range prices {
				between[row] = price + Alpha*(p.centre[row]-price)
			}
			columns, err := p.guessAt(ctx, between)
			if err != nil || slices.ContainsFunc(columns, func(c colgen.Column) bool { return c.Cost != nil && rowTotal(c, prices) < 1-guessMargin }) {
				return columns, err
			}
			p.centre = between
		}
	}
	return p.guessAt(ctx, prices)
}

func rowTotal(c colgen.Column, prices []float64) float64 { return total(c.Rows, prices) }

func (p *pricer) guessAt(ctx context.Context, prices []float64) ([]colgen.Column, error) {
	budget := 1 - prices[totalRow] - guessMargin
	if budget <= 0 {
		return p.raises, nil
	}
	cubes, err := p.oracle.Guess(ctx, byState(p.rowOf, func(row int32) float64 { return prices[row] }, 0, 1), budget)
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
