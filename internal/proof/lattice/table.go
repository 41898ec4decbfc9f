package lattice

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
)

// narrowCells is the most cells of a table that is also kept as a polynomial. A wider one is
// stored for every point of the lattice.
const narrowCells = 1 << 10

// Table is a function on the lattice, stored over just the components that it depends on.
// Cells of one class share the value Nums[class]/Den.
type Table struct {
	grid
	classes []int32
	Nums    []*big.Int
	Den     *big.Int

	wide       bool
	polynomial []monomial // if not wide
}

// monomial is coefficient/Den times the indicator that the components which a point has out of
// their first state are in those states. Each function on the lattice is one sum of monomials.
type monomial struct {
	point       int
	slot        int // of the point in Lattice.monomials
	coefficient *big.Int
}

// Class returns the class of a point.
func (t *Table) Class(x problem.Point) int32 { return t.classes[t.Index(x)] }

func (l *Lattice) tabulate(ctx context.Context, terms []problem.Term) (t *Table, err error) {
	p := l.problem
	support, axes := p.Circuit.Support(problem.Roots(terms)...), []int{}
	for axis, component := range p.JointIndices() {
		if _, mentioned := slices.BinarySearch(support, component); mentioned {
			axes = append(axes, axis)
		}
	}
	t = &Table{grid: newGrid(l.sizes, axes)}
	if t.wide = t.Len > narrowCells; t.wide {
		t.grid = l.grid
	}
	if p.Dependent() != nil {
		err = t.fillExpectation(ctx, p, terms)
	} else {
		err = t.fillSum(ctx, p, terms)
	}
	if err == nil && !t.wide {
		t.expand(&l.grid)
	}
	return t, err
}

func (t *Table) fillSum(ctx context.Context, p *problem.Problem, terms []problem.Term) (err error) {
	var gives []*big.Int
	gives, t.Den = number.Scale(problem.Weights(terms))
	t.Nums = []*big.Int{new(big.Int)}
	t.classes, err = t.classify(ctx, p.Circuit, problem.Roots(terms), func(class int32, term int) {
		t.Nums = append(t.Nums, new(big.Int).Add(t.Nums[class], gives[term]))
	})
	return err
}

func (t *Table) fillExpectation(ctx context.Context, p *problem.Problem, terms []problem.Term) error {
	expectation, err := eval.Expect(ctx, p, terms)
	if err == nil {
		err = expectation.Prepare(ctx, p)
	}
	if err != nil {
		return err
	}
	t.classes, t.Den = make([]int32, t.Len), expectation.Den
	x, known := t.Point(0), map[*big.Int]int32{}
	for cell := range t.classes {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.Locate(cell, x)
		num := expectation.At(x)
		class, ok := known[num]
		if !ok {
			class = int32(len(t.Nums))
			known[num], t.Nums = class, append(t.Nums, num)
		}
		t.classes[cell] = class
	}
	return nil
}

// expand finds the table's polynomial, by taking differences from the first state along each axis.
func (t *Table) expand(whole *grid) {
	coefficients := make([]big.Int, t.Len)
	for cell, class := range t.classes {
		coefficients[cell].Set(t.Nums[class])
	}
	for _, axis := range t.axes {
		for cell := range coefficients {
			if state := cell / t.strides[axis] % t.sizes[axis]; state > 0 {
				coefficients[cell].Sub(&coefficients[cell], &coefficients[cell-state*t.strides[axis]])
			}
		}
	}
	for cell := range coefficients {
		if coefficients[cell].Sign() != 0 {
			t.polynomial = append(t.polynomial, monomial{point: whole.Index(t.Point(cell)), coefficient: &coefficients[cell]})
		}
	}
}

func (l *Lattice) indexMonomials() {
	for axis, size := range l.sizes {
		for state := range size {
			l.monomials = append(l.monomials, state*l.strides[axis])
		}
	}
	for _, t := range l.tables {
		for _, m := range t.polynomial {
			l.monomials = append(l.monomials, m.point)
		}
	}
	l.monomials = append(l.monomials, 0)
	slices.Sort(l.monomials)
	l.monomials = slices.Compact(l.monomials)
	for _, t := range l.tables {
		for k := range t.polynomial {
			t.polynomial[k].slot = l.slot(t.polynomial[k].point)
		}
	}
}

func (l *Lattice) slot(point int) int {
	slot, _ := slices.BinarySearch(l.monomials, point)
	return slot
}
