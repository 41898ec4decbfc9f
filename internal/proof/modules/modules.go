// Package modules computes a quantity as if its components were independent, exactly or rounded
// outward.
//
// It simplifies each event, cuts it into modules that share no component, and sums probabilities
// over the decision diagram of each module. The diagrams do not depend on the marginals, except
// on which states are impossible, so a sweep builds them once.
package modules

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// The denominator of an exact value is the product of those of all marginals, and each node of a
// diagram holds a number as long as its module's share.
const (
	maxExactBits = 1 << 17 // of the denominator
	unitOfWork   = 1 << 27 // nodes times bits: about a twentieth of a second
	// MaxEffort is the most units of work that are spent on an exact value.
	MaxEffort = 64
)

// Sum holds the diagrams of some terms. Its methods take the problem that it was made for, or one
// that differs from it in the terms' weights and in marginals that were not certain.
// It is safe for concurrent use.
type Sum struct {
	plans          []plan // by term
	exact, rounded latest
}

// plan computes the probability of one event, module by module. The last is the event itself.
type plan []stage

// stage is a module's diagram, whose components are its inputs.
type stage struct {
	diagram *bdd.Diagram
	inputs  []input
}

func newPlan(ctx context.Context, c *logic.Circuit, event logic.Ref, search Search) (plan, error) {
	var stages plan
	for _, m := range split(simplify(c, event)) {
		roots, options := []logic.Ref{m.event}, bdd.Options{Nodes: search.Nodes, Orders: search.Orders}
		if search.GiveUp != nil {
			options.GiveUp = search.GiveUp(m.circuit, roots, search.Nodes)
		}
		d, err := bdd.Build(ctx, m.circuit, roots, options)
		if err != nil {
			return nil, err
		}
		stages = append(stages, stage{d, m.inputs})
	}
	return stages, nil
}

// Exact returns the quantity, or a limit error past MaxEffort.
func (s *Sum) Exact(ctx context.Context, p *problem.Problem) (*big.Rat, error) {
	if !s.Affordable(p, MaxEffort) {
		return nil, diag.Limitf("the exact value under independence costs too much")
	}
	value, _, err := s.exact.get(p, func() (_, _ *big.Rat, err error) {
		sum := new(big.Rat)
		for k, t := range p.Terms {
			probability, err := s.plans[k].exact(ctx, p)
			if err != nil {
				return nil, nil, err
			}
			sum.Add(sum, number.Mul(t.Gives, probability))
		}
		return sum, sum, nil
	})
	return value, err
}

// Enclose returns two numbers between which the quantity lies. Each term has about 16 right digits.
func (s *Sum) Enclose(ctx context.Context, p *problem.Problem) (lo, hi *big.Rat, err error) {
	return s.rounded.get(p, func() (lo, hi *big.Rat, err error) {
		lo, hi = new(big.Rat), new(big.Rat)
		for k, t := range p.Terms {
			least, most := s.plans[k].enclose(ctx, p)
			if t.Gives.Sign() < 0 {
				least, most = most, least
			}
			lo.Add(lo, number.Mul(t.Gives, least))
			hi.Add(hi, number.Mul(t.Gives, most))
		}
		return lo, hi, ctx.Err()
	})
}

// Affordable reports whether the exact value takes no more than so many units of work.
func (s *Sum) Affordable(p *problem.Problem, effort int64) bool {
	var work int64
	for _, stages := range s.plans {
		bits := make([]int64, len(stages))
		for k, st := range stages {
			for _, in := range st.inputs {
				if in.module != none {
					bits[k] += bits[in.module]
				} else {
					bits[k] += int64(number.Denominator(p.Components[in.component].Stated()...).BitLen())
				}
			}
			// Reducing a fraction costs about as much as a node for every 64 bits of it.
			if work += (int64(st.diagram.Len()) + bits[k]/64) * bits[k]; work > effort*unitOfWork || bits[k] > maxExactBits {
				return false
			}
		}
	}
	return true
}

// marginalsOf returns the marginal of each input of a stage.
func marginalsOf[T any](s stage, modules [][]T, component func(int) []T) [][]T {
	marginals := make([][]T, len(s.inputs))
	for k, in := range s.inputs {
		if in.module != none {
			marginals[k] = modules[in.module]
		} else {
			marginals[k] = component(in.component)
		}
	}
	return marginals
}

func (stages plan) exact(ctx context.Context, p *problem.Problem) (*big.Rat, error) {
	var modules [][]*big.Rat
	for _, s := range stages {
		marginals := marginalsOf(s, modules, func(i int) []*big.Rat { return p.Components[i].Stated() })
		nums, den, err := s.diagram.ExactProbabilities(ctx, marginals)
		if err != nil {
			return nil, err
		}
		holds := number.Frac(nums[s.diagram.Roots[0]], den)
		modules = append(modules, []*big.Rat{number.Complement(holds), holds})
	}
	return modules[len(modules)-1][1], nil
}

// enclose sums the event and its opposite apart, so that a reliability near 1 keeps the digits of
// its unreliability.
func (stages plan) enclose(ctx context.Context, p *problem.Problem) (lo, hi *big.Rat) {
	least, most := stages.rounded(ctx, p, down), stages.rounded(ctx, p, up)
	return number.Max(least[1].rat(), number.Complement(most[0].rat())), number.Min(most[1].rat(), number.Complement(least[0].rat()))
}

// rounded returns the probabilities that the event fails and that it holds. Only numbers that are
// not negative are added and multiplied, so rounding each step one way rounds the result that way.
func (stages plan) rounded(ctx context.Context, p *problem.Problem, r rounding) []dyadic {
	var modules [][]dyadic
	for _, s := range stages {
		if ctx.Err() != nil {
			return make([]dyadic, 2)
		}
		marginals := marginalsOf(s, modules, func(i int) (marginal []dyadic) {
			for _, probability := range p.Components[i].Stated() {
				marginal = append(marginal, r.of(probability))
			}
			return marginal
		})
		d := s.diagram
		values := make([][2]dyadic, d.Len())
		values[bdd.False][0], values[bdd.True][1] = certainty, certainty
		for n := bdd.True + 1; int(n) < d.Len(); n++ {
			marginal, sums := marginals[d.Component(n)], &values[n]
			for state, child := range d.Children(n) {
				sums[0] = r.add(sums[0], r.mul(marginal[state], values[child][0]))
				sums[1] = r.add(sums[1], r.mul(marginal[state], values[child][1]))
			}
		}
		modules = append(modules, slices.Clone(values[d.Roots[0]][:]))
	}
	return modules[len(modules)-1]
}
