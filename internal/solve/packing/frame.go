package packing

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
)

// Frame is the part of a packing program that keeps cubes within the marginals, for a method that
// adds rows and costs of its own. Row 0 holds the total weight.
type Frame struct{ program *program }

// NewFrame returns the frame for cubes whose literals all have helps[Component][State].
func NewFrame(p *problem.Problem, helps [][]bool) Frame {
	return Frame{programFor(p, helps, number.Int(1))}
}

// Rows returns the rows in a new slice.
func (f Frame) Rows() []colgen.Row { return slices.Clone(f.program.rows) }

// Raises returns, in a new slice, the columns that are no cubes.
func (f Frame) Raises() []colgen.Column { return slices.Clone(f.program.raises) }

// Column returns the key and the rows of a cube, unless it needs a state of probability 0.
func (f Frame) Column(cube Cube) (column colgen.Column, possible bool) {
	for _, c := range f.program.columns([]Cube{cube})[len(f.program.raises):] {
		return colgen.Column{Key: c.Key, Rows: c.Rows}, true
	}
	return column, false
}

// Packing returns the cubes of a solution.
func (f Frame) Packing(solution *colgen.Solution) Packing { return packingOf(solution) }

// StatePrices arranges the prices of rows by component and state. A state without a row costs the
// zero value, or, if its probability is 0, the prohibitive price.
func StatePrices[T any](f Frame, price func(row int32) T, prohibitive T) [][]T {
	var free T
	return byState(f.program.rowOf, price, free, prohibitive)
}

// Multipliers returns prices of states as multipliers in new values, and the most that a
// distribution with the model's marginals can be charged under them.
func Multipliers(p *problem.Problem, prices [][]*big.Rat) (claim.Dual, *big.Rat) {
	return Cover{Prices: prices}.dual(p)
}
