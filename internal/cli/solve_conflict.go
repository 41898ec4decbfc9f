package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
)

const (
	// explainTime is the time for finding a conflict when there is no --timeout. The search solves
	// the model many times, and should not hold back an answer that is already proved.
	explainTime   = 30 * time.Second
	shownConflict = 25
)

// findConflict leaves the conflict empty if it reaches a limit.
func (s *solution) findConflict(ctx context.Context, options lp.Options) (err error) {
	options.Timeout = cmp.Or(options.Timeout, explainTime)
	if s.conflict, err = lp.Explain(ctx, s.model, options); errors.Is(err, diag.ErrLimit) {
		s.unexplained, err = err, nil
	}
	return err
}

type constraintJSON struct {
	Kind string         `json:"kind"`
	File string         `json:"file"`
	Line int            `json:"line"`
	Text string         `json:"text"`
	Min  *output.Number `json:"min,omitempty"`
	Max  *output.Number `json:"max,omitempty"`
}

func (s *solution) conflictJSON() (list []constraintJSON) {
	for _, c := range s.conflict {
		list = append(list, constraintJSON{c.Kind, c.File, c.Line, c.Text, output.Exact(c.Min), output.Exact(c.Max)})
	}
	return list
}

func (s *solution) writeConflict(w io.Writer) {
	defer fmt.Fprintln(w)
	for _, cause := range answer.Causes(s.model, s.result) {
		output.Line(w, "%s", cause)
	}
	switch {
	case s.unexplained != nil:
		output.Line(w, "No conflict was singled out: %v", s.unexplained)
		return
	case len(s.conflict) == 1:
		output.Line(w, "This cannot hold:")
	default:
		output.Line(w, "These cannot all hold, though any fewer of them can:")
	}
	// Facts and rules come first: they are more likely to be wrong, and marginals may be hundreds.
	isMarginal := func(c lp.Constraint) bool { return c.Kind == "marginal" }
	conflict := slices.Concat(
		slices.DeleteFunc(slices.Clone(s.conflict), isMarginal),
		slices.DeleteFunc(slices.Clone(s.conflict), func(c lp.Constraint) bool { return !isMarginal(c) }))
	for _, c := range conflict[:min(len(conflict), shownConflict)] {
		output.Line(w, "  %s: %s", diag.Pos{File: c.File, Line: c.Line}, c.Text)
		subject := "this probability"
		if s.isCorrelation(c) {
			subject = "the probability that both are down"
		}
		if c.Min != nil && c.Max != nil {
			output.Line(w, "      %s could be from %s to %s", subject, summary.Brief(c.Min), summary.Brief(c.Max))
		}
	}
	if len(conflict) > shownConflict {
		output.Line(w, "  and %d more, which --format json lists", len(conflict)-shownConflict)
	}
}

func (s *solution) isCorrelation(c lp.Constraint) bool {
	return slices.ContainsFunc(problem.Of(s.model).Facts, func(f problem.Fact) bool {
		return f.Correlation != nil && f.Source.Text == c.Text
	})
}
