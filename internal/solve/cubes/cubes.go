// Package cubes bounds a quantity under a few facts, or a value of several terms, on lattices of
// any size.
//
// It extends the program of package packing. Each column is a cube that settles the events of the
// quantity and of the facts, and leaves the other components free:
//
//	minimise Σ c(C)·w_C  subject to  Σ w_C = 1,  Σ a_k(C)·w_C ⋈ b_k,
//	                                 Σ_{C needs i = s} w_C ≤ P(i = s),  w ≥ 0.
//
// A cube need not even settle every event. Where an outcome is the unwelcome one in every row,
// the column is charged with it and needs no literal for it, since any completion can only do
// better. Short columns and inequalities keep the program from being as degenerate as that over
// whole points, and its dual is a dual of that program as it stands.
package cubes

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// Applies reports whether p has neither point bounds nor a dependent group. The method then
// gives its bounds, and is quick if the facts and terms are few.
func Applies(p *problem.Problem) bool { return len(p.Rules) == 0 && p.Dependent() == nil }

// New returns the method for a problem to which it applies.
func New(p *problem.Problem) method.Method {
	events := listEvents(p)
	worth, _ := varorder.Worth(p.Circuit, events.refs, p.Limits.Nodes) // 0 with an error
	return &solver{problem: p, events: events, wholeNodes: min(worth, p.Limits.Nodes/wholeShare)}
}

type solver struct {
	problem    *problem.Problem
	events     *events
	wholeNodes int // the most that the diagrams of the whole events may take
}

func (s *solver) Name() string { return "cubes with facts over decision diagrams" }

// Bound implements method.Method.
func (s *solver) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	task.Progress("generating cubes for the " + task.Sense.String())
	program := newProgram(s.problem, s.events, task.Sense)
	diagrams, err := newDiagrams(task.Search, s.problem, s.events.refs, s.wholeNodes)
	pricer := newPricer(program, diagrams)
	var solution *colgen.Solution
	if err == nil {
		master := colgen.Master{Rows: program.rows, Columns: program.frame.Raises(), Pricer: pricer, Engine: task.Engine}
		if task.Known != nil {
			master.Floor = new(big.Rat).Quo(task.Known.Bound, program.unit)
		}
		solution, err = colgen.Solve(task.Search, master)
	}
	switch {
	case err != nil && ctx.Err() != nil:
		return method.Outcome{}, err
	case err != nil:
		side := pricer.enclose(ctx, task, solution)
		if side.Exact() {
			err = nil
		}
		return method.Outcome{Side: side}, err
	case solution.Infeasible:
		dual, _ := program.dual(solution.Duals, true)
		return method.Outcome{Infeasible: &claim.Infeasibility{Dual: &dual}}, nil
	}
	side := &claim.Side{Order: diagrams.order}
	side.Dual, side.Bound = program.dual(solution.Duals, false)
	if solution.AtFloor {
		*side = *task.Known
	}
	program.attain(side, solution)
	return method.Outcome{Side: side}, nil
}
