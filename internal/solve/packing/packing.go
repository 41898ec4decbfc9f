// Package packing bounds the probability of one event from marginals alone, on lattices of any size.
//
// The highest probability of an event E is the value of a packing program over the cubes of E:
//
//	maximise Σ w_C  subject to  Σ w_C ≤ 1  and  Σ_{C needs i = s} w_C ≤ P(i = s),  w ≥ 0,
//
// and the lowest is 1 minus the highest of "not E". Whatever a packing leaves of the marginals
// can be spread over the components that its cubes leave free, which gives a witness; its dual,
// a cover, is a dual of the program over all points as it stands. Unlike that program, this one
// starts feasible and has short columns, so generating them converges quickly.
package packing

import (
	"context"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
)

// Applies reports whether p asks for the probability of one event, given marginals alone.
func Applies(p *problem.Problem) bool {
	return len(p.Facts) == 0 && len(p.Rules) == 0 && p.Dependent() == nil &&
		len(p.Terms) == 1 && p.Terms[0].Gives.Cmp(number.Int(1)) == 0
}

// New returns the method for a problem to which it applies.
func New(p *problem.Problem) method.Method {
	return &packer{problem: p, name: "cube packing"}
}

// With is New with another source of cubes.
func With(p *problem.Problem, name string, oracle func(target logic.Ref) Oracle) method.Method {
	return &packer{problem: p, name: name, oracle: oracle}
}

type packer struct {
	problem *problem.Problem
	name    string
	oracle  func(target logic.Ref) Oracle // nil for a search
}

// warm is what one model of a sweep hands to the next.
type warm struct {
	circuit  *logic.Circuit
	target   logic.Ref
	rows     [][]int32
	solution *colgen.Solution
	search   *search
}

func (m *packer) Name() string { return m.name }

func (m *packer) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	p := m.problem
	if f := newFormula(p.Circuit, Target(p, task.Sense)); !task.ByProgram && f.isTree(p) {
		line, cover := solveTree(p, f)
		return method.Outcome{Side: sideOf(p, task.Sense, line.witness(p), cover)}, nil
	}
	return m.generate(ctx, task)
}

// generate solves the program by generating its columns.
func (m *packer) generate(ctx context.Context, task method.Task) (method.Outcome, error) {
	p, target := m.problem, Target(m.problem, task.Sense)
	task.Progress("packing cubes for the " + task.Sense.String())
	last, ok := task.Warm.(*warm)
	if !ok || last.target != target || !last.circuit.Equal(p.Circuit) {
		last = new(warm)
	}
	var own *search
	var oracle Oracle
	best := newCeiling()
	if m.oracle == nil {
		best.lower(p, block(ctx, p, target), nil)
		own = newSearch(p, target, best, last.search)
		oracle = own
	} else {
		oracle = m.oracle(target)
	}
	columns := &pricer{newProgram(p, target, best.value), oracle}
	master := colgen.Master{Rows: columns.rows, Pricer: columns, Engine: task.Engine}
	if columns.hasRows(last.rows) {
		master.Warm = last.solution
	}
	solution, err := colgen.Solve(task.Search, master)
	if err != nil {
		return enclose(ctx, p, task.Sense, packingOf(solution), best, err)
	}
	side := Side(p, task.Sense, packingOf(solution), columns.cover(solution))
	side.Order = own.order()
	return method.Outcome{Side: side, Warm: &warm{p.Circuit, target, columns.rowOf, solution, own}}, nil
}
