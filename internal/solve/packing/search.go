package packing

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
)

// search is the oracle for any event. It guesses by local search on the formula, and proves on
// the diagram of what the prices leave open, which is far smaller than that of the whole event.
type search struct {
	problem *problem.Problem
	guesser *guesser
	event   *cheapest.Event
	residue *cheapest.Residue // of the last proof, or nil
	best    *ceiling          // lowered by every proof that fails
}

// fewCubes is the yield of local search below which the last diagram is worth a sweep.
const fewCubes = 3

// newSearch may take the search for an earlier model of the same event, which it does not change.
func newSearch(p *problem.Problem, target logic.Ref, best *ceiling, earlier *search) *search {
	s := &search{problem: p, guesser: newGuesser(p, target), best: best}
	if earlier == nil {
		s.event = cheapest.New(p.Circuit, target, bdd.OptionsOf(p))
	} else {
		s.event, s.residue = earlier.event.Clone(), earlier.residue
	}
	return s
}

// order returns the order of the last diagram, if there is a search and it built one.
func (s *search) order() []int {
	if s == nil || s.residue == nil {
		return nil
	}
	return s.residue.Diagram.Order
}

// Guess implements Oracle.
func (s *search) Guess(ctx context.Context, byState [][]float64, budget float64) ([]Cube, error) {
	prices := s.guesser.byLiteral(func(l Literal) float64 { return byState[l.Component][l.State] })
	cubes := s.guesser.several(ctx, prices, budget)
	if len(cubes) < fewCubes && s.residue != nil {
		cubes = append(cubes, s.sweep(ctx, prices, budget)...)
	}
	return cubes, ctx.Err()
}

// Prove implements Oracle.
func (s *search) Prove(ctx context.Context, exact [][]*big.Int, budget *big.Int) ([]Cube, error) {
	x, residue, err := s.event.Search(ctx, exact, budget, s.order())
	if residue != nil {
		s.residue = residue
	}
	if x == nil {
		return nil, err
	}
	s.best.lower(s.problem, scaled(exact, x), s.order())
	prices := s.guesser.byLiteral(func(l Literal) float64 { return number.Ratio(exact[l.Component][l.State], budget, 0) })
	cube, _ := s.cubeAt(x, prices)
	cubes := []Cube{s.guesser.accept(cube, prices, 1)}
	return append(cubes, s.sweep(ctx, prices, 1-guessMargin)...), nil
}

// cubeAt returns a short cube that costs no more than a point, and whether it is one of the event.
// For a point of the event it is.
func (s *search) cubeAt(x problem.Point, prices []float64) ([]int32, bool) {
	var chosen []int32
	for i, state := range x {
		if l := s.guesser.numbers[i][state]; l >= 0 {
			chosen = append(chosen, l)
		}
	}
	s.guesser.weigh(prices)
	return s.guesser.shorten(chosen, s.guesser.worth, false)
}

// sweep takes cubes from the last diagram, where local search would not find them, and raises
// their prices as it goes.
func (s *search) sweep(ctx context.Context, prices []float64, budget float64) (cubes []Cube) {
	d, sizes := s.residue.Diagram, s.problem.Circuit.Sizes()
	byState, x := make([][]float64, len(sizes)), make(problem.Point, len(sizes))
	for i, size := range sizes {
		byState[i] = make([]float64, size)
	}
	for d.Roots[0] != bdd.False && len(cubes) < batch && ctx.Err() == nil {
		for k, l := range s.guesser.literals {
			byState[l.Component][l.State] = prices[k] + s.guesser.ties[k]
		}
		for i, states := range byState {
			x[i] = uint16(slices.Index(states, slices.Min(states)))
		}
		s.residue.Complete(x, cheapestPath(d, byState))
		cube, ok := s.cubeAt(x, prices)
		if !ok || len(cube) == 0 || total(cube, prices) >= budget {
			break
		}
		cubes = append(cubes, s.guesser.accept(cube, prices, budget))
	}
	return cubes
}

// cheapestPath is bdd.Diagram.Cheapest in floating point, from the root to True.
func cheapestPath(d *bdd.Diagram, prices [][]float64) (path []bdd.Literal) {
	costs, steps := make([]float64, d.Len()), make([]uint16, d.Len())
	costs[bdd.False] = math.Inf(1)
	for n := bdd.True + 1; int(n) < d.Len(); n++ {
		price, best := prices[d.Component(n)], math.Inf(1)
		for s, child := range d.Children(n) {
			if cost := price[s] + costs[child]; cost < best {
				best, steps[n] = cost, uint16(s)
			}
		}
		costs[n] = best
	}
	for n := d.Roots[0]; n > bdd.True; n = d.Children(n)[steps[n]] {
		path = append(path, bdd.Literal{Component: d.Component(n), State: int(steps[n])})
	}
	return path
}
