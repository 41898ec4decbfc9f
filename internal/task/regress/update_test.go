package regress

import (
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
)

const head = "# Kühlung\ncomponents: {A: 0.9,   B: 0.8}  # as measured\nsystem: A and B\n"

func bounds() *problem.Expect { return &problem.Expect{Min: big.NewRat(7, 10), Max: big.NewRat(4, 5)} }

func TestRewriteChangesOnlyExpect(t *testing.T) {
	infeasible := &problem.Expect{Infeasible: true}
	for _, c := range []struct {
		name          string
		expect        *problem.Expect
		before, after string // "@" stands for the head
	}{
		{"flow", bounds(), "@expect: { max: 1,  min: 70% }  # why\n", "@expect: { max: 4/5,  min: 70% }  # why\n"},
		{"block", bounds(), "EXPECT:\n  min: '0'  # low\n\n  # high\n  Max: 0,9\n@", "EXPECT:\n  min: '7/10'  # low\n\n  # high\n  Max: 4/5\n@"},
		{"block to word", infeasible, "expect:  # é\n  min: 0  # low\n  max: 1\n@", "expect: infeasible  # é\n  # low\n@"},
		{"flow to word", infeasible, "@expect: {min: 0, # }\n  max: 1}\n", "@expect: infeasible\n"},
		{"word to flow", bounds(), "@expect: infeasible # why", "@expect: {min: 7/10, max: 4/5} # why"},
		{"a key goes", bounds(), "@expect: {min: 0, independent: 0, max: 0}\n", "@expect: {min: 7/10, max: 4/5}\n"},
		{"aliases", bounds(), "@name: &p 1\nexpect: {min: *p, max: *p}", "@name: &p 1\nexpect: {min: 7/10, max: 4/5}"},
		{"empty", bounds(), "expect:\n@", "expect: {min: 7/10, max: 4/5}\n@"},
		{"null", infeasible, "expect: ~\n@", "expect: infeasible\n@"},
		{"absent", infeasible, "@# the end", "@# the end\nexpect: infeasible\n"},
		{"end marker", infeasible, "---\n@...\n", "---\n@expect: infeasible\n...\n"},
		{"indented", infeasible, "  components: {A: 1}\n  system: >\n    A", "  components: {A: 1}\n  system: >\n    A\n  expect: infeasible\n"},
		{"CRLF and a mark", infeasible, "\ufeffcomponents: {A: 1}\r\nsystem: A\r\n", "\ufeffcomponents: {A: 1}\r\nsystem: A\r\nexpect: infeasible\r\n"},
		{
			"JSON", bounds(), `{"components": {"A": 1}, "expect": {"min": 0.5, "max": 0.8}, "system": "A"}`,
			`{"components": {"A": 1}, "expect": {"min": "7/10", "max": 0.8}, "system": "A"}`,
		},
		{
			"absent from JSON", bounds(), "{\n\t\"system\": \"A\",\n\t\"components\": {\"A\": 1}\n}\n",
			"{\n\t\"system\": \"A\",\n\t\"components\": {\"A\": 1},\n\t\"expect\": {\"min\": \"7/10\", \"max\": \"4/5\"}\n}\n",
		},
	} {
		got, err := rewrite(input.File{Name: "m", Data: []byte(strings.Replace(c.before, "@", head, 1))}, c.expect, modelfile.Options{})
		if want := strings.Replace(c.after, "@", head, 1); string(got) != want {
			t.Errorf("%s: got %q, %v\nwant %q", c.name, got, err, want)
		}
	}
}

// Editing the number where the alias leads would change the model itself.
func TestRewriteRefusesSharedValues(t *testing.T) {
	for _, text := range []string{
		"expect: &r {min: 0, max: 1}\ncomponents: {A: 0.9}\nsystem: A\npoints: [*r]",
		"components: {A: 0.9}\nsystem: A\npoints: [&r {min: 0, max: 1}]\nexpect: *r",
	} {
		got, err := rewrite(input.File{Name: "m", Data: []byte(text)}, bounds(), modelfile.Options{})
		if err == nil || !strings.HasSuffix(err.Error(), "expect: {min: 7/10, max: 4/5}") {
			t.Errorf("%q became %q, %v", text, got, err)
		}
	}
}

func TestUpdateLeavesAFileThatChanged(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.yaml")
	const saved = head + "name: saved meanwhile\n"
	if err := os.WriteFile(path, []byte(saved), 0o600); err != nil {
		t.Fatal(err)
	}
	err := update(input.File{Name: path, Data: []byte(head)}, bounds(), modelfile.Options{})
	if now, _ := os.ReadFile(path); err == nil || string(now) != saved {
		t.Errorf("got %v, and the file holds %q", err, now)
	}
}

func FuzzRewrite(f *testing.F) {
	for _, tail := range []string{"", "expect:\n  min: '1' # a\n  max: 0", "expect: {min: 0, max: 1}", "expect: infeasible", "? expect\n: ~"} {
		f.Add(head+tail, false)
	}
	f.Fuzz(func(t *testing.T, text string, infeasible bool) {
		file, expect := input.File{Name: "m", Data: []byte(text)}, bounds()
		if strings.Contains(strings.ToLower(text), "import") || modelfile.ReaderOf(file) != nil {
			t.Skip("not a model that stands alone")
		}
		if _, err := modelfile.Parse([]input.File{file}, modelfile.Options{}); err != nil {
			return
		}
		if infeasible {
			expect = &problem.Expect{Infeasible: true}
		}
		once, err := rewrite(file, expect, modelfile.Options{})
		if err != nil {
			return
		}
		if twice, err := rewrite(input.File{Name: "m", Data: once}, expect, modelfile.Options{}); err == nil && !infeasible && string(twice) != string(once) {
			t.Errorf("a second rewrite turned %q into %q", once, twice)
		}
	})
}
