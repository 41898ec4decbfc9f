package problem

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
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
	q.SetPairs()
	return &q
}

// SetPairs gives each fact of a pair the probability that the two would be down together at
// its correlation. It is a step in building p. The event of such a fact is the "and" of two events,
// one for each member.
func (p *Problem) SetPairs() {
	down := map[logic.Ref]*big.Rat{}
	for k := range p.Facts {
		f := &p.Facts[k]
		if f.Pair == nil {
			continue
		}
		members := p.Circuit.Node(f.Event.Index()).Args
		for _, member := range members {
			if down[member] == nil {
				down[member] = p.mass(member)
			}
		}
		a, b := down[members[0]], down[members[1]]
		if f.P = number.Mul(a, b); f.Correlation != nil {
			// The limit is rounded outward, so that it admits all that the correlation does.
			f.P = number.Rounding(-f.Relation).Surd(f.P, f.Correlation, Variances(a, b), correlationDigits)
		}
	}
}

// correlationDigits is the number of significant digits of an irrational limit.
const correlationDigits = 40

// Variances returns the product of the variances of two events with these probabilities.
func Variances(a, b *big.Rat) *big.Rat {
	return number.Mul(number.Mul(a, number.Complement(a)), number.Mul(b, number.Complement(b)))
}

// PairDown returns P(down) of the two members of a fact of a pair, in either order.
func (p *Problem) PairDown(f *Fact) (a, b *big.Rat) {
	members := p.Circuit.Node(f.Event.Index()).Args
	return p.mass(members[0]), p.mass(members[1])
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
