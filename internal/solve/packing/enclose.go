package packing

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/method"
)

// enclose proves what it can once a search has stopped for the given cause.
func enclose(ctx context.Context, p *problem.Problem, sense problem.Sense, guess Packing, best *ceiling, cause error) (method.Outcome, error) {
	if ctx.Err() != nil {
		return method.Outcome{}, cause
	}
	if best.cover.Prices == nil {
		best.lower(p, block(ctx, p, Target(p, sense)), nil)
	}
	side := Side(p, sense, clip(p, guess), best.cover)
	if side.Order = best.order; side.Exact() {
		cause = nil
	}
	return method.Outcome{Side: side}, cause
}

// ceiling is the best cover proved so far, which an enclosure falls back on.
type ceiling struct {
	cover Cover
	value *big.Rat
	order []int // of the diagram that proved it
}

func newCeiling() *ceiling {
	return &ceiling{cover: Cover{Constant: number.Int(1)}, value: number.Int(1)}
}

func (c *ceiling) lower(p *problem.Problem, cover Cover, order []int) {
	if _, value := cover.dual(p); value.Cmp(c.value) < 0 {
		*c = ceiling{cover, value, order}
	}
}

// scaled returns the cover in which the cheapest point of the event costs exactly 1.
func scaled(prices [][]*big.Int, cheapest problem.Point) Cover {
	cost := new(big.Int)
	for i, state := range cheapest {
		cost.Add(cost, prices[i][state])
	}
	if cost.Sign() == 0 {
		return Cover{Constant: number.Int(1)}
	}
	cover := Cover{Prices: make([][]*big.Rat, len(prices))}
	for i, states := range prices {
		cover.Prices[i] = make([]*big.Rat, len(states))
		for s, price := range states {
			if price.Sign() != 0 {
				cover.Prices[i][s] = number.Frac(price, cost)
			}
		}
	}
	return cover
}

// blockAttempts is how long block searches. It only sets a starting point.
const blockAttempts = 12

// block returns a cover that needs no diagram: a likely cube of the opposite event is left by
// every point of the target, so 1 on each state outside that cube covers them all.
func block(ctx context.Context, p *problem.Problem, target logic.Ref) Cover {
	g := newGuesser(p, target.Not())
	prices := g.byLiteral(func(l Literal) float64 {
		return number.Float(number.Complement(p.Components[l.Component].Lo[l.State]))
	})
	clear(g.ties)
	// The likelier states of components never clash, so they alone are tried first.
	chosen, cost := g.cheap(ctx, prices, math.SmallestNonzeroFloat64, 0.5, blockAttempts)
	if cost > 0.5 {
		if other, lower := g.cheap(ctx, prices, math.SmallestNonzeroFloat64, 1, blockAttempts); lower < cost {
			chosen, cost = other, lower
		}
	}
	if cost >= 1 {
		return Cover{Constant: number.Int(1)}
	}
	cover := Cover{Prices: make([][]*big.Rat, len(p.Components))}
	for _, l := range g.cube(chosen) {
		cover.Prices[l.Component] = slices.Repeat([]*big.Rat{number.Int(1)}, len(p.Components[l.Component].States))
		cover.Prices[l.Component][l.State] = nil
	}
	return cover
}

// clip lowers weights that came from floating point, first come first served, until they are a
// packing in exact arithmetic.
func clip(p *problem.Problem, guess Packing) (packing Packing) {
	used := make([][]big.Rat, len(p.Components))
	for i := range used {
		used[i] = make([]big.Rat, len(p.Components[i].States))
	}
	left := number.Int(1)
	for k, cube := range guess.Cubes {
		weight := number.Min(round(guess.Weights[k]), left)
		for _, l := range cube {
			weight = number.Min(weight, room(&p.Components[l.Component], used[l.Component], l.State))
		}
		if weight.Sign() <= 0 {
			continue
		}
		for _, l := range cube {
			used[l.Component][l.State].Add(&used[l.Component][l.State], weight)
		}
		left = number.Sub(left, weight)
		packing.Cubes, packing.Weights = append(packing.Cubes, cube), append(packing.Weights, weight)
	}
	return packing
}

// round keeps the digits of a weight that floating point can vouch for.
func round(weight *big.Rat) *big.Rat {
	rounded, _ := new(big.Rat).SetString(strconv.FormatFloat(number.Float(weight), 'e', 11, 64))
	return rounded
}

// room returns how much more weight a state can take.
func room(component *problem.Component, used []big.Rat, state int) *big.Rat {
	most := number.Int(1)
	for s := range used {
		if s != state {
			most.Sub(most, number.Max(&used[s], component.Lo[s]))
		}
	}
	return number.Sub(number.Min(most, component.Hi[state]), &used[state])
}
