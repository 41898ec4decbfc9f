package cli

import (
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/crosscheck"
)

// shownProblems keeps the verdict on one screen.
const shownProblems = 12

func (j *judgement) writeTable(w io.Writer) {
	writeHeading(w, j.model)
	if j.climb != nil {
		output.Line(w, "With seed %d the climb made %s, and stopped because %s.", j.climb.Seed, pathprint.Length(&j.Assessment), j.climb.Stopped)
	}
	output.Line(w, "%s", j.headline())
	for _, text := range j.Problems[:min(shownProblems, len(j.Problems))] {
		output.Line(w, "  - %s", text)
	}
	if j.Faults > shownProblems {
		output.Line(w, "  - and %s, which --format json lists", number.Count(j.Faults-shownProblems, "other problem"))
	}
	fmt.Fprintln(w)
	j.writeValues(w)
	fmt.Fprintln(w)
	for _, line := range slices.Concat(j.findings(), j.advice(), []string{summary.Engine(j.result.Engine)}) {
		output.Line(w, "%s", line)
	}
	output.Notes(w, j.notices)
}

func (j *judgement) headline() string {
	subject, bound := "the candidate", boundName(j.model, j.Sense)
	if j.climb != nil {
		subject = "its end"
	} else if j.isPath && j.Status != crosscheck.Invalid {
		subject = "the end of the candidate's " + pathprint.Length(&j.Assessment)
	}
	switch j.Status {
	case crosscheck.Optimal:
		return fmt.Sprintf("Optimal: %s is valid, and attains %s.", subject, bound)
	case crosscheck.Suboptimal:
		return fmt.Sprintf("Suboptimal: %s is valid, but falls short of %s.", subject, bound)
	case crosscheck.Undecided:
		return fmt.Sprintf("Undecided: %s is valid, and nothing better was found, but %s is only enclosed.", subject, bound)
	}
	return fmt.Sprintf("Invalid: %s has %s.", subject, number.Count(j.Faults, "problem"))
}

func (j *judgement) writeValues(w io.Writer) {
	var rows [][]string
	add := func(name string, x *big.Rat) {
		if x != nil {
			rows = append(rows, summary.ValueRow(name, x))
		}
	}
	if j.climb != nil {
		add("climb", j.Value)
	} else {
		add("candidate", j.Value)
	}
	add("optimum ("+j.Sense.String()+")", j.Optimum)
	if j.Side != nil && j.Optimum == nil {
		add("solver's witness", j.Side.Attained)
		rows = append(rows, summary.LimitRow("proved limit", j.Side.Bound, j.Sense))
	}
	if j.Gap != nil {
		rows = append(rows, append(summary.ValueRow("gap", j.Gap)[:3], "")) // a gap has no complement
	}
	if rows != nil {
		header, rows := summary.ValueTable(j.model, rows)
		output.Table(w, header, rows)
	}
}

// findings says in whole lines what else is known of a valid candidate.
func (j *judgement) findings() (lines []string) {
	if j.Status == crosscheck.Invalid {
		return nil
	}
	if j.Residual != nil {
		lines = append(lines, fmt.Sprintf("It is valid within the tolerance, not exactly. The largest residual: %s.", j.Residual))
	}
	if j.Status == crosscheck.Optimal && j.Gap != nil && j.Gap.Sign() > 0 {
		lines = append(lines, "Its gap is within the tolerance.")
	}
	if j.isPath {
		lines = append(lines, pathprint.Detours(j.model, &j.Assessment)...)
	}
	if j.Optimum == nil {
		lines = append(lines, fmt.Sprintf("The optimum is only enclosed: %s.", whyInexact(j.result)))
	}
	switch {
	case j.Status != crosscheck.Suboptimal || j.Groups != nil:
		return lines
	case j.Move != nil:
		lines = append(lines, j.improvement()...)
	case j.Stalled == nil:
		lines = append(lines, "No improving θ-move was found, but the moves are too many to try: whether it is stalled is not known.")
	default:
		lines = append(lines, "Stalled: no single θ-move improves it, so a hill climb would stop here.")
	}
	if problem.Of(j.model).HasIntervals() {
		return append(lines, "θ-moves keep its marginals, and the optimum may take others within the intervals.")
	}
	return append(lines, "For moves from there to the optimum, give the candidate to 'relbound path --from'.")
}

func (j *judgement) improvement() []string {
	components, move := j.model.Components(), j.Move
	return []string{
		fmt.Sprintf("Not stalled: a move of θ = %s takes it to %s.", number.Value(move.Theta), number.Value(move.Value)),
		"  from " + pathprint.Pair(components, move.From),
		"  to   " + pathprint.Pair(components, move.To),
		"  " + pathprint.Legend(components),
	}
}
