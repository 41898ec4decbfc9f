// Package colgen solves, exactly, a linear program with few rows and too many columns to list:
//
//	minimise Σ cost_j·w_j  subject to  Min_i ≤ Σ a_ij·w_j ≤ Max_i,  w ≥ 0.
//
// It keeps a working set of columns and asks a Pricer for better ones: in floating point until
// that finds none, and then in integers, which proves the optimum.
package colgen

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/simplex"
)

// Row bounds the activity of one row. One of the two may be nil, for no bound.
type Row struct {
	Min, Max *big.Rat
}

// Column is one variable. Its numbers are shared and never changed.
type Column struct {
	Key    string     // equal keys mean equal columns; the pricer may encode what it stands for here
	Rows   []int32    // where its entries are
	Values []*big.Rat // the entries; nil, as a whole or singly, means 1
	Cost   *big.Rat   // nil means 0
}

// Prices are exact multipliers y_i = Rows[i]/Den with Den > 0. A column's reduced cost is
// cost − Σ y_i·a_i, or only −Σ y_i·a_i while Feasibility is set: costs do not count until
// the rows can be met.
type Prices struct {
	Rows        []*big.Int
	Den         *big.Int
	Feasibility bool
}

// Pricer finds columns whose reduced cost is negative. It may return others too.
type Pricer interface {
	// Guess may miss columns. Returning many diverse ones saves rounds.
	Guess(ctx context.Context, y []float64, feasibility bool) ([]Column, error)
	// Prove returns at least one column of negative reduced cost if there is any.
	Prove(ctx context.Context, y Prices) ([]Column, error)
}

// Master is a program to solve. It must be bounded.
type Master struct {
	Rows    []Row
	Columns []Column // a first working set; may be empty
	Pricer  Pricer
	Engine  simplex.Engine
	Warm    *Solution // optional: the solution of a program that differed only in its row bounds
}

// Solution is an optimal vertex, or a proof that there is none.
type Solution struct {
	// Infeasible means that no column has a positive Σ y_i·a_i, while Σ y_i·b_i > 0,
	// where b_i is Min_i for a positive y_i and Max_i for a negative one.
	Infeasible bool
	Columns    []Column   // those of positive weight
	Weights    []*big.Rat // their weights
	Duals      []*big.Rat // y; with b as above, the optimum is Σ y_i·b_i
}

// Solve returns the exact optimum.
//
// When ctx ends or the pricer fails, it returns that error together with the last
// floating-point solution, if there was one. That is a guess, neither feasible nor optimal,
// from which the caller may build an enclosure.
func Solve(ctx context.Context, m Master) (*Solution, error) {
	panic("colgen: under construction")
}
