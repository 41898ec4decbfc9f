// Package ratio finds the bounds of a conditional quantity, by Dinkelbach's method.
//
// E[c | g] is at least t under every distribution that gives g a positive probability just if
// E[1[g]·(c − t)] is never negative. A distribution that makes that negative has a better ratio,
// which is the next t.
package ratio

import (
	"cmp"
	"context"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/method"
)

const (
	// maxRoundedSteps bounds the steps on rounded numbers, which need not end by themselves.
	maxRoundedSteps = 30
	// maxRetreats is how often a goal that cannot be proved is moved ten times further off.
	maxRetreats = 4
)

// ImpossibleError is the bad input of a condition that cannot occur.
type ImpossibleError struct{ error }

func (e ImpossibleError) Unwrap() error { return e.error }

type solver struct {
	problem *problem.Problem
	choose  method.Chooser
	name    atomic.Value

	once       sync.Once
	sides      map[problem.Sense]*side
	width      *big.Rat
	infeasible *claim.Infeasibility
	err        error
}

// side is the search for one bound.
type side struct {
	*solver
	task    method.Task
	ratio   *big.Rat // one that the witness reaches
	witness [][]problem.Mass
	latest  *claim.Side // of Beyond(goal), in format 2; nil if the search found none
	goal    *big.Rat
	limit   error
}

// New returns the method for a problem with a condition.
func New(p *problem.Problem, choose method.Chooser) method.Method {
	return &solver{problem: p, choose: choose}
}

func (s *solver) Name() string {
	if inner, ok := s.name.Load().(string); ok {
		return "Dinkelbach's method, by " + inner
	}
	return "Dinkelbach's method"
}

// solve bounds an unconditional problem until it knows the sign, and gives the side in format 2.
func (s *solver) solve(ctx context.Context, q *problem.Problem, task method.Task) (m method.Method, outcome method.Outcome, limit error) {
	if m, limit = s.choose(q); limit != nil {
		return nil, outcome, limit
	}
	task.Goal, task.Warm = new(big.Rat), nil
	outcome, limit = m.Bound(ctx, task)
	if side := outcome.Side; side != nil && side.Grouped == nil {
		grouped := new(claim.Grouped)
		if side.Attained != nil {
			var err error
			if grouped.Excess, err = kernel.Excess(ctx, q, side, task.Sense); err != nil {
				return m, method.Outcome{}, err
			}
		}
		side.Witness, side.Grouped = nil, grouped
	}
	return m, outcome, limit
}

// start finds a distribution under which the condition occurs, and from it the best ratios that
// little work gives. Both are needed before either is proved, since the gap is a share of the width.
func (s *solver) start(ctx context.Context, task method.Task) error {
	task.Sense = problem.Max
	m, first, limit := s.solve(ctx, s.problem.Condition(), task)
	if s.infeasible = first.Infeasible; first.Side == nil {
		return limit
	}
	if s.name.Store(m.Name()); first.Side.Bound.Sign() <= 0 {
		if err := kernel.Bounds(ctx, s.problem.Condition(), &claim.Certificate{Max: first.Side}); err != nil {
			return err
		}
		given := s.problem.Given.Source
		return ImpossibleError{diag.Errorf(given.Pos, "the condition %s cannot occur: its probability is 0 under every distribution that fits the model", diag.Quote(given.Text)).
			Advise("change the condition, or the probabilities and facts that rule it out")}
	}
	if first.Side.Attained == nil || first.Side.Attained.Sign() <= 0 {
		return cmp.Or(limit, diag.Limitf("no distribution was found under which the condition occurs"))
	}
	s.sides, task.Glance = map[problem.Sense]*side{}, true
	for _, sense := range []problem.Sense{problem.Min, problem.Max} {
		task.Sense = sense
		side := &side{solver: s, task: task, ratio: kernel.Crude(s.problem, -task.Sense), witness: first.Side.Grouped.Excess}
		s.sides[task.Sense] = side
		side.approach(ctx, new(big.Rat))
	}
	s.width = number.Max(number.Sub(s.sides[problem.Max].ratio, s.sides[problem.Min].ratio), new(big.Rat))
	return nil
}

func (s *solver) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	if s.once.Do(func() { s.err = s.start(ctx, task) }); s.infeasible != nil || s.err != nil {
		return method.Outcome{Infeasible: s.infeasible}, s.err
	}
	side := s.sides[task.Sense]
	side.task = task
	distance := number.Mul(number.Mul(task.Gap, s.width), big.NewRat(9, 10))
	var limit error
	for retreats := 0; !side.proved() && side.latest != nil && retreats <= maxRetreats; retreats++ {
		if retreats > 0 {
			limit = cmp.Or(limit, side.limit, diag.Limitf("the precision of a conditional bound"))
			distance, side.task.Glance = number.Mul(number.Max(distance, number.Mul(s.width, number.TenTo(-3))), number.Int(10)), true
		}
		side.approach(ctx, distance)
	}
	if !side.proved() {
		limit = cmp.Or(limit, side.limit, diag.ErrLimit)
	}
	proof, err := side.certificate(ctx)
	return method.Outcome{Side: proof}, cmp.Or(err, limit)
}

func (s *side) proved() bool { return s.latest != nil && s.latest.Bound.Sign() != -int(s.task.Sense) }

// approach tries to prove a goal this far beyond the best ratio, and starts again from each better one.
func (s *side) approach(ctx context.Context, distance *big.Rat) {
	sense := s.task.Sense
	for steps := 1; ; steps++ {
		goal := number.Sub(s.ratio, number.Mul(distance, number.Int(int64(sense))))
		goal = method.Shorten(goal, -number.Rounding(sense), number.Mul(distance, number.TenTo(-2)))
		_, outcome, limit := s.solve(ctx, s.problem.Beyond(goal), s.task)
		if s.latest, s.goal, s.limit = outcome.Side, goal, limit; s.latest == nil || s.latest.Attained == nil || s.latest.Attained.Sign() != -int(sense) {
			return
		}
		most, err := kernel.Reached(ctx, s.problem.Condition(), s.latest.Grouped, problem.Min)
		if err != nil {
			s.limit = err
			return
		}
		step := new(big.Rat).Quo(s.latest.Attained, most)
		s.ratio, s.witness = number.Add(goal, step), s.latest.Grouped.Excess
		if s.latest.Grouped.Digits == 0 {
			continue
		}
		slack := s.slack()
		s.ratio = method.Shorten(s.ratio, number.Rounding(sense), slack)
		if steps == maxRoundedSteps || distance.Sign() == 0 && step.Abs(step).Cmp(number.Mul(slack, number.TenTo(3))) <= 0 {
			return
		}
	}
}

// slack is a small part of the distance from the ratio to the nearer end of its range.
func (s *side) slack() *big.Rat {
	room := number.Min(number.Sub(s.ratio, kernel.Crude(s.problem, problem.Min)), number.Sub(kernel.Crude(s.problem, problem.Max), s.ratio))
	return number.Mul(room, number.TenTo(-11))
}

// certificate joins the proof of the goal, if there is one, and the best witness.
func (s *side) certificate(ctx context.Context) (*claim.Side, error) {
	if s.latest == nil {
		return nil, nil
	}
	sense, proof, grouped := s.task.Sense, *s.latest, *s.latest.Grouped
	proof.Bound, proof.Attained, proof.Grouped, grouped.Excess = s.goal, s.ratio, &grouped, s.witness
	if crude := kernel.Crude(s.problem, sense); !s.proved() || crude.Cmp(s.goal) != -int(sense) {
		proof.Bound, proof.Dual, grouped.Cases, grouped.Bases = crude, claim.Dual{}, nil, nil
	}
	// The checker rounds too, so the witness must pass the ratio by a little.
	for margin := s.slack(); grouped.Digits > 0; margin = number.Mul(margin, number.TenTo(3)) {
		reached, err := kernel.Reached(ctx, s.problem.Beyond(proof.Attained), &grouped, sense)
		if err != nil || reached.Sign() != int(sense) {
			return &proof, err
		}
		if margin.Sign() <= 0 {
			margin = number.TenTo(-grouped.Digits)
		}
		proof.Attained = method.Shorten(number.Add(s.ratio, number.Mul(margin, number.Int(int64(sense)))), number.Rounding(sense), margin)
	}
	return &proof, nil
}
