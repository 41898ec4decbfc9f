package output

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math/big"
	"reflect"
	"strings"
	"testing"
)

func TestNumberBeyondFloatsIsValidJSON(t *testing.T) {
	for _, text := range []string{"1e400", "-1e400", "1e-400"} {
		x, _ := new(big.Rat).SetString(text)
		if line, err := JSONLine(Exact(x)); err != nil || !json.Valid(line) {
			t.Errorf("%s gives %s, %v", text, line, err)
		}
	}
}

const awkward = "a\x1b[2J\u009b\u202e\n\"é,"

func TestSafe(t *testing.T) {
	if got, want := Safe(awkward+"\xff"), `a\x1b[2J\u009b\u202e\n"é,\xff`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCSVKeepsTextAsText(t *testing.T) {
	var b bytes.Buffer
	cells := []string{"=cmd()", " @x", "+1", "-a", "-1+2", "-1/2", "-1.5e-07", `a,"b`, "\tx", ""}
	want := []string{"'=cmd()", "' @x", "'+1", "'-a", "'-1+2", "-1/2", "-1.5e-07", `a,"b`, `\tx`, ""}
	if err := WriteCSV(&b, cells, nil); err != nil {
		t.Fatal(err)
	}
	if got, err := csv.NewReader(&b).Read(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestJSONLayout(t *testing.T) {
	long := strings.Repeat("x", lineWidth)
	var b bytes.Buffer
	err := JSON(&b, map[string]any{"a": Exact(big.NewRat(1, 2)), "b": []any{long, []int{}}, "c": awkward + `{\`})
	want := `{
  "a": {"exact": "1/2", "decimal": 0.5},
  "b": [
    "` + long + `",
    []
  ],
  "c": "a\u001b[2J\u009b\u202e\n\"é,{\\"
}
`
	if err != nil || b.String() != want {
		t.Errorf("got %s, %v; want %s", &b, err, want)
	}
}

func TestTable(t *testing.T) {
	// Nothing of one table may show in the next.
	Table(io.Discard, strings.Fields("a-much-wider-table b c d"), [][]string{{"1", "2", "3", "4"}})
	var b bytes.Buffer
	Table(&b, []string{"", "P(works)", "x"}, [][]string{{"泵", "≈0.5", ""}, {"a\nb", "1", "long last cell"}})
	want := `        P(works)  x
  ──────────────────────────────
  泵    ≈0.5
  a\nb  1         long last cell
`
	if b.String() != want {
		t.Errorf("got\n%s; want\n%s", &b, want)
	}
}
