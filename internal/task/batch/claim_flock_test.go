//go:build linux || darwin

package batch

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestSecondBatchLeavesAFileInUseAlone(t *testing.T) {
	path, source := filepath.Join(t.TempDir(), "results.csv"), texts{pair}
	second := Batch{Source: source, Format: CSV(source)}
	var refusal error
	first := second
	first.Observe = func(Row) { refusal = second.Store(t.Context(), path, Overwrite) }
	if err := first.Store(t.Context(), path, Refuse); err != nil {
		t.Fatal(err)
	}
	if refusal == nil || !strings.Contains(refusal.Error(), "another batch is writing") {
		t.Errorf("the second batch got %v", refusal)
	}
	if _, rows := store(t, source, CSV(source), path, Resume); kept(rows) != "k" {
		t.Errorf("a later batch got the rows %q", kept(rows))
	}
}
