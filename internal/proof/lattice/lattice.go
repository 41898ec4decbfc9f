// Package lattice visits every point of a joint distribution, fast. It has two operations, each
// the transpose of the other: Signs weighs the rows of the program and looks at every point, and
// Moments weighs the points and totals every row.
package lattice

import (
	"context"
	"math"
	"math/big"
	"strconv"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Lattice holds a problem's quantity and facts as tables. It never changes.
// Points are numbered with the first component's state as the most significant digit.
type Lattice struct {
	grid
	problem   *problem.Problem
	Tables    []*Table // the facts, then the quantity
	Monomials []int    // the points that name a monomial of some row, in increasing order
}

// Rows holds one number for each function on the lattice that the program knows:
// the constant 1, the indicator of each state, each fact's a_k(x), and the quantity c(x).
type Rows[T any] struct {
	Total    T
	States   [][]T
	Facts    []T
	Quantity T
}

// NewRows returns zero values in the shape of a problem.
func NewRows[T any](p *problem.Problem) *Rows[T] {
	rows := &Rows[T]{Facts: make([]T, len(p.Facts))}
	for _, c := range p.Joint() {
		rows.States = append(rows.States, make([]T, len(c.States)))
	}
	return rows
}

// ReducedCost returns the weights under which the rows add up to
//
//	sign·(c(x) − constant − Σ_i states[i][x_i] − Σ_k known[k]·a_k(x)).
//
// Multipliers that are nil or absent are 0, and no weight is nil.
func ReducedCost(p *problem.Problem, sign int, constant *big.Rat, states [][]*big.Rat, known []*big.Rat) *Rows[*big.Rat] {
	w := NewRows[*big.Rat](p)
	w.Quantity = number.Int(int64(sign))
	turn := func(weights, multipliers []*big.Rat) []*big.Rat {
		for k := range weights {
			if weights[k] = new(big.Rat); k < len(multipliers) && multipliers[k] != nil {
				weights[k].Mul(multipliers[k], number.Neg(w.Quantity))
			}
		}
		return weights
	}
	w.Total = turn(make([]*big.Rat, 1), []*big.Rat{constant})[0]
	for i := range w.States {
		if i < len(states) {
			turn(w.States[i], states[i])
		} else {
			turn(w.States[i], nil)
		}
	}
	turn(w.Facts, known)
	return w
}

// OfTable returns the place of the number that belongs to Lattice.Tables[k].
func (r *Rows[T]) OfTable(k int) *T {
	if k < len(r.Facts) {
		return &r.Facts[k]
	}
	return &r.Quantity
}

// boxedShare: with point bounds each point is a variable of its own, which takes about four times
// the memory that pricing it does.
const boxedShare = 4

// Fits returns a limit error if the problem has too many points to visit.
func Fits(p *problem.Problem) error {
	limit, reason := min(p.Limits.Points, math.MaxInt32), ""
	switch {
	case len(p.Rules) > 0:
		limit, reason = limit/boxedShare, " with point bounds"
	case p.Dependent() != nil:
		reason = " for a dependent group"
	}
	if p.Points() <= limit {
		return nil
	}
	count := strconv.Itoa(p.Points())
	if p.Points() == math.MaxInt {
		count = "over 10^18"
	}
	return diag.Limitf("the lattice of %d components has %s points, and the limit%s is %d; merge components, or raise --max-points",
		len(p.Joint()), count, reason, limit)
}

// New tabulates a problem.
func New(ctx context.Context, p *problem.Problem) (*Lattice, error) {
	if err := Fits(p); err != nil {
		return nil, err
	}
	l := &Lattice{problem: p}
	for _, c := range p.Joint() {
		l.Sizes = append(l.Sizes, len(c.States))
	}
	l.grid = newGrid(l.Sizes, nil)
	// A wide table takes half the memory that pricing does, and a few are no burden.
	room := 8 * float64(p.Limits.Points)
	for _, terms := range p.Sums() {
		table, err := l.tabulate(ctx, terms)
		if err != nil {
			return nil, err
		}
		if room -= float64(table.Len); room < 0 {
			return nil, diag.Limitf("too many facts range over most of the %d points; raise --max-points", l.Len)
		}
		l.Tables = append(l.Tables, table)
	}
	l.indexMonomials()
	return l, nil
}
