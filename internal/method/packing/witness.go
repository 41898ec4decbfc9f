package packing

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/model"
)

// layout places the cubes of a packing side by side on the line from 0 to den, which stands for 1.
// A last cube, which needs nothing, takes what is left.
type layout struct {
	den     *big.Int
	cubes   []Cube
	weights []*big.Int
	starts  []*big.Int // one more than there are cubes
}

// need says that a cube needs a state of some component.
type need struct{ cube, state int }

// change says that from a place on the line, a component is in a state unless the cube there
// needs another.
type change struct {
	at *big.Int
	Literal
}

// Witness completes a packing into a joint distribution with the model's marginals.
//
// Each component fills the stretches where no cube needs it with what is left of its states, first
// state first. Cutting the line wherever a cube or a state ends gives about one point for each
// of those, and keeps spare failures out of the cubes as far as the marginals allow.
func Witness(p *problem.Problem, packing Packing) []model.Mass {
	l := lay(p, packing)
	needs := make([][]need, len(p.Components))
	for k, cube := range l.cubes {
		for _, literal := range cube {
			needs[literal.Component] = append(needs[literal.Component], need{k, literal.State})
		}
	}
	var changes []change
	for i := range p.Components {
		changes = l.fill(changes, i, l.unused(&p.Components[i], needs[i]), needs[i])
	}
	slices.SortStableFunc(changes, func(a, b change) int { return a.at.Cmp(b.at) })
	return l.cut(changes, len(p.Components))
}

func lay(p *problem.Problem, packing Packing) *layout {
	numbers := slices.Clone(packing.Weights)
	for i := range p.Components {
		numbers = append(append(numbers, p.Components[i].Lo...), p.Components[i].Hi...)
	}
	l := &layout{den: number.Denominator(numbers...), cubes: append(slices.Clone(packing.Cubes), nil)}
	l.starts = []*big.Int{new(big.Int)}
	for k, weight := range packing.Weights {
		l.weights = append(l.weights, number.Over(weight, l.den))
		l.starts = append(l.starts, new(big.Int).Add(l.starts[k], l.weights[k]))
	}
	l.starts = append(l.starts, l.den)
	return l
}

// unused picks a marginal for the component and returns the mass of each state that no cube needs.
func (l *layout) unused(component *problem.Component, needs []need) []big.Int {
	used := make([]big.Int, len(component.States))
	for _, n := range needs {
		used[n.state].Add(&used[n.state], l.weights[n.cube])
	}
	unused, spare := make([]big.Int, len(used)), new(big.Int).Set(l.den)
	for s := range unused {
		if unused[s].Sub(number.Over(component.Lo[s], l.den), &used[s]).Sign() < 0 {
			unused[s].SetInt64(0)
		}
		used[s].Add(&used[s], &unused[s])
		spare.Sub(spare, &used[s])
	}
	for s := 0; s < len(unused) && spare.Sign() > 0; s++ {
		more := number.Over(component.Hi[s], l.den)
		if more.Sub(more, &used[s]).Cmp(spare) > 0 {
			more.Set(spare)
		}
		unused[s].Add(&unused[s], more)
		spare.Sub(spare, more)
	}
	return unused
}

// fill appends where each state of component i begins, stepping over the cubes that need i.
func (l *layout) fill(changes []change, i int, unused []big.Int, needs []need) []change {
	at := new(big.Int)
	for s := range unused {
		if unused[s].Sign() == 0 {
			continue
		}
		changes = append(changes, change{at, Literal{Component: i, State: s}})
		at = new(big.Int).Add(at, &unused[s])
		for ; len(needs) > 0 && l.starts[needs[0].cube].Cmp(at) < 0; needs = needs[1:] {
			at.Add(at, l.weights[needs[0].cube])
		}
	}
	return changes
}

// cut walks along the line and returns its points, equal ones merged.
func (l *layout) cut(changes []change, components int) []model.Mass {
	var masses []model.Mass
	place := map[string]int{}
	filler := make(model.Point, components)
	for k, cube := range l.cubes {
		for at := l.starts[k]; at.Cmp(l.starts[k+1]) < 0; {
			for ; len(changes) > 0 && changes[0].at.Cmp(at) <= 0; changes = changes[1:] {
				filler[changes[0].Component] = uint16(changes[0].State)
			}
			end := l.starts[k+1]
			if len(changes) > 0 && changes[0].at.Cmp(end) < 0 {
				end = changes[0].at
			}
			x, mass := slices.Clone(filler), number.Frac(new(big.Int).Sub(end, at), l.den)
			for _, literal := range cube {
				x[literal.Component] = uint16(literal.State)
			}
			key := problem.Key(x)
			if j, ok := place[key]; ok {
				masses[j].P.Add(masses[j].P, mass)
			} else {
				place[key] = len(masses)
				masses = append(masses, model.Mass{At: x, P: mass})
			}
			at = end
		}
	}
	return masses
}
