package facts

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/packing"
)

const (
	totalRow = 0
	noRow    = 0 // for a state that the other rows imply
)

// program holds the rows of one bound over whole points: the total mass, the states and the facts.
// It minimises (quantity − its value at the usual point)/unit. The unit carries the sense, and
// brings the costs near 1, where the engine's tolerances mean what they should.
type program struct {
	*events
	sense     problem.Sense
	unit      *big.Rat
	costs     []*big.Rat // by event, or nil
	rows      []colgen.Row
	stateRows [][]int32 // by component and state; nil for a component that is not mentioned
	firstFact int
}

func newProgram(e *events, sense problem.Sense) *program {
	p := e.problem
	g := &program{events: e, sense: sense, rows: []colgen.Row{{Min: number.Int(1), Max: number.Int(1)}}, stateRows: make([][]int32, len(p.Components))}
	for _, i := range e.mentioned {
		c := &p.Components[i]
		g.stateRows[i] = make([]int32, len(c.States))
		for s := range c.States {
			if s != int(e.usual[i]) || len(c.States) > 2 && !c.Exact() {
				g.stateRows[i][s], g.rows = int32(len(g.rows)), append(g.rows, colgen.Row{Min: c.Lo[s], Max: c.Hi[s]})
			}
		}
	}
	g.firstFact = len(g.rows)
	for k, fact := range p.Facts {
		fact.P, fact.Conditional, fact.Shift = number.Sub(fact.Bound(), e.constants[k]), false, nil
		if e.negated[k] {
			fact.P, fact.Relation = number.Neg(fact.P), -fact.Relation
		}
		lo, hi := fact.Range()
		g.rows = append(g.rows, colgen.Row{Min: lo, Max: hi})
	}
	g.scaleCosts()
	return g
}

func (g *program) scaleCosts() {
	g.costs, g.unit = make([]*big.Rat, len(g.refs)), new(big.Rat)
	for j, effects := range g.effects {
		if last := effects[len(effects)-1]; last.sum == len(g.problem.Facts) {
			g.costs[j], g.unit = last.gives, number.Max(g.unit, new(big.Rat).Abs(last.gives))
		}
	}
	if g.unit.Sign() == 0 {
		g.unit = number.Int(1)
	}
	g.unit = number.Mul(g.unit, number.Int(int64(g.sense)))
	for j, cost := range g.costs {
		if cost != nil {
			g.costs[j] = new(big.Rat).Quo(cost, g.unit)
		}
	}
}

// addState adds the entry of a state to a column.
func (g *program) addState(c *colgen.Column, component, state int) {
	if row := g.stateRows[component][state]; row != noRow {
		addEntry(c, row, nil)
	}
}

// addEvents adds the entries and the costs of events that hold.
func (g *program) addEvents(c *colgen.Column, holding []int32) {
	for _, j := range holding {
		for _, e := range g.effects[j] {
			row := int32(g.firstFact + e.sum)
			switch {
			case e.sum == len(g.problem.Facts):
				c.Cost = number.Add(cmp.Or(c.Cost, new(big.Rat)), g.costs[j])
			case g.problem.Facts[e.sum].Conditional && slices.Contains(c.Rows, row):
				at := slices.Index(c.Rows, row)
				spell(c)
				c.Values[at] = number.Add(cmp.Or(c.Values[at], number.Int(1)), e.gives)
			default:
				addEntry(c, row, e.gives)
			}
		}
	}
}

// addEntry appends an entry, nil being 1. Values stays nil while all are 1, which is quicker to price.
func addEntry(c *colgen.Column, row int32, value *big.Rat) {
	if value != nil && value.IsInt() && value.Num().IsInt64() && value.Num().Int64() == 1 {
		value = nil
	}
	if value != nil || c.Values != nil {
		spell(c)
		c.Values = append(c.Values, value)
	}
	c.Rows = append(c.Rows, row)
}

func spell(c *colgen.Column) {
	if c.Values == nil {
		c.Values = make([]*big.Rat, len(c.Rows))
	}
}

// offset is the quantity at the usual point.
func (g *program) offset() *big.Rat { return g.constants[len(g.problem.Facts)] }

// floor returns the cost that a known bound stands for, or nil.
func (g *program) floor(known *claim.Side) *big.Rat {
	if known == nil {
		return nil
	}
	return new(big.Rat).Quo(number.Sub(known.Bound, g.offset()), g.unit)
}

// side returns the multipliers y of the rows as those of a certificate, and the bound that they
// prove if no point has a negative reduced cost. Those of an infeasible program leave costs out.
func (g *program) side(y []*big.Rat, infeasible bool) *claim.Side {
	unit, offset := g.unit, g.offset()
	if infeasible {
		unit, offset = number.Int(1), new(big.Rat)
	}
	dual := claim.Dual{Constant: number.Add(offset, number.Mul(unit, y[totalRow])), States: make([][]*big.Rat, len(g.stateRows))}
	for i, rows := range g.stateRows {
		dual.States[i] = make([]*big.Rat, len(rows))
		for s, row := range rows {
			if row != noRow {
				dual.States[i][s] = number.Mul(unit, y[row])
			}
		}
	}
	for k := range g.problem.Facts {
		if dual.Known = append(dual.Known, number.Mul(unit, y[g.firstFact+k])); g.negated[k] {
			dual.Known[k].Neg(dual.Known[k])
		}
		dual.Constant.Sub(dual.Constant, number.Mul(dual.Known[k], g.constants[k]))
	}
	var sum number.Sum
	nums, den := number.Scale(y[:len(g.rows)])
	for row, num := range nums {
		if end := g.rows[row].Priced(num.Sign()); end != nil {
			sum.AddProduct(num, end)
		}
	}
	return &claim.Side{Bound: number.Add(offset, number.Mul(unit, sum.Over(den))), Dual: dual}
}

// multipliers is about the inverse of side. It returns nil for nil.
func (g *program) multipliers(side *claim.Side) []float64 {
	if side == nil {
		return nil
	}
	d := &side.Dual
	w := lattice.ReducedCost(g.problem, -1, d.Constant, d.States, d.Known)
	y, total := make([]float64, len(g.rows)), number.Sub(w.Total, g.offset())
	set := func(row int, multiplier *big.Rat) { y[row] = number.Float(new(big.Rat).Quo(multiplier, g.unit)) }
	for i, states := range w.States {
		base := states[g.usual[i]]
		total.Add(total, base)
		for s, row := range g.stateRows[i] {
			set(int(row), number.Sub(states[s], base))
		}
	}
	for k, multiplier := range w.Facts {
		if total.Add(total, number.Mul(multiplier, g.constants[k])); g.negated[k] {
			multiplier.Neg(multiplier)
		}
		set(g.firstFact+k, multiplier)
	}
	set(totalRow, total)
	return y
}

// outcome is what an optimal or infeasible solution proves, but for its witness.
func (g *program) outcome(solution *colgen.Solution, task method.Task, order []int) method.Outcome {
	if solution.AtFloor {
		side := *task.Known
		return method.Outcome{Side: &side}
	}
	side := g.side(solution.Duals, solution.Infeasible)
	if side.Order = order; solution.Infeasible {
		return method.Outcome{Infeasible: &claim.Infeasibility{Dual: &side.Dual}}
	}
	return method.Outcome{Side: side}
}

// attain gives a side the witness with these points of the mentioned components, which stand for
// a feasible solution.
func (g *program) attain(side *claim.Side, solution *colgen.Solution, points []problem.Point, masses []*big.Rat) {
	found := packing.Packing{Weights: masses}
	for _, x := range points {
		cube := make(packing.Cube, len(g.mentioned))
		for k, i := range g.mentioned {
			cube[k] = packing.Literal{Component: i, State: int(x[i])}
		}
		found.Cubes = append(found.Cubes, cube)
	}
	if side.Witness = packing.Witness(g.problem, found); side.Witness != nil {
		side.Attained = number.Add(g.offset(), number.Mul(g.unit, solution.Cost()))
	}
}
