package kernel

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
	"github.com/relbound/relbound/internal/proof/graph"
)

// Up to so many points, looking at each is quicker than a search: with a few terms, and with any
// number of terms on two components.
const (
	smallLattice  = 1 << 10
	mediumLattice = 1 << 18
)

func searchIsQuicker(p *problem.Problem, terms []problem.Term) bool {
	if p.Points() > mediumLattice {
		terms = slices.DeleteFunc(slices.Clone(terms), func(t problem.Term) bool { return len(p.Circuit.Support(t.When)) <= 2 })
	}
	return p.Points() > smallLattice && cheapest.Few(len(terms), p.Points())
}

// negativeSum returns a point x with Σ Gives·1[When](x) + Σ_i prices[i][x_i] < 0, or nil if there
// is none, without listing the points. The order is an untrusted hint.
func negativeSum(ctx context.Context, p *problem.Problem, terms []problem.Term, prices [][]*big.Rat, order []int) (problem.Point, error) {
	constant, terms := problem.Collect(terms)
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
	return belowSum(ctx, p, terms, constant, prices, order)
}

// belowSum is negativeSum for a constant and several terms.
func belowSum(ctx context.Context, p *problem.Problem, terms []problem.Term, constant *big.Rat, prices [][]*big.Rat, order []int) (problem.Point, error) {
	numbers := []*big.Rat{number.Neg(constant)}
	for _, t := range terms {
		numbers = append(numbers, t.Gives)
	}
	whole := number.ScaleRows(append(slices.Clone(prices), numbers))
	last := whole[len(prices)]
	query := cheapest.Query{Charges: last[1:], Prices: whole[:len(prices)], Budget: last[0], Usual: p.Usual()}
	return cheapest.SumBelow(ctx, p.Circuit, problem.Roots(terms), query, bdd.OptionsOf(p).Hinted(order))
}

// searchKey keeps the checker's diagrams apart from the solver's.
type searchKey struct {
	event logic.Ref
	nodes int
}

// belowIn returns a point x of the event with constant + Σ_i prices[i][x_i] < 0, or nil.
func belowIn(ctx context.Context, p *problem.Problem, event logic.Ref, constant *big.Rat, prices [][]*big.Rat, order []int) (problem.Point, error) {
	whole := number.ScaleRows(append(slices.Clone(prices), []*big.Rat{number.Neg(constant)}))
	whole, budget := whole[:len(prices)], whole[len(prices)][0]
	if network := cheapest.AsNetwork(p.Circuit, event); network != nil {
		if x, err := network.Below(ctx, whole, budget); !errors.Is(err, graph.ErrTooHard) {
			return x, err
		}
	}
	search, err := problem.Remember(p.Memo, searchKey{event, p.Limits.Nodes}, func() (*cheapest.Event, error) {
		return cheapest.New(p.Circuit, event, bdd.OptionsOf(p)), nil
	})
	if err != nil {
		return nil, err
	}
	return search.Below(ctx, whole, budget, order)
}
