package packing

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Packing puts weight on cubes. The weights sum to at most 1, and for each component some
// marginal that the model allows gives every state at least the weight of the cubes that need it.
type Packing struct {
	Cubes   []Cube
	Weights []*big.Rat
}

// Cover charges every point x of an event at least 1, as Constant + Σ_i Prices[i][x_i].
// No number in it is negative; those that are nil or absent are 0.
type Cover struct {
	Constant *big.Rat
	Prices   [][]*big.Rat
}

// Target returns the event whose probability a bound makes as large as possible.
func Target(p *problem.Problem, sense problem.Sense) logic.Ref {
	if sense == problem.Min {
		return p.Terms[0].When.Not()
	}
	return p.Terms[0].When
}

// Side turns a packing and a cover of the target into the proof of a bound.
// It is exact if the two have the same value.
func Side(p *problem.Problem, sense problem.Sense, packing Packing, cover Cover) *claim.Side {
	return sideOf(p, sense, Witness(p, packing), cover)
}

func sideOf(p *problem.Problem, sense problem.Sense, witness []problem.Mass, cover Cover) *claim.Side {
	side := &claim.Side{Witness: witness}
	if witness != nil {
		side.Attained = massIn(p.Circuit, p.Terms[0].When, witness)
	}
	side.Dual, side.Bound = cover.dual(p)
	if sense == problem.Min {
		side.Bound = number.Complement(side.Bound)
		side.Dual.Constant = number.Complement(side.Dual.Constant)
		for _, states := range side.Dual.States {
			for _, price := range states {
				price.Neg(price)
			}
		}
	}
	return side
}

// massIn returns the probability of an event under a distribution.
func massIn(c *logic.Circuit, event logic.Ref, masses []problem.Mass) *big.Rat {
	sum, events := new(big.Rat), c.Evaluator(event)
	for chunk := range slices.Chunk(masses, 64) {
		events.At64(func(component, state int) (where uint64) {
			for k := range chunk {
				if int(chunk[k].At[component]) == state {
					where |= 1 << k
				}
			}
			return where
		})
		for k, mass := range chunk {
			if events.Holds64(event)>>k&1 == 1 {
				sum.Add(sum, mass.P)
			}
		}
	}
	return sum
}

// dual returns the cover as multipliers in new values, and the upper bound that they prove.
//
// A certificate takes each interval at its worse end, although a component's states cannot all be
// there at once. Moving the price of the state that is filled last into the constant loses nothing
// to that: dearer states are then at their upper ends, and cheaper ones at their lower.
func (c Cover) dual(p *problem.Problem) (claim.Dual, *big.Rat) {
	dual := claim.Dual{Constant: new(big.Rat), States: make([][]*big.Rat, len(p.Components))}
	if c.Constant != nil {
		dual.Constant.Set(c.Constant)
	}
	bound := new(big.Rat).Set(dual.Constant)
	for i, given := range c.Prices {
		if !slices.ContainsFunc(given, func(price *big.Rat) bool { return price != nil && price.Sign() != 0 }) {
			continue
		}
		component := &p.Components[i]
		prices := make([]*big.Rat, len(component.States))
		for s := range prices {
			if prices[s] = new(big.Rat); s < len(given) && given[s] != nil {
				prices[s].Set(given[s])
			}
		}
		marginal, shift := dearest(component, prices)
		dual.Constant.Add(dual.Constant, shift)
		for s, price := range prices {
			bound.Add(bound, number.Mul(price, marginal[s]))
			price.Sub(price, shift)
		}
		dual.States[i] = prices
	}
	return dual, bound
}

// dearest returns the allowed marginal with the highest expected price, and the price of the
// state at which its mass runs out. That is 0 for an exact marginal, where any would do.
func dearest(component *problem.Component, prices []*big.Rat) (marginal []*big.Rat, last *big.Rat) {
	if component.Exact() {
		return component.Lo, new(big.Rat)
	}
	states := make([]int, len(prices))
	for s := range states {
		states[s] = s
	}
	slices.SortFunc(states, func(s, t int) int { return cmp.Or(prices[t].Cmp(prices[s]), s-t) })
	marginal, last = slices.Clone(component.Lo), new(big.Rat)
	spare := spareMass(marginal)
	for _, s := range states {
		room := number.Sub(component.Hi[s], marginal[s])
		marginal[s] = number.Add(marginal[s], number.Min(room, spare))
		if last.Set(prices[s]); room.Cmp(spare) > 0 {
			break
		}
		spare.Sub(spare, room)
	}
	return marginal, last
}

// spareMass returns what the masses lack to 1.
func spareMass(masses []*big.Rat) *big.Rat {
	spare := number.Int(1)
	for _, mass := range masses {
		spare.Sub(spare, mass)
	}
	return spare
}
