package modelfile

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
)

func parse(text string, options Options) (*problem.Problem, error) {
	return Parse([]input.File{{Name: "testdata/m.yaml", Data: []byte(text)}}, options)
}

func mustParse(t testing.TB, text string, options Options) *problem.Problem {
	t.Helper()
	p, err := parse(text, options)
	if err != nil {
		t.Fatalf("%v, in\n%.500s", err, text)
	}
	return p
}

// truthTable returns the truth table of an event; the last component changes fastest.
func truthTable(p *problem.Problem, event logic.Ref) string {
	var truth []byte
	e := p.Circuit.Evaluator(event)
	var visit func(x []uint16)
	visit = func(x []uint16) {
		if len(x) == len(p.Components) {
			e.At(x)
			truth = append(truth, '0'+byte(e.Holds64(event)&1))
			return
		}
		for s := range p.Components[len(x)].States {
			visit(append(x, uint16(s)))
		}
	}
	visit(nil)
	return string(truth)
}

func marginal(c problem.Component) string {
	var parts []string
	for s, state := range c.States {
		if parts = append(parts, state+" "+number.Plain(c.Lo[s])); c.Lo[s].Cmp(c.Hi[s]) != 0 {
			parts[s] += "-" + number.Plain(c.Hi[s])
		}
	}
	return strings.Join(parts, ", ")
}

func TestMarginals(t *testing.T) {
	for written, want := range map[string]string{
		"0,9":                                   "up 0.9, down 0.1",
		"1/3":                                   "up 1/3, down 2/3",
		"{Down: 5%}":                            "up 0.95, down 0.05",
		"{down: 0.25, up: REST}":                "up 0.75, down 0.25",
		"{down: rest, up: 1}":                   "up 1, down 0",
		"[0,1]":                                 "up 0-1, down 0-1",
		"[0.7, 0.7]":                            "up 0.7, down 0.3",
		"{down: [0.1, 0.2]}":                    "up 0.8-0.9, down 0.1-0.2",
		"{on: [0.5, 0.9], off: [0.2, 0.6]}":     "on 0.5-0.8, off 0.2-0.5",
		"{short: 1/5, up: rest, open: 0.1}":     "short 0.2, up 0.7, open 0.1",
		"{a: rest, b: [0.1, 0.8], c: [0, 0.5]}": "a 0-0.9, b 0.1-0.8, c 0-0.5",
		"{Failed: 0.01}":                        "up 0.99, down 0.01",
		"{failed: 1}":                           "failed 1",
		"{down: 0.7000000000000001, up: 0.3}":   "up 0.3, down 0.7",
		"{a: 0.3333333333333333, b: 0.3333333333333333, c: 0.3333333333333333}": "a 0.3333333333333334, b 0.3333333333333333, c 0.3333333333333333",
		"{a: rest, b: 0.6000000000000001, c: 0.4}":                              "a 0, b 0.6, c 0.4",
		"{only: 1}":                    "only 1",
		"{uniform: 0.5, patchy: rest}": "uniform 0.5, patchy 0.5",
	} {
		p := mustParse(t, "system: true\ncomponents:\n  A: "+written, Options{})
		if got := marginal(p.Components[0]); got != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}

func TestFormsOfOneSystem(t *testing.T) {
	const edges = "edges: {A: [s, m], B: [m, t], C: [t, m]}"
	const works, fails = "11100000", "00011111"
	for text, want := range map[string]string{
		"system: A and (B or C)":                                                               works,
		"SYSTEM: a AND NOT (b=DOWN and c!=Up)":                                                 works,
		"system: both\nevents: {both: A and any, any: B or C}":                                 works,
		"system: {paths: [[A, B], [a, '`C`']]}":                                                works,
		"system: {cuts: [[A], [B, C]]}":                                                        works,
		"system: {states: [{}, {B: down}, [up, UP, down], {b: down}]}":                         works,
		"system: {network: {" + edges + ", terminals: [s, T]}}":                                works,
		"system: {network: {" + edges + ", terminals: all}}":                                   works,
		"system: {network: {" + edges + ", terminals: all, directed: yes}}":                    "11000000",
		"system: {network: {edges: {B: [m, t], C: [t, m]}, nodes: {A: M}, terminals: all}}":    works,
		"system: {network: {edges: {A: [s, m], B: [m, t]}, nodes: {C: m}, terminals: [s, t]}}": "10000000",
		"system: {network: {edges: {A: [s, t], B: [m, t]}, nodes: {C: m}, terminals: [s, t]}}": "11110000",
		"failure: {cuts: [[A], [B, C]]}":                                                       fails,
		"failure: {paths: [[A, B], [A, C]]}":                                                   fails,
		"failure: {states: [{A: down}]}":                                                       "00001000",
		"system: {paths: []}\nknown:\npoints:\nexpect:":                                        "00000000",
	} {
		p := mustParse(t, "components: {A: 0.9, B: 0.8, C: 0.7}\n"+text, Options{})
		if got := truthTable(p, p.Terms[0].When); got != want || !strings.HasPrefix(strings.ToLower(text), string(p.Quantity)) {
			t.Errorf("%s: got %s %s, want %s", text, p.Quantity, got, want)
		}
	}
}

func TestExactNamesComeFirst(t *testing.T) {
	p := mustParse(t, "components: {a: 0.9, A: 0.8, 'true': 0.7}\nevents: {TRUE: a}\nsystem: A and not true and TRUE", Options{})
	if got := truthTable(p, p.Terms[0].When); got != "01000000" {
		t.Errorf("got %s", got)
	}
}

func TestFacts(t *testing.T) {
	p := mustParse(t, `components: {A: 0.9, B b: 0.8, C: {ok: rest, down: 0.3, worn: 0.1}}
system: A
known:
  - P(C=worn | not system) <= 0,5
  - positive(C, A, `+"`B b`)", Options{})
	describe := func(p *problem.Problem) (facts []string) {
		for _, f := range p.Facts {
			facts = append(facts, fmt.Sprint(f.Source.Pos.Line, " ", f.Source.Text, " ", truthTable(p, f.Event), " ", f.Relation, " ", number.Plain(f.P)))
		}
		return facts
	}
	want := []string{
		"4 P(C=worn | not system) <= 0,5 000000001001 -1 0.5",
		"5 positive(C, A) 000000010010 1 0.03",
		"5 positive(C, `B b`) 000010000010 1 0.06",
		"5 positive(A, `B b`) 000000000111 1 0.02",
	}
	varied := describe(p.WithMarginal(0, []*big.Rat{big.NewRat(1, 2), big.NewRat(1, 2)}))
	if got := describe(p); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	want[1], want[3] = "5 positive(C, A) 000000010010 1 0.15", "5 positive(A, `B b`) 000000000111 1 0.1"
	if !slices.Equal(varied, want) {
		t.Errorf("with another marginal, got %q", varied)
	}
}

func TestLifetimesAreCutAtTheirThresholds(t *testing.T) {
	const text = `time: 500
components:
  X: {uniform: {from: 0, to: 1000}}
  Y: {uniform: {from: 400, to: 800}}
system: X or (X > 20 and Y)
known:
  - uncorrelated(X, Y)
points:
  - {at: {Y: down}, max: 0.5}
  - {at: [20..500, ">5e2"], max: 0.5}
`
	p := mustParse(t, text, Options{})
	got := []string{
		marginal(p.Components[0]), marginal(p.Components[1]), truthTable(p, p.Terms[0].When),
		truthTable(p, p.Facts[0].Event), number.Plain(p.Facts[0].P), truthTable(p, p.Rules[0].Where), truthTable(p, p.Rules[1].Where),
	}
	want := []string{">500 0.5, 20..500 0.48, <=20 0.02", ">500 0.75, <=500 0.25", "111000", "000101", "0.125", "010000", "001000"}
	if !slices.Equal(got, want) || p.Notices != nil {
		t.Errorf("got %q, with the notices %q", got, p.Notices)
	}
}

// The expected digits are those of Python's decimal module.
func TestTheSmallerTailKeepsFortyDigits(t *testing.T) {
	for _, c := range []struct {
		distribution string
		state        int
		want         string
	}{
		{"exponential: {rate: 1e-4}", 1, "0.09516258196404042683575094055356337880529"},
		{"exponential: {rate: 1e-33}", 1, "9.999999999999999999999999999995e-31"},
		{"exponential: {rate: 0.1}", 0, "3.720075976020835962959695803863118337359e-44"},
		{"weibull: {shape: 2, scale: 1000}", 0, "0.3678794411714423215955237701614608674458"},
	} {
		p := mustParse(t, "time: 1\nsystem: X\ncomponents: {X: {"+c.distribution+"}}", Options{Time: number.Int(1000)})
		want, _ := number.Parse(c.want)
		x := p.Components[0]
		if x.Lo[c.state].Cmp(want) != 0 || x.Lo[1-c.state].Cmp(number.Complement(want)) != 0 || len(p.Notices) != 1 {
			t.Errorf("%s: got %s, with the notices %q", c.distribution, marginal(x), p.Notices)
		}
	}
}

func TestLifetimesAtTheEdges(t *testing.T) {
	p := mustParse(t, `system: X > 0 or X > -1 or Y > 9 or Z > 5
components: {X: {weibull: {shape: 1, scale: 1}}, Y: {exponential: {rate: 0}}, Z: {uniform: {from: 1, to: 2}}, U: {exponential: {rate: 1}}}`, Options{})
	for i, want := range []string{">0 1, -1..0 0, <=-1 0", ">9 1, <=9 0", ">5 0, <=5 1", "any 1"} {
		if got := marginal(p.Components[i]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTailsOutOfRangeAreZero(t *testing.T) {
	p := mustParse(t, `time: 1500
system: X > time or Y > 1e-1000 or Y > 1e1000 or Z
components: {X: {weibull: {shape: 4, scale: 100}}, Y: {weibull: {shape: 50, scale: 1}}, Z: {exponential: {rate: 100}}}`, Options{})
	for i, want := range []string{"[0/1 1/1]", "[0/1 1/1 0/1]", "[0/1 1/1]"} {
		if got := fmt.Sprint(p.Components[i].Lo); got != want {
			t.Errorf("%s: got %.80s, want %s", p.Components[i].Name, got, want)
		}
	}
	if !slices.Contains(p.Notices, "A probability below 1e-10000 was taken as 0.") {
		t.Errorf("the notices are %q", p.Notices)
	}
}

func TestImport(t *testing.T) {
	const text = "import: tree.xml\nevents: {leak: pumps and valve}\nknown: [P(leak) <= 0.01]\ndependent: [pump-1, pump-2]\nexpect: {max: 1}"
	p := mustParse(t, text, Options{})
	got := fmt.Sprint(p.Quantity, " ", truthTable(p, p.Terms[0].When), " ", truthTable(p, p.Facts[0].Event), p.Dependent(), len(p.Files))
	if want := "failure 01010111 00000010[0 1] 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if len(p.Notices) != 1 || !strings.Contains(p.Notices[0], "valve was read as valve=up") {
		t.Errorf("a bare basic event gave the notices %q", p.Notices)
	}
	p = mustParse(t, text, Options{Event: "not pumps"})
	if got := truthTable(p, p.Terms[0].When); got != "11111100" || p.Quantity != problem.Event || p.Expect != nil {
		t.Errorf("with an event, got %s %s, expecting %v", p.Quantity, got, p.Expect)
	}
	for top, want := range map[string]int{"": 2, "top": 3} {
		if p := mustParse(t, "import: [tree.xml]\ntop: pumps", Options{Top: top}); len(p.Components) != want {
			t.Errorf("with --top %q, got %d components", top, len(p.Components))
		}
	}
}

func TestTreeOnStandardInput(t *testing.T) {
	tree, err := os.ReadFile("testdata/tree.xml")
	if err != nil {
		t.Fatal(err)
	}
	p, err := Load([]string{"-"}, Options{Stdin: strings.NewReader("\ufeff" + string(tree)), Event: "pumps", Limits: problem.Limits{Nodes: 7}})
	if err != nil {
		t.Fatal(err)
	}
	if got := truthTable(p, p.Terms[0].When); got != "00000011" || p.Limits != (problem.Limits{Points: problem.DefaultLimits.Points, Nodes: 7}) {
		t.Errorf("got %s, with the limits %v", got, p.Limits)
	}
}

func TestNotices(t *testing.T) {
	for text, want := range map[string]string{
		"time: 5\nsystem: A": "The mission time was not used",
		"system: {network: {edges: {A: [s, m], B: [M, t]}, terminals: [s, t]}}": `The vertices "m" and "M" differ only in letter case`,
	} {
		if p := mustParse(t, "components: {A: 0.9, B: 0.8}\n"+text, Options{}); len(p.Notices) != 1 || !strings.HasPrefix(p.Notices[0], want) {
			t.Errorf("%s: got %q", text, p.Notices)
		}
	}
}

// repeat joins count copies of a format, in which %[1]d is the number of the copy.
func repeat(count int, format, between string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i, i+1)
	}
	return strings.Join(parts, between)
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("the models are large")
	}
	const one = "components: {A: 0.9}\n"
	many := "components: {" + repeat(3000, "C%[1]d: 0.9", ", ") + "}\n"
	for want, text := range map[string]string{
		"100000 facts":       many + "system: C0\nknown:\n- positive(" + repeat(448, "C%[1]d", ", ") + ")",
		"tests of a":         many + "system: {states: [" + strings.Repeat("{}, ", 3000) + "]}",
		"4096 states":        "components: {A: {" + repeat(4097, "s%[1]d: 0", ", ") + "}}",
		"common denominator": "components: {A: {" + repeat(100, "s%[1]d: 1/1"+strings.Repeat("0", 300)+"%[1]d", ", ") + "}}",
		"10000 digits":       one + "system: A\nknown: [P(A) = 0." + strings.Repeat("1", 10_000) + "]",
		"4096 cells":         "components: {X: {exponential: {rate: 1}}}\nsystem: " + repeat(4096, "X>%[1]d", " or "),
		"nested at most":     one + "events:\n" + repeat(20_001, "  e%[1]d: e%[2]d", "\n"),
	} {
		if _, err := parse(text, Options{}); !errors.Is(err, diag.ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want the limit %q", err, want)
		}
	}
}

// Written out, the last of these events would have 2^200 leaves.
func TestEventsAreSharedNotExpanded(t *testing.T) {
	p := mustParse(t, "components: {e0: 0.9, B: 0.8}\nsystem: e200\nevents:\n"+repeat(200, "  e%[2]d: (e%[1]d and B) or not e%[1]d", "\n"), Options{})
	if nodes := p.Circuit.Len(); nodes > 500 {
		t.Errorf("the circuit has %d nodes", nodes)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{
		"components: {A: [0.1, 0.2], B: {a: rest, b: 1/3}}\nevents: {e: B=a}\nvalue: [{when: e or A, gives: -2}]\ndependent: [A]\nknown: [P(e | A) >= 5%]",
		"components: {A: 1, B: {down: 0}}\nsystem: {network: {edges: {A: [s, t], B: [t, t]}, terminals: all}}\nknown:\n- positive(A, B)\nexpect: infeasible",
		"time: 2\ncomponents: {X: {weibull: {shape: 2, scale: 3}}, Y: {uniform: {from: 0, to: 4}}}\nfailure: X<=1 or Y\npoints: [{at: [up, down], min_ratio: 0}]",
		`{"components": {"A": 0.5}, "system": {"cuts": [["A"]]}, "expect": {"min": "1/2"}}`,
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(strings.ToLower(text), "import") {
			t.Skip("the model would read other files")
		}
		p, err := parse(text, Options{})
		if err != nil {
			if !strings.Contains(err.Error(), "m.yaml") || strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Errorf("the message %q lacks a place or is unsafe to print", err)
			}
			return
		}
		for i, c := range p.Components {
			lo, hi := new(big.Rat), new(big.Rat)
			for s := range c.States {
				if lo, hi = number.Add(lo, c.Lo[s]), number.Add(hi, c.Hi[s]); c.Lo[s].Sign() < 0 || c.Lo[s].Cmp(c.Hi[s]) > 0 {
					t.Errorf("%s has the marginal %s", c.Name, marginal(c))
				}
			}
			if lo.Cmp(number.Int(1)) > 0 || hi.Cmp(number.Int(1)) < 0 || p.Circuit.Sizes()[i] != len(c.States) {
				t.Errorf("%s has the marginal %s", c.Name, marginal(c))
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	many := "components:\n" + repeat(5000, "  C%[1]d: 0.9%[1]d", "\n")
	for _, c := range []struct{ name, text string }{
		{"three components", "name: Power\ncomponents:\n  A: 0.9\n  B: 0.8\n  C: 0.7\nsystem: atleast(2, A, B, C)\n"},
		{"5000 components", many + "\nsystem: " + repeat(5000, "C%[1]d", " or ")},
		{"1 MB expression", many + "\nsystem: " + strings.Repeat(repeat(4999, "C%[1]d and not c%[2]d", " or ")+" or ", 9) + "C0"},
		{"5000 lifetimes", "time: 100\nsystem: X0\ncomponents:\n" + repeat(5000, "  X%[1]d: {weibull: {shape: 1.5, scale: 1%[1]d}}", "\n")},
		{"all pairs of 400", many + "\nsystem: C0\nknown:\n- positive(" + repeat(400, "C%[1]d", ", ") + ")"},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(c.text)))
			for b.Loop() {
				mustParse(b, c.text, Options{})
			}
		})
	}
}
