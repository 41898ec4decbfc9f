// Package regress compares models with the answers that they pin under "expect" and with their targets,
// and rewrites those answers on request. Comparisons are exact: a bound that moves by 1e-30 has moved.
package regress

import (
	"context"
	"errors"
	"fmt"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Verdict is what became of one file.
type Verdict string

// The verdicts.
const (
	Passed    Verdict = "passed"
	Failed    Verdict = "failed"    // the answer is not the one expected, or misses the target
	Broken    Verdict = "error"     // there is no answer to compare
	Undecided Verdict = "undecided" // the target is neither proved to be met nor missed
	Updated   Verdict = "updated"   // the file now expects the answer
	Skipped   Verdict = "skipped"   // the file expects nothing
)

// Outcome is the verdict on a file, and the grounds for it.
type Outcome struct {
	Path        string
	Verdict     Verdict
	Reason      string
	Differences []Difference
	Answer      answer.Answer // the zero value unless the model was solved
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
		outcome = Outcome{Verdict: Broken, Reason: err.Error(), Answer: outcome.Answer}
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
	foreign := modelfile.ReaderOf(file) != nil
	if foreign && options.Read.Target == nil {
		return Outcome{Verdict: Skipped, Reason: `this format has no "expect"; import it into a model that has, or give --target`}, nil
	}
	options.Update = options.Update && !foreign
	m, err := load.Parse(options.Read, file)
	if err != nil {
		return Outcome{}, err
	}
	p := problem.Of(m)
	if p.Expect == nil && p.Target == nil && !options.Update {
		return Outcome{Verdict: Skipped, Reason: `no "expect"`}, nil
	}
	result, err := lp.Solve(ctx, m, options.Solve)
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Verdict: Passed}
	switch needsValues := p.Expect != nil || p.Target == nil; {
	case result.Status == lp.Enclosed && needsValues:
		err = fmt.Errorf("the bounds were only enclosed: %s", result.Limit)
	case result.Status != lp.Enclosed && (needsValues || options.Update && result.Status != lp.Infeasible):
		outcome, err = checkExpect(file, p, result, options)
	}
	outcome.Answer = answer.New(m, result)
	if p.Target != nil && (p.Expect == nil || result.Status != lp.Infeasible) {
		outcome.judgeTarget(m, result)
	}
	return outcome, err
}

// checkExpect compares a result with what the model expects, and updates the file if that is asked for.
func checkExpect(file input.File, p *problem.Problem, result *lp.Result, options Options) (Outcome, error) {
	got := foundIn(result).only(p.Expect)
	outcome := compare(p.Expect, got)
	if outcome.Verdict == Passed || !options.Update {
		return outcome, nil
	}
	pinned, ok := got.toPin(p.Expect)
	switch {
	case ok:
		outcome.Verdict = Updated
		return outcome, update(file, pinned, options.Read)
	case p.Expect == nil && p.Target != nil:
		return Outcome{Verdict: Passed}, nil
	}
	outcome.Reason = "not updated: a bound that is only tight cannot be pinned; try --gap 0"
	return outcome, nil
}

// judgeTarget fails an outcome unless the target is met. An update never moves a target.
func (o *Outcome) judgeTarget(m *model.Model, result *lp.Result) {
	target, verdict, reason := number.Decimal(problem.Of(m).Target), Failed, ""
	switch decision := answer.Decide(m, result); {
	case decision == answer.Met:
		return
	case decision == answer.Missed:
		reason = fmt.Sprintf("target %s missed: %s can be %s", target, answer.Label(m), number.Value(answer.WorstFound(m, result)))
	case result.Status == lp.Infeasible:
		reason = fmt.Sprintf("target %s is not met: the model is infeasible", target)
	default:
		verdict, reason = Undecided, fmt.Sprintf("target %s undecided: %s %s is proved, and no witness passes the target",
			target, answer.Label(m), answer.Outward(answer.Bound(result, m.Worst()), m.Worst()))
	}
	if o.Verdict == Updated {
		o.Reason = `"expect" was updated`
	}
	if o.Reason != "" {
		reason += "; " + o.Reason
	}
	if o.Reason = reason; o.Verdict != Failed {
		o.Verdict = verdict
	}
}
