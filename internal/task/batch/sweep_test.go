package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/lp"
)

// sweep sweeps a model given as text, with a table of scenarios unless that is empty.
func sweep(t *testing.T, text, table string, vary ...string) (*Sweep, error) {
	t.Helper()
	var ranges []Range
	for _, v := range vary {
		r, err := ParseRange(v)
		if err != nil {
			return nil, err
		}
		ranges = append(ranges, r)
	}
	file := ""
	if table != "" {
		file = filepath.Join(t.TempDir(), "scenarios.csv")
		testmodel.NoError(t, os.WriteFile(file, []byte(table), 0o666))
	}
	return NewSweep(t.Context(), []string{"-"}, modelfile.Options{Stdin: strings.NewReader(text)}, ranges, ScenarioFile{Name: file})
}

// marginals describes each row of a sweep by its label and its marginals, or else its error.
func marginals(s *Sweep) (rows []string) {
	for i := range s.Len() {
		row := strings.Join(s.Label(i).Settings, " ") + " →"
		m, err := s.Load(i)
		if err != nil {
			rows = append(rows, row+" "+err.Error())
			continue
		}
		for _, c := range problem.Of(m).Components {
			for _, p := range c.Lo[1:] {
				row += " " + spell(p)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

const (
	diode = "components: {D: {good: rest, open: 0.1, short: 0.2}}\nsystem: D=good\n"
	tree  = `<opsa-mef><define-gate name="top"><basic-event name="e"/></define-gate>
		<define-basic-event name="e"><float value="0.1"/></define-basic-event></opsa-mef>`
	lifetime = "components: {X: {uniform: {from: 0, to: 10}}}\nsystem: X\n"
)

func TestSweepSetsMarginals(t *testing.T) {
	for _, test := range []struct {
		model, table, vary string
		want               []string // a part of each row
	}{
		{pair, "", "A=0.1:0.3:0.1", []string{"0.1 → 0.9 0.2", "0.2 → 0.8 0.2", "0.3 → 0.7 0.2"}},
		{pair, "", "a=down=1:1/4:1/3", []string{"1 → 1 0.2", "2/3 → 2/3 0.2", "1/3 → 1/3 0.2"}},
		{pair, "", "A=0:1:1 B.down=5%:10%:5%", []string{"0 0.05 → 1 0.05", "0 0.1 → 1 0.1", "1 0.05 → 0 0.05", "1 0.1 → 0 0.1"}},
		{pair, "A=up,A=down\n0.9994148995956852,0.0005851004043148326\n0.99,0.01000000000001\n", "",
			[]string{"→ 0.0005851004043148326 0.2", "would sum to 1.00000000000001"}},
		{diode, "D=open,D=short\n0.7000000000000001,0.3\n", "", []string{"→ 0.7 0.3"}},
		{pair, "case,A=Failed\n,%\nlow,0.5\n", "", []string{"low 0.005 → 0.005 0.2"}},
		{lifetime, "Time [h]\n5\n", "", []string{"5 → 0.5"}},
		{tree, "", "e=0.01:0.01:1", []string{"0.01 → 0.01"}},
		{"components: {A: {'>5': 0.5, low: rest}}\nsystem: A=low", "", "A=low=1:1:1", []string{"1 → 1"}},
		{diode, "", "D=open=0.8:0.9:0.1", []string{"0.8 → 0.8 0.2", "would sum to 1.1"}},
		{diode, "", "D=good=0.5:0.5:1", []string{"not clear what becomes of P(D=short)"}},
		{lifetime, "", "time=2:4:2", []string{"2 → 0.2", "4 → 0.4"}},
		{lifetime, "case,time\nearly,1\nnever,\n", "", []string{"early 1 → 0.1", "mission time"}},
		{pair, "Season;b;P(A=down);Remark\nwinter;0,5;10%;cold\nsummer;;1/4;\n", "", []string{"winter 0.5 0.1 → 0.1 0.5", "summer  0.25 → 0.25 0.2"}},
		{pair, ",A\n0,0.5\n1,90\n2,high\n", "", []string{"0 0.5 → 0.5 0.2", "3:2: P(A=up) cannot be above 1", `4:2: "high"`}},
		{pair, "A\n0.5\n", "B=0:1:1", []string{"1 0.5 0 → 0.5 1", "1 0.5 1 → 0.5 0"}},
		{pair, "A=up,A=down\n0.5,0.4\n", "", []string{"would sum to 0.9"}},
	} {
		s, err := sweep(t, test.model, test.table, strings.Fields(test.vary)...)
		if err != nil {
			t.Errorf("%s%s: %v", test.table, test.vary, err)
			continue
		}
		got := marginals(s)
		for i, want := range test.want {
			if len(got) != len(test.want) || !strings.Contains(got[i], want) {
				t.Errorf("%s%s gives %q, want %q", test.table, test.vary, got, test.want)
				break
			}
		}
	}
}

func TestSweepRefuses(t *testing.T) {
	for _, test := range []struct{ model, table, vary, want string }{
		{pair, "", "A=0:1", "write X=FROM:TO:STEP"},
		{pair, "", "A=0:1:0", "never lead"},
		{pair, "", "A=0:1:-1", "never lead"},
		{pair, "", "A=0:2:1", "cannot be above 1"},
		{pair, "", "A=0:1:1e-30", "at most 100000000 rows"},
		{pair, "", "A=0:1:1e-5 B=0:1:1e-5", "at most 100000000 rows"},
		{pair, "", "Z=0:1:1", `"Z"`},
		{pair, "", "A=shorted=0:1:1", `"shorted"`},
		{pair, "A\n1\n", "a=0:1:1", "set twice"},
		{pair, "A,Bb\n0.5,0.5\n", "", `"Bb"`},
		{pair, "A,B\n", "", "no scenario"},
		{diode, "", "D=0:1:1", "name one"},
		{lifetime, "", "time=-1:1:1", "cannot be negative"},
		{lifetime + "time: 5\n", "", "X=0:1:1", "vary the time instead"},
	} {
		if _, err := sweep(t, test.model, test.table, strings.Fields(test.vary)...); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s%s gives %v, want %s", test.table, test.vary, err, test.want)
		}
	}
}

// A sweep shares diagrams and starts from the last result; neither may change a bound.
func TestSweepEqualsSolvingEachAfresh(t *testing.T) {
	const lifetimes = "components: {X: {exponential: {rate: 0.1}}, Y: {uniform: {from: 0, to: 9}}}\nsystem: X and Y > 3 or Y and X > 5\n"
	const three = "components: {A: %s, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n"
	for template, vary := range map[string]string{
		three:                                  "A=0:1:0.125",
		three + "known: ['positive(A, B, C)']": "A=0:1:0.125",
		three + "points: [{max_ratio: 2}]":     "A=0:1:0.125",
		three + "dependent: [B, C]":            "A=0:1:0.125",
		lifetimes + "time: %s":                 "time=0:8:1",
	} {
		s, err := sweep(t, fmt.Sprintf(template, "0.5"), "", vary)
		testmodel.NoError(t, err)
		runToText(t, Batch{Source: s, Format: JSONLines(s), Observe: func(row Row) {
			text := fmt.Sprintf(template, s.Label(row.Index).Settings[0])
			want, err := lp.Solve(t.Context(), testmodel.Parse(t, text), lp.Options{})
			if err != nil {
				t.Error(err)
				return
			}
			for _, value := range []string{`"min":{"exact":"` + want.Min.RatString(), `"max":{"exact":"` + want.Max.RatString(), `"independent":{"exact":"` + want.Independent.RatString()} {
				if !strings.Contains(string(row.line), value+`"`) {
					t.Errorf("%s\ngives %s, without %s", text, row.line, value)
				}
			}
		}})
	}
}

func FuzzParseRange(f *testing.F) {
	for _, seed := range []string{"A=0:1:0.1", "D=open=1:0:1/3", "time=1e3:1e4:5%"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := ParseRange(text); err == nil && (r.count < 1 || r.count > maxRows+1 || r.at(0).Cmp(r.from) != 0) {
			t.Errorf("%q gives %+v", text, r)
		}
	})
}

func TestNamesInALegacyCodePageGetANotice(t *testing.T) {
	for table, want := range map[string]int{
		"name,A\n\xeb\xe5\xe4,0.5\n":   1, // Windows-1251
		"name,A\nb\xf8ezen,0.5\n":      1, // Windows-1250
		"name,A\nлед,0.5\n":            0,
		"\xa7 7\nname,A\nwinter,0.5\n": 0,
	} {
		options := modelfile.Options{Stdin: strings.NewReader(table)}
		s, err := NewSweep(t.Context(), []string{testmodel.Path("power.yaml")}, options, nil, ScenarioFile{Name: "-"})
		testmodel.NoError(t, err)
		if got := strings.Count(strings.Join(s.Notices(), "\n"), "Windows-1252"); got != want {
			t.Errorf("%q: the notices are %q", table, s.Notices())
		}
	}
}
