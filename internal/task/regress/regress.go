// Package regress compares models with the answers that they pin under "expect", and rewrites
// those answers on request. Comparisons are exact: a bound that moves by 1e-30 has moved.
package regress

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Verdict is what became of one file.
type Verdict string

// The verdicts.
const (
	Passed  Verdict = "passed"
	Failed  Verdict = "failed"  // the answer is not the one expected
	Broken  Verdict = "error"   // there is no answer to compare
	Updated Verdict = "updated" // the file now expects the answer
	Skipped Verdict = "skipped" // the file expects nothing
)

// Outcome is the verdict on a file, and the grounds for it.
type Outcome struct {
	Path        string
	Verdict     Verdict
	Reason      string
	Differences []Difference
}

// Difference is a value that is not as expected. Either side is nil where there is none.
type Difference struct {
	Key           string
	Expected, Got *big.Rat
}

// By returns Got − Expected, or nil if one is missing.
func (d Difference) By() *big.Rat {
	if d.Expected == nil || d.Got == nil {
		return nil
	}
	return number.Sub(d.Got, d.Expected)
}

// Options say how files are read and solved, and whether their expectations are rewritten.
type Options struct {
	Read   modelfile.Options
	Solve  lp.Options
	Update bool
}

// Check tests one file. Whatever goes wrong is part of its outcome.
func Check(ctx context.Context, path string, options Options) Outcome {
	outcome, err := check(ctx, path, options)
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("the time ran out")
	}
	if err != nil {
		outcome = Outcome{Verdict: Broken, Reason: err.Error()}
	}
	outcome.Path = path
	return outcome
}

func check(ctx context.Context, path string, options Options) (Outcome, error) {
	raw, err := input.Read(path, options.Read.Stdin)
	if err != nil {
		return Outcome{}, err
	}
	file := input.File{Name: path, Data: raw}
	if modelfile.ReaderOf(file) != nil {
		return Outcome{Verdict: Skipped, Reason: `a fault tree has no "expect"; import it into a model that has`}, nil
	}
	p, err := modelfile.Parse([]input.File{file}, options.Read)
	if err != nil {
		return Outcome{}, err
	}
	if p.Expect == nil && !options.Update {
		return Outcome{Verdict: Skipped, Reason: `no "expect"`}, nil
	}
	result, err := lp.Solve(ctx, problem.Seal[model.Model](p), options.Solve)
	if err != nil {
		return Outcome{}, err
	}
	if result.Status == lp.Enclosed {
		return Outcome{}, fmt.Errorf("the bounds were only enclosed: %s", result.Limit)
	}
	pinned := toPin(p.Expect, result)
	outcome := compare(p.Expect, pinned)
	if outcome.Verdict == Failed && options.Update {
		outcome.Verdict = Updated
		err = update(file, pinned)
	}
	return outcome, err
}

// value is one of the numbers of an expectation. Number is nil where it is not pinned.
type value struct {
	key    string
	number *big.Rat
}

func values(e *problem.Expect) []value {
	return []value{{"min", e.Min}, {"independent", e.Independent}, {"max", e.Max}}
}

// toPin returns what the file should expect: the values that it pins now, or all if that leaves
// none. An approximate value can be neither compared nor pinned.
func toPin(old *problem.Expect, result *lp.Result) *problem.Expect {
	if result.Status == lp.Infeasible {
		return &problem.Expect{Infeasible: true}
	}
	all := problem.Expect{Min: result.Min, Independent: result.Independent, Max: result.Max}
	if result.Approximate {
		all.Independent = nil
	}
	if old == nil {
		return &all
	}
	keep := func(pinned, got *big.Rat) *big.Rat {
		if pinned == nil {
			return nil
		}
		return got
	}
	kept := problem.Expect{Min: keep(old.Min, all.Min), Independent: keep(old.Independent, all.Independent), Max: keep(old.Max, all.Max)}
	if kept == (problem.Expect{}) {
		return &all
	}
	return &kept
}

func compare(expected, got *problem.Expect) Outcome {
	outcome := Outcome{Verdict: Failed}
	switch {
	case expected == nil:
		expected, outcome.Reason = new(problem.Expect), `there was no "expect"`
	case expected.Infeasible && !got.Infeasible:
		outcome.Reason = "expected infeasible, but distributions fit the model"
	case got.Infeasible && !expected.Infeasible:
		outcome.Reason = "the model is infeasible"
	case expected.Independent != nil && got.Independent == nil:
		outcome.Reason = "the independent value is not known exactly"
	}
	gotValues := values(got)
	for k, want := range values(expected) {
		if !same(want.number, gotValues[k].number) {
			outcome.Differences = append(outcome.Differences, Difference{want.key, want.number, gotValues[k].number})
		}
	}
	if outcome.Reason == "" && outcome.Differences == nil {
		outcome.Verdict = Passed
	}
	return outcome
}

func same(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 }
