package lp

import (
	"fmt"

	"github.com/relbound/relbound/internal/lattice"
	"github.com/relbound/relbound/internal/lpsolve"
	"github.com/relbound/relbound/internal/method"
	"github.com/relbound/relbound/internal/method/packing"
	"github.com/relbound/relbound/internal/method/points"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/internal/simplex"
)

// tinyLattice: up to this many points, pricing them all is quicker than building a diagram.
const tinyLattice = 64

// chooseMethod picks the quickest method for a problem. All that apply give the same bounds.
func chooseMethod(p *problem.Problem) (method.Method, error) {
	if p.Points() > tinyLattice && packing.Applies(p) {
		return packing.New(p), nil
	}
	if err := lattice.Fits(p); err != nil {
		return nil, err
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
