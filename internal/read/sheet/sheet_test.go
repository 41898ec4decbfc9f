package sheet

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/relbound/relbound/internal/base/diag"
)

var points = Layout{
	IsColumn: func(heading string) bool { return slices.Contains([]string{"a", "b", "p"}, strings.ToLower(heading)) },
	Expected: "A, B and p",
	IsValue:  func(text string) bool { return text == "up" || text == "down" },
	Dense:    true,
}

// read returns the columns A, B and p as "up down 1/4; …", and the notices.
func read(data string, layout Layout) (string, []string, error) {
	t, err := Open("t", []byte(data), layout)
	if err != nil {
		return "", nil, err
	}
	column := func(name string) int {
		return slices.IndexFunc(t.Header, func(heading string) bool { return strings.EqualFold(heading, name) })
	}
	a, b, p := column("A"), column("B"), column("p")
	if min(a, b, p) < 0 {
		return "", nil, fmt.Errorf("the header is %q", t.Header)
	}
	var rows []string
	for row, err := range t.Rows(context.Background()) {
		if err != nil {
			return "", nil, err
		}
		x, err := row.Probability(p)
		if err != nil {
			return "", nil, err
		}
		rows = append(rows, row.Cells[a]+" "+row.Cells[b]+" "+x.RatString())
	}
	return strings.Join(rows, "; "), t.Notices(), nil
}

const (
	plain = "A,B,p\nup,up,0.75\nup,down,0.25\n"
	want  = "up up 3/4; up down 1/4"
)

func TestSavedForms(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	for name, data := range map[string]string{
		"plain":                  plain,
		"no last line end":       strings.TrimSpace(plain),
		"BOM and CRLF":           "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16 with tabs":       wide,
		"Windows-1252 title":     "Pr\xfcfung\n" + plain,
		"semicolons":             "A;B;p\nup;up;0,75\nup;down;0,25\n",
		"quoted decimal commas":  "A,B,p\nup,up,\"0,75\"\nup, \"down\" ,\"0,25\"\n",
		"declared separator":     "sep=:\nA:B:p\nup:up:75%\nup:down:1/4\n",
		"aligned":                "  A   B      p\n  up  up     0.75  \n  up  down   0.25\n",
		"NumPy":                  "# A B p\nup up 0.75\nup down 0.25\n",
		"aligned and numbered":   "# A B p\n1 up up 0.75\n2 up down 0.25\nTotal 1\n",
		"Markdown":               "| A | B | p |\n|---|:-:|--:|\n| up | up | 0.75 |\n| up | down | 0.25 |\n",
		"fenced":                 "```csv\n" + plain + "```\n",
		"titles":                 "[draft] 5\" pipes\nA, B\n,,\n\n" + plain,
		"comments":               "# by hand, in May\n# A,B,p\nup,up,0.75\n# the rest, rounded\n#x\nup,down,0.25\n",
		"blank rows":             "A,B,p\n\nup,up,0.75\n,,\nup,down,0.25\n,,\n",
		"header again":           "A,B,p\nup,up,0.75\nA,B,p\nup,down,0.25\n",
		"total and footnote":     plain + "Total:,,1\n\nSource: a test\n",
		"total without label":    plain + ",,1\n",
		"other columns":          ",p,note,b,a\n0,0.75,\"two\nlines\",up,up\n1,0.25,5\" pipe,down,up\n",
		"trailing separators":    "A,B,p\nup,up,0.75,\nup,down,0.25,\n",
		"kept as text":           "A,B,p\nup,up,'3/4\n\u00a0up,down,=\"1/4\"\n",
		"JSON objects":           `[{"A": "up", "B": "up", "p": 0.75}, {"p": "1/4", "B": "down", "A": "up", "note": null}]`,
		"JSON lists":             ` [["A", "B", "p"], ["up", "up", 75e-2], ["up", "down", {"exact": "1/4", "decimal": 0.25}]]`,
		"JSON lines":             "{\"A\":\"up\",\"B\":\"up\",\"p\":0.75}\n\n{\"A\":\"up\",\"B\":\"down\",\"p\":0.25}\n",
		"JSON inside an object":  `{"by": [{"x": 1}], "rows": [{"A": "up", "B": "up", "p": 0.75}, {"A": "up", "B": "down", "p": 0.25}]}`,
		"JSON with headings set": `{"columns": ["A", "B", "p"], "index": [0, 1], "data": [["up", "up", 0.75], ["up", "down", 0.25]]}`,
	} {
		if got, _, err := read(data, points); err != nil || got != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, message := range map[string]string{
		"":                                         "t: the file holds no table",
		"\nup,up,1\n":                              `t:2: no header was found in the table that begins "up,up,1"; give it a row of headings, with A, B and p`,
		"A,B,p\nup,up,0,75\n":                      `t:2:3: this row has more cells than headings, and "0,75" may be one number`,
		"A,B,p,note\nup,up,0,75,\n":                `"0,75" may be one number`,
		"A,B,p,\nup,up,0,75\n":                     `"0,75" may be one number`,
		"A;B;p\nrow 1;up;up;1\n":                   "t:2:4: this row has 4 cells, and the header only 3",
		"A,B,p\nup,\"up,1\nup,up,1\n":              `t:2:2: the quote that opens "\"up,1" is never closed`,
		"A,B,p\nup,\"up,1\nup,\"up\",1":            "t:2:2: the quote that opens",
		"A  B  q    p    r\nup up      0.1  0.2\n": "t:2: this row has 4 cells under 5 headings",
		"A,B,p\nup,up,03-Jan\n":                    `t:2:3: "03-Jan", under "p", looks like a date`,
		"A,B,p\nup,up,1/3/2025\n":                  "looks like a date",
		"A,B,p\nup,up,#DIV/0!\n":                   `holds "#DIV/0!", not a number`,
		"A,B,p\nup,up,much\n":                      `t:2:3: "much" is not a number`,
		plain + "up":                               `t:4:3: the cell under "p" is empty`,
		"A,B,p\nPart 2\nup,up,1\n":                 `t:2:3: the cell under "p" is empty`,
		"[{\"A\": 1},\n {\"p\": 1,}]":              "t:2:10: this is not valid JSON",
		"{\"A\": 1}\n{\"p\": }":                    "t:2:7: this is not valid JSON",
		`[{"A":1,"B":1,"p":1,"p":0}]`:              `this row has the key "p" twice`,
		"[[\"A\",\"B\",\"p\"],\n7]":                `t:2: "7" is not a row`,
		"// mine\n[{\"p\": 1}]":                    "t:1:1: this is not valid JSON",
		`[["A","B","p"],{"A":1}]`:                  "write all rows alike",
		`{"x":[{"A":1}],"y":[{"A":2}]}`:            "a second list of rows",
		"\xd0\xcf\x11\xe0 and so on":               "an old Office file",
		"PK\x03\x04 and nothing more":              "the workbook is damaged",
		strings.Repeat("A,", maxColumns):           "limit reached: t:1: a table may have 16384 columns",
	} {
		if _, _, err := read(data, points); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%.40q: got %v, want %q", data, err, message)
		}
	}
}

func TestRowsLeftOutAreNamed(t *testing.T) {
	_, notices, err := read(plain+"Sum,,1\n", points)
	if want := []string{`Left out t:4 as a total or a note: "Sum".`}; err != nil || !slices.Equal(notices, want) {
		t.Errorf("got %q, %v", notices, err)
	}
}

func TestDataThatLooksLikeAFooter(t *testing.T) {
	failures := points
	failures.IsValue = func(text string) bool { return text == "total" }
	if got, _, err := read("A,B,p\ntotal,up,1\n", failures); err != nil || got != "total up 1" {
		t.Errorf("a state called total gave %q, %v", got, err)
	}
	if got, _, err := read("A,B,p\nsum,up,0.5\nup,up,0.5\n", points); err != nil || got != "sum up 1/2; up up 1/2" {
		t.Errorf("a label above data gave %q, %v", got, err)
	}
	sparse := Layout{IsColumn: points.IsColumn}
	if got, _, err := read("A,B,p\n,,0.5\n\n,,0.25\n\nA note\n", sparse); err != nil || got != "  1/2;   1/4" {
		t.Errorf("rows of one cell gave %q, %v", got, err)
	}
}

func TestNumberRefusesThousands(t *testing.T) {
	for data, want := range map[string]string{
		"p;A\n8,760;": "could mark decimals or thousands", "p;A\n8.760;": "write 8.7600 or 8760",
		"p,A\n8.760,": "219/25", "p;A\n0.125;": "1/8", "p;A\n8,76;": "219/25",
		"p;A\n" + strings.Repeat("1", maxDigits+1) + ";": "at most 50000 digits",
	} {
		table, err := Open("t", []byte(data), Layout{IsColumn: points.IsColumn})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for row, err := range table.Rows(t.Context()) {
			if err != nil {
				t.Fatal(err)
			}
			got = fmt.Sprint(row.Number(0))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", data, got, want)
		}
	}
}

func TestRowsStopWithTheirContext(t *testing.T) {
	table, err := Open("t", []byte(plain), points)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var errs []error
	for _, err := range table.Rows(ctx) {
		errs = append(errs, err)
	}
	if !slices.Equal(errs, []error{context.Canceled}) {
		t.Errorf("got %v", errs)
	}
}

func TestSplitterReadsWhatEncodingCSVWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"x", "é", ",", ";", `"`, `""`, "\n", " "}
	for range 500 {
		rows := make([][]string, 1+random.IntN(3))
		for i := range rows {
			for range 2 + random.IntN(3) {
				cell := ""
				for range random.IntN(4) {
					cell += pieces[random.IntN(len(pieces))]
				}
				rows[i] = append(rows[i], strings.TrimSpace(cell))
			}
		}
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		s := splitter{rest: text.String(), separator: ','}
		for _, want := range rows {
			if got, err := s.record(); err != nil || !slices.Equal(got.cells, want) {
				t.Fatalf("in %q: got %q, %v; want %q", text.String(), got.cells, err, want)
			}
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		plain, "sep=;\nA;B;p\n\"u\"\"p\";up;0,5\nTotal;;1", `[{"A":["up"],"B":1,"p":{"exact":"1"}}]`,
		`{"columns":["A","B","p"],"data":[[1,2,3]]}`, "{\"A\":1}\n[2]", string(book(f, map[string][][]any{"Sheet1": cells})),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		table, err := Open("t", []byte(data), points)
		if err == nil {
			var row Row
			for row, err = range table.Rows(t.Context()) {
				if err == nil && len(row.Cells) != len(table.Header) {
					t.Errorf("%d cells under %d headings", len(row.Cells), len(table.Header))
				} else if err == nil {
					_, err = row.Number(0)
				}
			}
		}
		if _, bad := errors.AsType[*diag.Error](err); err != nil && !bad && !errors.Is(err, diag.ErrLimit) {
			t.Errorf("an error that is neither bad input nor a limit: %v", err)
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	for name, data := range map[string]string{
		"CSV":  "A,B,p\n" + strings.Repeat("up,down,0.000001\n", 1e6),
		"JSON": "[" + strings.Repeat(`{"A":"up","B":"down","p":0.000001},`+"\n", 1e6) + "{}]",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				table, err := Open("t", []byte(data), points)
				if err != nil {
					b.Fatal(err)
				}
				for _, err := range table.Rows(b.Context()) {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
