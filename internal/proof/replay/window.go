package replay

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// window is the range of masses that a cell may have. That of a point is its point bounds.
// That of a shorter prefix keeps every point under it within its bounds.
type window struct{ lo, hi quotient }

// quotient is a fraction that is not reduced, which saves a gcd. Its den is positive.
type quotient struct{ num, den *big.Int }

func (q quotient) rat() *big.Rat { return number.Frac(q.num, q.den) }

func (q quotient) over(p *big.Rat) quotient {
	return quotient{new(big.Int).Mul(q.num, p.Denom()), new(big.Int).Mul(q.den, p.Num())}
}

func (l *ledger) less(a, b quotient) bool {
	return l.scratch.num.Mul(a.num, b.den).Cmp(l.scratch.rest.Mul(b.num, a.den)) < 0
}

// tabulateBounds prepares the point bounds, if the model has any.
func (l *ledger) tabulateBounds() error {
	if len(l.problem.Rules) == 0 {
		return nil
	}
	rulesOnly := *l.problem
	rulesOnly.Facts, rulesOnly.Terms = nil, nil
	points, err := lattice.New(l.ctx, &rulesOnly)
	if err != nil {
		return err
	}
	box, err := points.Box(l.ctx)
	if err != nil {
		return err
	}
	l.lattice, l.bounds, l.windows = points, box.Cursor(), map[[2]int]window{}
	return nil
}

// judgeCell returns a violation if a cell's mass is negative or outside its window.
func (l *ledger) judgeCell(c *cell) *Violation {
	if l.bounds == nil {
		return l.judgeSign(c)
	}
	index := problem.Index(l.joint, c.at)
	if w, mass := l.window(len(c.at), index), (quotient{&c.mass, l.den}); l.less(mass, w.lo) || l.less(w.hi, mass) {
		return l.massOutside(c, w.lo.rat(), w.hi.rat())
	}
	return nil
}

func (l *ledger) judgeSign(c *cell) *Violation {
	if c.mass.Sign() < 0 {
		return l.massOutside(c, number.Int(0), number.Int(1))
	}
	return nil
}

// window returns the window of the prefix that has this index among those of its length.
// That of a whole point is valid until the next call.
func (l *ledger) window(length, index int) window {
	if length == len(l.joint) {
		lo, hi := l.bounds.At(index)
		return window{quotient{lo, l.bounds.Den}, quotient{hi, l.bounds.Den}}
	}
	w, known := l.windows[[2]int{length, index}]
	if !known {
		w = l.blockWindow(length, index)
		l.windows[[2]int{length, index}] = w
	}
	return w
}

func (l *ledger) blockWindow(length, index int) window {
	one := big.NewInt(1)
	w := window{quotient{new(big.Int), one}, quotient{one, one}}
	marginal := l.marginals[length]
	for s, p := range marginal {
		if l.ctx.Err() != nil {
			break
		}
		part := l.window(length+1, index*len(marginal)+s)
		if p.Sign() == 0 {
			if part.lo.num.Sign() > 0 {
				w.lo = quotient{big.NewInt(2), one} // no mass is enough, for none reaches this state
			}
			continue
		}
		if lo := part.lo.over(p); l.less(w.lo, lo) {
			w.lo = lo
		}
		if hi := part.hi.over(p); l.less(hi, w.hi) {
			w.hi = hi
		}
	}
	return w
}
