package batch

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
)

// CSV returns the format of comma-separated values under a header.
func CSV(source Source) Format {
	header := []string{"model"}
	for _, column := range source.Columns() {
		header = append(header, column.Name)
	}
	header = slices.Concat(header, answer.Columns(), []string{"digest"})
	return csvFormat{header: append(header, answer.LastColumns()...), toDigest: string(csvLine(header)), tailAt: len(header)}
}

type csvFormat struct {
	header   []string
	toDigest string // the line of the header, up to the tail
	tailAt   int    // the first column of the tail
}

func csvLine(cells []string) []byte {
	var line bytes.Buffer
	_ = output.WriteCSV(&line, cells, nil) // a buffer takes every write
	return bytes.TrimSuffix(line.Bytes(), []byte("\n"))
}

func (f csvFormat) frame() (head, separator, foot string) {
	return string(csvLine(f.header)) + "\n", "", ""
}
func (f csvFormat) layout() string                 { return f.toDigest + "\n" }
func (f csvFormat) opening() string                { return "model," }
func (f csvFormat) around() (before, after string) { return ",", "" }

func (f csvFormat) body(label Label, record *answer.Answer, _ *lp.Result) []byte {
	return csvLine(slices.Concat([]string{label.Path}, label.Settings, record.Cells()))
}

func (f csvFormat) tail(record *answer.Answer) []byte {
	return csvLine(append([]string{""}, record.LastCells()...))
}

func (f csvFormat) cutTail(line []byte) (row, tail []byte) {
	cut, cells, quoted := len(line), 1, false
	for at, b := range line {
		if quoted = quoted != (b == '"'); b == ',' && !quoted {
			if cells == f.tailAt {
				cut = at
			}
			cells++
		}
	}
	return line[:cut], slices.Concat(line[cut:], bytes.Repeat([]byte{','}, max(len(f.header)-cells, 0)))
}

func (f csvFormat) read(row []byte) (Outcome, error) {
	reader := csv.NewReader(bytes.NewReader(row))
	reader.FieldsPerRecord = len(f.header)
	cells, err := reader.Read()
	if err != nil {
		return Outcome{}, err
	}
	cell := func(column string) string { return cells[slices.Index(f.header, column)] }
	value := func(name string) *big.Rat { return readValue(cmp.Or(cell(name+"_exact"), cell(name+"_decimal"))) }
	outcome := Outcome{Status: lp.Status(cell("status")), Band: Band{value("min"), value("independent"), value("max")}}
	if cell("target_exact") != "" {
		outcome.Decision = map[string]answer.Decision{"true": answer.Met, "false": answer.Missed, "": answer.Undecided}[cell("target_met")]
	}
	return outcome, nil
}
