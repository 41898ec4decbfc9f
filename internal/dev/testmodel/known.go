package testmodel

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Points returns every point of a lattice whose components have these numbers of states.
func Points(sizes []int) [][]uint16 {
	points := [][]uint16{{}}
	for _, size := range sizes {
		var longer [][]uint16
		for _, x := range points {
			for state := range size {
				longer = append(longer, append(slices.Clone(x), uint16(state)))
			}
		}
		points = longer
	}
	return points
}

// hide draws the distribution from which rules and facts are read off: the product of the
// marginals, or its even mixture with one in which the dependent components move together.
func (s *sample) hide() {
	var sizes []int
	var starts [][]*big.Rat // where each state begins when the states are laid along [0, 1]
	for _, marginal := range s.marginals {
		start, at := make([]*big.Rat, len(marginal)), new(big.Rat)
		for _, state := range s.rand.Perm(len(marginal)) {
			start[state], at = at, number.Add(at, marginal[state])
		}
		sizes, starts = append(sizes, len(marginal)), append(starts, start)
	}
	s.points, s.product = Points(sizes), s.oneIn(3)
	for _, x := range s.points {
		mass := s.independent(x)
		if !s.product {
			mass = number.Mul(number.Add(mass, s.together(x, starts)), big.NewRat(1, 2))
		}
		s.hidden = append(s.hidden, mass)
	}
}

func (s *sample) independent(x []uint16) *big.Rat {
	mass := number.Int(1)
	for i, state := range x {
		mass.Mul(mass, s.marginals[i][state])
	}
	return mass
}

// together returns the mass of x when one uniform draw sets the state of every dependent component.
func (s *sample) together(x []uint16, starts [][]*big.Rat) *big.Rat {
	from, to, others := number.Int(0), number.Int(1), number.Int(1)
	for i, state := range x {
		if p, start := s.marginals[i][state], starts[i][state]; s.dependent[i] {
			from, to = number.Max(from, start), number.Min(to, number.Add(start, p))
		} else {
			others.Mul(others, p)
		}
	}
	return number.Mul(others, number.Max(number.Sub(to, from), new(big.Rat)))
}

func (s *sample) probability(events ...event) *big.Rat {
	sum := new(big.Rat)
	for k, x := range s.points {
		if !slices.ContainsFunc(events, func(e event) bool { return !e.holds(x) }) {
			sum.Add(sum, s.hidden[k])
		}
	}
	return sum
}

// orBlind returns p, or now and then a probability that owes nothing to the hidden distribution.
func (s *sample) orBlind(p *big.Rat) string {
	if !s.Feasible && s.oneIn(10) {
		p = big.NewRat(s.rand.Int64N(11), 10)
	}
	return p.RatString()
}

func (s *sample) writeFacts() {
	s.printf("known:\n")
	for range 1 + s.rand.IntN(3) {
		if s.product && !s.loose && len(s.states) > 1 && s.oneIn(2) {
			var members []string
			for _, i := range s.someComponents(2) {
				members = append(members, name(i))
			}
			s.printf("  - %s(%s)\n", []string{"uncorrelated", "positive"}[s.rand.IntN(2)], strings.Join(members, ", "))
		} else {
			s.writeProbability()
		}
	}
}

func (s *sample) writeProbability() {
	e := s.gate(1)
	text, p := e.text, s.probability(e)
	if s.oneIn(3) {
		given := s.expression(1)
		text += " | " + given.text
		if whole := s.probability(given); whole.Sign() > 0 {
			p = new(big.Rat).Quo(s.probability(e, given), whole)
		}
	}
	switch s.rand.IntN(3) {
	case 0:
		s.printf("  - P(%s) = %s\n", text, s.orBlind(p))
	case 1:
		s.printf("  - P(%s) <= %s\n", text, s.orBlind(s.above(p)))
	default:
		s.printf("  - P(%s) >= %s\n", text, s.orBlind(s.below(p)))
	}
}

func (s *sample) writeRules() {
	s.printf("points:\n")
	for range 1 + s.rand.IntN(3) {
		var parts []string
		selected := event{holds: func([]uint16) bool { return true }}
		switch s.rand.IntN(3) {
		case 0:
			selected = s.point()
			parts = append(parts, "at: "+selected.text)
		case 1:
			selected = s.expression(1)
			parts = append(parts, `where: "`+selected.text+`"`)
		}
		s.printf("  - {%s}\n", strings.Join(append(parts, s.bounds(selected)...), ", "))
	}
}

// bounds returns a lower bound, an upper bound or both, on masses or on their ratios.
func (s *sample) bounds(selected event) []string {
	ratio := !s.loose && s.oneIn(2)
	least, most := number.Int(1), number.Int(0)
	for k, x := range s.points {
		if !selected.holds(x) {
			continue
		}
		if !ratio {
			least, most = number.Min(least, s.hidden[k]), number.Max(most, s.hidden[k])
		} else if independent := s.independent(x); independent.Sign() > 0 {
			r := new(big.Rat).Quo(s.hidden[k], independent)
			least, most = number.Min(least, r), number.Max(most, r)
		}
	}
	bounds := []string{"min: " + s.orBlind(s.below(least)), "max: " + s.orBlind(s.above(most))}
	if ratio {
		most = number.Mul(most, number.Int(1+s.rand.Int64N(2)))
		bounds = []string{"min_ratio: " + s.orBlind(s.below(least)), "max_ratio: " + s.orBlind(most)}
	}
	if drop := s.rand.IntN(3); drop < 2 {
		return slices.Delete(bounds, drop, drop+1)
	}
	return bounds
}

// Independent returns the quantity under independence the slow, obvious way: point by point.
func Independent(p *problem.Problem) *big.Rat {
	sum, events := new(big.Rat), p.Circuit.Evaluator(problem.Roots(p.Terms)...)
	for _, x := range Points(p.Circuit.Sizes()) {
		events.At(x)
		for _, t := range p.Terms {
			if events.Holds(t.When) {
				sum.Add(sum, number.Mul(t.Gives, p.Product(x)))
			}
		}
	}
	return sum
}
