package batch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
)

// Format writes rows as lines, and reads enough of them back to resume a run.
type Format interface {
	// frame returns the lines before the rows, what ends each row but the last, and the lines after.
	frame() (head, separator, foot string)
	// opening is how every file in this format starts, whatever its columns.
	opening() string
	// body returns a row up to its digest. The result is nil if the model failed.
	body(label Label, record *answer.Answer, result *lp.Result) []byte
	// tail returns what follows the digest: the columns that are newer than it, since none may move.
	tail(record *answer.Answer) []byte
	// cutTail splits a line into the row up to its tail, and the tail. It fills in what an older row lacks.
	cutTail(line []byte) (row, tail []byte)
	// layout returns the part of the head on which a row up to its tail depends.
	layout() string
	// around returns what stands before and after a row's digest.
	around() (before, after string)
	// read returns the outcome in a whole row.
	read(row []byte) (Outcome, error)
}

// end completes a row. It leaves the body as it is.
func end(format Format, body []byte, digest string, tail []byte) []byte {
	before, after := format.around()
	return bytes.TrimRight(slices.Concat(body, []byte(before+digest+after), tail), " ")
}

// readValue returns the number that one of our own cells holds, or nil if it holds none.
func readValue(text string) *big.Rat {
	if value, ok := new(big.Rat).SetString(text); ok {
		return value
	}
	return nil
}

// tailless is part of a format whose rows end with their digest.
type tailless struct{}

func (tailless) tail(*answer.Answer) []byte { return nil }

func (tailless) cutTail(line []byte) (row, tail []byte) { return line, nil }

// JSONLines returns the format with one JSON object on each line.
func JSONLines(source Source) Format { return jsonFormat{columns: source.Columns()} }

// JSON returns the format of one array, with an object on each line.
func JSON(source Source) Format { return jsonFormat{columns: source.Columns(), array: true} }

type jsonFormat struct {
	tailless
	columns []Column
	array   bool
}

type jsonRow struct {
	Model    string                    `json:"model"`
	Scenario string                    `json:"scenario,omitempty"`
	Settings map[string]*output.Number `json:"settings,omitempty"`
	*answer.Answer
}

func (f jsonFormat) frame() (head, separator, foot string) {
	if f.array {
		return "[\n", ",", "]\n"
	}
	return "", "", ""
}

func (f jsonFormat) layout() string {
	head, _, _ := f.frame()
	return head
}

func (f jsonFormat) opening() string { return f.layout() + `{"model":` }

func (f jsonFormat) around() (before, after string) { return `,"digest":"`, `"}` }

func (f jsonFormat) body(label Label, record *answer.Answer, _ *lp.Result) []byte {
	row := jsonRow{Model: label.Path, Settings: map[string]*output.Number{}, Answer: record}
	for k, column := range f.columns {
		if column.Text {
			row.Scenario = label.Settings[k]
		} else if value := readValue(label.Settings[k]); value != nil {
			row.Settings[column.Name] = output.Exact(value)
		}
	}
	// A row holds only strings and finite numbers, which always encode.
	line, _ := output.JSONLine(row)
	return bytes.TrimSuffix(line, []byte("}\n"))
}

func (f jsonFormat) read(row []byte) (Outcome, error) {
	var a answer.Answer
	err := json.Unmarshal(row, &a)
	value := func(n *output.Number) *big.Rat { return readValue(cmp.Or(n.Cells()...)) }
	return Outcome{a.Status, a.Target.Decision(), Band{value(a.Min), value(a.Independent), value(a.Max)}}, err
}
