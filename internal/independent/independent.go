// Package independent computes a model's quantity as if its components were independent.
//
// It simplifies each event, cuts it into modules that share no component, and sums probabilities
// over the decision diagram of each module. The diagrams do not depend on the marginals, except
// on which states are impossible, so a sweep builds them once.
package independent

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/logic"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
)

// An exact value is worth about a twentieth of a second. Its denominator is the product of those
// of all marginals, and each node of a diagram holds a number as long as its module's share.
const (
	maxExactBits = 1 << 17 // of the denominator
	maxExactWork = 1 << 27 // nodes times bits
)

// Value returns the quantity under independence, or nil if a marginal is an interval.
// Where the exact value would cost too much, each event's probability is approximate, to about
// 12 digits. Where that would too, the error wraps diag.ErrLimit.
func Value(ctx context.Context, p *problem.Problem) (value *big.Rat, approximate bool, err error) {
	if p.HasIntervals() {
		return nil, false, nil
	}
	plans, err := plansOf(ctx, p)
	if err != nil {
		return nil, false, err
	}
	approximate = !affordable(p, plans)
	value = new(big.Rat)
	for k, t := range p.Terms {
		probability := plans[k].exact
		if approximate {
			probability = plans[k].approximate
		}
		share, err := probability(ctx, p)
		if err != nil {
			return nil, false, err
		}
		value.Add(value, number.Mul(t.Gives, share))
	}
	return value, approximate, nil
}

// plan computes the probability of one event, module by module. The last is the event itself.
type plan []stage

// stage is a module's diagram, whose components are its inputs.
type stage struct {
	diagram *diagram.Diagram
	inputs  []input
}

func newPlan(ctx context.Context, c *logic.Circuit, event logic.Ref, nodes int) (plan, error) {
	var stages plan
	for _, m := range split(simplify(c, event)) {
		d, err := diagram.Build(ctx, m.circuit, []logic.Ref{m.event}, diagram.Options{Nodes: nodes})
		if err != nil {
			return nil, err
		}
		stages = append(stages, stage{d, m.inputs})
	}
	return stages, nil
}

func affordable(p *problem.Problem, plans []plan) bool {
	var work int64
	for _, stages := range plans {
		bits := make([]int64, len(stages))
		for k, s := range stages {
			for _, in := range s.inputs {
				if in.module != none {
					bits[k] += bits[in.module]
				} else {
					bits[k] += int64(number.Denominator(p.Components[in.component].Lo...).BitLen())
				}
			}
			// Reducing a fraction costs about as much as a node for every 64 bits of it.
			if work += (int64(s.diagram.Len()) + bits[k]/64) * bits[k]; work > maxExactWork || bits[k] > maxExactBits {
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
		marginals := marginalsOf(s, modules, func(i int) []*big.Rat { return p.Components[i].Lo })
		nums, den, err := s.diagram.ExactProbabilities(ctx, marginals)
		if err != nil {
			return nil, err
		}
		holds := number.Frac(nums[s.diagram.Roots[0]], den)
		modules = append(modules, []*big.Rat{number.Complement(holds), holds})
	}
	return modules[len(modules)-1][1], nil
}

// approximate sums a module's two outcomes apart, for 1 − P would cancel.
func (stages plan) approximate(ctx context.Context, p *problem.Problem) (*big.Rat, error) {
	var modules [][]wide
	for _, s := range stages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		marginals := marginalsOf(s, modules, func(i int) (marginal []wide) {
			for _, probability := range p.Components[i].Lo {
				marginal = append(marginal, widen(probability))
			}
			return marginal
		})
		modules = append(modules, []wide{reach(s.diagram, diagram.False, marginals), reach(s.diagram, diagram.True, marginals)})
	}
	return number.Min(modules[len(modules)-1][1].rat(), number.Int(1)), nil
}
