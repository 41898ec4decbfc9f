package groups

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/internal/solve/linprog/rational"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// explicit is a polytope with a column for each point, as a rational.Program. Its costs change from
// one solve to the next, and its basis carries over.
type explicit struct {
	polytope *layers.Polytope
	points   []problem.Point
	rows     []rational.Range
	columns  []rational.Column
	room     []*big.Rat // by point; nil where the total excess is no more
	float    *simplex.Program
	basis    *simplex.Basis
}

func newExplicit(p *layers.Polytope) *explicit {
	e := &explicit{polytope: p}
	for _, x := range p.EachPoint {
		e.points = append(e.points, slices.Clone(x))
	}
	e.columns, e.room = make([]rational.Column, len(e.points)), make([]*big.Rat, len(e.points))
	for r := range p.Rows {
		e.addRow(r)
	}
	matrix, size := new(simplex.Sparse), len(e.rows)+len(e.points)
	e.float = &simplex.Program{Rows: len(e.rows), Matrix: matrix, Cost: make([]float64, size), Lower: make([]float64, size), Upper: make([]float64, size)}
	for r, row := range e.rows {
		e.float.Lower[r], e.float.Upper[r] = row.Floats()
	}
	for x, c := range e.columns {
		if p.Room != nil && p.Room[x].Cmp(p.Rows[0].Min) < 0 {
			e.room[x] = number.Frac(p.Room[x], p.Den)
		}
		matrix.Set(x, c.Rows, c.Floats())
		_, e.float.Upper[len(e.rows)+x] = e.Bounds(x).Floats()
	}
	e.basis = simplex.LogicalBasis(len(e.rows), len(e.points))
	return e
}

// addRow scales a row of the polytope so that its largest entry is 1.
func (e *explicit) addRow(r int) {
	p, largest := e.polytope, big.NewInt(1)
	for _, x := range e.points {
		if a := p.Entry(r, x); a.CmpAbs(largest) > 0 {
			largest.Abs(a)
		}
	}
	for j, x := range e.points {
		c := &e.columns[j]
		if a := p.Entry(r, x); a.Cmp(largest) == 0 {
			c.Rows, c.Values = append(c.Rows, int32(r)), append(c.Values, nil)
		} else if a.Sign() != 0 {
			c.Rows, c.Values = append(c.Rows, int32(r)), append(c.Values, number.Frac(a, largest))
		}
	}
	end := func(z *big.Int) *big.Rat {
		if z == nil {
			return nil
		}
		return number.Frac(z, new(big.Int).Mul(largest, p.Den))
	}
	e.rows = append(e.rows, rational.Range{Min: end(p.Rows[r].Min), Max: end(p.Rows[r].Max)})
}

// setCosts moves and scales the costs to lie from 0 to 1, which changes no optimum.
func (e *explicit) setCosts(cost func(problem.Point) *big.Int) {
	costs := make([]*big.Int, len(e.points))
	for j, x := range e.points {
		costs[j] = cost(x)
	}
	least := slices.MinFunc(costs, (*big.Int).Cmp)
	scale := new(big.Int).Lsh(big.NewInt(1), uint(new(big.Int).Sub(slices.MaxFunc(costs, (*big.Int).Cmp), least).BitLen()))
	made := map[*big.Int]*big.Rat{}
	for j, z := range costs {
		if made[z] == nil {
			made[z] = number.Frac(new(big.Int).Sub(z, least), scale)
		}
		e.columns[j].Cost = made[z]
		e.float.Cost[len(e.rows)+j] = number.Float(made[z])
	}
}

func (e *explicit) solve(ctx context.Context, cost func(problem.Point) *big.Int, engine simplex.Engine) (*vertex, error) {
	e.setCosts(cost)
	solution, err := rational.Solve(ctx, e, e.basis, engine)
	if err != nil {
		return nil, err
	}
	if solution.Infeasible {
		return nil, errors.New("a part of a group has no distribution, which is a bug in relbound")
	}
	var listed claim.Basis
	var excess []problem.Mass
	for r := range e.rows {
		if e.basis.Status[r] == simplex.Basic {
			listed.Loose = append(listed.Loose, r)
		}
	}
	for j, status := range e.basis.Status[len(e.rows):] {
		mass := solution.Values[j]
		switch status {
		case simplex.Basic:
			listed.Points = append(listed.Points, e.points[j])
		case simplex.AtUpper:
			mass = e.room[j]
		}
		if mass != nil && mass.Sign() > 0 {
			excess = append(excess, problem.Mass{At: e.points[j], P: mass})
		}
	}
	return &vertex{
		Basis: e.polytope.NewBasis(listed), loose: listed.Loose, shares: map[*layers.Fan]layers.Shares{},
		excess: func() []problem.Mass { return excess },
	}, nil
}

func (e *explicit) Rows() []rational.Range       { return e.rows }
func (e *explicit) Column(j int) rational.Column { return e.columns[j] }
func (e *explicit) Float() *simplex.Program      { return e.float }

func (e *explicit) Bounds(j int) rational.Range {
	return rational.Range{Min: new(big.Rat), Max: e.room[j]}
}

func (e *explicit) Extend(context.Context, rational.Prices) (bool, error) { return false, nil }

func (e *explicit) Activity(_ context.Context, status []simplex.Status) ([]*big.Rat, error) {
	activity := make([]*big.Rat, len(e.rows))
	for r := range activity {
		activity[r] = new(big.Rat)
	}
	for j, c := range e.columns {
		for k := 0; status[j] == simplex.AtUpper && k < len(c.Rows); k++ {
			activity[c.Rows[k]].Add(activity[c.Rows[k]], number.Mul(e.room[j], cmp.Or(c.Values[k], number.Int(1))))
		}
	}
	return activity, nil
}

func (e *explicit) Signs(ctx context.Context, y rational.Prices) ([]int8, error) {
	signs := make([]int8, len(e.columns))
	for j, c := range e.columns {
		reduced, _ := y.Reduced(c)
		signs[j] = int8(reduced.Sign())
	}
	return signs, ctx.Err()
}

func (e *explicit) Widths(shift int, out []float64) {
	for j, room := range e.room {
		if out[j] = rational.Far; room != nil {
			out[j] = min(number.Ratio(room.Num(), room.Denom(), shift), rational.Far)
		}
	}
}
