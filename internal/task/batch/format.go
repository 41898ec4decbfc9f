package batch

import (
	"bytes"
	"cmp"
	"encoding/csv"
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

// readValue returns the number that one of our own cells holds, or nil if it holds none.
func readValue(text string) *big.Rat {
	if value, ok := new(big.Rat).SetString(text); ok {
		return value
	}
	return nil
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
	*answer.Answer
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

func (f jsonFormat) read(row []byte) (lp.Status, Band, error) {
	var bounds answer.Bounds
	err := json.Unmarshal(row, &bounds)
	value := func(n *output.Number) *big.Rat { return readValue(cmp.Or(n.Cells()...)) }
	return bounds.Status, Band{value(bounds.Min), value(bounds.Independent), value(bounds.Max)}, err
}

// CSV returns the format of comma-separated values under a header.
func CSV(source Source) Format {
	header := []string{"model"}
	for _, column := range source.Columns() {
		header = append(header, column.Name)
	}
	header = slices.Concat(header, answer.Columns(), []string{"digest"})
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

func (f csvFormat) body(label Label, record *answer.Answer, _ *lp.Result) []byte {
	return csvLine(slices.Concat([]string{label.Path}, label.Settings, record.Cells()))
}

func (f csvFormat) read(row []byte) (lp.Status, Band, error) {
	reader := csv.NewReader(bytes.NewReader(row))
	reader.FieldsPerRecord = len(f.header)
	cells, err := reader.Read()
	if err != nil {
		return "", Band{}, err
	}
	cell := func(column string) string { return cells[slices.Index(f.header, column)] }
	value := func(name string) *big.Rat { return readValue(cmp.Or(cell(name+"_exact"), cell(name+"_decimal"))) }
	return lp.Status(cell("status")), Band{value("min"), value("independent"), value("max")}, nil
}
