package candidate

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/replay"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

const (
	lines   = "components: {A: 0.9, B: 0.8}\nsystem: A and B\n"
	diodes  = "components: {D1: {correct: 0.7, open: 0.1, short: 0.2}, D2: {ok: 0.5, open: 0.3, stuck shut: 0.2}}\nsystem: D1=open\n"
	worst   = "[0 0]=7/10 [0 1]=1/5 [1 0]=1/10"
	oneMove = "[[0 0] [1 1]]>[[0 1] [1 0]]:1/50"
)

// show writes what was read.
func show(c *Candidate) string {
	var parts []string
	masses := c.Masses
	if c.Path != nil {
		if masses = c.Path.Points; c.Path.Marginals != nil {
			parts = append(parts, fmt.Sprint(c.Path.Marginals))
		}
	}
	for _, mass := range masses {
		parts = append(parts, fmt.Sprintf("%v=%s", mass.At, mass.P.RatString()))
	}
	if c.Path != nil {
		for move := range c.Path.Moves {
			parts = append(parts, fmt.Sprintf("%v>%v:%s", move.From, move.To, move.Theta.RatString()))
			if move.Value != nil {
				parts = append(parts, "then "+move.Value.RatString())
			}
		}
	}
	return strings.Join(parts, " ")
}

type readCase struct{ name, model, text, column, want string }

func (test readCase) parse(t *testing.T) (*Candidate, error) {
	t.Helper()
	return Parse(t.Context(), problem.Of(testmodel.Parse(t, test.model)), "c", []byte(test.text), test.column)
}

func wantRead(t *testing.T, tests []readCase) {
	t.Helper()
	for _, test := range tests {
		if c, err := test.parse(t); err != nil {
			t.Errorf("%s: %v", test.name, err)
		} else if got := show(c); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func wantRefused(t *testing.T, tests []readCase) {
	t.Helper()
	for _, test := range tests {
		_, err := test.parse(t)
		if _, bad := errors.AsType[*diag.Error](err); !bad || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want bad input with %q", test.name, err, test.want)
		}
	}
}

func TestDistributionsAsPeopleSaveThem(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("A\tB\tp\r\nup\tup\t0,7\r\nup\tdown\t0,2\r\ndown\tup\t0,1\r\n")
	testmodel.NoError(t, err)
	wantRead(t, []readCase{
		{"plain", lines, "A,B,p\nup,up,0.7\nup,down,1/5\ndown,up,10%\n", "", worst},
		{"UTF-16", lines, wide, "", worst},
		{"dressed up", lines, "\ufeffWorst case\n\nProbability;b;a\n0,7;UP;Up\n\n0,2;down;up\n0,1;up;down\n1;;\n", "", worst},
		{"a totals row", lines, "A,B,p\nup,up,0.7\nup,down,0.2\ndown,up,0.1\nTotal,,1\n", "", worst},
		{"digits", lines, "A,B,p\n1,1,0.7\n1.0,0,0.2\nFALSE,true,0.1\n", "", worst},
		{"any heading", lines, "A,B,share\nup,up,0.7\nup,down,0.2\ndown,up,0.1\n", "", worst},
		{"extra columns", lines, "id,A,B,works,share,note\n1,up,up,1,0.7,x\n2,up,down,0,0.2,\n3,down,up,0,0.1,y\n", "", worst},
		{"a running sum", lines, "A,B,p,so far\nup,up,0.7,0.7\nup,down,0.2,0.9\ndown,up,0.1,1\n", "", worst},
		{"a chosen column", lines, "A,B,best,worst\nup,up,0.8,0.7\nup,down,0.1,0.2\ndown,up,0,0.1\n", "Worst", worst},
		{"percent in the heading", lines, "A,B,p (%)\nup,up,70\nup,down,20\ndown,up,10\n", "", worst},
		{"percent in both", lines, "A,B,p (%)\nup,up,70%\nup,down,20%\ndown,up,10%\n", "", worst},
		{"a component called P", "components: {A: 0.9, P: 0.8}\nsystem: A", "A,p,P\nup,0.7,up\nup,0.2,down\ndown,0.1,up\n", "", worst},
		{"NumPy", lines, "# A,B,p\n1.000e+00,1.000e+00,7.0e-01\n1.000e+00,0.000e+00,2.0e-01\n0.000e+00,1.000e+00,1.0e-01\n", "", worst},
		{"JSON rows", lines, `[{"A":"up","B":1,"p":0.7},{"B":"down","A":"up","p":"1/5"},{"A":0,"B":true,"p":1e-1}]`, "", worst},
		{"a witness", lines, `{"witness": [{"at":{},"p":"7/10"},{"at":{"B":"down"},"p":"1/5"},{"at":["down","up"],"p":"1/10"}]}`, "", worst},
		{"a dependent group", "components: {X: 0.5, A: 0.9, B: 0.8}\nsystem: A\ndependent: [A, B]", "A,B,p\n1,1,0.7\n1,0,0.2\n0,1,0.1\n", "", worst},
		{"initials and spaces", diodes, "D1,D2,p\nc,stuck shut,0.5\nS,s,0.5\n", "", "[0 2]=1/2 [2 2]=1/2"},
	})
}

func TestWorkbookGivesStoredValues(t *testing.T) {
	book := excelize.NewFile()
	oneDigit, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("0.0")})
	for r, row := range [][]any{{"A", "B", "p"}, {1, 1, 0.93}, {"up", "down", 0.07}} {
		err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", r+1), &row))
	}
	var file bytes.Buffer
	testmodel.NoError(t, errors.Join(err, book.SetCellStyle("Sheet1", "C2", "C3", oneDigit), book.Write(&file)))
	wantRead(t, []readCase{{"xlsx", lines, file.String(), "", "[0 0]=93/100 [0 1]=7/100"}})
}

func TestDistributionsThatAreUnclear(t *testing.T) {
	wantRefused(t, []readCase{
		{"pandas by column", lines, `{"A":{"0":"up"},"B":{"0":"up"},"p":{"0":1}}`, "", `orient="records"`},
		{"pandas by index", lines, `{"0":{"A":"up","B":"up","p":1}}`, "", `orient="records"`},
		{"a point twice", lines, "A,B,p\nup,up,0.5\n1,1,0.5\n", "", "c:3: the point {} (every component in its first state) is given twice, here and in row 2"},
		{"two candidates", lines, "A,B,best,worst\nup,up,0.8,0.7\nup,down,0.2,0.3\n", "", `"best", "worst"; pick one with --column`},
		{"a wrong one beside a right one", lines, "A,B,best,worst\nup,up,0.8,0.1\nup,down,0.2,0.3\n", "", "pick one with --column"},
		{"p beside another", lines, "A,B,p,usual\nup,up,0.8,0.7\nup,down,0.2,0.3\n", "", "pick one with --column"},
		{"an unknown column", lines, "A,B,best,worst\nup,up,1,1\n", "wrost", `"worst"`},
		{"a chosen heading twice", lines, "A,B,x,x\nup,up,1,1\n", "x", `several columns are headed "x"`},
		{"no probabilities", lines, "A,B\nup,up\n", "", "no column of probabilities"},
		{"a component missing", lines, "A,C,p\nup,up,1\n", "", `no column for "B"`},
		{"a component twice", lines, "A,B,a,p\nup,up,up,1\n", "", "columns 1 and 3 are both"},
		{"a column outside the group", lines + "dependent: [B]", "A,B,p\nup,up,1\n", "", `"A" is outside`},
		{"an unknown state", lines, "A,B,p\nup,dwon,1\n", "", `c:2:2: `},
		{"a missing state", lines, "A,B,p\nup,up,0.5\n,down,0.5\n", "", `the state of "A" is missing`},
		{"a shared initial", diodes, "D1,D2,p\no,o,1\n", "", "c:2:2: "},
		{"digits for named states", diodes, "D1,D2,p\n1,ok,1\n", "", "c:2:1: "},
		{"a missing number", lines, "A,B,p\nup,up,\n", "", "is empty"},
		{"no rows", lines, "A,B,p\n", "", "no rows"},
		{"a mapping with a component twice", lines, "at;p\n{A: up, a: down};1\n", "", "twice"},
	})
}

func TestListsOfMoves(t *testing.T) {
	const header = "from1,from2,to1,to2,theta\n"
	wantRead(t, []readCase{
		{"plain", lines, header + "up up,down down,up down,down up,0.02\n", "", oneMove},
		{"other headings", lines, "No.;θ;To 1;To 2;From_1;From_2\n1;2%;(up, down);['down', 'up'];11;00\n", "", oneMove},
		{"mappings", lines, header + `{},"{A: down, B: down}",{B: down},{A: down},1/50`, "", oneMove},
		{"JSON rows", lines, `[{"from1":["up","up"],"from2":["down","down"],"to1":"up down","to2":{"A":"down"},"theta":0.02}]`, "", oneMove},
		{"a chosen θ", lines, "from1,from2,to1,to2,size\n11,00,10,01,0.02\n", "size", oneMove},
		{"backticks", diodes, header + "c ok,open `stuck shut`,c s,o ok,0.1\n", "", "[[0 0] [1 2]]>[[0 2] [1 0]]:1/10"},
		{"a block", lines, header + "up *,down *,down *,up *,0.1\n", "", "[[0] [1]]>[[1] [0]]:1/10"},
		{"no moves", lines, header, "", ""},
	})
	wantRefused(t, []readCase{
		{"a state missing", lines, header + "up,down,down,up,0.1\n", "", `c:2:1: "up" names 1 state`},
		{"a lost zero", lines, header + "11,0,10,1,0.1\n", "", "c:2:2: "},
		{"a column missing", lines, "from1,from2,to1,theta\n", "", "no column to2"},
		{"a column twice", lines, "from1,from2,to1,to2,theta,θ\n", "", "both theta"},
		{"another start", lines, "from1,from2,to1,to2,theta,start\n11,00,10,01,0.02,the candidate\n", "", "--format json"},
	})
}

func TestPathJSON(t *testing.T) {
	const step = `{"from": [["up","up"], ["down","down"]], "to": [["up","down"], {"A": "down"}], "theta": "1/50"}`
	const swapped = `"components": [{"name": "B", "states": ["down", "up"]}, {"name": "A", "states": ["up", "down"]}]`
	path := func(members string) string { return `{"format": "relbound-path/1", ` + members + `}` }
	wantRead(t, []readCase{
		{"the least", lines, `{"steps": [` + step + `]}`, "", oneMove},
		{"numbers", lines, path(`"steps": [` + strings.Replace(step, `"1/50"`, `0.02, "value": {"exact": "7/10"}`, 1) + `]`), "", oneMove + " then 7/10"},
		{"another order", lines, path(`"steps": [` + step + `], ` + swapped), "", "[[0 0] [1 1]]>[[1 0] [1 1]]:1/50"},
		{"points", lines, path(`"start": {"points": [{"at": {"B": "down"}, "p": 1}]}, "steps": []`), "", "[0 1]=1"},
		{"marginals", lines, path(`"start": {"marginals": {"B": {"down": 1, "up": 0}, "A": {"up": "1/3", "down": "2/3"}}}, "steps": []`), "", "[[1/3 2/3] [0/1 1/1]]"},
	})
	wantRefused(t, []readCase{
		{"cut short", lines, `{"format": "relbound-path/1", "steps": [` + "\n" + step[:20], "", "c:2:"},
		{"in a code fence", lines, "```json\n" + path(`"steps": []`) + "\n```", "", "c:1:1: this is not valid JSON"},
		{"a later version", lines, `{"format": "relbound-path/3", "steps": []}`, "", "unknown"},
		{"no steps", lines, path(`"step": []`), "", "no list of steps"},
		{"steps twice", lines, path(`"steps": [], "steps": []`), "", "twice"},
		{"a column", lines, path(`"steps": []`), "p", "--column"},
		{"a step that is no object", lines, path(`"steps": [3]`), "", "not an object"},
		{"no θ", lines, path(`"steps": [` + strings.Replace(step, "theta", "size", 1) + `]`), "", `c:1:41: a step needs "from", "to" and "theta"`},
		{"three points", lines, path(`"steps": [` + strings.Replace(step, `"to": [`, `"to": [{}, `, 1) + `]`), "", `"to" is not a list of two`},
		{"a long point", lines, path(`"steps": [` + strings.Replace(step, `["up","up"]`, `["up","up","up"]`, 1) + `]`), "", "more states"},
		{"an unknown state", lines, path("\"steps\": [\n" + strings.Replace(step, `["down","down"]`, `["down","dwon"]`, 1) + `]`), "", "c:2:32: "},
		{"another model", lines, path(`"components": [{"name": "A"}], "steps": []`), "", `lack "B"`},
		{"a block in another order", lines, path(swapped + `, "steps": [{"from": [["up"], ["down"]]}]`), "", "not the model's first"},
		{"an unknown start", lines, path(`"start": "zero", "steps": []`), "", "not the start"},
		{"a marginal missing", lines, path(`"start": {"marginals": {"A": {"up": 1}}}, "steps": []`), "", "A=down is missing"},
		{"a start point twice", lines, path(`"start": {"points": [{"at": {}, "p": 1}, {"at": ["up", "up"], "p": 0}]}, "steps": []`), "", "twice"},
		{"a short start point", lines, path(`"start": {"points": [{"at": ["up"], "p": 1}]}, "steps": []`), "", "has 1 state"},
	})
}

func TestStoredPathStillOpens(t *testing.T) {
	c, err := Read(t.Context(), problem.Of(testmodel.Case(t, "power")), testmodel.Path("formats", "path-1.json"), Options{})
	testmodel.NoError(t, err)
	if moves := slices.Collect(c.Path.Moves); len(moves) != 4 || moves[3].Value.RatString() != "7/10" || c.Place(3) != "line 11" {
		t.Errorf("got %s, ending on %s", show(c), c.Place(3))
	}
}

func TestStoredPathOfGroupsStillOpens(t *testing.T) {
	m := testmodel.Load(t, testmodel.Path("groups", "two-trains.yaml"))
	c, err := Read(t.Context(), problem.Of(m), testmodel.Path("formats", "path-2.json"), Options{})
	testmodel.NoError(t, err)
	a, err := replay.Path(t.Context(), problem.Of(m), c.Path, nil)
	testmodel.NoError(t, err)
	if a.Moves != 3 || a.Value.RatString() != "1195853/50000000" || c.Place(2) != "line 13" {
		t.Errorf("%d moves lead to %v, ending on %s", a.Moves, a.Value, c.Place(2))
	}
}

func TestRounding(t *testing.T) {
	for cells, want := range map[string]string{
		"0.315 0.5 0":        "[1/2000 1/2000 1/2000]",
		"0.315 0.00123 1/3":  "[1/2000 1/200000 0/1]",
		"31.5% 1.23E-3 0,00": "[1/2000 1/200000 1/200000]",
		"1/3 2/3 0":          "[]",
	} {
		var c Candidate
		for cell := range strings.FieldsSeq(cells) {
			c.printing.add(cell)
		}
		if got := fmt.Sprint(c.Rounding()); got != want {
			t.Errorf("%s: got %s, want %s", cells, got, want)
		}
	}
}

func TestRefusesPastTheLimit(t *testing.T) {
	r := &reader{ctx: t.Context()}
	if err := r.record(1, maxStates); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if err := r.record(2, 1); !errors.Is(err, model.ErrLimit) {
		t.Errorf("past the limit: %v", err)
	}
}

// FuzzParse requires that whatever is read can be assessed, and that all else is a worded error.
func FuzzParse(f *testing.F) {
	for _, file := range append(testmodel.Files(f, "candidates/[ps]*.csv"), testmodel.Files(f, "formats/path-*.json")...) {
		data, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Add([]byte(`[{"at": {"B": "down"}, "p (%)": 70, "x": 1e-3}]`))
	f.Add([]byte(`{"format": "relbound-path/1", "start": {"points": [{"at": {}, "p": 1}], "marginals": 1}, "steps": [{"from": [[1, 0], [0, 1]], "to": [[1, 1], [0, 0]], "theta": 0, "value": 1}]}`))
	m := testmodel.Case(f, "power")
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := Parse(t.Context(), problem.Of(m), "c", data, "")
		if _, bad := errors.AsType[*diag.Error](err); bad || errors.Is(err, model.ErrLimit) {
			return
		}
		if err != nil {
			t.Fatalf("an error of no known kind: %v", err)
		}
		if c.Path == nil {
			_, err = verify.Assess(t.Context(), m, c.Masses)
		} else if _, err = verify.AssessPath(t.Context(), m, c.Path); errors.Is(err, verify.ErrRejected) {
			err = nil
		}
		if rounding := c.Rounding(); err != nil && !errors.Is(err, model.ErrLimit) || rounding != nil && len(rounding) != len(c.lines) {
			t.Fatalf("%s was read, with the rounding %v, and gives %v", show(c), rounding, err)
		}
	})
}
