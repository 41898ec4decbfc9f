package batch

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/relbound/relbound/internal/dev/testmodel"
)

func TestADateNamesItsRowAndAComputedFloatIsWhatItShows(t *testing.T) {
	book, up := excelize.NewFile(), 0.9999
	var saved bytes.Buffer
	testmodel.NoError(t, errors.Join(
		book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}),
		book.SetSheetRow("Sheet1", "A1", &[]any{"Inspected", "A=down"}),
		book.SetSheetRow("Sheet1", "A2", &[]any{time.Date(2026, 1, 3, 0, 0, 0, 0, time.UTC), 1 - up}),
		book.Write(&saved)))
	s, err := sweep(t, pair, saved.String())
	testmodel.NoError(t, err)
	if got := marginals(s); !slices.Equal(got, []string{"2026-01-03 0.0001 → 0.0001 0.2"}) {
		t.Errorf("got %q", got)
	}
}
