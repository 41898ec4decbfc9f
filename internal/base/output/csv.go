package output

import (
	"encoding/csv"
	"io"
	"strings"
)

// CSV writes rows of comma-separated values that are harmless to open in a spreadsheet or to
// print on a terminal. Each row is one line.
type CSV struct {
	writer *csv.Writer
	cells  []string
}

// NewCSV returns a writer to w.
func NewCSV(w io.Writer) *CSV { return &CSV{writer: csv.NewWriter(w)} }

// Row writes one row. After an error, every later Row and Flush fails too.
func (c *CSV) Row(cells ...string) error {
	c.cells = c.cells[:0]
	for _, cell := range cells {
		c.cells = append(c.cells, csvCell(cell))
	}
	return c.writer.Write(c.cells)
}

// Flush writes out the rows so far.
func (c *CSV) Flush() error {
	c.writer.Flush()
	return c.writer.Error()
}

// WriteCSV writes a header and its rows.
func WriteCSV(w io.Writer, header []string, rows [][]string) error {
	c := NewCSV(w)
	for _, row := range append([][]string{header}, rows...) {
		if err := c.Row(row...); err != nil {
			return err
		}
	}
	return c.Flush()
}

// csvCell returns text as CSV holds it: Safe, and behind an apostrophe if a spreadsheet would run
// it as a formula. A negative number stays a number.
func csvCell(text string) string {
	text = Safe(text)
	start := strings.TrimLeft(text, " ")
	if start == "" || !strings.ContainsAny(start[:1], "=+-@") {
		return text
	}
	if start[0] == '-' && numeric(start[1:]) {
		return text
	}
	return "'" + text
}

// numeric reports whether text is spelled as an unsigned decimal or fraction.
func numeric(text string) bool {
	const digits = "0123456789"
	mantissa, exponent, _ := strings.Cut(text, "e")
	return strings.Trim(mantissa, digits+"./") == "" && strings.Trim(strings.TrimLeft(exponent, "+-"), digits) == ""
}
