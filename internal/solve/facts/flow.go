package facts

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
)

// flow sends a unit of mass through the joint diagram. Each arc is a variable, with entries for
// the state that it sets and the events that it decides, and each inner node has a row that keeps
// what leaves it equal to what enters. Along a path the multipliers of those rows cancel, so the
// others are a dual of the program over points; and the paths of a flow are a witness.
type flow struct {
	events *events
	joint  *joint
}

func (*flow) Name() string { return "a flow through the joint decision diagram" }

// Bound implements method.Method.
func (f *flow) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	task.Progress("solving a flow for the " + task.Sense.String())
	g := newProgram(f.events, task.Sense)
	solution, err := colgen.Solve(task.Search, f.master(g, task))
	outcome := method.Outcome{Side: method.Crude(g.problem, task.Sense)}
	if err == nil {
		outcome = g.outcome(solution, task, f.joint.order)
	} else {
		solution = solution.Feasible(ctx)
	}
	if solution != nil && !solution.Infeasible {
		points, masses := f.paths(solution)
		g.attain(outcome.Side, solution, points, masses)
	}
	return outcome, err
}

// master starts from the basis in which each node sends all to the usual state.
func (f *flow) master(g *program, task method.Task) colgen.Master {
	zero, minusOne := new(big.Rat), number.Int(-1)
	rows := append(slices.Clone(g.rows), slices.Repeat([]colgen.Row{{Min: zero, Max: zero}}, f.joint.nodes-2)...)
	rowOf := func(node int) int32 {
		if node == 0 {
			return totalRow
		}
		return int32(len(g.rows) + node - 1)
	}
	m := colgen.Master{Rows: rows, Start: make([]colgen.Column, len(rows)), Engine: task.Engine, Magnify: true}
	for k, a := range f.joint.arcs {
		c := colgen.Column{Key: strconv.Itoa(k), Rows: []int32{rowOf(a.from)}}
		if a.to < f.joint.nodes-1 {
			addEntry(&c, rowOf(a.to), minusOne)
		}
		g.addState(&c, a.Component, a.State)
		g.addEvents(&c, a.holding)
		if m.Columns = append(m.Columns, c); a.State == int(g.usual[a.Component]) {
			m.Start[rowOf(a.from)] = c
		}
	}
	return m
}

// paths splits a flow into the points of its paths, and their masses. Each path uses up an arc.
func (f *flow) paths(solution *colgen.Solution) (points []problem.Point, masses []*big.Rat) {
	type stream struct {
		*arc
		left *big.Int
	}
	amounts, den := number.Scale(solution.Weights)
	leaving := make([][]stream, f.joint.nodes)
	for k, c := range solution.Columns {
		index, _ := strconv.Atoi(c.Key)
		a := &f.joint.arcs[index]
		leaving[a.from] = append(leaving[a.from], stream{a, amounts[k]})
	}
	for len(leaving[0]) > 0 {
		var path []stream
		for node := 0; len(leaving[node]) > 0; node = leaving[node][0].to {
			path = append(path, leaving[node][0])
		}
		x := slices.Clone(f.events.usual)
		mass := new(big.Int).Set(slices.MinFunc(path, func(a, b stream) int { return a.left.Cmp(b.left) }).left)
		for _, s := range path {
			if x[s.Component] = uint16(s.State); s.left.Sub(s.left, mass).Sign() == 0 {
				leaving[s.from] = leaving[s.from][1:]
			}
		}
		points, masses = append(points, x), append(masses, number.Frac(mass, den))
	}
	return points, masses
}
