// Package eval evaluates a problem at single points, exactly: the quantity c(x), each fact's
// row a_k(x), and the point bounds lo(x) and hi(x).
package eval

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Measure evaluates one problem. It is not safe for concurrent use.
// The numbers that it returns may be shared, and must not be changed.
type Measure struct {
	problem   *problem.Problem
	sums      []func(problem.Point) *big.Rat // the facts, then the quantity
	rules     *logic.Evaluator
	selectors []logic.Ref // by rule
}

// New prepares p for evaluation. With a dependent group, the quantity and the facts are
// expectations over the other components.
func New(ctx context.Context, p *problem.Problem) (*Measure, error) {
	m := &Measure{problem: p}
	for _, terms := range p.Sums() {
		if p.Dependent() == nil {
			m.sums = append(m.sums, sumOf(p.Circuit, terms))
			continue
		}
		e, err := Expect(ctx, p, terms)
		if err != nil {
			return nil, err
		}
		m.sums = append(m.sums, func(x problem.Point) *big.Rat { return number.Frac(e.Value(e.Class(x)), e.Den()) })
	}
	circuit, selectors := p.Selectors()
	m.rules, m.selectors = circuit.Evaluator(selectors...), selectors
	return m, nil
}

func sumOf(c *logic.Circuit, terms []problem.Term) func(problem.Point) *big.Rat {
	events, zero := c.Evaluator(problem.Roots(terms)...), new(big.Rat)
	return func(x problem.Point) *big.Rat {
		events.At(x)
		sum := zero
		for _, t := range terms {
			switch {
			case !events.Holds(t.When):
			case sum == zero:
				sum = t.Gives
			default:
				sum = number.Add(sum, t.Gives)
			}
		}
		return sum
	}
}

// Quantity returns c(x).
func (m *Measure) Quantity(x problem.Point) *big.Rat { return m.sums[len(m.sums)-1](x) }

// Fact returns a_k(x).
func (m *Measure) Fact(k int, x problem.Point) *big.Rat { return m.sums[k](x) }

// Bounds returns lo(x) and hi(x), by default 0 and 1.
func (m *Measure) Bounds(x problem.Point) (lo, hi *big.Rat) {
	lo, hi = number.Int(0), number.Int(1)
	m.rules.At(x)
	for k, rule := range m.problem.Rules {
		if !m.rules.Holds(m.selectors[k]) {
			continue
		}
		if rule.Min != nil {
			lo = number.Max(lo, rule.Min)
		}
		if rule.Max != nil {
			hi = number.Min(hi, rule.Max)
		}
		if rule.MinRatio != nil {
			lo = number.Max(lo, number.Mul(rule.MinRatio, m.problem.Product(x)))
		}
		if rule.MaxRatio != nil {
			hi = number.Min(hi, number.Mul(rule.MaxRatio, m.problem.Product(x)))
		}
	}
	return lo, hi
}
