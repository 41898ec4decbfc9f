package replay

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// maxLedgerBits bounds the masses of a ledger to 1 GiB. Their common denominator grows without
// end if each brings a prime of its own.
const maxLedgerBits = 1 << 33

// ledger is a distribution in integers over one denominator.
//
// Its cells are prefixes of one length. The mass of each is spread over the remaining components
// in proportion to the marginals, so a product is a single cell of length 0, and a list of
// points has the full length. A prefix without a cell has no mass.
type ledger struct {
	ctx     context.Context
	problem *problem.Problem
	joint   []problem.Component
	measure *eval.Measure

	marginals [][]*big.Rat // nil for a list of points
	length    int
	cells     []*cell
	index     *problem.PointMap[*cell]
	den       *big.Int

	// These are nil in a model without point bounds.
	lattice *lattice.Lattice
	bounds  *lattice.Cursor
	windows map[[2]int]window // of blocks, by length and index

	scratch struct {
		num, rest big.Int
	}
}

type cell struct {
	at    problem.Point
	mass  big.Int
	given *big.Rat // the mass as it was loaded, until a move changes it; it saves reducing the fraction again
}

func newLedger(ctx context.Context, p *problem.Problem) (*ledger, error) {
	if p.Several() || p.Given != nil {
		return nil, claim.Rejectf("a model with several groups or a condition takes a path for each group, and no one distribution")
	}
	m, err := eval.New(ctx, p)
	if err != nil {
		return nil, err
	}
	l := &ledger{ctx: ctx, problem: p, joint: p.Joint(), measure: m, den: big.NewInt(1)}
	return l, l.tabulateBounds()
}

// load fills an empty ledger with a list of points.
func (l *ledger) load(masses []problem.Mass) error {
	l.length, l.cells = len(l.joint), make([]*cell, 0, len(masses))
	l.reindex(len(masses))
	for j, mass := range masses {
		if mass.P == nil || !problem.IsPoint(l.joint, mass.At) {
			return claim.Rejectf("mass %d is not a probability at a point of the model", j+1)
		}
		number.ExtendLCM(l.den, mass.P.Denom())
		if err := l.afford(len(masses)); err != nil {
			return err
		}
	}
	cells := make([]cell, len(masses))
	for j, mass := range masses {
		if l.index.Get(mass.At) != nil {
			return claim.Rejectf("the point %s is listed twice", l.problem.Describe(mass.At))
		}
		num, err := l.scaled(mass.P)
		if err != nil {
			return err
		}
		c := &cells[j]
		c.at, c.given = mass.At, mass.P
		c.mass.Set(num)
		l.add(c)
	}
	return nil
}

// afford returns an error if so many cells are past a limit, or if the context has ended.
func (l *ledger) afford(cells int) error {
	if cells > problem.MaxPathPoints {
		return diag.Limitf("a distribution is checked point by point up to %d points, and this one has more", problem.MaxPathPoints)
	}
	if bits := int64(l.den.BitLen()); bits > 4*number.MaxDigits || bits*int64(cells) > maxLedgerBits {
		return diag.Limitf("the common denominator of %d probabilities has grown past %d bits", cells, bits-1)
	}
	return l.ctx.Err()
}

// reindex files the cells, with room for about so many.
func (l *ledger) reindex(expected int) {
	l.index = problem.NewPointMap[*cell](l.joint[:l.length], expected)
	for _, c := range l.cells {
		l.index.Set(c.at, c)
	}
}

func (l *ledger) add(c *cell) {
	l.cells = append(l.cells, c)
	l.index.Set(c.at, c)
}

// cell returns the cell of a prefix, which it adds if there is none.
func (l *ledger) cell(x problem.Point) *cell {
	c := l.index.Get(x)
	if c == nil {
		c = &cell{at: append(problem.Point{}, x...)}
		l.add(c)
	}
	return c
}

// scaled returns the numerator of x over the ledger's denominator, which grows if it must.
// The result is valid until the next call.
func (l *ledger) scaled(x *big.Rat) (*big.Int, error) {
	factor, rest := l.scratch.num.QuoRem(l.den, x.Denom(), &l.scratch.rest)
	if rest.Sign() == 0 {
		return rest.Mul(factor, x.Num()), nil
	}
	factor.Quo(x.Denom(), rest.GCD(nil, nil, rest, x.Denom()))
	l.den.Mul(l.den, factor)
	if err := l.afford(len(l.cells)); err != nil {
		return nil, err
	}
	for _, c := range l.cells {
		c.mass.Mul(&c.mass, factor)
	}
	return l.scaled(x)
}

// expect returns the sum of mass·f(x) over the cells. It is cut short if the context ends.
func (l *ledger) expect(f func(problem.Point) *big.Rat) *big.Rat {
	sum, den := new(big.Int), big.NewInt(1)
	var factor, term big.Int
	for _, c := range l.cells {
		if c.mass.Sign() == 0 || l.ctx.Err() != nil {
			continue
		}
		value := f(c.at)
		if value.Sign() == 0 {
			continue
		}
		if factor.QuoRem(den, value.Denom(), &term); term.Sign() != 0 {
			term.Set(den)
			number.ExtendLCM(den, value.Denom())
			sum.Mul(sum, factor.Quo(den, &term))
			factor.Quo(den, value.Denom())
		}
		sum.Add(sum, term.Mul(&c.mass, factor.Mul(&factor, value.Num())))
	}
	return number.Frac(sum, den.Mul(den, l.den))
}

// masses lists the cells that have mass.
func (l *ledger) masses() []problem.Mass {
	masses := make([]problem.Mass, 0, len(l.cells))
	for _, c := range l.cells {
		switch {
		case c.mass.Sign() == 0:
		case c.given != nil:
			masses = append(masses, problem.Mass{At: c.at, P: c.given})
		default:
			masses = append(masses, problem.Mass{At: c.at, P: number.Frac(&c.mass, l.den)})
		}
	}
	return masses
}

// lengthen splits the cells by the marginals until they have this length.
// The distribution that they stand for is the same.
func (l *ledger) lengthen(length int) error {
	if length == l.length {
		return nil
	}
	l.reduce()
	if l.cellsAt(length) > problem.MaxPathPoints {
		return diag.Limitf("the path spreads probability over more than %d points, which are checked one by one; "+
			"on a lattice this large it must gather all that may move, so it fits only the marginals and the beta that it was made for", problem.MaxPathPoints)
	}
	for ; l.length < length; l.length++ {
		marginal, den := number.Scale(l.marginals[l.length])
		l.den.Mul(l.den, den)
		var longer []*cell
		for _, c := range l.cells {
			for s, p := range marginal {
				if p.Sign() != 0 && c.mass.Sign() != 0 {
					part := &cell{at: append(c.at[:l.length:l.length], uint16(s))}
					part.mass.Mul(&c.mass, p)
					longer = append(longer, part)
				}
			}
			if err := l.afford(len(longer)); err != nil {
				return err
			}
		}
		l.cells = longer
	}
	l.reindex(len(l.cells))
	return nil
}

// cellsAt returns the number of cells that lengthen would leave, or one that is past the limit.
func (l *ledger) cellsAt(length int) (cells int) {
	for _, c := range l.cells {
		if c.mass.Sign() != 0 {
			cells++
		}
	}
	for _, marginal := range l.marginals[l.length:length] {
		states := 0
		for _, p := range marginal {
			states += p.Sign()
		}
		cells = int(min(int64(cells)*int64(states), problem.MaxPathPoints+1))
	}
	return cells
}

// reduce cancels the factor that all masses have in common with the denominator,
// which would otherwise collect the denominators of all the marginals.
func (l *ledger) reduce() {
	common, rest := new(big.Int).Set(l.den), new(big.Int)
	for _, c := range l.cells {
		if rest.Rem(&c.mass, common).Sign() != 0 {
			common.GCD(nil, nil, common, rest)
		}
	}
	l.den.Quo(l.den, common)
	for _, c := range l.cells {
		c.mass.Quo(&c.mass, common)
	}
}
