package workbook

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

func TestOnlyDecimalsAndSettingsAreNumbers(t *testing.T) {
	header := []string{"name", "min_exact", "min_decimal", "time"}
	rows := [][]string{{"=1+1", "7/10", "0.7", "0.25"}, {"007", "1", "1e-05", "1/3"}, {"_x0041_ <b>", strings.Repeat("1", 40_000), "0", "0.12345678901234567"}}
	var saved, again bytes.Buffer
	for _, w := range []io.Writer{&saved, &again} {
		testmodel.NoError(t, FromCSV(w, func(w io.Writer) error { return output.WriteCSV(w, header, rows) }, "time"))
	}
	if !bytes.Equal(saved.Bytes(), again.Bytes()) {
		t.Error("the same table gave other bytes")
	}
	book, err := excelize.OpenReader(&saved)
	testmodel.NoError(t, err)
	for place, want := range map[string]string{
		"A2": "text =1+1", "B2": "text 7/10", "C2": "0.7", "D2": "0.25", "C1": "text min_decimal",
		"A3": "text 007", "B3": "text 1", "C3": "0.00001", "D3": "text 1/3",
		"A4": "text _x0041_ <b>", "B4": "text too long for a cell; write CSV", "D4": "text 0.12345678901234567",
	} {
		got, _ := book.GetCellValue("Sheet1", place, excelize.Options{RawCellValue: true})
		if kind, _ := book.GetCellType("Sheet1", place); kind == excelize.CellTypeInlineString {
			got = "text " + got
		}
		if got != want {
			t.Errorf("%s is %.40q, want %q", place, got, want)
		}
	}
}

func TestAFailedTableGivesNoWorkbook(t *testing.T) {
	var saved bytes.Buffer
	err := FromCSV(&saved, func(w io.Writer) error { return errors.Join(output.WriteCSV(w, []string{"a"}, nil), io.ErrShortWrite) })
	if !errors.Is(err, io.ErrShortWrite) || saved.Len() > 0 {
		t.Errorf("got %d bytes and %v", saved.Len(), err)
	}
}
