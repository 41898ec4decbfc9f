// Package colgen solves, exactly, a linear program with few rows and too many columns to list:
//
//	minimise Σ cost_j·w_j  subject to  Min_i ≤ Σ a_ij·w_j ≤ Max_i,  w ≥ 0.
//
// It keeps a working set of columns and asks a Pricer for better ones: in floating point until
// that finds none, and then in integers, which proves the optimum.
package colgen

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/solve/linprog/rational"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// Row bounds the activity of one row.
type Row = rational.Range

// Column is one variable.
type Column = rational.Column

// Prices are exact multipliers of the rows.
type Prices = rational.Prices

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

	basics    []Column
	rowStatus []simplex.Status
}

// Solve returns the exact optimum.
//
// When ctx ends or the pricer fails, it returns that error together with the last
// floating-point solution, if there was one. That is a guess, neither feasible nor optimal,
// from which the caller may build an enclosure.
func Solve(ctx context.Context, m Master) (*Solution, error) {
	p := newPool(ctx, m)
	found, err := rational.Solve(ctx, p, p.basis, m.Engine)
	if err != nil {
		return p.guess(), err
	}
	s := &Solution{Infeasible: found.Infeasible, Duals: found.Duals}
	if s.Infeasible {
		return s, nil
	}
	s.rowStatus = p.basis.Status[:len(m.Rows)]
	for _, j := range slices.Sorted(maps.Keys(found.Values)) {
		s.basics = append(s.basics, p.columns[j])
		s.add(p.columns[j], found.Values[j])
	}
	return s, nil
}

func (s *Solution) add(c Column, weight *big.Rat) {
	if weight != nil && weight.Sign() > 0 {
		s.Columns, s.Weights = append(s.Columns, c), append(s.Weights, weight)
	}
}

// guess returns the floating-point solution at the present basis.
func (p *pool) guess() *Solution {
	basics, values, duals := simplex.Values(p.float, p.basis)
	s := &Solution{Duals: make([]*big.Rat, len(duals))}
	for i, y := range duals {
		if s.Duals[i] = new(big.Rat).SetFloat64(y); s.Duals[i] == nil {
			return nil
		}
	}
	for position, v := range basics {
		if v >= len(duals) {
			s.add(p.columns[v-len(duals)], new(big.Rat).SetFloat64(values[position]))
		}
	}
	return s
}
