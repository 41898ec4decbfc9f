package groups

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/claim"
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
	if deadline, ok := task.Search.Deadline(); ok {
		var stop func()
		narrow.Search, stop = context.WithTimeout(task.Search, time.Until(deadline)*9/10)
		defer stop()
	}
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
	if wide.Side == nil || outcome.Side != nil && outcome.Side.Bound.Cmp(wide.Side.Bound) != -int(task.Sense) {
		return outcome, limit
	}
	side := &claim.Side{Bound: wide.Side.Bound, Dual: wide.Side.Dual, Order: wide.Side.Order, Grouped: &claim.Grouped{Pooled: true}}
	if own := outcome.Side; own != nil && own.Grouped != nil {
		side.Attained = own.Attained
		side.Grouped.Excess, side.Grouped.Order, side.Grouped.Digits = own.Grouped.Excess, own.Grouped.Order, own.Grouped.Digits
	}
	return method.Outcome{Side: side}, limit
}
