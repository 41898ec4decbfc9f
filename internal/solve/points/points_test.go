package points_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/points"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// wrongEngine solves, and then replaces some statuses by noise; or it gives up at once.
type wrongEngine struct {
	random *rand.Rand
}

func (e wrongEngine) Solve(ctx context.Context, program *simplex.Program, basis *simplex.Basis) error {
	if e.random.IntN(4) == 0 {
		return simplex.ErrStuck
	}
	err, share := simplex.Builtin{}.Solve(ctx, program, basis), e.random.Float64()
	for v := range basis.Status {
		if e.random.Float64() < share {
			basis.Status[v] = simplex.Status(e.random.IntN(3) - 1)
		}
	}
	return err
}

type withEngine struct {
	method.Method
	seed uint64
}

func (w withEngine) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	task.Engine = wrongEngine{rand.New(rand.NewPCG(w.seed, uint64(task.Sense+1)))}
	return w.Method.Bound(ctx, task)
}

func TestAWrongEngineChangesNothing(t *testing.T) {
	for seed := range methodtest.Seeds(600) {
		text := testmodel.Random(seed, testmodel.Everything())
		m := testmodel.Parse(t, text)
		wrong := methodtest.Solve(t, m, func(p *problem.Problem) method.Method { return withEngine{points.New(p), uint64(seed)} })
		if got, want := methodtest.Bounds(wrong), methodtest.Bounds(methodtest.Solve(t, m, points.New)); got != want {
			t.Fatalf("got %s, want %s, on\n%s", got, want, text)
		}
	}
}

// stopAfter is a context that ends on being asked for the n-th time, wherever that falls.
type stopAfter struct {
	context.Context
	left *int
}

func (c stopAfter) Err() error {
	if *c.left--; *c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestAnInterruptedSearchStillProvesItsBound(t *testing.T) {
	for _, name := range []string{"boxed-10", "pairs-10"} {
		m, informative := testmodel.Bench(t, name), false
		for calls := 1; calls < 1500; calls += 1 + calls/4 {
			left := calls
			outcome, err := points.New(problem.Of(m)).Bound(t.Context(), methodtest.Task(stopAfter{t.Context(), &left}, model.Max))
			if outcome.Side == nil {
				continue
			}
			if err := verify.Bounds(t.Context(), m, &verify.Certificate{Max: outcome.Side}); err != nil {
				t.Fatalf("%s, stopped after %d: %v", name, calls, err)
			}
			informative = informative || err != nil && outcome.Side.Bound.Cmp(number.Int(1)) < 0
		}
		if !informative {
			t.Errorf("%s: no enclosure was better than 1", name)
		}
	}
}
