package batch

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/summary"
	"github.com/relbound/relbound/lp"
)

// Format writes rows as lines, and reads enough of them back to resume a run.
type Format interface {
	// frame returns the lines before the rows, what ends each row but the last, and the lines after.
	frame() (head, separator, foot string)
	// opening is how every file in this format starts, whatever its columns.
	opening() string
	// body returns a row up to its digest. The result is nil if the model failed.
	body(label Label, answer *summary.Answer, result *lp.Result) []byte
	// around returns what stands before and after a row's digest.
	around() (before, after string)
	// read returns the status and the values of a whole row.
	read(row []byte) (lp.Status, Band, error)
}

// end completes a row. It leaves the body as it is.
func end(format Format, body []byte, digest string) []byte {
	before, after := format.around()
	return bytes.TrimRight(slices.Concat(body, []byte(before+digest+after)), " ")
}

func bandOf(b *summary.Bounds) Band {
	decimal := func(n *output.Number) float64 {
		if n == nil {
			return math.NaN()
		}
		return n.Decimal
	}
	return Band{decimal(b.Min), decimal(b.Independent), decimal(b.Max)}
}

// parseBand reads the three values as text. One that is no number is absent.
func parseBand(lowest, independent, highest string) Band {
	parse := func(text string) float64 {
		if f, err := strconv.ParseFloat(text, 64); err == nil {
			return f
		}
		return math.NaN()
	}
	return Band{parse(lowest), parse(independent), parse(highest)}
}

// JSONLines returns the format with one JSON object on each line.
func JSONLines(source Source) Format { return jsonFormat{columns: source.Columns()} }

// JSON returns the format of one array, with an object on each line.
func JSON(source Source) Format { return jsonFormat{columns: source.Columns(), array: true} }

type jsonFormat struct {
	columns []Column
	array   bool
}

type jsonRow struct {
	Model    string                    `json:"model"`
	Scenario string                    `json:"scenario,omitempty"`
	Settings map[string]*output.Number `json:"settings,omitempty"`
	*summary.Answer
}

func (f jsonFormat) frame() (head, separator, foot string) {
	if f.array {
		return "[\n", ",", "]\n"
	}
	return "", "", ""
}

func (f jsonFormat) opening() string {
	head, _, _ := f.frame()
	return head + `{"model":`
}

func (f jsonFormat) around() (before, after string) { return `,"digest":"`, `"}` }

func (f jsonFormat) body(label Label, answer *summary.Answer, _ *lp.Result) []byte {
	row := jsonRow{Model: label.Path, Settings: map[string]*output.Number{}, Answer: answer}
	for k, column := range f.columns {
		if column.Text {
			row.Scenario = label.Settings[k]
		} else if value, ok := new(big.Rat).SetString(label.Settings[k]); ok {
			row.Settings[column.Name] = output.Exact(value)
		}
	}
	// A row holds only strings and finite numbers, which always encode.
	line, _ := output.JSONLine(row)
	return bytes.TrimSuffix(line, []byte("}\n"))
}

func (f jsonFormat) read(row []byte) (lp.Status, Band, error) {
	var bounds summary.Bounds
	err := json.Unmarshal(row, &bounds)
	return bounds.Status, bandOf(&bounds), err
}

// CSV returns the format of comma-separated values under a header.
func CSV(source Source) Format {
	header := []string{"model"}
	for _, column := range source.Columns() {
		header = append(header, column.Name)
	}
	header = slices.Concat(header, summary.AnswerColumns(), []string{"digest"})
	return csvFormat{header, string(csvLine(header)) + "\n"}
}

type csvFormat struct {
	header []string
	head   string
}

func csvLine(cells []string) []byte {
	var line bytes.Buffer
	_ = output.WriteCSV(&line, cells, nil) // a buffer takes every write
	return bytes.TrimSuffix(line.Bytes(), []byte("\n"))
}

func (f csvFormat) frame() (head, separator, foot string) { return f.head, "", "" }
func (f csvFormat) opening() string                       { return "model," }
func (f csvFormat) around() (before, after string)        { return ",", "" }

func (f csvFormat) body(label Label, answer *summary.Answer, _ *lp.Result) []byte {
	return csvLine(slices.Concat([]string{label.Path}, label.Settings, answer.Cells()))
}

func (f csvFormat) read(row []byte) (lp.Status, Band, error) {
	reader := csv.NewReader(bytes.NewReader(row))
	reader.FieldsPerRecord = len(f.header)
	cells, err := reader.Read()
	if err != nil {
		return "", Band{}, err
	}
	cell := func(column string) string { return cells[slices.Index(f.header, column)] }
	return lp.Status(cell("status")), parseBand(cell("min_decimal"), cell("independent_decimal"), cell("max_decimal")), nil
}
