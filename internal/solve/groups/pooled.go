package groups

import (
	"context"
	"errors"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/method"
)

// pooled keeps an enclosure from being wider than the bounds under any dependence.
type pooled struct {
	method.Method
	problem *problem.Problem
	wider   func() (method.Method, error)
}

// OrPooled returns a method that is m, but turns to the bound of p.Pooled where m reaches a limit.
func OrPooled(p *problem.Problem, m method.Method, choose method.Chooser) method.Method {
	return &pooled{m, p, sync.OnceValues(func() (method.Method, error) { return choose(p.Pooled()) })}
}

func (p *pooled) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	// The wider bound is mostly quick, so it gets the last tenth of the time.
	narrow := task
	var stop func()
	narrow.Search, stop = method.Share(task.Search, 0.9)
	defer stop()
	outcome, limit := p.Method.Bound(ctx, narrow)
	if !errors.Is(limit, diag.ErrLimit) && !errors.Is(limit, context.DeadlineExceeded) {
		return outcome, limit
	}
	wider, err := p.wider()
	if err != nil {
		return outcome, limit
	}
	task.Warm = nil
	wide, _ := wider.Bound(ctx, task) // at its own limit, it still gives the best that it has
	outcome.Side = method.BetterPooled(task.Sense, outcome.Side, wide.Side)
	return outcome, limit
}
