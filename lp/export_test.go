package lp

import (
	"context"

	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/model"
)

// outOfTime is a method that is stopped before it has found anything.
type outOfTime struct{ method.Method }

func (outOfTime) Bound(context.Context, method.Task) (method.Outcome, error) {
	return method.Outcome{}, context.DeadlineExceeded
}

// SolveStopped returns the bounds of such a method, with no clock involved.
func SolveStopped(ctx context.Context, m *model.Model) (*Result, error) {
	s, err := newSearch(ctx, m, Options{})
	if err != nil {
		return nil, err
	}
	s.method = outOfTime{s.method}
	return s.bounds()
}
