// Package independent computes a model's quantity as if its components were independent.
//
// It simplifies each event, cuts it into modules that share no component, and sums probabilities
// over the decision diagram of each module. The diagrams do not depend on the marginals, except
// on which states are impossible, so a sweep builds them once.
package independent

import (
	"context"
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// An exact value is worth about a twentieth of a second. Its denominator is the product of those
// of all marginals, and each node of a diagram holds a number as long as its module's share.
const (
	maxExactBits = 1 << 17 // of the denominator
	maxExactWork = 1 << 27 // nodes times bits
	lastResort   = 16      // how many times more work is spent where floating point will not do
)

// maxCancellation is how many times larger than their sum approximate terms may be. A float64 has
// nearly 16 digits, and 12 are promised.
const maxCancellation = 100

// Value returns the quantity under independence, or nil if a marginal is an interval.
// Where the exact value would cost too much, it is approximate, to about 12 digits, and so is
// 1 minus a probability. Where that would too, the error wraps diag.ErrLimit.
func Value(ctx context.Context, p *problem.Problem) (value *big.Rat, approximate bool, err error) {
	if p.HasIntervals() {
		return nil, false, nil
	}
	plans, err := plansOf(ctx, p)
	if err != nil {
		return nil, false, err
	}
	if !affordable(p, plans, 1) {
		value, err = approximateSum(ctx, p, plans)
		if !errors.Is(err, diag.ErrLimit) || !affordable(p, plans, lastResort) {
			return value, err == nil, err
		}
	}
	value = new(big.Rat)
	for k, t := range p.Terms {
		probability, err := plans[k].exact(ctx, p)
		if err != nil {
			return nil, false, err
		}
		value.Add(value, number.Mul(t.Gives, probability))
	}
	return value, false, nil
}

// approximateSum returns a limit error if the terms cancel, so that too few digits are right.
func approximateSum(ctx context.Context, p *problem.Problem, plans []plan) (*big.Rat, error) {
	sum, rounded := new(big.Rat), new(big.Rat)
	for k, t := range p.Terms {
		probability, err := plans[k].approximate(ctx, p)
		if err != nil {
			return nil, err
		}
		sum.Add(sum, number.Mul(t.Gives, probability))
		part := number.Mul(t.Gives, number.Min(probability, number.Complement(probability)))
		rounded.Add(rounded, part.Abs(part))
	}
	if rounded.Cmp(number.Mul(new(big.Rat).Abs(sum), number.Int(maxCancellation))) > 0 {
		return nil, diag.Limitf("the terms cancel in floating point, and their exact sum costs too much")
	}
	return sum, nil
}

// plan computes the probability of one event, module by module. The last is the event itself.
type plan []stage

// stage is a module's diagram, whose components are its inputs.
type stage struct {
	diagram *bdd.Diagram
	inputs  []input
}

func newPlan(ctx context.Context, c *logic.Circuit, event logic.Ref, nodes int) (plan, error) {
	var stages plan
	for _, m := range split(simplify(c, event)) {
		roots := []logic.Ref{m.event}
		d, err := bdd.Build(ctx, m.circuit, roots, bdd.Options{Nodes: nodes, Orders: varorder.Heuristics{}, GiveUp: varorder.Hopeless(m.circuit, roots, nodes)})
		if err != nil {
			return nil, err
		}
		stages = append(stages, stage{d, m.inputs})
	}
	return stages, nil
}

func affordable(p *problem.Problem, plans []plan, effort int64) bool {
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
			if work += (int64(s.diagram.Len()) + bits[k]/64) * bits[k]; work > effort*maxExactWork || bits[k] > maxExactBits {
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

// approximate sums a module's two outcomes apart, for 1 − P would cancel. Only the rarer outcome
// of the event is rounded, so that a reliability near 1 keeps the digits of its unreliability.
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
		modules = append(modules, []wide{reach(s.diagram, bdd.False, marginals), reach(s.diagram, bdd.True, marginals)})
	}
	fails, holds := modules[len(modules)-1][0].rat(), modules[len(modules)-1][1].rat()
	if fails.Cmp(holds) < 0 {
		return number.Complement(fails), nil
	}
	return holds, nil
}
