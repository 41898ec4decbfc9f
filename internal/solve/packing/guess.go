package packing

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// guesser finds cheap cubes by randomised local search on a formula. Its seed is fixed.
// Here a cube is a list of the formula's literals, and prices are by literal.
type guesser struct {
	*formula
	random *rand.Rand
	ties   []float64 // a tiny price that favours short cubes of likely states
	trial  []float64 // the prices of one attempt
	worth  []float64 // the true prices, as shorten takes them
	recent [][]int32 // the cubes last found, from which a search may start again
}

// Times on industrial fault trees change little when any of these is a few times larger or smaller.
const (
	tie          = 2e-5 // the tie price of a certain state; a rarer one costs a few times more
	noise        = 0.1  // the share by which an attempt may raise each price
	discount     = 0.1  // what is left of the prices of the cube that an attempt starts from
	patience     = 40   // attempts at the first cube of a round; later ones get a quarter
	restartEvery = 8    // attempts
	repairs      = 12   // rounds in which an attempt may resolve clashes between states
	batch        = 30   // cubes in a round, besides one for every eight literals
)

func newGuesser(p *problem.Problem, event logic.Ref) *guesser {
	g := &guesser{formula: newFormula(p.Circuit, event), random: rand.New(rand.NewPCG(1, 1))}
	for _, l := range g.literals {
		capacity := max(number.Float(p.Components[l.Component].Hi[l.State]), 1e-30)
		g.ties = append(g.ties, tie*(1-math.Log(capacity)))
	}
	g.trial, g.worth = make([]float64, len(g.literals)), make([]float64, len(g.literals))
	return g
}

func total(cube []int32, prices []float64) (sum float64) {
	for _, l := range cube {
		sum += prices[l]
	}
	return sum
}

// several returns cubes that cost less than the budget, and raises their prices as it goes.
func (g *guesser) several(ctx context.Context, prices []float64, budget float64) (cubes []Cube) {
	for attempts := patience; len(cubes) < batch+len(prices)/8; attempts = patience / 4 {
		cube, cost := g.cheap(ctx, prices, budget, budget, attempts)
		if cost >= budget {
			break
		}
		if cubes = append(cubes, g.accept(cube, prices, budget)); len(cube) == 0 {
			break
		}
	}
	return cubes
}

// accept makes a cube cost just over the budget, as the next duals will, so that the next cube
// found is a different one.
func (g *guesser) accept(cube []int32, prices []float64, budget float64) Cube {
	step := (1.001*budget - total(cube, prices)) / float64(len(cube))
	for _, l := range cube {
		prices[l] += step
	}
	if g.recent = append(g.recent, cube); len(g.recent) > len(prices) {
		g.recent = g.recent[1:]
	}
	return g.cube(cube)
}

// cheap returns the cheapest cube of some attempts, or the first that costs less than enough.
// It passes over literals that cost the ceiling. The cost is +Inf if it finds no cube.
func (g *guesser) cheap(ctx context.Context, prices []float64, enough, ceiling float64, attempts int) ([]int32, float64) {
	var best, start []int32
	lowest := math.Inf(1)
	for attempt := 0; attempt < attempts && lowest >= enough && ctx.Err() == nil; attempt++ {
		for l, price := range prices {
			if g.trial[l] = g.jitter(l, prices); price >= ceiling {
				g.trial[l] = math.Inf(1)
			}
		}
		if attempt%restartEvery == restartEvery-1 && len(g.recent) > 0 {
			start = g.recent[g.random.IntN(len(g.recent))]
		}
		g.disturb(start)
		cube, ok := g.construct(prices)
		if !ok {
			continue
		}
		cost := total(cube, prices)
		if start == nil || cost <= total(start, prices)+guessMargin {
			start = cube
		}
		if cost < lowest {
			best, lowest = cube, cost
		}
	}
	return best, lowest
}

func (g *guesser) jitter(l int, prices []float64) float64 {
	return (prices[l] + g.ties[l]) * (1 + noise*g.random.Float64())
}

// disturb forbids one literal of a cube, a dear one more often, and makes the others nearly free.
func (g *guesser) disturb(cube []int32) {
	if len(cube) == 0 {
		return
	}
	out, highest := cube[0], 0.0
	for _, l := range cube {
		if score := g.trial[l] * g.random.Float64(); score > highest {
			out, highest = l, score
		}
		g.trial[l] *= discount
	}
	g.trial[out] = math.Inf(1)
}

// construct returns a short cube that is cheap under the trial prices.
//
// Where the cheapest literals include two states of a component, the dearer is what the event
// really needs more often than not: "a, or else not a and b" holds with a and b too.
// Should that fail, one of the two is forbidden for the next round.
func (g *guesser) construct(prices []float64) ([]int32, bool) {
	for range repairs {
		chosen, ok := g.descend(g.trial)
		if !ok {
			break
		}
		if g.weigh(prices); g.contested == nil {
			return g.shorten(chosen, g.worth, false)
		}
		slices.SortFunc(chosen, func(a, b int32) int {
			return cmp.Or(g.literals[a].Component-g.literals[b].Component, cmp.Compare(g.worth[b], g.worth[a]))
		})
		var kept []int32
		for k, l := range chosen {
			if k == 0 || g.literals[l].Component != g.literals[chosen[k-1]].Component {
				kept = append(kept, l)
			} else {
				g.trial[chosen[k-g.random.IntN(2)]] = math.Inf(1)
			}
		}
		clash := len(kept) < len(chosen)
		if cube, ok := g.shorten(kept, g.worth, true); ok || !clash {
			return cube, ok
		}
	}
	return nil, false
}

// weigh sets worth to the prices with their ties broken at random.
func (g *guesser) weigh(prices []float64) {
	for l := range prices {
		g.worth[l] = g.jitter(l, prices)
	}
}
