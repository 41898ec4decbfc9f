// Package colgen solves, exactly, a linear program with few rows and too many columns to list:
//
//	minimise Σ cost_j·w_j  subject to  Min_i ≤ Σ a_ij·w_j ≤ Max_i,  w ≥ 0.
//
// It keeps a working set of columns and asks a Pricer for better ones: in floating point until
// that finds none, and then in integers, which proves the optimum.
package colgen

import (
	"cmp"
	"context"
	"maps"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/number"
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

// Follower is a Pricer that is told the basic columns before each guess.
type Follower interface{ Follow(basic []Column) }

// Master is a program to solve. It must be bounded.
type Master struct {
	Rows    []Row
	Columns []Column // a first working set; may be empty
	Pricer  Pricer   // nil if those are all
	Engine  simplex.Engine
	Warm    *Solution // optional: the solution of a program that differed only in its row bounds
	// Start may hold, by row, a column that is basic at first in place of that row. Others have no key.
	Start []Column
	// Floor, if set, is known not to be above the optimum. A solution that costs no more ends the search.
	Floor  *big.Rat
	Effort *simplex.Effort // optional
	// Magnify brings a typical bound of a row near 1 for the engine, whose tolerances are absolute.
	Magnify bool
}

// Solution is an optimal vertex, or a proof that there is none.
type Solution struct {
	// Infeasible means that no column has a positive Σ y_i·a_i, while Σ y_i·b_i > 0,
	// where b_i is Min_i for a positive y_i and Max_i for a negative one.
	Infeasible bool
	Columns    []Column   // those of positive weight
	Weights    []*big.Rat // their weights
	Duals      []*big.Rat // y; with b as above, the optimum is Σ y_i·b_i

	AtFloor bool // it costs Master.Floor, and its duals prove nothing

	stopped   *pool // of a guess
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
	found, err := rational.Solve(ctx, p, p.basis, p.master.Engine)
	if err != nil {
		return p.guess(), err
	}
	s := &Solution{Infeasible: found.Infeasible, Duals: found.Duals, AtFloor: p.atFloor}
	if s.Infeasible {
		return s, nil
	}
	s.rowStatus = p.basis.Status[:len(p.master.Rows)]
	for _, j := range slices.Sorted(maps.Keys(found.Values)) {
		s.basics = append(s.basics, p.columns[j])
		s.add(p.columns[j], found.Values[j])
	}
	return s, nil
}

// Cost returns that of the columns at their weights.
func (s *Solution) Cost() *big.Rat {
	var sum number.Sum
	nums, den := number.Scale(s.Weights)
	for k, c := range s.Columns {
		if c.Cost != nil {
			sum.AddProduct(nums[k], c.Cost)
		}
	}
	return sum.Over(den)
}

// Feasible turns the guess of a search that was stopped into an exact solution near it, without
// duals. It leaves half of the time for what follows. If that is too short, it returns the solution
// at Master.Start, if there is one. It returns nil if there was no guess.
func (s *Solution) Feasible(ctx context.Context) *Solution {
	if s == nil {
		return nil
	}
	var first, last *Solution
	if m := s.stopped.master; m.Start != nil && m.Pricer != nil {
		first = newPool(ctx, Master{Rows: m.Rows, Start: m.Start, Magnify: m.Magnify}).feasible(ctx)
	}
	if s.stopped.wasFeasible() {
		last = s.stopped.feasible(ctx)
	}
	return cmp.Or(last, first)
}

// feasible returns any exact solution among the present columns, or nil.
func (p *pool) feasible(ctx context.Context) *Solution {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	p.master.Pricer, p.master.Floor, p.master.Engine, p.float.Generate, p.float.Effort = nil, nil, simplex.Builtin{}, nil, nil
	p.costless = true
	clear(p.float.Cost)
	found, err := rational.Solve(ctx, p, p.basis, p.master.Engine)
	if err != nil || found.Infeasible {
		return nil
	}
	s := new(Solution)
	for _, j := range slices.Sorted(maps.Keys(found.Values)) {
		s.add(p.columns[j], found.Values[j])
	}
	return s
}

func (s *Solution) add(c Column, weight *big.Rat) {
	if weight != nil && weight.Sign() > 0 {
		s.Columns, s.Weights = append(s.Columns, c), append(s.Weights, weight)
	}
}

// guess returns the floating-point solution at the present basis.
func (p *pool) guess() *Solution {
	basics, values, duals := simplex.Values(p.float, p.basis)
	s := &Solution{Duals: make([]*big.Rat, len(duals)), stopped: p}
	for i, y := range duals {
		if s.Duals[i] = new(big.Rat).SetFloat64(y); s.Duals[i] == nil {
			return nil
		}
	}
	for position, v := range basics {
		if v >= len(duals) {
			s.add(p.columns[v-len(duals)], new(big.Rat).SetFloat64(values[position]/p.scale))
		}
	}
	return s
}
