package problem

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/number"
)

// Down is the number of the second state of a two-state component.
const Down = 1

// WithMarginal returns a copy of p in which a component has this exact marginal, which must sum
// to 1. The copy shares the circuit and the memo, and drops the answer that p expects.
func (p *Problem) WithMarginal(component int, marginal []*big.Rat) *Problem {
	return p.WithMarginals(map[int][]*big.Rat{component: marginal})
}

// WithMarginals is WithMarginal for several components at once.
func (p *Problem) WithMarginals(marginals map[int][]*big.Rat) *Problem {
	q := *p
	q.Components, q.Facts, q.Expect = slices.Clone(p.Components), slices.Clone(p.Facts), nil
	for i, marginal := range marginals {
		q.Components[i].Lo, q.Components[i].Hi = marginal, marginal
	}
	for k, f := range q.Facts {
		if f.Pair != nil {
			q.Facts[k].P = q.BothDown(f.Pair[0], f.Pair[1])
		}
	}
	return &q
}

// BothDown returns the probability that two components would be down together if independent.
func (p *Problem) BothDown(i, j int) *big.Rat {
	return number.Mul(p.Components[i].Lo[Down], p.Components[j].Lo[Down])
}
