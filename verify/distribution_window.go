package verify

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/model"
)

// window is the range of masses that a cell may have. That of a point is its point bounds.
// That of a shorter prefix keeps every point under it within its bounds.
type window struct{ lo, hi quotient }

// quotient is a fraction that is not reduced, which saves a gcd. Its den is positive.
type quotient struct{ num, den *big.Int }

func quotientOf(x *big.Rat) quotient { return quotient{x.Num(), x.Denom()} }

func (q quotient) rat() *big.Rat { return number.Frac(q.num, q.den) }

func (q quotient) over(p *big.Rat) quotient {
	return quotient{new(big.Int).Mul(q.num, p.Denom()), new(big.Int).Mul(q.den, p.Num())}
}

func (l *ledger) less(a, b quotient) bool {
	return l.scratch.num.Mul(a.num, b.den).Cmp(l.scratch.rest.Mul(b.num, a.den)) < 0
}

// judgeCell returns a violation if a cell's mass is negative or outside its window.
func (l *ledger) judgeCell(c *cell) *Violation {
	if len(l.problem.Rules) == 0 {
		return l.judgeSign(c)
	}
	w, mass := l.window(c.at), quotient{&c.mass, l.den}
	if l.less(mass, w.lo) || l.less(w.hi, mass) {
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

// window returns the window of a prefix. Along a path the same ones are asked for again and
// again, and are kept.
func (l *ledger) window(prefix model.Point) *window {
	key := problem.Key(prefix)
	w := l.windows[key]
	if w == nil {
		w = l.newWindow(prefix)
		if len(l.windows) < 2*problem.MaxPathPoints {
			l.windows[key] = w
		}
	}
	return w
}

func (l *ledger) newWindow(prefix model.Point) *window {
	if len(prefix) == len(l.joint) {
		lo, hi := l.measure.Bounds(prefix)
		return &window{quotientOf(lo), quotientOf(hi)}
	}
	w := &window{quotientOf(number.Int(0)), quotientOf(number.Int(1))}
	for s, p := range l.marginals[len(prefix)] {
		if l.ctx.Err() != nil {
			break
		}
		part := l.window(append(slices.Clip(prefix), uint16(s)))
		if p.Sign() == 0 {
			if part.lo.num.Sign() > 0 {
				// No mass is enough, for none of it reaches this state.
				w.lo = quotientOf(number.Int(2))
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
