// Package facts bounds a quantity under facts, or a value of several terms, without visiting the
// lattice. It picks one of three programs, which all have the same optimum:
//
//   - for a few events, that over cubes (package cubes);
//   - for many that few components at a time tie together, a flow through their joint diagram;
//   - otherwise that over whole points, whose columns a local search finds.
//
// Each starts from a bound that is quick to prove. It stops as soon as a witness attains that
// bound, and an enclosure is never worse.
package facts

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/cubes"
	"github.com/relbound/relbound/internal/solve/method"
)

const (
	// fewEvents is how many events cubes take whatever their structure.
	fewEvents = 24
	// A joint diagram is worth a flow up to so many nodes, each of which is a row.
	maxJointNodes = 1 << 14
	// A search with m dense rows takes about as long as a flow through m²/denseShare nodes.
	denseShare = 16
)

// Applies reports whether p has neither point bounds nor a dependent group.
func Applies(p *problem.Problem) bool { return cubes.Applies(p) }

// New returns the method for a problem to which it applies.
func New(p *problem.Problem) method.Method {
	return &solver{problem: p, folded: sync.OnceValue(func() *problem.Problem { return fold(p) })}
}

type solver struct {
	problem *problem.Problem
	folded  func() *problem.Problem

	once   sync.Once
	chosen method.Method
	name   atomic.Value
}

func (s *solver) Name() string {
	name, _ := s.name.Load().(string)
	return name
}

// Bound implements method.Method.
func (s *solver) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	// The quick bound comes first, since choosing may take all of a short time limit.
	task.Known = quickBound(ctx, s.folded(), task)
	s.once.Do(func() {
		s.chosen = choose(task.Search, s.folded())
		s.name.Store(s.chosen.Name())
	})
	outcome, err := s.chosen.Bound(ctx, task)
	if outcome.Infeasible != nil {
		unfold(s.problem, outcome.Infeasible.Dual, problem.Min)
		return outcome, err
	}
	if outcome.Side = method.Better(task.Sense, outcome.Side, task.Known); outcome.Side.Attained == nil {
		outcome.Side = method.Better(task.Sense, anyWitness(ctx, s.folded(), task), outcome.Side)
	}
	if outcome.Side.Exact() {
		err = nil
	}
	unfold(s.problem, &outcome.Side.Dual, task.Sense)
	return outcome, err
}

func choose(ctx context.Context, p *problem.Problem) method.Method {
	events := listEvents(p)
	if len(events.refs) <= fewEvents {
		return cubes.New(p)
	}
	other, nodes := cubes.New(p), maxJointNodes
	if len(events.refs) > len(events.mentioned) {
		rows := len(p.Facts) + len(events.mentioned)
		other, nodes = &search{events}, min(nodes, rows*rows/denseShare)
	}
	if joint := newJoint(ctx, p, events.refs, min(nodes, p.Limits.Nodes)); joint != nil {
		return &flow{events, joint}
	}
	return other
}
