package packing

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/floor"
	"github.com/relbound/relbound/internal/logic"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
)

// search is the oracle for any event. It guesses by local search on the formula, and proves on
// the diagram of what the prices leave open, which is far smaller than that of the whole event.
type search struct {
	problem *problem.Problem
	guesser *guesser
	event   *floor.Event
	residue *floor.Residue // of the last proof, or nil
	best    *ceiling       // lowered by every proof that fails
}

func newSearch(p *problem.Problem, target logic.Ref, best *ceiling, last *floor.Residue) *search {
	event := floor.New(p.Circuit, target, p.Limits.Nodes)
	event.Recall(last)
	return &search{problem: p, guesser: newGuesser(p, target), event: event, residue: last, best: best}
}

// order returns the order of the last diagram.
func (s *search) order() []int {
	if s.residue == nil {
		return nil
	}
	return s.residue.Diagram.Order
}

// Guess implements Oracle.
func (s *search) Guess(ctx context.Context, byState [][]float64, budget float64) ([]Cube, error) {
	Stats[0]++
	prices := s.guesser.byLiteral(func(l Literal) float64 { return byState[l.Component][l.State] })
	cubes := s.guesser.several(ctx, prices, budget)
	if len(cubes) < 3 && s.residue != nil {
		cubes = append(cubes, s.sweep(ctx, prices, budget)...)
	}
	Stats[2] += len(cubes)
	return cubes, ctx.Err()
}

// Prove implements Oracle.
func (s *search) Prove(ctx context.Context, exact [][]*big.Int, budget *big.Int) ([]Cube, error) {
	Stats[3]++
	x, rebased, rest := floor.Rebase(exact, budget)
	if rest.Sign() <= 0 {
		return nil, nil
	}
	residue, err := s.event.Residue(ctx, rebased, rest, s.order())
	if err != nil {
		return nil, err
	}
	s.residue = residue
	Stats[4] += residue.Diagram.Len()
	Stats[5] = max(Stats[5], residue.Diagram.Len())
	if found, err := residue.Cheapest(ctx, x, rebased, rest); !found {
		return nil, err
	}
	s.best.lower(s.problem, scaled(exact, x), s.order())
	prices := s.guesser.byLiteral(func(l Literal) float64 { return number.Ratio(exact[l.Component][l.State], budget, 0) })
	cubes := []Cube{s.guesser.accept(s.cubeAt(x, prices), prices, 1)}
	return append(cubes, s.sweep(ctx, prices, 1-guessMargin)...), nil
}

// cubeAt returns a short cube around a point of the event.
func (s *search) cubeAt(x problem.Point, prices []float64) []int32 {
	var chosen []int32
	for i, state := range x {
		if l := s.guesser.numbers[i][state]; l >= 0 {
			chosen = append(chosen, l)
		}
	}
	s.guesser.weigh(prices)
	chosen, _ = s.guesser.shorten(chosen, s.guesser.worth)
	return chosen
}

// sweep takes cubes from the last diagram, where local search would not find them, and raises
// their prices as it goes.
func (s *search) sweep(ctx context.Context, prices []float64, budget float64) (cubes []Cube) {
	d, sizes := s.residue.Diagram, s.problem.Circuit.Sizes()
	byState, x := make([][]float64, len(sizes)), make(problem.Point, len(sizes))
	for i, size := range sizes {
		byState[i] = make([]float64, size)
	}
	for d.Roots[0] != diagram.False && len(cubes) < Sweeps && ctx.Err() == nil {
		for k, l := range s.guesser.literals {
			byState[l.Component][l.State] = prices[k] + s.guesser.ties[k]
		}
		for i, states := range byState {
			x[i] = uint16(slices.Index(states, slices.Min(states)))
		}
		paths, _ := d.Cheapest(diagram.True, byState)
		s.residue.Complete(x, paths.From(d.Roots[0]))
		cube := s.cubeAt(x, prices)
		if len(cube) == 0 || total(cube, prices) >= budget {
			break
		}
		cubes = append(cubes, s.guesser.accept(cube, prices, budget))
	}
	return cubes
}
