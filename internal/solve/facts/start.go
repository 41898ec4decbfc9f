package facts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
)

// demand is the mass that a fact wants, at least, on the points that have both slots of a monomial.
type demand struct {
	mass float64
	row  int
}

// clique is a point whose slots are all tied to each other by demands. It uses up one of those.
type clique struct {
	slots  []int32
	mass   float64
	usedUp int32 // a monomial
}

// first returns a triangular basis: the usual point, each slot alone, and a clique for each demand.
// With facts on all pairs, it mostly meets them, which would take the simplex method as long as
// all the rest. Larger cliques meet the demands with less of the marginals, and it depends on the
// quantity which are cheaper, so it tries several limits on their size. It returns nil once ctx ends.
func (p *pricer) first(ctx context.Context) []colgen.Column {
	demands := p.demands()
	var best []clique
	bestLack, bestCost := math.Inf(1), 0.0
	for size := 2; size <= 2*len(p.slots) && ctx.Err() == nil; size += (size + 1) / 2 {
		cliques := p.cover(demands, size)
		if lack, cost := p.weigh(cliques); cmp.Or(cmp.Compare(lack, bestLack), cmp.Compare(cost, bestCost)) < 0 {
			best, bestLack, bestCost = cliques, lack, cost
		}
		if !slices.ContainsFunc(cliques, func(c clique) bool { return len(c.slots) == size }) {
			break
		}
	}
	points := make([][]int32, len(p.rows))
	for slot, s := range p.slots {
		points[p.stateRows[s.Component][s.State]] = []int32{int32(slot)}
	}
	for m, d := range demands {
		if d.row != noRow {
			points[d.row] = p.monomials[m].slots
		}
	}
	for _, c := range best {
		points[demands[c.usedUp].row] = slices.Sorted(slices.Values(c.slots))
	}
	start := make([]colgen.Column, len(p.rows))
	for row, slots := range points {
		if ctx.Err() != nil {
			return nil
		}
		if slots != nil || row == totalRow {
			start[row] = p.column(slots)
		}
	}
	return start
}

// demands solves each fact that has a single monomial of degree 2 for that. They are by monomial.
func (l *landscape) demands() []demand {
	type row struct {
		linear, factor float64 // the mean of the monomials of degree 1, and the coefficient of the other
		monomial       int
		other          bool // it has a third kind
	}
	rows := make([]row, len(l.problem.Facts)+1)
	for _, j := range l.wide {
		for _, e := range l.effects[j] {
			rows[e.sum].other = true
		}
	}
	for k, m := range l.monomials {
		for n, j := range m.events {
			for _, e := range l.effects[j] {
				switch r := &rows[e.sum]; {
				case len(m.slots) == 1:
					r.linear += e.about * m.counts[n] * l.marginal(m.slots[0])
				case len(m.slots) == 2 && (r.factor == 0 || r.monomial == k):
					r.factor, r.monomial = r.factor+e.about*m.counts[n], k
				default:
					r.other = true
				}
			}
		}
	}
	demands := make([]demand, len(l.monomials))
	for k, r := range rows[:len(l.problem.Facts)] {
		if end := l.rows[l.firstFact+k].Priced(cmp.Compare(r.factor, 0)); end != nil && r.factor != 0 && !r.other {
			if mass := (number.Float(end) - r.linear) / r.factor; mass >= demands[r.monomial].mass {
				demands[r.monomial] = demand{mass, l.firstFact + k}
			}
		}
	}
	return demands
}

func (l *landscape) marginal(slot int32) float64 {
	s := l.slots[slot]
	return number.Float(l.problem.Components[s.Component].Lo[s.State])
}

// covering is what is left of the demands and of the marginals while cliques are taken off them.
type covering struct {
	*landscape
	left   []float64 // by monomial
	wanted []float64 // by slot: the sum over its monomials
	spare  []float64 // by slot
	with   []int32   // by slot: its monomial with the newest member of a clique, or −1
}

// cover meets all demands with cliques up to a size. Each grows from the slot that has most left to
// meet for what it has to spare.
func (l *landscape) cover(demands []demand, size int) (cliques []clique) {
	c := covering{landscape: l, wanted: make([]float64, len(l.slots)), with: slices.Repeat([]int32{-1}, len(l.slots))}
	for _, d := range demands {
		c.left = append(c.left, d.mass)
	}
	for slot, partners := range l.pairs {
		c.spare = append(c.spare, l.marginal(int32(slot)))
		for _, p := range partners {
			c.wanted[slot] += c.left[p.monomial]
		}
	}
	for {
		seed, urgency := -1, math.Inf(-1)
		for slot, wanted := range c.wanted {
			if u := wanted / max(c.spare[slot], math.SmallestNonzeroFloat32); wanted > 0 && u > urgency {
				seed, urgency = slot, u
			}
		}
		if seed < 0 {
			return cliques
		}
		if next, monomials := c.grow(int32(seed), size); len(monomials) == 0 {
			c.wanted[seed] = 0 // it was rounding error
		} else {
			c.take(next, monomials)
			cliques = append(cliques, next)
		}
	}
}

// grow adds to a slot, again and again, the partner that leaves the clique the most mass.
// It also returns the monomials within the clique.
func (c *covering) grow(seed int32, size int) (q clique, monomials []int32) {
	type option struct {
		slot int32
		mass float64 // the least that is left between it and a member
	}
	var options []option
	for _, p := range c.pairs[seed] {
		options = append(options, option{p.slot, math.Inf(1)})
	}
	for next := seed; ; {
		for _, p := range c.pairs[next] {
			c.with[p.slot] = p.monomial
		}
		for _, member := range q.slots {
			monomials = append(monomials, c.with[member])
		}
		kept := options[:0]
		for _, o := range options {
			if m := c.with[o.slot]; m >= 0 && c.left[m] > 0 {
				kept = append(kept, option{o.slot, min(o.mass, c.left[m])})
			}
		}
		for _, p := range c.pairs[next] {
			c.with[p.slot] = -1
		}
		if q.slots, options = append(q.slots, next), kept; len(options) == 0 || len(q.slots) == size {
			break
		}
		next = slices.MaxFunc(options, func(a, b option) int { return cmp.Compare(a.mass, b.mass) }).slot
	}
	if len(monomials) > 0 {
		q.usedUp = slices.MinFunc(monomials, func(a, b int32) int { return cmp.Compare(c.left[a], c.left[b]) })
		q.mass = c.left[q.usedUp]
	}
	return q, monomials
}

func (c *covering) take(q clique, monomials []int32) {
	for _, m := range monomials {
		c.left[m] -= q.mass
	}
	for _, slot := range q.slots {
		c.spare[slot] -= q.mass
		c.wanted[slot] -= q.mass * float64(len(q.slots)-1)
	}
}

// weigh completes cliques with single slots and the usual point. It returns the negative mass that
// this takes, and the cost.
func (l *landscape) weigh(cliques []clique) (lack, cost float64) {
	p := l.problem
	terms, spare, usual := p.Circuit.Evaluator(problem.Roots(p.Terms)...), make([]float64, len(l.slots)), 1.0
	add := func(slots []int32, mass float64) {
		usual, lack = usual-mass, lack+max(-mass, 0)
		terms.At(l.point(slots))
		for _, t := range p.Terms {
			if terms.Holds(t.When) {
				cost += mass * float64(l.sense) * number.Float(t.Gives)
			}
		}
	}
	for _, c := range cliques {
		add(c.slots, c.mass)
		for _, slot := range c.slots {
			spare[slot] -= c.mass
		}
	}
	for slot := range l.slots {
		add([]int32{int32(slot)}, l.marginal(int32(slot))+spare[slot])
	}
	add(nil, usual)
	return lack, cost
}
