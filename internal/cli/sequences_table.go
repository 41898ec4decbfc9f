package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/sequences"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// writeSequencesTable writes a table for each initiator.
func writeSequencesTable(w io.Writer, m *model.Model, rows []sequences.Row) {
	widest := m // which lacks the components of sequences that were read on their own
	for _, row := range rows {
		if len(problem.Of(row.Model).Components) > len(problem.Of(widest).Components) {
			widest = row.Model
		}
	}
	output.Line(w, "%s: %s", number.Count(len(rows), "sequence"), summary.Scope(widest))
	for rest := rows; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(row sequences.Row) bool { return row.Initiator != rest[0].Initiator })
		if end < 0 {
			end = len(rest)
		}
		writeInitiator(w, rest[:end])
		rest = rest[end:]
	}
	fmt.Fprintln(w)
	var engine lp.Engine
	notes := m.Notices()
	writeSequenceErrors(w, rows)
	for _, row := range rows {
		if row.Err != nil {
			continue
		}
		engine = answer.Together(engine, row.Result.Engine)
		if row.Result.Status == lp.Enclosed {
			output.Line(w, "%s has only an enclosure (%s).", row.Name, row.Result.Limit)
		}
		for _, note := range answer.New(row.Model, row.Result).WithModelled(row.Modelled).Notices {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	if engine != "" {
		output.Line(w, "%s", summary.Engine(engine))
		output.Line(w, "All bounds were verified in exact arithmetic. Each sequence has a worst case of its own, so they do not add up.")
	}
	output.Notes(w, notes)
}

// writeSequenceErrors gives each cause once, for a bad condition is that of every sequence.
func writeSequenceErrors(w io.Writer, rows []sequences.Row) {
	var causes []string
	sharers := map[string][]string{}
	for _, row := range rows {
		if row.Err == nil {
			continue
		}
		cause := row.Err.Error()
		if sharers[cause] == nil {
			causes = append(causes, cause)
		}
		sharers[cause] = append(sharers[cause], row.Name)
	}
	for _, cause := range causes {
		const examples = 10
		output.Line(w, "No bounds for %s: %s", names.Join(sharers[cause], examples), cause)
	}
}

func writeInitiator(w io.Writer, rows []sequences.Row) {
	fmt.Fprintln(w)
	if first := rows[0]; first.Frequency != nil {
		output.Line(w, "Given %s, whose frequency is %s", first.Initiator, number.Decimal(first.Frequency))
	} else {
		output.Line(w, "Given %s", first.Initiator)
	}
	header := []string{"Sequence", "Lowest", "Independent", "Highest", "Modelled", "Highest frequency", "Target"}
	cells := make([][]string, len(rows))
	for k, row := range rows {
		cells[k] = sequenceCells(row)
	}
	const always = 4
	for column := len(header) - 1; column >= always; column-- {
		if !slices.ContainsFunc(cells, func(row []string) bool { return row[column] != "" }) {
			header = slices.Delete(header, column, column+1)
			for k := range cells {
				cells[k] = slices.Delete(cells[k], column, column+1)
			}
		}
	}
	output.Table(w, header, cells)
}

func sequenceCells(row sequences.Row) []string {
	if row.Err != nil {
		return []string{row.Name, "error", "", "", "", "", ""}
	}
	r, frequency := row.Result, ""
	if row.Frequency != nil && r.Status != lp.Infeasible {
		highest := number.Mul(row.Frequency, r.Max)
		if frequency = number.Decimal(highest); !r.Certificate.Max.Exact() {
			frequency = answer.Outward(highest, model.Max)
		}
	}
	return slices.Concat([]string{row.Name}, summary.BoundsCells(r), []string{answer.Modelled(row.Modelled), frequency, string(answer.Decide(row.Model, r))})
}
