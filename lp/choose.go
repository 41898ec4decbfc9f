package lp

import (
	"fmt"

	"github.com/relbound/relbound/internal/floor"
	"github.com/relbound/relbound/internal/lattice"
	"github.com/relbound/relbound/internal/lpsolve"
	"github.com/relbound/relbound/internal/method"
	"github.com/relbound/relbound/internal/method/facts"
	"github.com/relbound/relbound/internal/method/network"
	"github.com/relbound/relbound/internal/method/packing"
	"github.com/relbound/relbound/internal/method/points"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/internal/simplex"
)

// Up to so many points, pricing them all is quicker than any diagram: with marginals alone, and
// with facts or several terms.
const (
	tinyLattice  = 1 << 6
	smallLattice = 1 << 12
)

// chooseMethod picks the quickest method for a problem. All that apply give the same bounds.
func chooseMethod(p *problem.Problem) (method.Method, error) {
	tooLarge := lattice.Fits(p)
	tiny := tooLarge == nil && p.Points() <= tinyLattice
	sparse := p.Points() > smallLattice && floor.Few(len(p.Terms)+len(p.Facts), p.Points())
	switch {
	case !tiny && network.Applies(p):
		return network.New(p), nil
	case !tiny && packing.Applies(p):
		return packing.New(p), nil
	case (sparse || tooLarge != nil) && facts.Applies(p):
		return facts.New(p), nil
	case tooLarge != nil:
		return nil, tooLarge
	}
	return points.New(p), nil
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
