package groups

import (
	"context"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
)

// side is a search for one bound, on one diagram. Like a sweep, it minimises the sense times the
// quantity.
type side struct {
	layers.Sweep // its polytopes are those of the case in hand
	*shared
	root        *node
	rootRegrets map[*layers.Layer]float64
}

// shared is what all searches for one bound have in common.
type shared struct {
	problem    *problem.Problem
	engine     simplex.Engine
	whole      []*layers.Polytope // by factor, before any split
	programs   map[*layers.Polytope]*programs
	noVertices []bool // by group: it has too many vertices to list
	best       witness
	work       int64 // about the products of two machine words so far
}

// witness is a distribution for each group, and about its value.
type witness struct {
	excess [][]problem.Mass
	value  *big.Rat
}

func newSide(p *problem.Problem, d *layers.Diagram, sense problem.Sense, task method.Task) (*side, error) {
	whole, err := layers.NewPolytopes(task.Search, p, d.Layers)
	return &side{Sweep: layers.Sweep{Diagram: d, Polytopes: whole, Sense: sense}, shared: &shared{
		problem: p, engine: task.Engine, whole: whole, programs: map[*layers.Polytope]*programs{}, noVertices: make([]bool, len(p.Groups)),
	}}, err
}

// start bounds the case of all distributions, and finds a first witness.
func (s *side) start(ctx context.Context, digits int) error {
	s.Digits, s.best = digits, witness{excess: make([][]problem.Mass, len(s.problem.Groups))}
	for g := range s.best.excess {
		v, err := s.programsOf(s.whole[g]).anyVertex(ctx)
		if err != nil {
			return err
		}
		s.best.excess[g] = v.excess()
	}
	s.root = &node{polytopes: s.whole}
	return s.explore(ctx, s.root)
}

// noise returns more than the error that rounding can bring to a sweep.
func (s *side) noise() *big.Rat {
	if s.Digits == 0 {
		return new(big.Rat)
	}
	weight := number.Int(1)
	for _, w := range s.Weights {
		weight.Add(weight, w)
	}
	return weight.Mul(weight, number.TenTo(guardDigits-s.Digits))
}

func (s *side) programsOf(p *layers.Polytope) *programs {
	if s.programs[p] == nil {
		s.programs[p] = newPrograms(p, s.engine, &s.work)
	}
	return s.programs[p]
}

// swept counts the work of so many sweeps.
func (s *side) swept(sweeps int) {
	const perLayer = 40
	s.work += int64(sweeps) * int64(s.Arcs+perLayer*len(s.Layers)) * int64(1+s.Bits()/512)
}

// certificate returns the best bound that the cases prove, and the best witness.
func (s *side) certificate(ctx context.Context, width, gap *big.Rat) (*claim.Side, error) {
	s.Polytopes = s.whole
	attained, err := s.Attained(ctx, s.best.excess)
	if err != nil {
		return nil, err
	}
	sign := number.Int(int64(s.Sense))
	bound := s.root.proved()
	grouped := &claim.Grouped{Excess: s.best.excess, Order: s.Order, Digits: s.Digits, Bases: make([][]claim.Basis, len(s.best.excess))}
	grouped.Cases = (&assembler{Grouped: grouped, places: map[*vertex]int32{}, keys: map[string]int32{}}).caseOf(s.root, bound)
	if width != nil && bound.Cmp(attained) != 0 {
		slack := number.Mul(number.Mul(width, gap), number.TenTo(-7))
		bound = method.Shorten(bound, number.Down, slack)
		if s.Digits > 0 {
			attained = method.Shorten(attained, number.Up, slack)
		}
	}
	bound = number.Max(bound, number.Mul(kernel.Crude(s.problem, s.Sense), sign))
	return &claim.Side{Bound: number.Mul(bound, sign), Attained: number.Mul(attained, sign), Grouped: grouped}, nil
}

// assembler lists each basis that the cases of a certificate use, once.
type assembler struct {
	*claim.Grouped
	places map[*vertex]int32
	keys   map[string]int32
}

// caseOf returns the fewest cases under a node that prove a bound.
func (a *assembler) caseOf(n *node, bound *big.Rat) *claim.Case {
	if n.bound.Cmp(bound) < 0 {
		split := *n.split
		split.Parts = [2]*claim.Case{a.caseOf(n.parts[0], bound), a.caseOf(n.parts[1], bound)}
		return &claim.Case{Split: &split}
	}
	c := &claim.Case{Choices: make([]int32, len(n.choices)), Anchors: n.anchors}
	for k, choice := range n.choices {
		place, known := a.places[choice.vertex]
		if !known {
			key := fmt.Sprint(choice.group, choice.vertex.listed())
			if place, known = a.keys[key]; !known {
				place = int32(len(a.Bases[choice.group]))
				a.keys[key], a.Bases[choice.group] = place, append(a.Bases[choice.group], choice.vertex.listed())
			}
			a.places[choice.vertex] = place
		}
		c.Choices[k] = place
	}
	return c
}
