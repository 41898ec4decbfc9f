package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relbound/relbound/internal/base/diag"
)

const (
	zipMagic = "PK\x03\x04"
	// maxUnpacked bounds the size of a workbook once unpacked. It holds ten million cells.
	maxUnpacked = 512 << 20
)

// sheetsOf returns a source for each visible sheet, that which was open when it was saved first.
func sheetsOf(file string, data []byte) (sources []source, err error) {
	defer recoverDamage(file, &err)
	if err := checkArchive(file, data); err != nil {
		return nil, err
	}
	// With both limits equal, nothing is unpacked to a temporary file, and there is nothing to close.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, damaged(file, err)
	}
	found, err := inspect(file, book)
	if err != nil {
		return nil, err
	}
	names, active := book.GetSheetList(), book.GetSheetName(book.GetActiveSheetIndex())
	for _, name := range names {
		if visible, err := book.GetSheetVisible(name); err != nil || !visible {
			continue
		}
		s := sheet{book: book, findings: found, name: name, label: fmt.Sprintf("%s[%s]", file, name)}
		at := len(sources)
		if name == active {
			at = 0
		}
		sources = slices.Insert(sources, at, source{label: s.label, format: workbook, records: s.records})
	}
	return sources, nil
}

// checkArchive goes by the sizes that the archive declares; archive/zip fails on a part that outgrows its own.
func checkArchive(file string, data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(file, err)
	}
	room := uint64(maxUnpacked)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return diag.Limitf("%s unpacks to more than %d MiB; save the table as CSV", file, maxUnpacked>>20)
		}
		room -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return diag.Errorf(diag.Pos{File: file}, "this archive is not an xlsx workbook").Advise("save the table as xlsx or CSV")
	}
	return nil
}

// findings say which further checks are needed. Each makes excelize load a whole sheet.
type findings struct {
	merges       int
	pending      bool // some formula may have no value
	placeholders bool // a formula's value of 0 only stands in until a spreadsheet works it out
}

// inspect looks at the raw sheets for what excelize does not report, or only at a cost.
func inspect(file string, book *excelize.File) (found findings, err error) {
	properties, _ := book.GetCalcProps() // a workbook that cannot be read has no sheets either
	uncalculated := properties.FullCalcOnLoad != nil && *properties.FullCalcOnLoad
	for name, part := range book.Pkg.Range {
		data, _ := part.([]byte)
		if inside, _ := name.(string); path.Dir(inside) != "xl/worksheets" || path.Ext(inside) != ".xml" {
			continue
		}
		if !bytes.HasSuffix(bytes.TrimSpace(data), []byte("worksheet>")) {
			return found, damaged(file, errors.New("a sheet is cut short"))
		}
		has := func(text string) bool { return bytes.Contains(data, []byte(text)) }
		found.pending = found.pending || slices.ContainsFunc([]string{"</f></c>", "</f><v></v>", "</f><v/>", "</f><v />"}, has)
		found.placeholders = found.placeholders || uncalculated && has("</f><v>0</v>")
		found.merges += bytes.Count(data, []byte("mergeCell "))
	}
	if found.merges > maxMerges {
		return found, diag.Limitf("%s has more than %d ranges of merged cells; save it without them", file, maxMerges)
	}
	return found, nil
}

type sheet struct {
	findings
	book        *excelize.File
	name, label string
}

func (s sheet) records(yield func(record, error) bool) {
	rows, merged, err := s.open()
	if err != nil {
		yield(record{}, err)
		return
	}
	defer rows.Close()
	for line := 1; ; line++ {
		cells, more, err := s.next(rows, line)
		if !more && err == nil || !yield(record{merged.fill(cells, line), line}, err) || err != nil {
			return
		}
	}
}

func (s sheet) open() (rows *excelize.Rows, merged unmerger, err error) {
	defer recoverDamage(s.label, &err)
	if s.merges > 0 {
		if merged.below, err = mergesOf(s.book, s.name); err != nil {
			return nil, merged, damaged(s.label, err)
		}
	}
	rows, err = s.book.Rows(s.name)
	return rows, merged, damaged(s.label, err)
}

// next reads the values that a row stores, not the rounded text that it displays.
func (s sheet) next(rows *excelize.Rows, line int) (cells []string, more bool, err error) {
	defer recoverDamage(s.label, &err)
	if !rows.Next() {
		return nil, false, damaged(s.label, rows.Error())
	}
	if cells, err = rows.Columns(excelize.Options{RawCellValue: true}); err != nil {
		return nil, false, damaged(s.label, err)
	}
	for i, cell := range cells {
		cells[i] = clean(cell)
		if cell == "" && s.pending || cell == "0" && s.placeholders {
			cells[i] = cmp.Or(s.pendingFormula(i+1, line), cell)
		}
	}
	return cells, true, nil
}

// pendingFormula returns the formula of a cell without a value, if it has one, so that the cell is
// not taken for blank or for 0.
func (s sheet) pendingFormula(column, line int) string {
	name, _ := excelize.CoordinatesToCellName(column, line) // an empty name fails below
	if kind, err := s.book.GetCellType(s.name, name); err != nil || kind == excelize.CellTypeFormula {
		return "" // worked out, to an empty text
	}
	if formula, _ := s.book.GetCellFormula(s.name, name); formula != "" {
		return "=" + formula
	}
	return ""
}

func damaged(file string, cause error) error {
	if cause == nil {
		return nil
	}
	return diag.Errorf(diag.Pos{File: file}, "the workbook is damaged: %s", diag.Quote(cause.Error())).Advise("save it again, as xlsx or CSV")
}

// recoverDamage turns a panic into an error, because excelize trusts the indices inside a workbook.
func recoverDamage(file string, err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(file, fmt.Errorf("%v", cause))
	}
}
