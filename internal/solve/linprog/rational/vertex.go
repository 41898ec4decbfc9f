package rational

import (
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// vertex is a basis, factorised.
type vertex struct {
	*finisher
	basics  []int
	columns []Column
	system  *system
}

// factorise takes the basis as an engine left it, and mends whatever makes it no basis.
func (f *finisher) factorise() *vertex {
	for {
		v := f.newVertex()
		var dependent, spare []int
		if v.system, dependent, spare = newSystem(firstPrime, v.columns); v.system != nil {
			f.leaveInfinity()
			return v
		}
		for _, position := range dependent {
			f.basis.Status[v.basics[position]] = simplex.AtLower
		}
		for _, row := range spare {
			f.basis.Status[row] = simplex.Basic
		}
	}
}

// factoriseRegular takes a basis that is known to be regular, which only the prime can hide.
func (f *finisher) factoriseRegular() *vertex {
	v := f.newVertex()
	for p := firstPrime; ; p = p.next() {
		if v.system, _, _ = newSystem(p, v.columns); v.system != nil {
			return v
		}
	}
}

func (f *finisher) newVertex() *vertex {
	v := &vertex{finisher: f, basics: f.basis.Basics(len(f.rows))}
	for _, variable := range v.basics {
		v.columns = append(v.columns, f.column(variable))
	}
	return v
}

// leaveInfinity moves variables off bounds that they do not have.
func (f *finisher) leaveInfinity() {
	float := f.Float()
	for v, status := range f.basis.Status {
		if status == simplex.AtUpper && math.IsInf(float.Upper[v], 1) || status == simplex.AtLower && math.IsInf(float.Lower[v], -1) {
			f.basis.Status[v] = -status
		}
	}
}

// values returns the basic variables, by position.
func (v *vertex) values() ([]*big.Rat, error) {
	b, err := v.Activity(v.ctx, v.basis.Status[len(v.rows):])
	if err != nil {
		return nil, err
	}
	for i, row := range v.rows {
		if b[i] = number.Neg(b[i]); v.basis.Status[i] != simplex.Basic {
			b[i].Add(b[i], row.at(v.basis.Status[i]))
		}
	}
	x, err := v.system.solve(v.ctx, b)
	return x.Rats(), err
}

// prices returns the duals for the true costs or, given a blame, for that as the only cost.
func (v *vertex) prices(blame map[int]int) (Prices, error) {
	costs := make([]*big.Rat, len(v.basics))
	for position, variable := range v.basics {
		if costs[position] = v.columns[position].Cost; blame != nil {
			costs[position] = number.Int(int64(blame[variable]))
		}
	}
	y, err := v.system.solveTransposed(v.ctx, costs)
	return Prices{Rows: y.Nums, Den: y.Den, Feasibility: blame != nil}, err
}

// excess returns how far a value is above a range (positive) or below it (negative), else nil.
func excess(value *big.Rat, r Range) *big.Rat {
	switch {
	case r.Max != nil && value.Cmp(r.Max) > 0:
		return number.Sub(value, r.Max)
	case r.Min != nil && value.Cmp(r.Min) < 0:
		return number.Sub(value, r.Min)
	}
	return nil
}

func (v *vertex) solution(y Prices, values []*big.Rat) func() *Solution {
	return func() *Solution {
		s := &Solution{Infeasible: y.Feasibility, Duals: y.Rats(), Values: map[int]*big.Rat{}}
		for position, value := range values {
			if j := v.basics[position] - len(v.rows); j >= 0 {
				s.Values[j] = value
			}
		}
		return s
	}
}
