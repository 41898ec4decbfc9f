// Package methodtest runs one method on a model for a test, whichever package lp would choose.
package methodtest

import (
	"context"
	"fmt"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Task asks for a bound from the built-in engine, which may search until search ends.
func Task(search context.Context, sense model.Sense) method.Task {
	return method.Task{Sense: sense, Engine: simplex.Builtin{}, Search: search, Progress: func(string) {}}
}

// Solve returns a verified certificate of exact bounds or of infeasibility, or ends the test.
func Solve(t testing.TB, m *model.Model, newMethod func(*problem.Problem) method.Method) *verify.Certificate {
	t.Helper()
	solver := newMethod(problem.Of(m))
	bound := func(sense model.Sense) method.Outcome {
		t.Helper()
		outcome, err := solver.Bound(t.Context(), Task(t.Context(), sense))
		if err != nil || outcome.Infeasible == nil && !outcome.Side.Exact() {
			t.Fatalf("%s: no exact %v; error %v", solver.Name(), sense, err)
		}
		return outcome
	}
	low, high := bound(model.Min), bound(model.Max)
	c := &verify.Certificate{Min: low.Side, Max: high.Side, Infeasible: high.Infeasible}
	if err := verify.Bounds(t.Context(), m, c); err != nil {
		t.Fatalf("%s: %v", solver.Name(), err)
	}
	return c
}

// Bounds writes what a certificate proves, as "7/10 1" or "infeasible".
func Bounds(c *verify.Certificate) string {
	if c.Infeasible != nil {
		return "infeasible"
	}
	return fmt.Sprint(c.Min.Bound.RatString(), " ", c.Max.Bound.RatString())
}

// Seeds returns how many random models to try: all, or a tenth with -short.
func Seeds(all int) int {
	if testing.Short() {
		return max(1, all/10)
	}
	return all
}
