// Package rational turns any basis of a linear program into an exactly optimal one.
//
// It solves the basis in rationals and tests it. If it fails, as is usual when probabilities lie
// below a float's tolerance, the remaining error is magnified and handed back to the floating-point
// simplex (iterative refinement). If that stalls, exact pivots by Bland's rule finish the job.
// So the result never depends on the engine having been right, only the time does.
package rational

import (
	"context"
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// Solution is an optimal vertex, or a proof that there is none.
type Solution struct {
	// Infeasible means that Duals combine the rows into one that no x within its bounds meets.
	Infeasible bool
	Duals      []*big.Rat
	// Values holds the basic columns; the others sit where the basis says.
	Values map[int]*big.Rat
}

// patience is how many rounds of refinement may fail to reduce the error.
const patience = 8

// finisher holds a program and the basis that it moves.
type finisher struct {
	Program
	ctx       context.Context
	rows      []Range
	basis     *simplex.Basis
	corrected bool // the basis was not good as it came
}

// Solve lets the engine guess, and then makes the basis optimal.
func Solve(ctx context.Context, program Program, basis *simplex.Basis, engine simplex.Engine) (*Solution, error) {
	if err := engine.Solve(ctx, program.Float(), basis); err != nil && !errors.Is(err, simplex.ErrStuck) {
		return nil, err
	}
	f := &finisher{Program: program, ctx: ctx, rows: program.Rows(), basis: basis}
	defer func() {
		if f.corrected {
			simplex.NoteCorrection(engine)
		}
	}()
	if solution, err := f.refine(patience); solution != nil || err != nil {
		return solution, err
	}
	return f.pivotToOptimum()
}

// extend asks for new columns on behalf of a solution, and returns it if there are none.
func (f *finisher) extend(y Prices, solution func() *Solution) (*Solution, error) {
	if grew, err := f.Extend(f.ctx, y); grew || err != nil {
		return nil, err
	}
	return solution(), nil
}

// bounds and column number the variables as package simplex does: the logical ones first.
func (f *finisher) bounds(v int) Range {
	if v < len(f.rows) {
		return f.rows[v]
	}
	return f.Bounds(v - len(f.rows))
}

func (f *finisher) column(v int) Column {
	if v < len(f.rows) {
		return Column{Rows: []int32{int32(v)}, Values: []*big.Rat{big.NewRat(-1, 1)}}
	}
	return f.Column(v - len(f.rows))
}

// signs returns the sign of every variable's reduced cost.
func (f *finisher) signs(y Prices) ([]int8, error) {
	columns, err := f.Signs(f.ctx, y)
	signs := make([]int8, len(f.rows), len(f.rows)+len(columns))
	for i, price := range y.Rows {
		signs[i] = int8(price.Sign())
	}
	return append(signs, columns...), err
}
