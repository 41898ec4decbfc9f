package batch

import (
	"bytes"
	"math/big"
	"os"
	"testing"

	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Each of these asks another question, so none may inherit the row of another.
func TestAnyChangeOfDependenceIsSolvedAgain(t *testing.T) {
	seen := map[inputs]string{}
	for _, line := range []string{
		"", "dependent: []", "dependent: [A]", "dependent: [B]", "beta: 0.1", "beta: 0.2", "target: 0.5", "target: 0.6",
		"given: A", "given: B", "dependent: [[A, B], [C, D]]", "dependent: [[A, C], [B, D]]",
		"dependent: {g: {members: [A, C], beta: 0.5}, h: [B, D]}", "dependent: {g: [A, C], h: {members: [B, D], beta: 0.5}}",
	} {
		m, err := model.Parse("model.yaml", []byte("components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6}\nsystem: atleast(2, A, B, C, D)\n"+line))
		testmodel.NoError(t, err)
		for _, solver := range []lp.Options{{}, {Gap: new(big.Rat)}, {Engine: lp.LPSolve}} {
			digest := digestInputs(CSV(texts{}), Label{}, m, solver)
			if other, taken := seen[digest]; taken {
				t.Errorf("%q and %q have one digest under %+v", line, other, solver)
			}
			seen[digest] = line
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
		outcome, err := format.read(row)
		status, band := outcome.Status, outcome.Band
		if !whole || err != nil || status != lp.Optimal || band.Min.RatString() != "7/10" {
			t.Errorf("%s: whole %t, %s, %v, %v", line, whole, status, band, err)
		}
	}
}

func TestRowsAreReadBackAsWritten(t *testing.T) {
	for name, format := range formats {
		for _, want := range []Outcome{{Status: lp.Tight}, {Status: lp.Enclosed, Decision: answer.Undecided}, {Status: lp.Optimal, Decision: answer.Missed}} {
			record := answer.Answer{Given: `"a,  b": c, target met`, Bounds: answer.Bounds{Status: want.Status, Engine: lp.Builtin}}
			if want.Decision != "" {
				record.Target = &answer.Target{Value: output.Exact(big.NewRat(1, 3))}
			}
			if want.Decision == answer.Missed {
				record.Target.Met = new(false)
			}
			f := format(texts{})
			line := seal(f, f.body(Label{Path: "a,b"}, &record, nil), f.tail(&record), key{1})
			k, _, whole := unseal(f, line)
			if got, err := f.read(line); !whole || k != (key{1}) || err != nil || got != want {
				t.Errorf("%s: %s gives %+v, whole %t, %v", name, line, got, whole, err)
			}
			if _, _, whole := unseal(f, bytes.Replace(line, []byte("target met"), []byte("target net"), 1)); whole {
				t.Errorf("%s: an edited row counts as whole", name)
			}
		}
	}
}
