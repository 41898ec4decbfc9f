// Package workbook writes a table as an xlsx file.
package workbook

import (
	"encoding/csv"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// Named reports whether a file's name says that it is a workbook.
func Named(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

// CheckRows refuses more rows than a sheet holds below its header.
func CheckRows(rows int) error {
	if rows >= excelize.TotalRows {
		return diag.Limitf("a workbook holds at most %s; write CSV", number.Count(excelize.TotalRows-1, "row"))
	}
	return nil
}

// FromCSV writes, as a workbook of one sheet, the table that writeCSV writes through package output.
// The columns whose headings end in "_decimal" or are listed hold numbers. All else is text, so that
// a spreadsheet takes 7/10 for no date and a name for no formula.
func FromCSV(w io.Writer, writeCSV func(io.Writer) error, numeric ...string) error {
	book := excelize.NewFile()
	defer book.Close()
	from, to := io.Pipe()
	var group errgroup.Group
	group.Go(func() error { return to.CloseWithError(writeCSV(to)) })
	err := fill(book, csv.NewReader(from), numeric)
	if err := errors.Join(err, from.Close(), group.Wait()); err != nil {
		return err
	}
	return book.Write(w)
}

func fill(book *excelize.File, table *csv.Reader, numeric []string) error {
	header, err := table.Read()
	if err != nil {
		return err
	}
	sheet, textStyle, err := newSheet(book, len(header))
	if err != nil {
		return err
	}
	for line, row := 1, header; ; line++ {
		cells := make([]any, len(row))
		for k, text := range row {
			cells[k] = cell(text, strings.HasSuffix(header[k], "_decimal"), slices.Contains(numeric, header[k]), textStyle)
		}
		if err := CheckRows(line - 1); err != nil {
			return err
		}
		if err := sheet.SetRow("A"+strconv.Itoa(line), cells); err != nil {
			return err
		}
		if row, err = table.Read(); errors.Is(err, io.EOF) {
			return sheet.Flush()
		} else if err != nil {
			return err
		}
	}
}

// newSheet starts a sheet whose header stays in view, and returns the style of text.
func newSheet(book *excelize.File, columns int) (sheet *excelize.StreamWriter, textStyle int, err error) {
	const textFormat, width = 49, 18
	if textStyle, err = book.NewStyle(&excelize.Style{NumFmt: textFormat}); err != nil {
		return nil, 0, err
	}
	if sheet, err = book.NewStreamWriter(book.GetSheetName(0)); err != nil {
		return nil, 0, err
	}
	return sheet, textStyle, errors.Join(
		sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		sheet.SetColWidth(1, columns, width))
}

// cell returns the value for a cell of CSV. An exact number stays text unless a float gives it back.
func cell(text string, isFloat, isExact bool, textStyle int) any {
	if x, err := strconv.ParseFloat(text, 64); err == nil && (isFloat || isExact && survives(text, x)) {
		return x
	}
	switch {
	case text == "":
		return nil
	case len(utf16.Encode([]rune(text))) > excelize.TotalCellChars:
		text = "too long for a cell; write CSV" // a fraction that is cut short would be another number
	case strings.HasPrefix(text, "'") && strings.IndexAny(strings.TrimLeft(text[1:], " "), "=+-@") == 0:
		text = text[1:] // CSV's guard against formulas
	}
	return excelize.Cell{StyleID: textStyle, Value: text}
}

func survives(text string, x float64) bool {
	const cellDigits = 15
	exact, err := number.Parse(text)
	kept, keptErr := number.Parse(strconv.FormatFloat(x, 'g', cellDigits, 64))
	return err == nil && keptErr == nil && exact.Cmp(kept) == 0
}
