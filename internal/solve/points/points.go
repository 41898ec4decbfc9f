// Package points finds bounds by the linear program over the whole lattice: a variable for each
// point, and a row for the total mass, each marginal and each fact. It takes every kind of model
// whose points can be visited.
//
// Without point bounds, few points have mass at an optimum, and columns are generated. With them
// nearly all do, so every point is a bounded variable, in a matrix that is never stored.
package points

import (
	"context"
	"math/big"
	"sync"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/method"
)

type wholeLattice struct {
	problem *problem.Problem
	once    sync.Once
	lattice *lattice.Lattice
	err     error
}

// New returns the method for a problem that lattice.Fits.
func New(p *problem.Problem) method.Method { return &wholeLattice{problem: p} }

func (*wholeLattice) Name() string { return "simplex over every point" }

func (w *wholeLattice) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	task.Progress("tabulating the lattice")
	if w.once.Do(func() { w.lattice, w.err = lattice.New(task.Search, w.problem) }); w.err != nil {
		return method.Outcome{}, w.err
	}
	task.Progress("solving over every point")
	f := newFormulation(w.problem, w.lattice, task.Sense)
	if len(w.problem.Rules) > 0 {
		return solveBoxed(ctx, f, task)
	}
	return generate(f, task)
}

func (f *formulation) infeasible(y []*big.Rat) method.Outcome {
	dual := f.dual(y, big.NewRat(1, 1))
	return method.Outcome{Infeasible: &claim.Infeasibility{Dual: &dual}}
}
