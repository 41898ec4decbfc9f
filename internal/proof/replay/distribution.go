// Package replay checks distributions and paths of θ-moves in exact arithmetic, with no tolerance.
package replay

import (
	"context"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Assessment is the verdict on a distribution, or on a path and the distribution at its end.
type Assessment struct {
	// Violations lists all that is wrong. It is empty if the distribution fits the model exactly
	// and every move is admissible.
	Violations []Violation
	// Masses is the distribution, and Value the model's quantity under it. The points and
	// numbers may be shared with those that were given, and must not be changed.
	Masses []problem.Mass
	Value  *big.Rat

	// Moves counts the steps of a path, and Blocks those among them that are blocks.
	Moves, Blocks int
	// LeftBounds and LeftFacts are the first place at which a path was outside the model's point
	// bounds, or broke one of its facts. That is no fault if it comes back. Facts are not
	// followed along a path that has blocks.
	LeftBounds, LeftFacts *Violation
	// Groups has the verdict on the path of each group, if the path has those. Its Masses are then
	// the excess over the points' lower bounds, and it has no Value. The whole has no Masses, and a
	// Value only where that costs little.
	Groups []Assessment
}

// Assess compares a distribution with a model's marginals, facts and point bounds. Points that
// are not listed have no mass. A distribution that does not fit is no error: see the Violations.
func Assess(ctx context.Context, p *problem.Problem, masses []problem.Mass) (*Assessment, error) {
	l, err := newLedger(ctx, p)
	if err != nil {
		return nil, err
	}
	if err := l.load(masses); err != nil {
		return nil, err
	}
	a := &Assessment{Masses: masses}
	if err := l.judge(a); err != nil {
		return nil, err
	}
	return a, nil
}

// judge adds the value and the violations of the ledger's distribution to an assessment.
func (l *ledger) judge(a *Assessment) error {
	report := func(v *Violation) bool {
		if v != nil {
			a.Violations = append(a.Violations, *v)
		}
		return len(a.Violations) < problem.MaxPathPoints
	}
	l.judgeMarginals(report)
	for k := range l.problem.Facts {
		report(l.judgeFact(k, l.factRow(k)))
	}
	l.judgePoints(report)
	a.Value = l.expect(l.measure.Quantity)
	return l.ctx.Err()
}

func (l *ledger) judgeMarginals(report func(*Violation) bool) {
	total, sums := new(big.Int), make([][]big.Int, len(l.joint))
	for i := range l.joint {
		sums[i] = make([]big.Int, len(l.joint[i].States))
	}
	for _, c := range l.cells {
		total.Add(total, &c.mass)
		for i, s := range c.at {
			sums[i][s].Add(&sums[i][s], &c.mass)
		}
	}
	for i, c := range l.joint {
		for s, state := range c.States {
			report(l.outside(number.Frac(&sums[i][s], l.den), c.Lo[s], c.Hi[s], nil, func() string {
				return fmt.Sprintf("the marginal P(%s=%s)", c.Name, state)
			}))
		}
	}
	one := number.Int(1)
	report(l.outside(number.Frac(total, l.den), one, one, nil, func() string { return "the sum of the probabilities" }))
}

// factRow returns the expectation of a_k, the left-hand side of a fact.
func (l *ledger) factRow(k int) *big.Rat {
	return l.expect(func(x problem.Point) *big.Rat { return l.measure.Fact(k, x) })
}

func (l *ledger) judgeFact(k int, row *big.Rat) *Violation {
	p, fact := l.problem, &l.problem.Facts[k]
	want := fact.Bound()
	if side := row.Cmp(want); side == 0 || side == int(fact.Relation) {
		return nil
	}
	v := &Violation{Got: row, Want: want, scale: fact.P, subject: func() string {
		if fact.Conditional {
			return "in " + p.NameFact(k) + " read as P(e | g) against p, P(e and g) − p·P(g)"
		}
		return "in " + p.NameFact(k) + " the probability"
	}}
	if fact.Conditional || want.Sign() == 0 {
		v.scale = problem.Rarest(l.joint, nil)
	}
	return v
}

// judgePoints reports the points that are out of bounds, until report returns false.
func (l *ledger) judgePoints(report func(*Violation) bool) {
	for _, c := range l.cells {
		if l.ctx.Err() != nil || !report(l.judgeCell(c)) {
			return
		}
	}
	if l.bounds == nil || len(l.cells) == l.problem.Points() {
		return
	}
	// A point without mass has no cell, and may still have a lower bound.
	empty := &cell{at: make(problem.Point, len(l.joint))}
	for index := range l.problem.Points() {
		l.lattice.Locate(index, empty.at)
		if l.ctx.Err() != nil || l.index.Get(empty.at) == nil && !report(l.judgeCell(empty)) {
			return
		}
	}
}
