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
		"0.30000000000000004": "3/10", "9.9999999999988987E-5": "1/10000", "2.9999999999999998E-15": "3/1000000000000000",
		"0.99999999999999989": "9999999999999999/10000000000000000", "0.33333333333333331": "3333333333333333/10000000000000000",
		"1.2345678912345678E-14": "6172839456172839/500000000000000000000000000000",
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
		{"</sheetData>", "</sheetData><mergeCells>" + strings.Repeat(`<mergeCell ref="E1:F1"/>`, maxMerges+1) + "</mergeCells>", "ranges of merged cells"},
		{"</sheetData></worksheet>", "", "a sheet is cut short"},
	} {
		data := edited(t, false, c.old, c.replacement)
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

// edited returns a workbook whose one probability, 7, stands in C2, after a replacement in the XML of its sheet.
func edited(t *testing.T, uncalculated bool, old, replacement string) []byte {
	t.Helper()
	return book(t, map[string][][]any{"Sheet1": {{"A", "B", "p"}, {"up", "up", 7}}}, func(f *excelize.File) error {
		const part = "xl/worksheets/sheet1.xml"
		err := errors.Join(f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: &uncalculated}), f.Write(io.Discard))
		sheet, _ := f.Pkg.Load(part)
		f.Sheet.Delete(part)
		f.Pkg.Store(part, bytes.Replace(sheet.([]byte), []byte(old), []byte(replacement), 1))
		return err
	})
}

// outcome returns what read gives, or else its error.
func outcome(data []byte, layout Layout) string {
	got, _, err := read(string(data), layout)
	if err != nil {
		return err.Error()
	}
	return got
}

func TestCellsInEverySpelling(t *testing.T) {
	const pending = `t[Sheet1]:2:3: the cell under "p" holds "=1/4", not a number`
	for _, c := range []struct {
		cell         string
		uncalculated bool
		want         string
	}{
		{`<c r="C2"><f>1/4</f><v></v></c>`, false, pending},
		{`<c r="C2"><f>1/4</f><v>0</v></c>`, true, pending},
		{`<c r="C2"><f>1/4-1/4</f><v>0</v></c>`, false, "up up 0"},
		{`<c r="C2"><f>1/4</f><v>0.25</v></c>`, true, "up up 1/4"},
		{`<c r="C2" t="str"><f>1/4</f></c>`, false, pending},
		{`<c r="C2" t="str"><f>1/4</f><v/></c>`, false, pending},
		{"<c t = 'n'>\n <f ca='1'>1/4</f>\n <v> </v>\n</c>", false, pending},
		{`<x:c xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main" r="C2"><x:f>1/4</x:f></x:c>`, false, pending},
		{`<c r="C2"><f t="shared" si="0"/></c>`, false, `holds "=", not a number`},
		{`<c r="C2"><f t="array" ref="C2:C3">E2:E3</f></c>`, false, `fills "C2:C3" was saved without its values`},
		{`<c r="C2" t="str"><f>IF(E2,1,"")</f><v></v></c>`, false, "is empty"},
		{`<c r="C2" t="str"><f>VALUE("1")</f><v></v></c>`, false, "have the spreadsheet work out its value"},
		{`<c r="C2" t="inlineStr"><f>1/4</f><is><t/></is></c>`, false, pending},
		{`<c r="C2" t="inlineStr"><f>1/4</f><is><r><t>0.25</t></r></is></c>`, false, "up up 1/4"},
		{`<c r="C2"><f>1/4</f><v>0.0</v></c>`, true, pending},
		{`<c r="C2" t="b"><v>1</v></c>`, false, `"TRUE" is not a number`},
		{`<c r="C2" t="d"><v>2026-01-03T00:00:00Z</v></c>`, false, `"2026-01-03", under "p", looks like a date`},
	} {
		if got := outcome(edited(t, c.uncalculated, `<c r="C2"><v>7</v></c>`, c.cell), points); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.cell, got, c.want)
		}
	}
}

func TestNumberFormatsThatChangeTheMeaning(t *testing.T) {
	for _, c := range []struct {
		format any // a number or a code
		stored float64
		want   string
	}{
		{14, 46025, `"2026-01-03", under "p", looks like a date`},
		{22, 46025.5, `"2026-01-03 12:00:00", under "p", looks like a date`},
		{`[$-407]d\. mmm;@`, 46025, `"2026-01-03"`},
		{"mmmm", 46025, `"2026-01-03"`},
		{20, 0.25, `"06:00:00", under "p", is a time of day or a duration`},
		{"[h]", 3, `"72:00:00"`},
		{"mm:ss.0", 0.0625, `"01:30:00"`},
		{10, 0.07, "up up 7/100"},
		{`0.0\ %`, 0.007, "up up 7/1000"},
		{`0.0" %"`, 0.5, "up up 1/200"},
		{`0.0" days"`, 0.5, "up up 1/2"},
		{`[Red]0.00E+00\ \h`, 0.5, "up up 1/2"},
		{"General", 0.5, "up up 1/2"},
		{"# ?/?", 0.5, "up up 1/2"},
	} {
		var style excelize.Style
		if code, ok := c.format.(string); ok {
			style.CustomNumFmt = &code
		}
		style.NumFmt, _ = c.format.(int)
		data := book(t, map[string][][]any{"Sheet1": {{"A", "B", "p"}, {"up", "up", c.stored}}}, func(f *excelize.File) error {
			id, err := f.NewStyle(&style)
			return errors.Join(err, f.SetColStyle("Sheet1", "A:C", id))
		})
		if got := outcome(data, points); !strings.Contains(got, c.want) {
			t.Errorf("%v: got %s, want %s", c.format, got, c.want)
		}
	}
}

func TestStylesUnderAnotherName(t *testing.T) {
	data := book(t, map[string][][]any{"Sheet1": {{"A", "B", "p"}, {"up", "up", 0.25}}}, func(f *excelize.File) error {
		id, err := f.NewStyle(&excelize.Style{NumFmt: 20})
		return errors.Join(err, f.SetCellStyle("Sheet1", "C2", "C2", id))
	})
	renamed := bytes.ReplaceAll(data, []byte("xl/styles.xml"), []byte("xl/style2.xml"))
	if got := outcome(renamed, points); !strings.Contains(got, "is a time of day") {
		t.Errorf("got %s", got)
	}
}

func TestFormulaWithoutValueIsNoName(t *testing.T) {
	data := edited(t, false, `<c r="C2"><v>7</v></c>`, `<c r="C2"><f>E2</f></c></row><row r="3"><c r="A3"><v>1</v></c><c r="B3"><v>1</v></c><c r="C3" t="str"><v>=A1</v></c>`)
	table, err := Open("t", data, points)
	if err != nil {
		t.Fatal(err)
	}
	var refused []bool
	for row, err := range table.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		refused = append(refused, row.Worked(2) != nil)
	}
	if !slices.Equal(refused, []bool{true, false}) {
		t.Errorf("refused %v", refused)
	}
}
