package lp_test

import (
	"context"
	"errors"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

// The independent value of this grid takes many seconds.
func TestBoundsComeBeforeASlowIndependentValue(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var early *lp.Result
	_, err := lp.Solve(ctx, testmodel.Load(t, testmodel.Path("grid-12.yaml")), lp.Options{Early: func(r *lp.Result) {
		early = r
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || early == nil || early.Status != lp.Optimal || early.Max.RatString() != "1" {
		t.Errorf("got %+v, and then %v", early, err)
	}
}
