package problem

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/logic"
	"github.com/relbound/relbound/internal/number"
)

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
	for k := range q.Facts {
		if f := &q.Facts[k]; f.Pair != nil && (marginals[f.Pair[0]] != nil || marginals[f.Pair[1]] != nil) {
			f.P = q.BothDown(f)
		}
	}
	return &q
}

// BothDown returns the probability that a fact's pair would be down together if independent.
// The event of such a fact is the "and" of two events, one for each member.
func (p *Problem) BothDown(f *Fact) *big.Rat {
	each := p.Circuit.Node(f.Event.Index()).Args
	return number.Mul(p.mass(each[0]), p.mass(each[1]))
}

// mass returns the probability of a state, of the "or" of some states of one component, or of
// the negation of either.
func (p *Problem) mass(event logic.Ref) *big.Rat {
	sum := new(big.Rat)
	n := p.Circuit.Node(event.Index())
	if n.Op == logic.OpIs {
		sum.Set(p.Components[n.Component].Lo[n.State])
	}
	for _, state := range n.Args {
		sum.Add(sum, p.mass(state))
	}
	if event.Negated() {
		return number.Complement(sum)
	}
	return sum
}
