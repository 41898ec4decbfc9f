package facts

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// foldKey keeps a folded circuit in a problem's memo.
type foldKey struct{ states, events string }

type foldedCircuit struct {
	circuit *logic.Circuit
	events  []logic.Ref
	memo    *problem.Memo
}

// fold returns p with each component that is certain to be in one state replaced by that state.
// Plant models use such components as switches, and their diagrams are far larger with them.
func fold(p *problem.Problem) *problem.Problem {
	states, events := p.Certain(), p.Events()
	if slices.Max(append(states, logic.Open)) == logic.Open {
		return p
	}
	f, _ := problem.Remember(p.Memo, foldKey{fmt.Sprint(states), fmt.Sprint(events)}, func() (foldedCircuit, error) {
		circuit, images := p.Circuit.Fix(states, events...)
		return foldedCircuit{circuit, images, new(problem.Memo)}, nil
	})
	q := *p
	q.Circuit, q.Memo, q.Terms, q.Facts = f.circuit, f.memo, slices.Clone(p.Terms), slices.Clone(p.Facts)
	for k, field := range q.EventFields() {
		*field = f.events[k]
	}
	return &q
}

// unfold makes a dual of the folded problem into one of p. It prices each state that folding
// ruled out above all that the events can add up to, which costs nothing at probability 0.
func unfold(p *problem.Problem, dual *claim.Dual, sense problem.Sense) {
	swing := new(big.Rat)
	for k, terms := range p.Sums() {
		weight := number.Int(1)
		if k < len(p.Facts) {
			if k >= len(dual.Known) || dual.Known[k] == nil {
				continue
			}
			weight = dual.Known[k]
		}
		for _, t := range terms {
			swing.Add(swing, new(big.Rat).Abs(number.Mul(weight, t.Gives)))
		}
	}
	swing.Mul(swing, number.Int(-int64(sense)))
	states := make([][]*big.Rat, len(p.Components))
	copy(states, dual.States)
	for i, certain := range p.Certain() {
		if certain == logic.Open {
			continue
		}
		kept := new(big.Rat)
		if certain < len(states[i]) && states[i][certain] != nil {
			kept = states[i][certain]
		}
		states[i] = slices.Repeat([]*big.Rat{number.Add(kept, swing)}, len(p.Components[i].States))
		states[i][certain] = kept
	}
	dual.States = states
}
