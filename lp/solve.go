package lp

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"sync"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/independent"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Solve returns both bounds and the independent value.
//
// An infeasible model is a result, not an error, and so is a search that a limit cut short.
// A model too large for any method gives an error that wraps model.ErrLimit.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	s, err := newSearch(ctx, m, options)
	if err != nil {
		return nil, err
	}
	defer s.stop()
	r, err := s.solve()
	if err != nil {
		return nil, err
	}
	r.Engine = s.finder()
	return r, nil
}

// moment is how long the bounds wait for the independent value before Options.Early gets them.
const moment = 500 * time.Millisecond

func (s *search) solve() (*Result, error) {
	var value *big.Rat
	var approximate bool
	done := make(chan error, 1)
	go func() {
		var err error
		value, approximate, err = s.independent()
		done <- err
	}()
	r, err := s.bounds()
	var late <-chan time.Time
	if err == nil && r.Status != Infeasible && s.options.Early != nil {
		late = time.After(moment)
	}
	var independentErr error
	select {
	case independentErr = <-done:
	case <-late:
		s.options.Early(r)
		independentErr = <-done
	}
	if err := cmp.Or(s.ctx.Err(), err, independentErr); err != nil {
		return nil, err
	}
	if r.Status != Infeasible {
		r.Independent, r.Approximate = value, approximate
	}
	return r, nil
}

func (s *search) bounds() (*Result, error) {
	r := new(Result)
	var low, high finding
	var group sync.WaitGroup
	group.Go(func() { low = s.bound(model.Min) })
	group.Go(func() { high = s.bound(model.Max) })
	group.Wait()
	r.Method = s.method.Name()
	if err := cmp.Or(s.ctx.Err(), low.err, high.err); err != nil {
		return nil, err
	}
	if proof := cmp.Or(low.Infeasible, high.Infeasible); proof != nil {
		return &Result{Status: Infeasible, Method: r.Method, Certificate: &verify.Certificate{Infeasible: proof}}, nil
	}
	r.Min, r.Max = new(big.Rat).Set(low.Side.Bound), new(big.Rat).Set(high.Side.Bound)
	r.Certificate = &verify.Certificate{Min: low.Side, Max: high.Side}
	r.warm = map[model.Sense]any{model.Min: low.Warm, model.Max: high.Warm}
	if r.Status = kernel.Verdict(r.Certificate, s.options.Gap); r.Status == Enclosed {
		r.Limit = s.describe(cmp.Or(low.limit, high.limit))
	}
	return r, nil
}

// independent gives up without an error at a limit: the bounds do not depend on it.
func (s *search) independent() (value *big.Rat, approximate bool, err error) {
	s.stages.set(findingIndependent, "computing the independent value")
	defer s.stages.set(findingIndependent, "")
	value, approximate, err = independent.Value(s.searching, problem.Of(s.model))
	if isLimit(err) {
		return nil, false, nil
	}
	return value, approximate, err
}

func isLimit(err error) bool {
	return errors.Is(err, model.ErrLimit) || errors.Is(err, context.DeadlineExceeded)
}

func (s *search) describe(limit error) string {
	if errors.Is(limit, context.DeadlineExceeded) {
		limit = timeLimit(s.options.Timeout)
	}
	return cmp.Or(limit, model.ErrLimit).Error()
}

func timeLimit(timeout time.Duration) error { return diag.Limitf("the time limit of %v", timeout) }
