package facts

import (
	"context"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
)

// search solves the program over whole points by column generation.
type search struct{ events *events }

func (*search) Name() string { return "simplex over points that a local search finds" }

// Bound implements method.Method.
func (s *search) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	task.Progress("searching for points for the " + task.Sense.String())
	g, effort := newProgram(s.events, task.Sense), task.Effort(s.events.problem)
	p := newPricer(g, effort)
	p.centre = g.multipliers(task.Known)
	master := colgen.Master{Rows: g.rows, Start: p.first(task.Search), Floor: g.floor(task.Known), Pricer: p, Engine: task.Engine, Effort: effort, Magnify: true}
	solution, err := colgen.Solve(task.Search, master)
	outcome := method.Outcome{Side: method.Crude(g.problem, task.Sense)}
	if err == nil {
		outcome = g.outcome(solution, task, nil)
	} else {
		task.Progress("finishing a witness for the " + task.Sense.String())
		solution = solution.Feasible(ctx)
	}
	p.witness(outcome.Side, solution)
	return outcome, err
}

// witness gives a side the points of a solution, if that is feasible.
func (p *pricer) witness(side *claim.Side, solution *colgen.Solution) {
	if solution == nil || solution.Infeasible {
		return
	}
	var points []problem.Point
	for _, c := range solution.Columns {
		points = append(points, p.point(slotsOf(c)))
	}
	p.attain(side, solution, points, solution.Weights)
}
