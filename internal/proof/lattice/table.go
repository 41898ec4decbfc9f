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
	Classes []int32
	Nums    []*big.Int
	Den     *big.Int

	Wide       bool
	Polynomial []monomial // if not wide
}

// monomial is coefficient/Den times the indicator that the components which a point has out of
// their first state are in those states. Each function on the lattice is one sum of monomials.
type monomial struct {
	point       int
	Slot        int // of the point in Lattice.Monomials
	Coefficient *big.Int
}

// Class returns the class of a point.
func (t *Table) Class(x problem.Point) int32 { return t.Classes[t.Index(x)] }

func (l *Lattice) tabulate(ctx context.Context, terms []problem.Term) (t *Table, err error) {
	p := l.problem
	support, axes := p.Circuit.Support(problem.Roots(terms)...), []int{}
	for axis, component := range p.JointIndices() {
		if _, mentioned := slices.BinarySearch(support, component); mentioned {
			axes = append(axes, axis)
		}
	}
	t = &Table{grid: newGrid(l.Sizes, axes)}
	if t.Wide = t.Len > narrowCells; t.Wide {
		t.grid = l.grid
	}
	if p.Dependent() != nil {
		err = t.fillExpectation(ctx, p, terms)
	} else {
		err = t.fillSum(ctx, p, terms)
	}
	if err == nil && !t.Wide {
		t.expand(&l.grid)
	}
	return t, err
}

func (t *Table) fillSum(ctx context.Context, p *problem.Problem, terms []problem.Term) (err error) {
	var gives []*big.Int
	gives, t.Den = number.Scale(problem.Weights(terms))
	t.Nums = []*big.Int{new(big.Int)}
	t.Classes, err = t.classify(ctx, p.Circuit, problem.Roots(terms), func(class int32, term int) {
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
	t.Classes, t.Den = make([]int32, t.Len), expectation.Den()
	x, known := t.Point(0), map[int32]int32{}
	for cell := range t.Classes {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.Locate(cell, x)
		shared := expectation.Class(x)
		class, ok := known[shared]
		if !ok {
			class = int32(len(t.Nums))
			known[shared], t.Nums = class, append(t.Nums, expectation.Value(shared))
		}
		t.Classes[cell] = class
	}
	return nil
}

// expand finds the table's polynomial, by taking differences from the first state along each axis.
func (t *Table) expand(whole *grid) {
	coefficients := make([]big.Int, t.Len)
	for cell, class := range t.Classes {
		coefficients[cell].Set(t.Nums[class])
	}
	for _, axis := range t.axes {
		for cell := range coefficients {
			if state := cell / t.Strides[axis] % t.Sizes[axis]; state > 0 {
				coefficients[cell].Sub(&coefficients[cell], &coefficients[cell-state*t.Strides[axis]])
			}
		}
	}
	for cell := range coefficients {
		if coefficients[cell].Sign() != 0 {
			t.Polynomial = append(t.Polynomial, monomial{point: whole.Index(t.Point(cell)), Coefficient: &coefficients[cell]})
		}
	}
}

func (l *Lattice) indexMonomials() {
	for axis, size := range l.Sizes {
		for state := range size {
			l.Monomials = append(l.Monomials, state*l.Strides[axis])
		}
	}
	for _, t := range l.Tables {
		for _, m := range t.Polynomial {
			l.Monomials = append(l.Monomials, m.point)
		}
	}
	l.Monomials = append(l.Monomials, 0)
	slices.Sort(l.Monomials)
	l.Monomials = slices.Compact(l.Monomials)
	for _, t := range l.Tables {
		for k := range t.Polynomial {
			t.Polynomial[k].Slot = l.Slot(t.Polynomial[k].point)
		}
	}
}

// Slot returns the place in Monomials of the monomial that a point names.
func (l *Lattice) Slot(point int) int {
	slot, _ := slices.BinarySearch(l.Monomials, point)
	return slot
}
