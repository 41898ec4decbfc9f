package summary

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Weight is one term of the sum by which a dual proves its bound. It is no derivative:
// a degenerate program has many duals, and this is the one that was found.
type Weight struct {
	Of     string   // a state such as "A=down", or the text of a fact
	Weight *big.Rat // the multiplier
	Times  *big.Rat // the probability that it multiplies; 0 for a conditional fact
}

// Term returns what the weight adds to the bound.
func (w Weight) Term() *big.Rat { return number.Mul(w.Weight, w.Times) }

// Weights returns the multipliers of one side that are not 0, the largest term first.
func Weights(m *model.Model, c *verify.Certificate, sense model.Sense) []Weight {
	p, dual := problem.Of(m), c.Side(sense).Dual
	switch grouped := c.Side(sense).Grouped; {
	case p.Given != nil, grouped != nil && grouped.Cases != nil:
		return nil // such a bound is no sum of terms
	case grouped != nil && grouped.Pooled:
		p = p.Pooled()
	}
	var weights []Weight
	joint := p.Joint()
	for i, multipliers := range dual.States {
		weights = append(weights, stateWeights(&joint[i], multipliers, sense)...)
	}
	for k, fact := range p.Facts {
		if weight := multiplier(dual.Known, k); weight.Sign() != 0 {
			weights = append(weights, Weight{fact.Source.Text, weight, fact.Bound()})
		}
	}
	sizes := make(map[Weight]*big.Rat, len(weights))
	for _, w := range weights {
		// The term of what is certain is equal at every point, like the constant, and goes last.
		if sizes[w] = new(big.Rat); !w.Times.IsInt() {
			sizes[w].Abs(w.Term())
		}
	}
	slices.SortStableFunc(weights, func(a, b Weight) int { return sizes[b].Cmp(sizes[a]) })
	return weights
}

func stateWeights(c *problem.Component, multipliers []*big.Rat, sense model.Sense) []Weight {
	var weights []Weight
	base := firstWeight(c, multipliers)
	for state := range c.States {
		// Of an interval, the proof uses the end that works against the bound.
		switch weight := number.Sub(multiplier(multipliers, state), base); weight.Sign() {
		case int(sense):
			weights = append(weights, Weight{stateTest(c, state), weight, c.Lo[state]})
		case -int(sense):
			weights = append(weights, Weight{stateTest(c, state), weight, c.Hi[state]})
		}
	}
	return weights
}

// firstWeight returns what moves from a component's multipliers into the constant, so that the
// weights are those of failures. That needs the other states to fix the first one's probability.
func firstWeight(c *problem.Component, multipliers []*big.Rat) *big.Rat {
	if len(c.States) == 2 || c.Exact() {
		return multiplier(multipliers, 0)
	}
	return new(big.Rat)
}

func multiplier(multipliers []*big.Rat, i int) *big.Rat {
	if i < len(multipliers) && multipliers[i] != nil {
		return multipliers[i]
	}
	return new(big.Rat)
}
