package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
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
	merged, unworked, err := prepare(file, book)
	if err != nil {
		return nil, err
	}
	names, active := book.GetSheetList(), book.GetSheetName(book.GetActiveSheetIndex())
	for _, name := range names {
		if visible, err := book.GetSheetVisible(name); err != nil || !visible {
			continue
		}
		s := sheet{book: book, merged: merged, name: name, label: fmt.Sprintf("%s[%s]", file, name)}
		at := len(sources)
		if name == active {
			at = 0
		}
		sources = slices.Insert(sources, at, source{label: s.label, format: workbook, unworked: unworked, records: s.records})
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

// prepare checks the raw sheets and has their cells respelled. It reports whether any are merged, for
// to find out which makes excelize load a whole sheet, and returns the texts of formulas without a value.
func prepare(file string, book *excelize.File) (merged bool, unworked map[string]bool, err error) {
	var styles []display
	if _, parts := partsOf(book, "styleSheet"); parts != nil {
		if styles, err = displaysOf(parts[0]); err != nil {
			return false, nil, damaged(file, err)
		}
	}
	respeller, merges := newRespeller(file, book, styles), 0
	names, sheets := partsOf(book, "worksheet")
	for k, data := range sheets {
		if !bytes.HasSuffix(bytes.TrimSpace(data), []byte("worksheet>")) {
			return false, nil, damaged(file, errors.New("a sheet is cut short"))
		}
		if merges += bytes.Count(data, []byte("mergeCell ")); merges > maxMerges {
			return false, nil, diag.Limitf("%s has more than %d ranges of merged cells; save it without them", file, maxMerges)
		}
		if data, err = respeller.sheet(data); err != nil {
			return false, nil, err
		}
		book.Pkg.Store(names[k], data)
	}
	return merges > 0, respeller.unworked, nil
}

// partsOf returns the parts that have this root element, in the order of their names.
// A name says nothing of a part, since it is the writer's choice.
func partsOf(book *excelize.File, root string) (names []string, parts [][]byte) {
	found := map[string][]byte{}
	for name, part := range book.Pkg.Range {
		inside, _ := name.(string)
		if data, _ := part.([]byte); rootOf(data) == root {
			found[inside] = data
		}
	}
	names = slices.Sorted(maps.Keys(found))
	for _, name := range names {
		parts = append(parts, found[name])
	}
	return names, parts
}

func rootOf(part []byte) string {
	for decoder := newDecoder(part); ; {
		token, err := decoder.RawToken()
		if root, ok := token.(xml.StartElement); ok || err != nil {
			return root.Name.Local
		}
	}
}

// newDecoder reads the bytes of a part as they are, whatever encoding it declares.
func newDecoder(part []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(part))
	decoder.CharsetReader = func(_ string, same io.Reader) (io.Reader, error) { return same, nil }
	return decoder
}

type sheet struct {
	merged      bool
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
		cells, more, err := s.next(rows)
		if !more && err == nil || !yield(record{merged.fill(cells, line), line}, err) || err != nil {
			return
		}
	}
}

func (s sheet) open() (rows *excelize.Rows, merged unmerger, err error) {
	defer recoverDamage(s.label, &err)
	if s.merged {
		if merged.below, err = mergesOf(s.book, s.name); err != nil {
			return nil, merged, damaged(s.label, err)
		}
	}
	rows, err = s.book.Rows(s.name)
	return rows, merged, damaged(s.label, err)
}

// next reads the values that a row stores, not the rounded text that it displays.
func (s sheet) next(rows *excelize.Rows) (cells []string, more bool, err error) {
	defer recoverDamage(s.label, &err)
	if !rows.Next() {
		return nil, false, damaged(s.label, rows.Error())
	}
	if cells, err = rows.Columns(excelize.Options{RawCellValue: true}); err != nil {
		return nil, false, damaged(s.label, err)
	}
	for i, cell := range cells {
		cells[i] = clean(cell)
	}
	return cells, true, nil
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
