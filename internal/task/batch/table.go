package batch

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// A table is written before its numbers are known, so their columns get the width that most need.
const (
	numberWidth = len("~1.234567e-10")
	widestLabel = 60 // one long path should not make every row wider than the screen
	gap         = "  "
	absent      = "–"
	targetMark  = ", target "
)

// Table returns the format of aligned columns.
func Table(source Source) Format {
	header := []string{"Model"}
	for _, column := range source.Columns() {
		header = append(header, output.Safe(column.Name))
	}
	f := &tableFormat{widths: make([]int, len(header))}
	widen := func(cells []string) {
		for k, cell := range cells {
			f.widths[k] = max(f.widths[k], min(runewidth.StringWidth(cell), widestLabel))
		}
	}
	widen(header)
	// Every shard measures the same rows, so that their tables line up when joined.
	const sample = 1 << 16
	for i := 0; i < source.Len(); i += source.Len()/sample + 1 {
		widen(labelCells(source.Label(i)))
	}
	f.widths = append(f.widths, len("Quantity"), numberWidth, numberWidth, numberWidth)
	f.head = string(f.line(append(header, "Quantity", "Lowest", "Independent", "Highest", "Status"))) + "\n"
	return f
}

type tableFormat struct {
	tailless
	widths []int // of all columns but the last
	head   string
}

func labelCells(label Label) []string {
	cells := []string{output.Safe(label.Path)}
	for _, setting := range label.Settings {
		cells = append(cells, output.Safe(cmp.Or(setting, absent)))
	}
	return cells
}

func (f *tableFormat) line(cells []string) []byte {
	var line []byte
	for k, width := range f.widths {
		line = append(append(line, runewidth.FillRight(cells[k], width)...), gap...)
	}
	return append(line, cells[len(f.widths)]...)
}

func (f *tableFormat) frame() (head, separator, foot string) { return f.head, "", "" }
func (f *tableFormat) layout() string                        { return f.head }
func (f *tableFormat) opening() string                       { return "Model" + gap }
func (f *tableFormat) around() (before, after string)        { return gap, "" }

func (f *tableFormat) body(label Label, record *answer.Answer, result *lp.Result) []byte {
	values := []string{absent, absent, absent}
	if result != nil && result.Status != lp.Infeasible {
		values = []string{boundCell(result, model.Min), answer.Independent(result), boundCell(result, model.Max)}
	}
	status := string(record.Status)
	if decision := record.Target.Decision(); decision != "" {
		status += fmt.Sprintf("%s%s (%s)", targetMark, decision, number.Decimal(readValue(record.Target.Value.Exact)))
	}
	if record.Given != "" {
		status += ", given " + record.Given
	}
	if reason := record.Reason(); reason != "" {
		status += ": " + reason
	}
	// With no gap inside the last cells, read can count them from the right.
	status = output.Safe(strings.Join(strings.Fields(status), " "))
	return f.line(slices.Concat(labelCells(label), []string{cmp.Or(record.Quantity, absent)}, values, []string{status}))
}

// boundCell gives a bound that may not be attained as many digits as its column has room for.
func boundCell(result *lp.Result, sense model.Sense) string {
	const fewest, most = 3, 7
	side := result.Certificate.Side(sense)
	text := answer.Proves(side, sense)
	for digits := most; !side.Exact() && runewidth.StringWidth(text) > numberWidth && digits >= fewest; digits-- {
		text = answer.Briefly(side.Bound, sense, digits)
	}
	return text
}

func (f *tableFormat) read(row []byte) (Outcome, error) {
	cells := slices.DeleteFunc(strings.Split(string(row), gap), func(cell string) bool { return cell == "" })
	if len(cells) < 5 {
		return Outcome{}, errors.New("too few cells")
	}
	cells = cells[len(cells)-5:] // three values, the status and the digest
	value := func(cell string) *big.Rat {
		text, nearOne := strings.CutPrefix(strings.TrimLeft(cell, " ≥≤≈"), "1 − ")
		x := readValue(text)
		if nearOne && x != nil {
			return number.Complement(x)
		}
		return x
	}
	said := strings.TrimSpace(cells[3])
	status := said[:strings.IndexAny(said+":", ",:")]
	outcome := Outcome{Status: lp.Status(status), Band: Band{value(cells[0]), value(cells[1]), value(cells[2])}}
	if rest, hasTarget := strings.CutPrefix(said, status+targetMark); hasTarget {
		decision, _, _ := strings.Cut(rest, " ")
		outcome.Decision = answer.Decision(decision)
	}
	return outcome, nil
}
