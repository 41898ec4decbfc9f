package points

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/linprog/rational"
)

// formulation is the program for one bound, as a minimisation. Row 0 is the total mass, then come
// the states and last the facts. Facts and costs are scaled so that their largest value is near 1.
type formulation struct {
	*floats
	problem   *problem.Problem
	sense     problem.Sense
	rows      []rational.Range
	stateRows [][]int32 // by component and state; 0 where the other rows imply it
	firstFact int
	scales    []*big.Rat           // by table; that of the quantity includes the sense
	entries   []map[int32]*big.Rat // by table and class, as far as they were needed
	weights   *lattice.Rows[float64]
}

func newFormulation(p *problem.Problem, l *lattice.Lattice, sense problem.Sense) *formulation {
	f := &formulation{
		floats: newFloats(l), problem: p, sense: sense, rows: []rational.Range{{Min: number.Int(1), Max: number.Int(1)}},
		stateRows: lattice.NewRows[int32](p).States, weights: lattice.NewRows[float64](p),
	}
	for i, c := range p.Joint() {
		for s := range c.States {
			if s > 0 || len(c.States) > 2 && !c.Exact() {
				f.stateRows[i][s] = int32(len(f.rows))
				f.rows = append(f.rows, rational.Range{Min: c.Lo[s], Max: c.Hi[s]})
			}
		}
	}
	for _, exponent := range f.Scales {
		scale := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent))))
		if exponent < 0 {
			scale.Inv(scale)
		}
		f.scales, f.entries = append(f.scales, scale), append(f.entries, map[int32]*big.Rat{})
	}
	f.costScale().Mul(f.costScale(), number.Int(int64(sense)))
	f.firstFact = len(f.rows)
	for k, fact := range p.Facts {
		fact.P, fact.Conditional, fact.Shift = number.Mul(fact.Bound(), f.scales[k]), false, nil
		lo, hi := fact.Range()
		f.rows = append(f.rows, rational.Range{Min: lo, Max: hi})
	}
	return f
}

func (f *formulation) costScale() *big.Rat { return f.scales[len(f.scales)-1] }

// entry returns the scaled value of table k in a class.
func (f *formulation) entry(k int, class int32) *big.Rat {
	value, ok := f.entries[k][class]
	if !ok {
		value = number.Frac(f.Tables[k].Nums[class], f.Tables[k].Den)
		f.entries[k][class] = value.Mul(value, f.scales[k])
	}
	return value
}

// eachEntry calls add for each entry of a point's column. The table is −1 for an entry of 1.
func (f *formulation) eachEntry(x problem.Point, add func(row int32, table int, class int32)) {
	add(0, -1, 0)
	for i, s := range x {
		if row := f.stateRows[i][s]; row != 0 {
			add(row, -1, 0)
		}
	}
	for k := range f.problem.Facts {
		t := f.Tables[k]
		if class := t.Class(x); f.Scales[k] == 0 && t.Nums[class].Cmp(t.Den) == 0 {
			add(int32(f.firstFact+k), -1, 0)
		} else if t.Nums[class].Sign() != 0 {
			add(int32(f.firstFact+k), k, class)
		}
	}
}

func (f *formulation) column(index int) rational.Column {
	x, quantity := f.Point(index), len(f.problem.Facts)
	c := rational.Column{Rows: make([]int32, 0, 1+len(x)), Cost: f.entry(quantity, f.Tables[quantity].Class(x))}
	f.eachEntry(x, func(row int32, table int, class int32) {
		if c.Rows = append(c.Rows, row); table >= 0 {
			c.Values = append(c.Values, make([]*big.Rat, len(c.Rows)-len(c.Values))...)
			c.Values[len(c.Rows)-1] = f.entry(table, class)
		}
	})
	if c.Values != nil {
		c.Values = append(c.Values, make([]*big.Rat, len(c.Rows)-len(c.Values))...)
	}
	return c
}

// eachRow pairs the rows of the program with their places among those of the lattice.
func eachRow[T any](f *formulation, rows *lattice.Rows[T], visit func(row int, place *T)) {
	visit(0, &rows.Total)
	for i, states := range f.stateRows {
		for s, row := range states {
			if row != 0 {
				visit(int(row), &rows.States[i][s])
			}
		}
	}
	for k := range rows.Facts {
		visit(f.firstFact+k, &rows.Facts[k])
	}
}

// scale returns what a row was multiplied by.
func (f *formulation) scale(row int) *big.Rat {
	if row < f.firstFact {
		return number.Int(1)
	}
	return f.scales[row-f.firstFact]
}

// sums sets out to costWeight·cost + rowWeight·y·column at every point.
func (f *formulation) sums(costWeight, rowWeight float64, y, out []float64) {
	eachRow(f, f.weights, func(row int, w *float64) { *w = rowWeight * y[row] })
	f.weights.Quantity = costWeight * float64(f.sense)
	f.Sums(f.weights, out)
}

// signs returns lattice.Signs of the reduced costs.
func (f *formulation) signs(ctx context.Context, y rational.Prices) ([]int32, error) {
	weights := lattice.NewRows[*big.Rat](f.problem)
	eachRow(f, weights, func(row int, w **big.Rat) {
		*w = number.Mul(new(big.Rat).SetInt(y.Rows[row]), number.Neg(f.scale(row)))
	})
	if !y.Feasibility {
		weights.Quantity = number.Mul(new(big.Rat).SetInt(y.Den), f.costScale())
	}
	return f.Signs(ctx, weights)
}

// dual undoes the scaling of the rows and of the cost.
func (f *formulation) dual(y []*big.Rat, costScale *big.Rat) claim.Dual {
	rows := lattice.NewRows[*big.Rat](f.problem)
	eachRow(f, rows, func(row int, multiplier **big.Rat) {
		*multiplier = number.Mul(y[row], f.scale(row))
		(*multiplier).Quo(*multiplier, costScale)
	})
	return claim.Dual{Constant: rows.Total, States: rows.States, Known: rows.Facts}
}

// side returns what y proves, where least is the least that Σ r(x)·f(x) can be.
func (f *formulation) side(y []*big.Rat, least *big.Rat) *claim.Side {
	bound := new(big.Rat).Set(least)
	for i, row := range f.rows {
		if y[i].Sign() > 0 {
			bound.Add(bound, number.Mul(y[i], row.Min))
		} else if y[i].Sign() < 0 {
			bound.Add(bound, number.Mul(y[i], row.Max))
		}
	}
	return &claim.Side{Bound: bound.Quo(bound, f.costScale()), Dual: f.dual(y, f.costScale())}
}

// admissible rounds guessed multipliers, and drops those of a sign that their row forbids.
func (f *formulation) admissible(guess []float64) []*big.Rat {
	y := make([]*big.Rat, len(guess))
	for i, row := range f.rows {
		y[i] = new(big.Rat).SetFloat64(float64(float32(guess[i])))
		if y[i] == nil || y[i].Sign() > 0 && row.Min == nil || y[i].Sign() < 0 && row.Max == nil {
			y[i] = new(big.Rat)
		}
	}
	return y
}
