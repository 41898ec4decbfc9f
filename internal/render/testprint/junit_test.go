package testprint

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/task/regress"
)

func TestJUnitKeepsTextAsText(t *testing.T) {
	var out strings.Builder
	err := WriteJUnit(&out, []regress.Outcome{
		{Path: "a", Verdict: regress.Passed},
		{Path: "<script>\x1b\"", Verdict: regress.Failed, Reason: "]]>&"},
		{Path: "c", Verdict: regress.Broken, Reason: "bad"},
		{Path: "d", Verdict: regress.Skipped},
	})
	var read junitSuites
	if err := errors.Join(err, xml.Unmarshal([]byte(out.String()), &read)); err != nil {
		t.Fatal(err)
	}
	if s := read.Suite; s.junitCounts != (junitCounts{"relbound", 4, 1, 1}) || s.Skipped != 1 ||
		s.Cases[1].Name != `<script>\x1b"` || s.Cases[1].Failure.Text != "]]>&" || s.Cases[2].Error.Message != "bad" {
		t.Errorf("got\n%s", &out)
	}
}
