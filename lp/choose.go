package lp

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/cheapest"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/facts"
	"github.com/relbound/relbound/internal/solve/groups"
	"github.com/relbound/relbound/internal/solve/linprog/lpsolve"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/mixture"
	"github.com/relbound/relbound/internal/solve/network"
	"github.com/relbound/relbound/internal/solve/packing"
	"github.com/relbound/relbound/internal/solve/points"
	"github.com/relbound/relbound/internal/solve/ratio"
)

// Up to so many points, pricing them all is quicker than any diagram: with marginals alone, with
// a few facts or terms, and with many.
const (
	tinyLattice  = 1 << 6
	smallLattice = 1 << 12
	largeLattice = 1 << 15
)

// chooseMethod picks the method for any problem. Most reduce it to linear programs.
func chooseMethod(p *problem.Problem) (method.Method, error) {
	layered := func() method.Method { return groups.OrPooled(p, groups.New(p, chooseProgram), chooseProgram) }
	switch {
	case p.Given != nil:
		return ratio.New(p, chooseMethod), nil
	case p.Several() || p.Dependent() != nil && lattice.Fits(p) != nil:
		return layered(), nil
	case p.Dependent() == nil && mixture.Applies(p):
		return groups.OrPooled(p, mixture.New(p, chooseProgram), chooseProgram), nil
	case p.Dependent() == nil:
		return chooseProgram(p)
	case mixture.Applies(p):
		return &fallback{quick: mixture.New(p, chooseProgram), sure: layered()}, nil
	}
	return &fallback{quick: points.New(p), sure: layered()}, nil
}

// chooseProgram picks the quickest method for a problem that is one linear program. All that apply
// give the same bounds.
func chooseProgram(p *problem.Problem) (method.Method, error) {
	tooLarge := lattice.Fits(p)
	tiny := tooLarge == nil && p.Points() <= tinyLattice
	sparse := p.Points() > smallLattice && cheapest.Few(len(p.Terms)+len(p.Facts), p.Points())
	var quick method.Method
	switch {
	case !tiny && network.Applies(p):
		quick = network.New(p)
	case !tiny && packing.Applies(p):
		quick = packing.New(p)
	case (sparse || p.Points() > largeLattice || tooLarge != nil) && facts.Applies(p):
		quick = facts.New(p)
	case tooLarge != nil:
		return nil, tooLarge
	default:
		return points.New(p), nil
	}
	if tooLarge != nil {
		return quick, nil
	}
	return &fallback{quick: quick, sure: points.New(p)}, nil
}

// fallback turns to a second method when a quicker one reaches a limit of size.
type fallback struct {
	quick, sure method.Method
	used        atomic.Bool
}

func (f *fallback) Name() string {
	if f.used.Load() {
		return f.sure.Name()
	}
	return f.quick.Name()
}

func (f *fallback) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	enclosure, limit := f.quick.Bound(ctx, task)
	if !errors.Is(limit, diag.ErrLimit) || task.Search.Err() != nil {
		return enclosure, limit
	}
	task.Warm = nil
	outcome, err := f.sure.Bound(ctx, task)
	if err != nil && enclosure.Side != nil {
		return enclosure, err
	}
	f.used.Store(true)
	return outcome, err
}

func (e Engine) load() (simplex.Engine, error) {
	switch e {
	case "", Builtin:
		return simplex.Builtin{}, nil
	case LPSolve:
		return lpsolve.Load()
	}
	return nil, fmt.Errorf("unknown engine %q; use %q or %q", e, Builtin, LPSolve)
}
