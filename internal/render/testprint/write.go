// Package testprint writes the outcomes of "relbound test" as text, JSON, CSV and JUnit XML.
package testprint

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/regress"
)

// WriteText writes each outcome for people, and then the totals.
func WriteText(w io.Writer, outcomes []regress.Outcome) {
	labels := map[regress.Verdict]string{
		regress.Passed: "ok", regress.Failed: "FAIL", regress.Broken: "ERROR", regress.Updated: "updated", regress.Skipped: "skipped",
	}
	for _, o := range outcomes {
		output.Line(w, "%-7s %s", labels[o.Verdict], o.Path)
		for _, line := range o.Lines() {
			output.Line(w, "        %s", line)
		}
	}
	count := regress.Count(outcomes)
	totals := []string{fmt.Sprintf("%d passed", count[regress.Passed]), fmt.Sprintf("%d failed", count[regress.Failed]+count[regress.Broken])}
	for _, verdict := range []regress.Verdict{regress.Updated, regress.Skipped} {
		if count[verdict] > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", count[verdict], verdict))
		}
	}
	output.Line(w, "%s", strings.Join(totals, ", "))
}

// WriteJSON writes the outcomes as one document.
func WriteJSON(w io.Writer, outcomes []regress.Outcome) error {
	type difference struct {
		Key        string         `json:"key"`
		Expected   *output.Number `json:"expected"`
		Got        *output.Number `json:"got"`
		Difference *output.Number `json:"difference"`
	}
	type test struct {
		Model       string          `json:"model"`
		Status      regress.Verdict `json:"status"`
		Reason      string          `json:"reason,omitempty"`
		Differences []difference    `json:"differences,omitempty"`
	}
	tests := make([]test, len(outcomes))
	for k, o := range outcomes {
		tests[k] = test{Model: o.Path, Status: o.Verdict, Reason: o.Reason}
		for _, d := range o.Differences {
			tests[k].Differences = append(tests[k].Differences, difference{d.Key, output.Exact(d.Expected), output.Exact(d.Got), output.Exact(d.By())})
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
				output.Exact(d.Expected).Cells(), output.Exact(d.Got).Cells(), output.Exact(d.By()).Cells()))
		}
	}
	return output.WriteCSV(w, []string{
		"model", "status", "reason", "key", "expected_exact", "expected_decimal",
		"got_exact", "got_decimal", "difference_exact", "difference_decimal",
	}, rows)
}
