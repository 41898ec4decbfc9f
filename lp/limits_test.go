package lp_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

func TestTimeoutGivesAProvedEnclosure(t *testing.T) {
	for _, name := range []string{"boxed-12", "pairs-12", "marginals-200", "mesh-90-weak"} {
		m := testmodel.Bench(t, name)
		want := problem.Of(m).Expect
		for _, timeout := range []time.Duration{time.Nanosecond, 2 * time.Millisecond, 10 * time.Millisecond} {
			r, err := lp.Solve(t.Context(), m, lp.Options{Timeout: timeout})
			if err != nil {
				t.Fatalf("%s within %v: %v", name, timeout, err)
			}
			if r.Min.Cmp(want.Min) > 0 || r.Max.Cmp(want.Max) < 0 || (r.Status == lp.Enclosed) != strings.Contains(r.Limit, "time limit") {
				t.Errorf("%s within %v: %s, limit %q", name, timeout, bounds(r), r.Limit)
			}
			if err := verify.Bounds(t.Context(), m, r.Certificate); err != nil {
				t.Errorf("%s within %v: %v", name, timeout, err)
			}
		}
	}
}

func TestCancellingIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, engine := range engines(t) {
		if _, err := lp.Solve(ctx, testmodel.Bench(t, "pairs-12"), lp.Options{Engine: engine}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", engine, err)
		}
	}
}

func TestALatticePastTheLimitIsRefused(t *testing.T) {
	for _, components := range []int{23, 80} {
		text := "system: C0\npoints: [{max: 0.5}]\ncomponents:\n"
		for i := range components {
			text += fmt.Sprintf("  C%d: 0.9\n", i)
		}
		_, err := lp.Solve(t.Context(), testmodel.Parse(t, text), lp.Options{})
		if !errors.Is(err, model.ErrLimit) || !strings.Contains(err.Error(), "4194304") {
			t.Errorf("%d components: got %v", components, err)
		}
	}
}

func TestUnknownEngine(t *testing.T) {
	if _, err := lp.Solve(t.Context(), testmodel.Case(t, "power"), lp.Options{Engine: "clp"}); err == nil || !strings.Contains(err.Error(), "builtin") {
		t.Errorf("got %v", err)
	}
}

// A result of any other model is no use as a start, and must do no harm either.
func TestPreviousNeverChangesTheBounds(t *testing.T) {
	var previous *lp.Result
	for seed := range 150 {
		options := testmodel.Everything()
		options.Components = 9
		options.Rules = false
		m := testmodel.Parse(t, testmodel.Random(seed, options))
		r, err := lp.Solve(t.Context(), m, lp.Options{Previous: previous})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if previous = solve(t, m, lp.Builtin); bounds(r) != bounds(previous) {
			t.Fatalf("seed %d: got %s, want %s", seed, bounds(r), bounds(previous))
		}
	}
}

// The worst case of a long series has a point for each component.
func TestAWitnessThatIsTooLargeIsLeftOut(t *testing.T) {
	var components, names []string
	for i := range 24_000 {
		components, names = append(components, fmt.Sprintf("X%d: 0.99999", i)), append(names, fmt.Sprint("X", i))
	}
	m := testmodel.Parse(t, "components: {"+strings.Join(components, ", ")+"}\nsystem: series("+strings.Join(names, ", ")+")")
	r, err := lp.Solve(t.Context(), m, lp.Options{})
	if err != nil || r.Status != lp.Enclosed || r.Min.RatString() != "19/25" || !strings.Contains(r.Limit, "the size of a witness") {
		t.Errorf("got %v, %v, %q, %v", r.Status, r.Min, r.Limit, err)
	}
}
