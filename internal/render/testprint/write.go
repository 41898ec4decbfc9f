// Package testprint writes the outcomes of "relbound test" as text, JSON, CSV and JUnit XML.
package testprint

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/regress"
	"github.com/relbound/relbound/lp"
)

// WriteText writes each outcome for people, and then the totals.
func WriteText(w io.Writer, outcomes []regress.Outcome) {
	labels := map[regress.Verdict]string{
		regress.Passed: "ok", regress.Failed: "FAIL", regress.Broken: "ERROR", regress.Updated: "updated", regress.Skipped: "skipped",
		regress.Undecided: "UNSURE",
	}
	for _, o := range outcomes {
		output.Line(w, "%-7s %s", labels[o.Verdict], o.Path)
		for _, line := range slices.Concat(o.Lines(), remarks(o)) {
			output.Line(w, "        %s", line)
		}
	}
	count := regress.Count(outcomes)
	totals := []string{fmt.Sprintf("%d passed", count[regress.Passed]), fmt.Sprintf("%d failed", count[regress.Failed]+count[regress.Broken])}
	for _, verdict := range []regress.Verdict{regress.Undecided, regress.Updated, regress.Skipped} {
		if count[verdict] > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", count[verdict], verdict))
		}
	}
	output.Line(w, "%s", strings.Join(totals, ", "))
}

// remarks tells what held, where that is more than the plain comparison.
func remarks(o regress.Outcome) (lines []string) {
	if o.Answer.Target.Decision() == answer.Met {
		lines = append(lines, "target "+o.Answer.Target.Value.Cells()[1]+" met")
	}
	if o.Answer.Status == lp.Tight {
		lines = append(lines, "the bounds are tight, not exact")
	}
	if engine := o.Answer.Engine; engine == lp.LPSolve || engine == lp.LPSolveHelped {
		lines = append(lines, "engine: "+string(engine))
	}
	return lines
}

// WriteJSON writes the outcomes as one document.
func WriteJSON(w io.Writer, outcomes []regress.Outcome) error {
	type difference struct {
		Key        string         `json:"key"`
		Expected   *output.Number `json:"expected"`
		Got        *output.Number `json:"got"`
		Difference *output.Number `json:"difference"`
		Attained   *output.Number `json:"attained,omitempty"`
	}
	type test struct {
		Model       string          `json:"model"`
		Status      regress.Verdict `json:"status"`
		Reason      string          `json:"reason,omitempty"`
		Differences []difference    `json:"differences,omitempty"`
		Target      *answer.Target  `json:"target,omitempty"`
		Engine      lp.Engine       `json:"engine,omitempty"`
	}
	tests := make([]test, len(outcomes))
	for k, o := range outcomes {
		tests[k] = test{Model: o.Path, Status: o.Verdict, Reason: o.Reason, Target: o.Answer.Target, Engine: o.Answer.Engine}
		for _, d := range o.Differences {
			tests[k].Differences = append(tests[k].Differences,
				difference{d.Key, output.Exact(d.Expected), output.Exact(d.Got), output.Exact(d.By()), output.Exact(d.Attained)})
		}
	}
	return output.JSON(w, map[string][]test{"tests": tests})
}

// WriteCSV writes a row for each difference, and one for a model that has none.
func WriteCSV(w io.Writer, outcomes []regress.Outcome) error {
	var rows [][]string
	for _, o := range outcomes {
		differences := o.Differences
		if differences == nil {
			differences = []regress.Difference{{}}
		}
		for _, d := range differences {
			rows = append(rows, slices.Concat([]string{o.Path, string(o.Verdict), o.Reason, d.Key},
				output.Exact(d.Expected).Cells(), output.Exact(d.Got).Cells(), output.Exact(d.By()).Cells(),
				output.Exact(d.Attained).Cells(), o.Answer.LastCells()))
		}
	}
	return output.WriteCSV(w, append([]string{
		"model", "status", "reason", "key", "expected_exact", "expected_decimal",
		"got_exact", "got_decimal", "difference_exact", "difference_decimal", "attained_exact", "attained_decimal",
	}, answer.LastColumns()...), rows)
}
