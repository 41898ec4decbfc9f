package verify

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/floor"
	"github.com/relbound/relbound/internal/logic"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
)

// belowFloor returns a point x with Σ Gives·1[When](x) + Σ_i prices[i][x_i] < 0, or nil if there
// is none, without listing the points. The order is an untrusted hint.
func belowFloor(ctx context.Context, p *problem.Problem, terms []problem.Term, prices [][]*big.Rat, order []int) (problem.Point, error) {
	constant, terms := collect(terms)
	switch len(terms) {
	case 0:
		return belowIn(ctx, p, logic.True, constant, prices, order)
	case 1:
		event := terms[0].When
		if x, err := belowIn(ctx, p, event, number.Add(constant, terms[0].Gives), prices, order); x != nil || err != nil {
			return x, err
		}
		return belowIn(ctx, p, event.Not(), constant, prices, order)
	}
	return nil, diag.Limitf("a dual over %d events can only be checked point by point", len(terms))
}

// collect rewrites a sum of terms as a constant and one term for each event that is not
// constant, an event and its negation counting as one.
func collect(terms []problem.Term) (constant *big.Rat, events []problem.Term) {
	constant = new(big.Rat)
	place := map[logic.Ref]int{}
	for _, t := range terms {
		if t.When.Negated() {
			constant.Add(constant, t.Gives)
			t = problem.Term{When: t.When.Not(), Gives: number.Neg(t.Gives)}
		}
		if k, ok := place[t.When]; ok {
			events[k].Gives = number.Add(events[k].Gives, t.Gives)
		} else if t.When != logic.False {
			place[t.When] = len(events)
			events = append(events, t)
		}
	}
	return constant, slices.DeleteFunc(events, func(t problem.Term) bool { return t.Gives.Sign() == 0 })
}

// floorKey keeps the checker's diagrams apart from the solver's.
type floorKey struct {
	event logic.Ref
	nodes int
}

// belowIn returns a point x of the event with constant + Σ_i prices[i][x_i] < 0, or nil.
func belowIn(ctx context.Context, p *problem.Problem, event logic.Ref, constant *big.Rat, prices [][]*big.Rat, order []int) (problem.Point, error) {
	den := number.Denominator(append(slices.Concat(prices...), constant)...)
	whole := make([][]*big.Int, len(prices))
	for i, states := range prices {
		for _, price := range states {
			whole[i] = append(whole[i], number.Over(price, den))
		}
	}
	search, err := problem.Remember(p.Memo, floorKey{event, p.Limits.Nodes}, func() (*floor.Event, error) {
		return floor.New(p.Circuit, event, p.Limits.Nodes), nil
	})
	if err != nil {
		return nil, err
	}
	return search.Below(ctx, whole, number.Over(number.Neg(constant), den), order)
}
