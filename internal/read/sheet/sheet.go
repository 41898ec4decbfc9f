// Package sheet reads tables as people save them: delimited text, xlsx workbooks and JSON.
//
// Each format is a source of records (text.go, workbook.go, json.go). What is common to all
// comes after that: finding the header below any titles (header.go), leaving out blank rows,
// totals and footnotes (rows.go), and reading numbers (number.go). Rows are streamed, so a table
// needs little more memory than its file.
//
// Nothing is guessed in silence: a doubtful row is handed on or refused, and each row that is
// left out at the foot of a table is named in a notice.
package sheet

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

// Layout says how to recognise the table that the caller expects.
type Layout struct {
	// IsColumn reports whether a heading is one that the caller knows.
	// The header is the row near the top that has most of these.
	IsColumn func(heading string) bool
	// Expected describes the header for the error when there is none, as in "a column for each of A, B".
	Expected string
	// IsValue, if set, reports words that are data, so that a state called "total" marks no totals row.
	IsValue func(text string) bool
	// Dense says that a row of data never has just one cell filled. A last row like that is then
	// a footnote or a total, even with no label and no blank row above it.
	Dense bool
	// WordUnits allows units such as "h" or "[ppm]", in a row under the header or at the end of a
	// heading. Without it only dashes and % are units, for a row of names may look like the others.
	WordUnits bool
}

// Table is a header and the rows below it. It is not safe for concurrent use.
type Table struct {
	// Header has the heading of each column, up to the last that has one. Some may be empty.
	Header []string

	layout  Layout
	source  source
	header  header
	units   []string // of each column, in lower case
	opening []string // notices from Open
	closing []string // notices from the latest pass over the rows
}

// Row is a row of data.
type Row struct {
	// Cells has one text for each column of the header, without surrounding space.
	// The next row reuses the slice. A JSON list of words or numbers is joined by spaces.
	Cells []string
	// Line is the line of the file, or the row of the sheet.
	Line int

	table *Table
}

// record is a row as a source gives it. The next record may reuse its cells.
type record struct {
	cells []string
	line  int
}

// source is one way to read a file as records: with one separator, or from one sheet.
type source struct {
	label     string // the file, for messages
	format    format
	separator byte            // of delimited text
	unworked  map[string]bool // of a workbook: the texts that stand for formulas without a value
	records   iter.Seq2[record, error]
}

type format int

const (
	delimited format = iota
	workbook
	jsonRows
)

// Open finds the table in a file, given as the bytes that were saved. Their content decides
// the format, not the file's name.
func Open(name string, data []byte, layout Layout) (*Table, error) {
	if bytes.HasPrefix(data, []byte(zipMagic)) {
		sources, err := sheetsOf(input.Label(name), data)
		if err != nil {
			return nil, err
		}
		return newTable(name, sources, layout)
	}
	text, err := input.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return OpenText(name, text, layout)
}

// OpenText is Open for a file that input.Decode has read.
func OpenText(name, text string, layout Layout) (*Table, error) {
	if !looksLikeJSON(text) {
		return newTable(name, textSources(input.Label(name), text), layout)
	}
	sources, err := jsonSources(input.Label(name), text)
	if err != nil {
		return nil, err
	}
	return newTable(name, sources, layout)
}

func newTable(name string, sources []source, layout Layout) (*Table, error) {
	t := &Table{layout: layout}
	if err := t.findHeader(input.Label(name), sources); err != nil {
		return nil, err
	}
	t.findUnits()
	return t, nil
}

// HeaderPos returns the place of a heading. Columns count from 0 here and from 1 in the result;
// a column of −1 stands for the whole row.
func (t *Table) HeaderPos(column int) diag.Pos { return t.pos(t.header.line, column) }

// Pos returns the place of a cell, with columns as in HeaderPos.
func (r Row) Pos(column int) diag.Pos { return r.table.pos(r.Line, column) }

func (t *Table) pos(line, column int) diag.Pos {
	if t.source.format == jsonRows {
		column = -1
	}
	return diag.Pos{File: t.source.label, Line: line, Column: column + 1}
}

// Notices tells which sheet was chosen and, once the rows have been read, which were left out.
func (t *Table) Notices() []string { return slices.Concat(t.opening, t.closing) }

// clean strips what surrounds a cell's text without being part of it.
func clean(cell string) string {
	if cell == "" || isPlain(cell[0]) && isPlain(cell[len(cell)-1]) {
		return cell
	}
	cell = strings.TrimSpace(strings.Trim(strings.TrimSpace(cell), "\u200b\ufeff"))
	switch {
	case len(cell) >= 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`):
		return cell[2 : len(cell)-1] // keeps a spreadsheet from taking 1/3 for a date
	case len(cell) >= 2 && cell[0] == '\'' && strings.IndexByte("=+-@0123456789", cell[1]) >= 0:
		return cell[1:] // keeps it from taking text for a formula or a number
	}
	return cell
}

func isPlain(b byte) bool { return b > ' ' && b < 0x7f && b != '=' && b != '\'' }
