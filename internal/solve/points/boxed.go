package points

import (
	"context"
	"math/big"
	"runtime"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/linprog/rational"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
)

// boxed is the program with a bounded variable for every point, as an exact.Program.
type boxed struct {
	*formulation
	box   *lattice.Cursor
	float *simplex.Program
	// The results of the latest Signs and Activity. At the end they are those of the optimum.
	lastSigns   []int32
	lastMoments *lattice.Rows[*big.Rat]
}

func solveBoxed(ctx context.Context, f *formulation, task method.Task) (method.Outcome, error) {
	box, err := f.Box(task.Search)
	if err != nil {
		return method.Outcome{}, err
	}
	b := &boxed{formulation: f, box: box.Cursor(), float: floatProgram(f, box)}
	for x := range f.Len {
		if b.compareBounds(x) > 0 {
			return method.Outcome{Infeasible: &claim.Infeasibility{Point: f.Point(x)}}, nil
		}
	}
	basis := simplex.LogicalBasis(len(f.rows), f.Len)
	solution, err := rational.Solve(task.Search, b, basis, task.Engine)
	if err != nil {
		return method.Outcome{Side: b.enclosure(ctx, basis)}, err
	}
	if solution.Infeasible {
		return f.infeasible(solution.Duals), nil
	}
	side, err := b.optimum(ctx, solution, basis.Status[len(f.rows):])
	return method.Outcome{Side: side}, err
}

// compareBounds returns the sign of lo(x) − hi(x). Floats settle all but the close cases, and
// those too small for them.
func (b *boxed) compareBounds(x int) int {
	if v := len(b.rows) + x; b.float.Lower[v] < 0.999*b.float.Upper[v]-1e-290 {
		return -1
	}
	lo, hi := b.box.At(x)
	return lo.Cmp(hi)
}

// optimum lists the points that are not where the dual puts them: the basic ones, and those at
// their upper bound with a reduced cost of 0.
func (b *boxed) optimum(ctx context.Context, solution *rational.Solution, status []simplex.Status) (*claim.Side, error) {
	value, quantity := b.lastMoments.Quantity, b.Tables[len(b.problem.Facts)]
	for x, mass := range solution.Values {
		value.Add(value, number.Mul(mass, number.Frac(quantity.Nums[quantity.Class(b.Point(x))], quantity.Den)))
	}
	var listed []int
	for x, at := range status {
		if at == simplex.Basic || at == simplex.AtUpper && b.lastSigns[x] == 0 && b.compareBounds(x) != 0 {
			listed = append(listed, x)
		}
	}
	side := &claim.Side{Bound: value, Attained: value, Dual: b.dual(solution.Duals, b.costScale()), Witness: make([]problem.Mass, len(listed))}
	// Ties can be half of the lattice, and each needs a gcd.
	var group sync.WaitGroup
	for part, parts := 0, runtime.GOMAXPROCS(0); part < parts; part++ {
		group.Go(func() {
			box := b.box.Cursor()
			for k := part * len(listed) / parts; k < (part+1)*len(listed)/parts && ctx.Err() == nil; k++ {
				x := listed[k]
				if side.Witness[k] = (problem.Mass{At: b.Point(x), P: solution.Values[x]}); status[x] != simplex.Basic {
					_, hi := box.At(x)
					side.Witness[k].P = number.Frac(hi, box.Den)
				}
			}
		})
	}
	if group.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return side, nil
}

// enclosure proposes the bound that the duals of an unfinished basis prove, or nil.
func (b *boxed) enclosure(ctx context.Context, basis *simplex.Basis) *claim.Side {
	_, _, guess := simplex.Values(b.float, basis)
	y := b.admissible(guess)
	nums, den := number.Scale(y)
	signs, err := b.Signs(ctx, rational.Prices{Rows: nums, Den: den})
	if err != nil {
		return nil
	}
	favoured := make([]simplex.Status, len(signs))
	for x, sign := range signs {
		favoured[x] = simplex.Status(sign)
	}
	activity, err := b.Activity(ctx, favoured)
	if err != nil {
		return nil
	}
	least := number.Mul(b.lastMoments.Quantity, b.costScale())
	for i := range y {
		least.Sub(least, number.Mul(y[i], activity[i]))
	}
	return b.side(y, least)
}

func (b *boxed) Rows() []rational.Range       { return b.rows }
func (b *boxed) Column(x int) rational.Column { return b.column(x) }
func (b *boxed) Float() *simplex.Program      { return b.float }

func (b *boxed) Extend(context.Context, rational.Prices) (bool, error) { return false, nil }

func (b *boxed) Bounds(x int) rational.Range {
	lo, hi := b.box.At(x)
	return rational.Range{Min: number.Frac(lo, b.box.Den), Max: number.Frac(hi, b.box.Den)}
}

func (b *boxed) Widths(shift int, out []float64) {
	var width big.Int
	for x := range out {
		lo, hi := b.box.At(x)
		out[x] = min(number.Ratio(width.Sub(hi, lo), b.box.Den, shift), rational.Far)
	}
}

func (b *boxed) Signs(ctx context.Context, y rational.Prices) (signs []int8, err error) {
	b.lastSigns, err = b.signs(ctx, y)
	signs = make([]int8, len(b.lastSigns))
	for x, sign := range b.lastSigns {
		signs[x] = int8(max(-1, min(sign, 1)))
	}
	return signs, err
}

func (b *boxed) Activity(ctx context.Context, status []simplex.Status) (activity []*big.Rat, err error) {
	b.lastMoments, err = b.Moments(ctx, b.box.Den, func(x int, z *big.Int) {
		if z.SetInt64(0); status[x] != simplex.Basic {
			z.Set(b.box.Favoured(x, int32(status[x])))
		}
	})
	if err != nil {
		return nil, err
	}
	activity = make([]*big.Rat, len(b.rows))
	eachRow(b.formulation, b.lastMoments, func(row int, moment **big.Rat) { activity[row] = number.Mul(*moment, b.scale(row)) })
	return activity, nil
}
