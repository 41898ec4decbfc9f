package cubes

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/packing"
)

const totalRow = 0

// program is the linear program of one bound. Its rows are those of the frame, then the facts.
type program struct {
	problem *problem.Problem
	events  *events
	// The program minimises cost = quantity/unit. The unit carries the sense, and brings the
	// weights near 1, where the engine's tolerances mean what they should.
	cost form
	unit *big.Rat
	// welcome holds the outcomes that lower the cost or help to meet some fact.
	welcome map[logic.Ref]bool

	frame     packing.Frame
	rows      []colgen.Row
	firstFact int
}

func newProgram(p *problem.Problem, e *events, sense problem.Sense) *program {
	g := &program{problem: p, events: e, welcome: map[logic.Ref]bool{}}
	g.unit = number.Mul(e.quantity.largestWeight(), number.Int(int64(sense)))
	g.cost = e.quantity.over(g.unit)

	outcomes := e.moving(g.cost, problem.AtMost)
	factRows := make([]colgen.Row, len(p.Facts))
	for k := range p.Facts {
		fact := &p.Facts[k]
		if fact.Relation != problem.AtMost {
			factRows[k].Min, outcomes = fact.Bound(), append(outcomes, e.moving(e.facts[k], problem.AtLeast)...)
		}
		if fact.Relation != problem.AtLeast {
			factRows[k].Max, outcomes = fact.Bound(), append(outcomes, e.moving(e.facts[k], problem.AtMost)...)
		}
	}
	for _, outcome := range outcomes {
		g.welcome[outcome] = true
	}

	g.frame = packing.NewFrame(p, p.Circuit.Helps(outcomes...))
	g.rows = g.frame.Rows()
	g.rows[totalRow].Min = g.rows[totalRow].Max
	g.firstFact, g.rows = len(g.rows), append(g.rows, factRows...)
	return g
}

// column returns the column of a cube that is charged with these outcomes of the events.
// A cube forces just the welcome ones among them, so it determines them all, and its key will do.
func (g *program) column(cube packing.Cube, holds []bool) (c colgen.Column, possible bool) {
	c, possible = g.frame.Column(cube)
	c.Values, c.Cost = make([]*big.Rat, len(c.Rows)), g.cost.at(holds)
	for k, f := range g.events.facts {
		if value := f.at(holds); value.Sign() != 0 {
			c.Rows, c.Values = append(c.Rows, int32(g.firstFact+k)), append(c.Values, value)
		}
	}
	return c, possible
}

// reducedCost writes the reduced cost of a point x as
//
//	Σ_j charges[j]·1[event j](x) + Σ_i (price of x_i) − budget.
type reducedCost struct {
	charges []*big.Rat
	budget  *big.Rat
	// prohibitive is a price that keeps the reduced cost of any point from being negative.
	prohibitive *big.Rat
}

// reduce takes the multipliers of the total and of the facts from y.
func (g *program) reduce(y func(row int) *big.Rat, feasibility bool) reducedCost {
	r := reducedCost{charges: make([]*big.Rat, len(g.events.refs)), budget: new(big.Rat).Set(y(totalRow))}
	for j := range r.charges {
		r.charges[j] = new(big.Rat)
	}
	add := func(f form, factor *big.Rat) {
		r.budget.Sub(r.budget, number.Mul(factor, f.constant))
		for _, w := range f.weights {
			r.charges[w.event].Add(r.charges[w.event], number.Mul(factor, w.value))
		}
	}
	if !feasibility {
		add(g.cost, number.Int(1))
	}
	for k, f := range g.events.facts {
		add(f, number.Neg(y(g.firstFact+k)))
	}
	r.prohibitive = new(big.Rat).Abs(r.budget)
	for _, charge := range r.charges {
		if charge.Sign() < 0 {
			r.prohibitive.Sub(r.prohibitive, charge)
		}
	}
	return r
}

// exactly returns the reduced cost under exact multipliers, and the prices of states in it.
func (g *program) exactly(y []*big.Rat, feasibility bool) (reducedCost, [][]*big.Rat) {
	r, zero := g.reduce(func(row int) *big.Rat { return y[row] }, feasibility), new(big.Rat)
	return r, packing.StatePrices(g.frame, func(row int32) *big.Rat { return number.Max(number.Neg(y[row]), zero) }, r.prohibitive)
}
