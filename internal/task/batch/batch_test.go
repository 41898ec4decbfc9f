package batch

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// texts is a source of models in memory.
type texts []string

func (s texts) Len() int                         { return len(s) }
func (s texts) Columns() []Column                { return nil }
func (s texts) Label(i int) Label                { return Label{Path: fmt.Sprintf("m  %d,\".yaml", i)} }
func (s texts) Load(i int) (*model.Model, error) { return model.Parse("model.yaml", []byte(s[i])) }

const pair = "components: {A: 0.9, B: 0.8}\nsystem: A or B\n"

// mixed has a model for every kind of row but an enclosure. The last is the only error.
var mixed = texts{
	pair,
	pair + "known: [P(A and B) = 0.1]\n",
	"components: {A: [0.5, 0.6], B: 1/3}\nfailure: A and B\n",
	"components: {A: {down: 1e-20}, B: {down: 3e-20}}\nsystem: A and B\n",
	pair + "target: 0.9\n",
	pair + "target: 0.95\n",
	"components: {A: 2}\nsystem: A\n",
}

var formats = map[string]func(Source) Format{"table": Table, "csv": CSV, "json": JSON, "jsonl": JSONLines}

func runToText(t *testing.T, b Batch) string {
	t.Helper()
	var out bytes.Buffer
	testmodel.NoError(t, b.Run(t.Context(), &out))
	return out.String()
}

// store runs a batch into a file, and returns what the file then holds and the rows.
func store(t *testing.T, source Source, format Format, path string, existing Existing) (string, []Row) {
	t.Helper()
	var rows []Row
	b := Batch{Source: source, Format: format, Workers: 2, Observe: func(row Row) { rows = append(rows, row) }}
	testmodel.NoError(t, b.Store(t.Context(), path, existing))
	text, err := os.ReadFile(path)
	testmodel.NoError(t, err)
	return string(text), rows
}

// kept has a k for each row that was kept, and an s for each that was solved.
func kept(rows []Row) (marks string) {
	for _, row := range rows {
		if row.Kept {
			marks += "k"
		} else {
			marks += "s"
		}
	}
	return marks
}

func TestRowsDoNotDependOnWorkersOrShards(t *testing.T) {
	var source texts
	for seed := range 23 {
		source = append(source, testmodel.Random(seed, testmodel.Options{Components: 3, Facts: true}))
	}
	whole := runToText(t, Batch{Source: source, Format: JSONLines(source), Workers: 1})
	if rows := strings.Count(whole, "\n"); rows != len(source) {
		t.Fatalf("%d rows for %d models", rows, len(source))
	}
	for _, shards := range []int{1, 4, 30} {
		joined := ""
		for i := 1; i <= shards; i++ {
			joined += runToText(t, Batch{Source: source, Format: JSONLines(source), Workers: 5, Shard: Shard{i, shards}})
		}
		if joined != whole {
			t.Errorf("%d shards give\n%s\nand the whole\n%s", shards, joined, whole)
		}
	}
}

func TestJSONIsOneArray(t *testing.T) {
	for rows := range 3 {
		var list []map[string]any
		text := runToText(t, Batch{Source: mixed[:rows], Format: JSON(mixed)})
		if err := json.Unmarshal([]byte(text), &list); err != nil || len(list) != rows {
			t.Errorf("%d rows give %v:\n%s", rows, err, text)
		}
	}
}

func TestResumeAfterACutAnywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, newFormat := range formats {
		path, format := filepath.Join(t.TempDir(), "results"), newFormat(mixed)
		whole, first := store(t, mixed, format, path, Refuse)
		for range 5 {
			// The spare stands for an earlier resumption that was cut short too.
			results, spare := whole[:random.IntN(len(whole))], whole[:random.IntN(len(whole)/2)]
			testmodel.NoError(t, errors.Join(os.WriteFile(path, []byte(results), 0o666), os.WriteFile(path+spareSuffix, []byte(spare), 0o666)))
			got, rows := store(t, mixed, format, path, Resume)
			if got != whole {
				t.Fatalf("%s: resuming\n%s\ngives\n%s", name, results, got)
			}
			for _, row := range rows {
				if whole := strings.Contains(results+"\n"+spare, string(row.line)); row.Kept != (whole && row.Status != Failed) {
					t.Errorf("%s: row %d: kept is %v after\n%s", name, row.Index, row.Kept, results)
				}
				if want := first[row.Index]; row.Status != want.Status || !near(row.Band, want.Band) {
					t.Errorf("%s: row %d reads back as %s %v, want %s %v", name, row.Index, row.Status, row.Band, want.Status, want.Band)
				}
			}
		}
		if _, err := os.Stat(path + spareSuffix); err == nil {
			t.Errorf("%s: the spare file is left over", name)
		}
	}
}

func near(a, b Band) bool {
	same := func(x, y *big.Rat) bool {
		if x == nil || y == nil {
			return x == y
		}
		return math.Abs(number.Float(number.Sub(x, y))) <= 1e-6*number.Float(number.Min(y, number.Complement(y)))
	}
	return same(a.Min, b.Min) && same(a.Independent, b.Independent) && same(a.Max, b.Max)
}

func TestResumeRedoesWhatChanged(t *testing.T) {
	path, format := filepath.Join(t.TempDir(), "results"), CSV(mixed)
	text, _ := store(t, texts{pair, pair, pair}, format, path, Refuse)
	lines := strings.SplitAfter(text, "\n")
	lines[3] = strings.Replace(lines[3], "9/10", "8/10", 1)
	testmodel.NoError(t, os.WriteFile(path, []byte(strings.Join(lines, "")), 0o666))
	// One model changed, one only gained a comment, one had its row edited, and one is new.
	changed := texts{strings.Replace(pair, "0.9", "0.91", 1), pair + "# checked\n", pair, pair}
	got, rows := store(t, changed, format, path, Resume)
	if want := runToText(t, Batch{Source: changed, Format: format}); got != want || kept(rows) != "skss" {
		t.Errorf("rows %s:\n%s\nwant\n%s", kept(rows), got, want)
	}
}

func TestDigestCoversEveryPartOfAModel(t *testing.T) {
	const three = "components: {A: 0.9, B: 0.8, C: 0.7}\n"
	const network = three + "system: {network: {edges: {A: [s, m], B: [m, t], C: [s, t]}, terminals: [s, t]}}\n"
	seen := map[inputs]string{}
	for _, text := range []string{
		pair,
		pair + "name: other\n",
		pair + "dependent: [A]\n",
		pair + "dependent: [B]\n",
		pair + "known: [P(A and B) = 0.75]\n",
		pair + "known: [P(A and B) <= 0.75]\n",
		pair + "known: [P(A and B) <= 0.76]\n",
		pair + "known: [P(A or B) <= 0.76]\n",
		pair + "known: [P(A | B) <= 0.76]\n",
		pair + "points: [{min: 0.01}]\n",
		pair + "points: [{max: 0.01}]\n",
		pair + "points: [{min_ratio: 0.01}]\n",
		pair + "points: [{max_ratio: 0.01}]\n",
		pair + "points: [{min: 0.01, where: A}]\n",
		strings.Replace(pair, "or", "and", 1),
		strings.Replace(pair, "or", "or not", 1),
		strings.Replace(pair, "system", "failure", 1),
		strings.Replace(pair, "0.9", "[0.9, 1]", 1),
		three + "value: [{when: A, gives: 1}]\n",
		three + "value: [{when: A, gives: 2}]\n",
		network,
		strings.Replace(network, "terminals: [s, t]", "terminals: all", 1),
		strings.Replace(network, "C: [s, t]", "C: [m, t]", 1),
	} {
		digest := digestInputs(CSV(mixed), Label{}, testmodel.Parse(t, text), lp.Options{})
		if other, ok := seen[digest]; ok {
			t.Errorf("these have one digest:\n%s\n%s", other, text)
		}
		seen[digest] = text
	}
}

func TestWiderLimitsRedoOnlyEnclosures(t *testing.T) {
	m := testmodel.Parse(t, pair)
	in, short, long := digestInputs(CSV(mixed), Label{}, m, lp.Options{}), time.Second, time.Minute
	if in.key(lp.Optimal, m, short) != in.key(lp.Optimal, m, long) || in.key(lp.Enclosed, m, short) == in.key(lp.Enclosed, m, long) {
		t.Error("the timeout must be part of an enclosure's key, and of no other")
	}
}

func TestStoreKeepsOtherPeoplesFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results")
	before, _ := store(t, mixed, CSV(mixed), path, Refuse)
	for existing, advice := range map[Existing]string{Refuse: "--resume", Resume: "--format"} {
		b := Batch{Source: mixed, Format: JSON(mixed)}
		err := b.Store(t.Context(), path, existing)
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), advice) || string(after) != before {
			t.Errorf("got %v, and the file holds\n%s", err, after)
		}
	}
	if after, _ := store(t, mixed, JSON(mixed), path, Overwrite); !json.Valid([]byte(after)) {
		t.Errorf("overwriting gives\n%s", after)
	}
}

func TestInterruptedModelsGetNoRow(t *testing.T) {
	source := make(texts, 3*window)
	for i := range source {
		source[i] = pair
	}
	ctx, cancel := context.WithCancel(t.Context())
	var out bytes.Buffer
	b := Batch{Source: source, Format: JSONLines(source), Workers: 3, Observe: func(Row) { cancel() }}
	if err := b.Run(ctx, &out); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if rows := strings.Count(out.String(), "\n"); rows == 0 || rows != strings.Count(out.String(), `"optimal"`) {
		t.Errorf("the output is\n%s", &out)
	}
}

func TestBoundsThatAreNotAttainedFitTheirColumns(t *testing.T) {
	for bound, want := range map[string]string{
		"0.25":                "≥ 0.25, ≤ 0.25",
		"0.000301234567891":   "≥ 0.000301234, ≤ 0.000301235",
		"1.23456789e-12":      "≥ 1.23456e-12, ≤ 1.23457e-12",
		"0.99999876543210123": "≥ 0.999998765, ≤ 0.999998766",
	} {
		x, _ := new(big.Rat).SetString(bound)
		r := &lp.Result{Certificate: &verify.Certificate{Min: &verify.Side{Bound: x}, Max: &verify.Side{Bound: x}}}
		if got := boundCell(r, model.Min) + ", " + boundCell(r, model.Max); got != want {
			t.Errorf("%s: got %s, want %s", bound, got, want)
		}
	}
}
