package packing

import (
	"crypto/sha256"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// line is a joint distribution in the making: the state of each component as a function of one
// number, drawn evenly between 0 and 1.
type line struct {
	marks []*big.Rat
	needs [][]need // by component, from left to right
}

// need says that a component must be in a state between two marks.
type need struct{ from, to, state int }

// change says that a component is in a state from some place on.
type change struct {
	at *big.Int
	Literal
}

// Witness completes a packing into a joint distribution with the model's marginals.
// It returns nil if that would take too much memory.
func Witness(p *problem.Problem, packing Packing) []problem.Mass {
	return packing.line(p).witness(p)
}

// line places the cubes side by side.
func (packing Packing) line(p *problem.Problem) *line {
	l := &line{marks: []*big.Rat{new(big.Rat)}, needs: make([][]need, len(p.Components))}
	for k, cube := range packing.Cubes {
		l.marks = append(l.marks, number.Add(l.marks[k], packing.Weights[k]))
		for _, literal := range cube {
			needs := l.needs[literal.Component]
			if last := len(needs) - 1; last >= 0 && needs[last].to == k && needs[last].state == literal.State {
				needs[last].to++
			} else {
				l.needs[literal.Component] = append(needs, need{k, k + 1, literal.State})
			}
		}
	}
	return l
}

// witness fills the stretches where a component is not needed with what is left of its states,
// first state first, which keeps spare failures out of the cubes as far as the marginals allow.
// That gives about one point for each cube and one for each component.
func (l *line) witness(p *problem.Problem) []problem.Mass {
	numbers := slices.Clone(l.marks)
	for i := range p.Components {
		numbers = append(append(numbers, p.Components[i].Lo...), p.Components[i].Hi...)
	}
	w := wholeLine{end: number.Denominator(numbers...)}
	for _, mark := range l.marks {
		w.marks = append(w.marks, number.Over(mark, w.end))
	}
	for i, needs := range l.needs {
		w.fill(i, needs, w.unused(&p.Components[i], needs))
	}
	slices.SortStableFunc(w.changes, func(a, b change) int { return a.at.Cmp(b.at) })
	if int64(w.stretches())*int64(len(p.Components)) > statesPerPoint*int64(max(p.Limits.Points, problem.DefaultLimits.Points)) {
		return nil
	}
	return w.points(len(p.Components))
}

// statesPerPoint makes the most states of a witness from the limit on points: by default, 1 GiB.
const statesPerPoint = 32

// stretches returns into how many parts the changes cut the line.
func (w *wholeLine) stretches() int {
	count := 1
	for k, c := range w.changes {
		if k == 0 || c.at.Cmp(w.changes[k-1].at) != 0 {
			count++
		}
	}
	return count
}

// wholeLine is a line stretched so that all its places are integers.
type wholeLine struct {
	end     *big.Int
	marks   []*big.Int
	changes []change
}

// unused picks a marginal for the component and returns the mass of each state that is not needed.
func (w *wholeLine) unused(component *problem.Component, needs []need) []big.Int {
	used := make([]big.Int, len(component.States))
	for _, n := range needs {
		used[n.state].Add(&used[n.state], w.marks[n.to]).Sub(&used[n.state], w.marks[n.from])
	}
	unused, spare := make([]big.Int, len(used)), new(big.Int).Set(w.end)
	for s := range unused {
		if unused[s].Sub(number.Over(component.Lo[s], w.end), &used[s]).Sign() < 0 {
			unused[s].SetInt64(0)
		}
		used[s].Add(&used[s], &unused[s])
		spare.Sub(spare, &used[s])
	}
	for s := 0; s < len(unused) && spare.Sign() > 0; s++ {
		more := number.Over(component.Hi[s], w.end)
		if more.Sub(more, &used[s]).Cmp(spare) > 0 {
			more.Set(spare)
		}
		unused[s].Add(&unused[s], more)
		spare.Sub(spare, more)
	}
	return unused
}

// fill records where component i changes its state. It uses up unused.
func (w *wholeLine) fill(i int, needs []need, unused []big.Int) {
	at, present, filler := new(big.Int), 0, 0
	enter := func(state int) {
		if state != present {
			w.changes, present = append(w.changes, change{at, Literal{Component: i, State: state}}), state
		}
	}
	fillUpTo := func(limit *big.Int) {
		for ; filler < len(unused) && at.Cmp(limit) < 0; filler++ {
			if unused[filler].Sign() == 0 {
				continue
			}
			enter(filler)
			if at = new(big.Int).Add(at, &unused[filler]); at.Cmp(limit) > 0 {
				unused[filler].Sub(at, limit)
				at = limit
				return
			}
		}
	}
	for _, n := range needs {
		fillUpTo(w.marks[n.from])
		enter(n.state)
		at = w.marks[n.to]
	}
	fillUpTo(w.end)
}

// points walks along the line and returns its points, equal ones merged.
func (w *wholeLine) points(components int) []problem.Mass {
	var masses []problem.Mass
	place := map[[sha256.Size]byte]int{} // by digest, since a key is as long as its point
	var buffer []byte
	x, at := make(problem.Point, components), new(big.Int)
	advance := func(to *big.Int) {
		if to.Cmp(at) == 0 {
			return
		}
		buffer = problem.AppendKey(buffer[:0], x)
		key, mass := sha256.Sum256(buffer), number.Frac(new(big.Int).Sub(to, at), w.end)
		if k, ok := place[key]; ok {
			masses[k].P.Add(masses[k].P, mass)
		} else {
			place[key], masses = len(masses), append(masses, problem.Mass{At: slices.Clone(x), P: mass})
		}
		at = to
	}
	for _, c := range w.changes {
		advance(c.at)
		x[c.Component] = uint16(c.State)
	}
	advance(w.end)
	return masses
}
