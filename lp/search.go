package lp

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// The search gets most of a timeout, and the proof of what it found gets the rest and a little more.
const (
	searchShare = 0.8
	proofGrace  = 300 * time.Millisecond
)

// secondOpinionSize is the most components for which lp_solve gets the program although a closed form
// exists. There is a row for each, and it is handed the program anew with every round of columns.
const secondOpinionSize = 300

// search is one call of Solve.
type search struct {
	model   *model.Model
	options Options
	method  method.Method
	engine  simplex.Record
	stages  stages
	// Each of these contexts ends no later than the one before it.
	ctx, proving, searching context.Context
	stop                    func()
}

// finding is a verified outcome, or an error.
type finding struct {
	method.Outcome
	limit error // what kept the side from being exact
	err   error
}

func newSearch(ctx context.Context, m *model.Model, options Options) (s *search, err error) {
	s = &search{model: m, options: options, ctx: ctx, proving: ctx, searching: ctx, stop: func() {}}
	s.stages.tell = options.Progress
	if s.engine.Engine, err = options.Engine.load(); err != nil {
		return nil, err
	}
	if s.method, err = chooseMethod(problem.Of(m)); err != nil {
		return nil, err
	}
	if options.Timeout > 0 {
		var stopProving, stopSearching func()
		s.proving, stopProving = context.WithTimeout(ctx, max(options.Timeout, options.Timeout+proofGrace))
		s.searching, stopSearching = context.WithTimeout(s.proving, time.Duration(searchShare*float64(options.Timeout)))
		s.stop = func() { stopSearching(); stopProving() }
	}
	return s, nil
}

// finder names what found the bases so far.
func (s *search) finder() Engine {
	switch {
	case !s.engine.Used.Load():
		return NoEngine
	case s.options.Engine != LPSolve:
		return Builtin
	case s.engine.Corrected.Load():
		return LPSolveHelped
	}
	return LPSolve
}

// bound finds one side and has it verified. At a limit it settles for the best that can be proved.
func (s *search) bound(sense model.Sense) (f finding) {
	task := method.Task{Sense: sense, Engine: &s.engine, Search: s.searching, Progress: s.stages.of(sense), Gap: kernel.GapOr(s.options.Gap)}
	task.Progress("looking for the " + sense.String())
	defer task.Progress("")
	task.ByProgram = s.options.Engine == LPSolve && len(problem.Of(s.model).Components) <= secondOpinionSize
	if s.options.Previous != nil {
		task.Warm = s.options.Previous.warm[sense]
	}
	// The loose bound is sought beside a search that has used half of its time, so that a quick
	// search pays nothing for it and a slow one cannot crowd it out.
	loose := sync.OnceValue(func() *claim.Side { return s.loose(sense) })
	halfway, stop := method.Share(s.searching, 0.5)
	defer stop()
	defer context.AfterFunc(halfway, func() { loose() })()
	if f = s.find(task); f.err == nil && f.limit != nil && f.Infeasible == nil {
		f.Side = s.tighten(sense, f.Side, loose())
	}
	return f
}

// find has the method's outcome verified, or else the crude bound.
func (s *search) find(task method.Task) (f finding) {
	sense := task.Sense
	f.Outcome, f.limit = s.method.Bound(s.proving, task)
	if f.limit != nil && !isLimit(f.limit) {
		return finding{err: f.limit}
	}
	if f.limit == nil && f.Side != nil && f.Side.Attained == nil {
		f.limit = diag.Limitf("the size of a witness; raise --max-points")
	}
	crude := method.Crude(problem.Of(s.model), sense)
	if f.Infeasible != nil || f.Side != nil && (f.Side.Attained != nil || f.Side.Bound.Cmp(crude.Bound) == int(sense)) {
		task.Progress("verifying the " + sense.String())
		if f.err = s.verify(s.proving, sense, f.Outcome); !isLimit(f.err) {
			return f
		}
		f.limit = f.err
	}
	f.Outcome = method.Outcome{Side: crude}
	f.err = s.verify(s.ctx, sense, f.Outcome)
	return f
}

func (s *search) verify(ctx context.Context, sense model.Sense, outcome method.Outcome) error {
	c := &verify.Certificate{Infeasible: outcome.Infeasible, Min: outcome.Side}
	if sense == model.Max {
		c.Min, c.Max = nil, outcome.Side
	}
	err := verify.Bounds(ctx, s.model, c)
	if errors.Is(err, verify.ErrRejected) {
		return fmt.Errorf("the solver's own result failed its check, which is a bug in relbound: %w", err)
	}
	return err
}
