package lattice

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Moments returns Σ_x f(x)·row(x) for every row, where mass(x, z) sets z to den·f(x).
// It asks for the points in increasing order.
func (l *Lattice) Moments(ctx context.Context, den *big.Int, mass func(x int, z *big.Int)) (*Rows[*big.Rat], error) {
	w := &walk{
		Lattice: l, ctx: ctx, mass: mass, point: l.Point(0), states: NewRows[big.Int](l.problem).States,
		subtotals: make([]big.Int, len(l.Sizes)+1), settled: make([][]int, len(l.Sizes)+1),
	}
	for k, t := range l.Tables {
		depth := 0
		if len(t.axes) > 0 {
			depth = t.axes[len(t.axes)-1] + 1
		}
		w.settled[depth], w.classes = append(w.settled[depth], k), append(w.classes, make([]big.Int, len(t.Nums)))
	}
	total := w.visit(0, 0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	moments := NewRows[*big.Rat](l.problem)
	moments.Total = number.Frac(total, den)
	for axis, states := range w.states {
		for state := range states {
			moments.States[axis][state] = number.Frac(&states[state], den)
		}
	}
	for k, t := range l.Tables {
		var sum, term big.Int
		for class, num := range t.Nums {
			sum.Add(&sum, term.Mul(num, &w.classes[k][class]))
		}
		*moments.OfTable(k) = number.Frac(&sum, term.Mul(den, t.Den))
	}
	return moments, nil
}

// walk goes through the points as the leaves of a tree, one level for each component. All the
// mass under a branch is credited at once to the rows whose value that branch settles.
type walk struct {
	*Lattice
	ctx       context.Context
	mass      func(x int, z *big.Int)
	point     problem.Point
	subtotals []big.Int   // by depth
	settled   [][]int     // by depth, the tables that depend on no later component
	states    [][]big.Int // mass by component and state
	classes   [][]big.Int // mass by table and class
}

// visit returns the mass of the points from first on that agree with w.point up to a depth.
func (w *walk) visit(depth, first int) *big.Int {
	const quickBranch = 1 << 10
	sum := &w.subtotals[depth]
	if depth == len(w.Sizes) {
		w.mass(first, sum)
	} else if sum.SetInt64(0); w.Strides[depth] < quickBranch || w.ctx.Err() == nil {
		for state := range w.states[depth] {
			w.point[depth] = uint16(state)
			part := w.visit(depth+1, first+state*w.Strides[depth])
			sum.Add(sum, part)
			w.states[depth][state].Add(&w.states[depth][state], part)
		}
	}
	for _, k := range w.settled[depth] {
		t, cell := w.Tables[k], first
		if !t.Wide {
			cell = t.Index(w.point)
		}
		if class := t.Classes[cell]; t.Nums[class].Sign() != 0 {
			w.classes[k][class].Add(&w.classes[k][class], sum)
		}
	}
	return sum
}
