package facts

import (
	"fmt"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// An event is small if the lattice of its components has at most so many points.
const smallEvent = 64

// landscape is the reduced cost of points in floating point, arranged so that a change of one
// component is quick to weigh. A slot is a component in a state other than its usual one. Small
// events are polynomials in the slots; the others are evaluated at 64 neighbours at a time.
type landscape struct {
	*program
	slots     []bdd.Literal
	slotOf    [][]int32 // by component and state; −1 for the usual state
	monomials []monomial
	pairs     [][]partner // by slot: its monomials of degree 2
	higher    [][]int32   // by slot: those of higher degree
	wide      []int32     // events
	wideAt    *logic.Evaluator
	wideWork  int // of one evaluation

	// The rest depends on the multipliers.
	constant     float64
	linear       []float64 // by slot
	coefficients []float64 // by monomial
	charges      []float64 // by event
}

// monomial is a product of slots, with its coefficient in each event that has it.
type monomial struct {
	slots  []int32
	events []int32
	counts []float64
}

type partner struct{ slot, monomial int32 }

func newLandscape(g *program) *landscape {
	c := g.problem.Circuit
	l := &landscape{program: g, slotOf: make([][]int32, len(g.usual)), charges: make([]float64, len(g.refs))}
	for _, i := range g.mentioned {
		l.slotOf[i] = slices.Repeat([]int32{-1}, c.Sizes()[i])
		for s := range l.slotOf[i] {
			if s != int(g.usual[i]) {
				l.slotOf[i][s], l.slots = int32(len(l.slots)), append(l.slots, bdd.Literal{Component: i, State: s})
			}
		}
	}
	l.pairs, l.higher, l.linear = make([][]partner, len(l.slots)), make([][]int32, len(l.slots)), make([]float64, len(l.slots))
	var wide []logic.Ref
	numbers := map[string]int32{}
	for j, event := range g.refs {
		if !l.expand(int32(j), numbers) {
			l.wide, wide = append(l.wide, int32(j)), append(wide, event)
		}
	}
	l.wideAt, l.coefficients = c.Evaluator(wide...), make([]float64, len(l.monomials))
	l.wideWork = 16 * c.Arguments(c.Cone(wide...))
	return l
}

// expand adds the monomials of an event by Möbius inversion, and reports whether it is small.
// It numbers the points of the event's own lattice, with the digit 0 for each usual state.
func (l *landscape) expand(event int32, numbers map[string]int32) bool {
	c, points, strides := l.problem.Circuit, 1, map[int]int{}
	support := c.Support(l.refs[event])
	for _, i := range support {
		if strides[i], points = points, points*c.Sizes()[i]; points > smallEvent {
			return false
		}
	}
	digit := func(x, i int) int { return x / strides[i] % c.Sizes()[i] }
	state := func(x, i int) int { return (digit(x, i) + int(l.usual[i])) % c.Sizes()[i] }
	at := c.Evaluator(l.refs[event])
	at.At64(func(i, s int) (holds uint64) {
		for x := range points {
			if state(x, i) == s {
				holds |= 1 << x
			}
		}
		return holds
	})
	counts := make([]float64, points)
	for x := range counts {
		counts[x] = float64(at.Holds64(l.refs[event]) >> x & 1)
	}
	for _, i := range support {
		for x := range counts {
			if d := digit(x, i); d > 0 {
				counts[x] -= counts[x-d*strides[i]]
			}
		}
	}
	for x, count := range counts {
		var slots []int32
		for _, i := range support {
			if digit(x, i) > 0 {
				slots = append(slots, l.slotOf[i][state(x, i)])
			}
		}
		if count != 0 {
			m := l.monomial(slots, numbers)
			m.events, m.counts = append(m.events, event), append(m.counts, count)
		}
	}
	return true
}

// monomial returns the product of the slots, which it adds if it is new.
func (l *landscape) monomial(slots []int32, numbers map[string]int32) *monomial {
	key := fmt.Sprint(slots)
	m, known := numbers[key]
	if !known {
		m, l.monomials = int32(len(l.monomials)), append(l.monomials, monomial{slots: slots})
		numbers[key] = m
		for k, slot := range slots {
			if len(slots) == 2 {
				l.pairs[slot] = append(l.pairs[slot], partner{slots[1-k], m})
			} else if len(slots) > 2 {
				l.higher[slot] = append(l.higher[slot], m)
			}
		}
	}
	return &l.monomials[m]
}

// price sets the multipliers of the rows.
func (l *landscape) price(y []float64, costWeight float64) {
	for j, effects := range l.effects {
		l.charges[j] = 0
		for _, e := range effects {
			if e.sum < len(l.problem.Facts) {
				l.charges[j] -= y[l.firstFact+e.sum] * e.about
			} else {
				l.charges[j] += costWeight * number.Float(l.costs[j])
			}
		}
	}
	of := func(component, state int) float64 {
		if row := l.stateRows[component][state]; row != noRow {
			return y[row]
		}
		return 0
	}
	l.constant = -y[totalRow]
	for _, i := range l.mentioned {
		l.constant -= of(i, int(l.usual[i]))
	}
	for slot, s := range l.slots {
		l.linear[slot] = of(s.Component, int(l.usual[s.Component])) - of(s.Component, s.State)
	}
	for k, m := range l.monomials {
		l.coefficients[k] = 0
		for n, event := range m.events {
			l.coefficients[k] += m.counts[n] * l.charges[event]
		}
		if len(m.slots) == 1 {
			l.linear[m.slots[0]] += l.coefficients[k]
		}
	}
}
