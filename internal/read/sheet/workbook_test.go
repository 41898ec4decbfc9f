package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/relbound/relbound/internal/base/diag"
)

var cells = [][]any{{"Worst case"}, {}, {"A", "B", "p"}, {"up", "up", 0.75, nil, "aside"}, {"up", "down", 0.25}, {"Total", nil, 1}}

// book returns a workbook of these sheets and Sheet1, after any edits.
func book(t testing.TB, sheets map[string][][]any, edits ...func(*excelize.File) error) []byte {
	t.Helper()
	f := excelize.NewFile()
	var err error
	for _, name := range slices.Sorted(maps.Keys(sheets)) {
		_, made := f.NewSheet(name)
		err = errors.Join(err, made)
		for i, row := range sheets[name] {
			start, _ := excelize.CoordinatesToCellName(1, i+1)
			err = errors.Join(err, f.SetSheetRow(name, start, &row))
		}
	}
	for _, edit := range edits {
		err = errors.Join(err, edit(f))
	}
	var saved bytes.Buffer
	if err := errors.Join(err, f.Write(&saved)); err != nil {
		t.Fatal(err)
	}
	return saved.Bytes()
}

func TestWorkbookGivesStoredValues(t *testing.T) {
	data := book(t, map[string][][]any{"Sheet1": {{"About A"}}, "Data": cells}, func(f *excelize.File) error {
		wholeNumbers, err := f.NewStyle(&excelize.Style{NumFmt: 1})
		return errors.Join(err, f.SetColStyle("Data", "C", wholeNumbers))
	})
	if got, _, err := read(string(data), points); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWorkbookNumbersAreThoseThatWereTyped(t *testing.T) {
	for stored, want := range map[string]string{
		"7.0000000000000007E-2": "7/100", "0.07000000000000001": "7/100",
		"0.30000000000000004":    "7500000000000001/25000000000000000",
		"0.33333333333333333333": "33333333333333333333/100000000000000000000",
	} {
		data := book(t, map[string][][]any{"Sheet1": {{"A", "B", "p"}, {"up", "up"}}},
			func(f *excelize.File) error { return f.SetCellDefault("Sheet1", "C2", stored) })
		if got, _, err := read(string(data), points); err != nil || got != "up up "+want {
			t.Errorf("%s: got %q, %v", stored, got, err)
		}
	}
}

func TestMergedCellsHoldWhatTheyShow(t *testing.T) {
	rows := [][]any{{"Worst case"}, {"A", "B", "p"}, {"up", "up", 0.25}, {nil, "down"}, {1, nil, 0.5}, {"A note"}}
	data := book(t, map[string][][]any{"Sheet1": rows}, func(f *excelize.File) (err error) {
		for _, r := range [][2]string{{"A6", "C6"}, {"A1", "C1"}, {"A3", "A4"}, {"C3", "C4"}, {"A5", "B5"}} {
			err = errors.Join(err, f.MergeCell("Sheet1", r[0], r[1]))
		}
		return err
	})
	if got, _, err := read(string(data), points); err != nil || got != "up up 1/4; up down 1/4; 1 1 1/2" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestChoiceOfSheetIsTold(t *testing.T) {
	data := book(t, map[string][][]any{"Sheet1": cells[:4], "Two": cells[:5], "Unseen": cells}, func(f *excelize.File) error {
		f.SetActiveSheet(1)
		return f.SetSheetVisible("Unseen", false)
	})
	got, notices, err := read(string(data), points)
	if err != nil || got != want || !slices.Equal(notices, []string{"Read t[Two], and not the like table in t[Sheet1]."}) {
		t.Errorf("got %q, %q, %v", got, notices, err)
	}
}

func TestSheetsWithValuesMissing(t *testing.T) {
	for _, c := range []struct{ old, replacement, message string }{
		// A formula as openpyxl saves it.
		{"<v>7</v>", "<f>1/4</f><v></v>", `t[Sheet1]:2:3: the cell under "p" holds "=1/4", not a number`},
		// And as XlsxWriter does.
		{"<v>7</v>", "<f>1/4</f><v>0</v>", `t[Sheet1]:2:3: the cell under "p" holds "=1/4", not a number`},
		{"</sheetData>", "</sheetData><mergeCells>" + strings.Repeat(`<mergeCell ref="E1:F1"/>`, maxMerges+1) + "</mergeCells>", "ranges of merged cells"},
		{"</sheetData></worksheet>", "", "a sheet is cut short"},
	} {
		data := book(t, map[string][][]any{"Sheet1": {{"A", "B", "p"}, {"up", "up", 7}}}, func(f *excelize.File) error {
			const part = "xl/worksheets/sheet1.xml"
			err := errors.Join(f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}), f.Write(io.Discard))
			sheet, _ := f.Pkg.Load(part)
			f.Sheet.Delete(part)
			f.Pkg.Store(part, bytes.Replace(sheet.([]byte), []byte(c.old), []byte(c.replacement), 1))
			return err
		})
		if _, _, err := read(string(data), points); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("got %v, want %q", err, c.message)
		}
	}
}

func TestArchivesThatAreNoUsableWorkbook(t *testing.T) {
	archive := func(size uint64) string {
		var data bytes.Buffer
		w := zip.NewWriter(&data)
		_, err := w.CreateRaw(&zip.FileHeader{Name: "content.xml", UncompressedSize64: size})
		if err := errors.Join(err, w.Close()); err != nil {
			t.Fatal(err)
		}
		return data.String()
	}
	if _, _, err := read(archive(maxUnpacked+1), points); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("a huge archive gave %v", err)
	}
	if _, _, err := read(archive(0), points); err == nil || !strings.Contains(err.Error(), "not an xlsx workbook") {
		t.Errorf("another kind of archive gave %v", err)
	}
}
