// Package mixture finds the bounds of a model with one group and a beta, or a lone least ratio.
// They are those of its residual problem, which has no point bounds, mixed with the independent value.
package mixture

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/proof/modules"
	"github.com/relbound/relbound/internal/solve/independent"
	"github.com/relbound/relbound/internal/solve/method"
)

// smallLattice is the most points for which a program over them all is as quick.
const smallLattice = 1 << 12

// roundedDigits tells the checker to round the independent value, to as many digits as it has.
const roundedDigits = 16

// Applies reports whether the method is for a problem.
func Applies(p *problem.Problem) bool {
	_, is := p.Mixture()
	return is && (lattice.Fits(p) != nil || p.Points() > smallLattice && !p.HasIntervals())
}

type mixture struct {
	problem      *problem.Problem
	share, total *big.Rat // of the product, and of the excess
	choose       method.Chooser

	once     sync.Once
	residual *problem.Problem
	inner    method.Method // nil if there is no excess
	err      error
}

// New returns the method for a problem to which it Applies.
func New(p *problem.Problem, choose method.Chooser) method.Method {
	share, _ := p.Mixture()
	return &mixture{problem: p, share: share, total: number.Complement(share), choose: choose}
}

func (m *mixture) Name() string {
	if m.inner == nil {
		return "the independent distribution"
	}
	return m.inner.Name() + ", mixed with the independent distribution"
}

// reduce prepares the problem of the excess, scaled to a total of 1.
func (m *mixture) reduce(ctx context.Context) (err error) {
	if m.residual, err = kernel.Residual(ctx, m.problem, m.share); err != nil || m.total.Sign() <= 0 {
		return err
	}
	for k := range m.residual.Facts {
		fact := &m.residual.Facts[k]
		scaled := new(big.Rat).Quo(fact.Bound(), m.total)
		fact.Shift = nil
		fact.Shift = scaled.Sub(scaled, fact.Bound())
	}
	m.inner, err = m.choose(m.residual)
	return err
}

func (m *mixture) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	if m.once.Do(func() { m.err = m.reduce(task.Search) }); m.err != nil {
		return method.Outcome{}, m.err
	}
	outcome, limit := m.boundResidual(ctx, task)
	if outcome.Side == nil {
		return outcome, limit
	}
	lo, hi, exact, err := m.independent(ctx, task)
	if err != nil {
		return method.Outcome{}, err
	}
	if !exact && task.Gap.Sign() == 0 {
		limit = cmp.Or(limit, diag.Limitf("the exact value under independence costs too much"))
	}
	if task.Sense == problem.Max {
		lo, hi = hi, lo
	}
	side := *outcome.Side
	slack := new(big.Rat).Abs(number.Sub(hi, lo))
	side.Bound = method.Shorten(m.mix(lo, side.Bound), -number.Rounding(task.Sense), slack)
	if side.Attained != nil {
		side.Attained = method.Shorten(m.mix(hi, side.Attained), number.Rounding(task.Sense), slack)
	}
	m.placeWitness(&side, task, exact)
	return method.Outcome{Side: &side, Warm: outcome.Warm}, limit
}

func (m *mixture) mix(independent, residual *big.Rat) *big.Rat {
	return number.Add(number.Mul(m.share, independent), number.Mul(m.total, residual))
}

// boundResidual needs no method where the product leaves no room for an excess.
func (m *mixture) boundResidual(ctx context.Context, task method.Task) (method.Outcome, error) {
	if m.inner != nil {
		return m.inner.Bound(ctx, task)
	}
	if m.total.Sign() < 0 {
		return method.Outcome{Infeasible: &claim.Infeasibility{Dual: &claim.Dual{Constant: number.Int(-1)}}}, nil
	}
	for k, fact := range m.residual.Facts {
		if off := fact.Bound().Sign(); off != 0 && off != -int(fact.Relation) {
			// Each value of a fact's left-hand side is at least −1 and at most 1.
			dual := &claim.Dual{Constant: number.Int(-2), Known: make([]*big.Rat, k+1)}
			dual.Known[k] = number.Int(int64(off))
			return method.Outcome{Infeasible: &claim.Infeasibility{Dual: dual}}, nil
		}
	}
	side := method.Crude(m.residual, task.Sense)
	side.Attained = side.Bound
	return method.Outcome{Side: side}, nil
}

// independent encloses the value under independence, and makes it exact if that is cheap or needed.
func (m *mixture) independent(ctx context.Context, task method.Task) (lo, hi *big.Rat, exact bool, err error) {
	p := m.problem
	sum, err := independent.Sum(ctx, p)
	if err != nil {
		return nil, nil, false, err
	}
	wanted := task.Gap.Sign() == 0 || m.total.Sign() == 0
	if independent.Cheap(sum, p) || lattice.Fits(p) == nil || wanted && sum.Affordable(p, modules.MaxEffort) {
		lo, err = sum.Exact(ctx, p)
		return lo, lo, true, err
	}
	lo, hi, err = sum.Enclose(ctx, p)
	return lo, hi, false, err
}

// placeWitness turns the residual's witness into the model's: in format 1 if the checker can visit
// the points, and else in format 2. A task with a goal is a step to a conditional bound, which needs
// format 2, and converting would list every point.
func (m *mixture) placeWitness(side *claim.Side, task method.Task, exact bool) {
	fits := lattice.Fits(m.problem) == nil && task.Goal == nil
	side.Witness = slices.Clone(side.Witness)
	for k, mass := range side.Witness {
		if side.Witness[k].P = number.Mul(m.total, mass.P); fits {
			side.Witness[k].P = m.mix(m.problem.Product(mass.At), mass.P)
		}
	}
	if fits {
		return
	}
	side.Witness, side.Grouped = nil, &claim.Grouped{Excess: [][]problem.Mass{side.Witness}}
	if !exact {
		side.Grouped.Digits = roundedDigits
	}
}
