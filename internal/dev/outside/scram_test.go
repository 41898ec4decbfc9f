package outside

import (
	"context"
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/internal/task/sequences"
	"github.com/relbound/relbound/lp"
)

// scramReport holds the probabilities that SCRAM finds, to six digits.
type scramReport struct {
	Tops []struct {
		Name  string  `xml:"name,attr"`
		Value float64 `xml:"probability,attr"`
	} `xml:"results>sum-of-products"`
	Initiators []struct {
		Name      string `xml:"name,attr"`
		Sequences []struct {
			Name  string  `xml:"name,attr"`
			Value float64 `xml:"value,attr"`
		} `xml:"sequence"`
	} `xml:"results>initiating-event"`
}

// scram saves a model, and returns its file and SCRAM's report on it.
func scram(t *testing.T, definitions string) (file string, report scramReport) {
	t.Helper()
	if _, err := exec.LookPath("scram"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("scram is not installed")
	}
	file = filepath.Join(t.TempDir(), "model.xml")
	if err := os.WriteFile(file, []byte("<opsa-mef>"+definitions+"</opsa-mef>"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("scram", "--bdd", "--probability", "true", "--ccf", "true", "--limit-order", "1", file).CombinedOutput()
	if err == nil {
		err = xml.Unmarshal(out, &report)
	}
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, out, definitions)
	}
	return file, report
}

func agrees(got *big.Rat, want float64) bool {
	return got != nil && math.Abs(number.Float(got)-want) <= 1e-5*want
}

// drawer writes random parts of a model. Its names begin with a prefix, so that a file can hold many.
type drawer struct {
	*rand.Rand
	prefix string
}

func (d drawer) float(most float64) string {
	return fmt.Sprintf(`<float value="%.3f"/>`, 0.001+most*d.Float64())
}

// formula joins three of the arguments. SCRAM refuses one that is repeated.
func (d drawer) formula(arguments []string) string {
	op := []string{"and", "or", `atleast min="2"`}[d.IntN(3)]
	// SCRAM 0.16 aborts on a vote once a house event is set, and miscounts one among equal gates.
	if slices.Contains(arguments, "h") || slices.Contains(arguments, "g0") {
		op = []string{"and", "or"}[d.IntN(2)]
	}
	text := "<" + op + ">"
	for _, k := range d.Perm(len(arguments))[:3] {
		text += fmt.Sprintf(`<event name="%s%s"/>`, d.prefix, arguments[k])
	}
	return text + "</" + strings.Fields(op)[0] + ">"
}

// gates defines g0 to g2 over the events, and top over those.
func (d drawer) gates(events []string) (text string) {
	for k := range 3 {
		text += fmt.Sprintf(`<define-gate name="%sg%d">%s</define-gate>`, d.prefix, k, d.formula(events))
	}
	return fmt.Sprintf(`<define-fault-tree name="%sF">%s<define-gate name="%[1]stop">%[3]s</define-gate></define-fault-tree>`,
		d.prefix, text, d.formula([]string{"g0", "g1", "g2"}))
}

func (d drawer) group(name, kind string) (text string, members []string) {
	size := 2 + d.IntN(4)
	text = fmt.Sprintf(`<define-CCF-group name="%s%s" model="%s"><members>`, d.prefix, name, kind)
	for k := range size {
		members = append(members, fmt.Sprint(name, k))
		text += fmt.Sprintf(`<basic-event name="%s%s"/>`, d.prefix, members[k])
	}
	text += "</members><distribution>" + d.float(0.2) + "</distribution><factors>"
	lowest, highest, left := map[string]int{"beta-factor": size, "MGL": 2}[kind], 2+d.IntN(size-1), 100
	for level := max(lowest, 1); level <= max(lowest, highest); level++ {
		percent := d.IntN(left + 1)
		if lowest == 0 && level == highest {
			percent = left
		}
		text += fmt.Sprintf(`<factor level="%d"><float value="%.2f"/></factor>`, level, float64(percent)/100)
		left -= percent
	}
	return text + "</factors></define-CCF-group>", members
}

func TestModelledValuesAgreeWithSCRAM(t *testing.T) {
	kinds, random := []string{"beta-factor", "MGL", "alpha-factor", "phi-factor"}, rand.New(rand.NewPCG(13, 6))
	for range 8 {
		var text string
		for k, kind := range kinds {
			d := drawer{random, fmt.Sprint("m", k)}
			one, these := d.group("a", kind)
			other, those := d.group("b", kinds[d.IntN(len(kinds))])
			text += one + other + d.gates(append(these, those...))
		}
		file, report := scram(t, text)
		if len(report.Tops) != len(kinds) {
			t.Fatalf("SCRAM reports %v", report)
		}
		for _, top := range report.Tops {
			m, err := load.Model(modelfile.Options{Top: top.Name}, file)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := modelled.Of(context.Background(), problem.Of(m), 0); err != nil || !agrees(got.X, top.Value) {
				t.Errorf("%s: got %v, %v, want %g\n%s", top.Name, got, err, top.Value, text)
			}
		}
	}
}

// branch forks on the functional events from the next one on, and ends in one of the ends.
func (d drawer) branch(next int, weighted bool, ends []string) (text string) {
	if next == 3 || next > 0 && d.IntN(4) == 0 {
		return ends[d.IntN(len(ends))]
	}
	gate, share := fmt.Sprintf(`<gate name="%sg%d"/>`, d.prefix, d.IntN(3)), d.float(0.9)
	collected := []string{"<collect-formula><not>" + gate + "</not></collect-formula>", "<collect-formula>" + gate + "</collect-formula>"}
	if weighted {
		collected = []string{`<collect-expression><sub><int value="1"/>` + share + "</sub></collect-expression>", "<collect-expression>" + share + "</collect-expression>"}
	}
	for state, instruction := range collected {
		set := fmt.Sprintf(`<set-house-event name="%sh"><constant value="%t"/></set-house-event>`, d.prefix, d.IntN(2) == 0)
		flavours := []string{"", set, `<rule name="` + d.prefix + `r"/>`, `<if><test-functional-event name="F0" state="s1"/>` + set + "</if>"}
		text += fmt.Sprintf(`<path state="s%d">%s%s%s</path>`, state, flavours[d.IntN(len(flavours))], instruction, d.branch(next+1, weighted, ends))
	}
	return fmt.Sprintf(`<fork functional-event="F%d">%s</fork>`, next, text)
}

// plant has a tree with a named branch, and a sequence that links it to a second tree.
func (d drawer) plant(weighted bool) string {
	const functional = `<define-functional-event name="F0"/><define-functional-event name="F1"/><define-functional-event name="F2"/>`
	ends := []string{`<sequence name="@S0"/>`, `<sequence name="@S1"/>`, `<sequence name="@L"/>`}
	text := `<define-initiating-event name="@I" event-tree="@T"/><define-event-tree name="@T">` + functional +
		`<define-sequence name="@S0"/><define-sequence name="@S1"/><define-sequence name="@L"><event-tree name="@U"/></define-sequence>` +
		`<define-branch name="B">` + d.branch(3, weighted, ends) + `</define-branch>` +
		`<initial-state>` + d.branch(0, weighted, append(ends, `<branch name="B"/>`)) + `</initial-state></define-event-tree>` +
		`<define-event-tree name="@U">` + functional + `<define-sequence name="@S2"/><define-sequence name="@S3"/><initial-state>` +
		d.branch(1, weighted, []string{`<sequence name="@S2"/>`, `<sequence name="@S3"/>`}) + `</initial-state></define-event-tree>` +
		`<define-rule name="@r"><set-house-event name="@h"><constant value="true"/></set-house-event></define-rule>` +
		d.gates([]string{"a", "b", "c", "d", "h"}) + `<model-data><define-house-event name="@h"><constant value="false"/></define-house-event>`
	for _, name := range "abcd" {
		text += fmt.Sprintf(`<define-basic-event name="@%c">%s</define-basic-event>`, name, d.float(0.9))
	}
	return strings.ReplaceAll(text, "@", d.prefix) + "</model-data>"
}

func TestSequencesAgreeWithSCRAM(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 1))
	for range 15 {
		var text string
		for k := range 4 {
			text += drawer{random, fmt.Sprint("m", k)}.plant(k == 0)
		}
		file, report := scram(t, text)
		want := map[string]float64{}
		for _, initiator := range report.Initiators {
			for _, s := range initiator.Sequences {
				want[initiator.Name+" "+s.Name] = s.Value
			}
		}
		m, err := load.Model(modelfile.Options{AllSequences: true}, file)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := sequences.Solve(context.Background(), m, nil, lp.Options{})
		if err != nil || len(rows) != len(want) {
			t.Fatalf("got %d sequences and %v, want %d", len(rows), err, len(want))
		}
		for _, row := range rows {
			if name := row.Initiator + " " + row.Name; row.Err != nil || !agrees(row.Result.Independent, want[name]) {
				t.Fatalf("%s: got %v, %v, want %g\n%s", name, row.Result, row.Err, want[name], text)
			}
		}
	}
}
