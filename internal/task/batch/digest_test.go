package batch

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

// Each of these asks another question, so none may inherit the row of the one before.
func TestAnyChangeOfDependenceIsSolvedAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.csv")
	for _, line := range []string{"", "dependent: []", "dependent: [A]", "dependent: [B]"} {
		source := texts{pair + line}
		if _, rows := store(t, source, CSV(source), path, Resume); kept(rows) != "s" {
			t.Errorf("with %q, the earlier row was kept", line)
		}
	}
}

// A key may stop matching when the compiler changes, which costs only time. The rows must stay readable.
func TestStoredRowsAreStillWhole(t *testing.T) {
	text, err := os.ReadFile(testmodel.Path("formats/batch-1.jsonl"))
	if err != nil || len(text) == 0 {
		t.Fatalf("no stored rows: %v", err)
	}
	format := JSONLines(texts{})
	for line := range bytes.Lines(text) {
		_, row, whole := unseal(format, line)
		status, band, err := format.read(row)
		if !whole || err != nil || status != lp.Optimal || band.Min.RatString() != "7/10" {
			t.Errorf("%s: whole %t, %s, %v, %v", line, whole, status, band, err)
		}
	}
}
