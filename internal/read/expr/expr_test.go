package expr

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// recorder is a scope in which each different test is a component of its own.
type recorder struct {
	circuit *logic.Circuit
	tests   []string
}

func newCompiler() (*Compiler, *recorder) {
	r := &recorder{circuit: logic.New(slices.Repeat([]int{2}, 16))}
	return &Compiler{Circuit: r.circuit, Scope: r}, r
}

func (r *recorder) test(text string) (logic.Ref, error) {
	if !slices.Contains(r.tests, text) {
		r.tests = append(r.tests, text)
	}
	if text == "Unknown" || len(r.tests) > len(r.circuit.Sizes()) {
		return 0, diag.Errorf(diag.Pos{}, "no such name")
	}
	return r.circuit.Is(slices.Index(r.tests, text), 1), nil
}

func (r *recorder) Bare(name string) (logic.Ref, error) { return r.test(name) }

func (r *recorder) InState(name, state string) (logic.Ref, error) { return r.test(name + "=" + state) }

func (r *recorder) Exceeds(name string, t *big.Rat) (logic.Ref, error) {
	if t == nil {
		return r.test(name + ">time")
	}
	return r.test(name + ">" + t.RatString())
}

// table returns the truth table of an event; the first test that was met changes fastest.
func (r *recorder) table(event logic.Ref) string {
	var table []byte
	e := r.circuit.Evaluator(event)
	for row := range 1 << len(r.tests) {
		e.At64(func(component, _ int) uint64 { return uint64(row >> component & 1) })
		table = append(table, '0'+byte(e.Holds64(event)&1))
	}
	return string(table)
}

func locate(offset int) diag.Pos { return diag.Pos{File: "f", Line: 1, Column: offset + 1} }

func TestEvent(t *testing.T) {
	for _, c := range []struct{ text, tests, table string }{
		{"A or B and C", "A;B;C", "01010111"},
		{"(A or B) and C", "A;B;C", "00000111"},
		{"not A and B", "A;B", "0010"},
		{"NOT(A And B)", "A;B", "1110"},
		{"not not A", "A", "01"},
		{"AtLeast(2, A, B, C)", "A;B;C", "00010111"},
		{"atleast(2,A,A,B)", "A;B", "0101"},
		{"atleast(0, A)", "A", "11"},
		{"series(A, parallel(B, not C))", "A;B;C", "01010001"},
		{"not X=open", "X=open", "10"},
		{"X != open or X == open or X≠open", "X=open", "11"},
		{"X > 500 and X <= 1e3", "X>500;X>1000", "0100"},
		{"parallel(X≥0,5, X<1/2)", "X>1/2", "11"},
		{"X <= Time", "X>time", "10"},
		{"X > -1.5e+1", "X>-15", "01"},
		{"FT3.TOP and pump-1", "FT3.TOP;pump-1", "0001"},
		{"Насос or 冷却\n\tor पंप", "Насос;冷却;पंप", "01111111"},
		{"`Line A`=`half open` or `and` or `a``b`", "Line A=half open;and;a`b", "01111111"},
		{"series and android", "series;android", "0001"},
	} {
		compiler, r := newCompiler()
		event, err := compiler.Event(c.text, locate)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if tests, table := strings.Join(r.tests, ";"), r.table(event); tests != c.tests || table != c.table {
			t.Errorf("%s: got %s over %s, want %s over %s", c.text, table, tests, c.table, c.tests)
		}
	}
}

func TestEventErrors(t *testing.T) {
	for text, want := range map[string]string{
		"A and":            `f:1:6: the expression ends where a name should follow`,
		"A and or B":       `f:1:7: expected a name, found "or"`,
		"A && B":           `f:1:3: expected "and" or "or", found "&"; write "and"`,
		"(A | B)":          `f:1:4: expected "and", "or" or ")", found "|"; write "or"; or, if a condition follows, put the condition in --given, or under the key "given"`,
		"A || B":           `f:1:3: expected "and" or "or", found "|"; write "or"`,
		"A given B":        `f:1:3: expected "and" or "or", found "given"; for a conditional probability, put the condition in --given, or under the key "given"`,
		"P(A | B)":         `f:1:1: expected an event, found a probability; write the event without P(…); if it has a condition, put the condition in --given, or under the key "given"`,
		"A and !B":         `f:1:7: expected a name, found "!"; write "not"`,
		"A xor B":          `f:1:3: expected "and" or "or", found "xor"; write (A and not B) or (B and not A)`,
		"series(A; B)":     `f:1:9: expected "and", "or", "," or ")", found ";"; separate arguments by commas`,
		"Unknown A":        `f:1:9: expected "and" or "or", found "A"; a name with spaces or signs goes in backticks`,
		"A or Unknown":     `f:1:6: no such name`,
		"A or (B and C":    `f:1:6: the parenthesis of "(B and C" is never closed`,
		"A)":               `f:1:2: expected "and" or "or", found ")"`,
		"A or `B":          "f:1:6: the backtick of \"`B\" is never closed",
		"A=":               `f:1:3: the expression ends where a state should follow`,
		"X > 5h":           `f:1:5: "5h" is not a number; write one like 0.9, 1e-5, 1/3 or 5%`,
		"20 < X":           `f:1:6: "X" is not a number; put the lifetime first and a number second, like X > 20 and X <= 50`,
		"at_least(1, A)":   `f:1:1: "at_least" is not a known function; did you mean "atleast"?`,
		"atleast(A, B)":    `f:1:9: atleast must begin with a whole number and a comma, not "A, B)"; write it like atleast(2, A, B, C)`,
		"atleast(3, A, B)": `f:1:1: atleast asks for 3 of 2; lower the count, or list the missing arguments`,
		"A and \x1b[2J":    `f:1:7: expected a name, found "\x1b"; a name with spaces or signs goes in backticks`,
	} {
		compiler, _ := newCompiler()
		if _, err := compiler.Event(text, locate); err == nil || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestDepthLimit(t *testing.T) {
	for depth, want := range map[int]error{MaxDepth - 1: nil, MaxDepth: diag.ErrLimit} {
		compiler, _ := newCompiler()
		if _, err := compiler.Event(strings.Repeat("(", depth)+"A"+strings.Repeat(")", depth), locate); !errors.Is(err, want) {
			t.Errorf("%d parentheses: %v, want %v", depth, err, want)
		}
	}
}

func TestStatement(t *testing.T) {
	compiler, r := newCompiler()
	s, err := compiler.Statement("p(A | not B) ≥ 12,5 %", locate)
	if f := s.Fact; err != nil || !f.Conditional || r.table(f.Event) != "0100" || r.table(f.Given) != "1100" ||
		s.Limits[0].Relation != problem.AtLeast || s.Limits[0].Value.RatString() != "1/8" {
		t.Errorf("got %+v, %v", s, err)
	}
	s, err = compiler.Statement("Positive(A, `B C`)", locate)
	if err != nil || s.Function != "positive" || s.Limits[0].Relation != problem.AtLeast || !slices.Equal(s.Members, []Member{{"A", 9}, {"B C", 12}}) {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestStatementErrors(t *testing.T) {
	for text, want := range map[string]string{
		"P(A) < 0.1":            `f:1:6: under a strict "<" no distribution need attain a bound; write "<="`,
		"P(A)":                  `f:1:5: the expression ends where "=", "<=" or ">=" should follow`,
		"P(A) = 200":            `f:1:8: "200" is not a probability; write a number from 0 to 1`,
		"P(A) <= P(B)":          `f:1:9: "P(B)" is not a number; write one like 0.9, 1e-5, 1/3 or 5%`,
		"0.1 <= positive(A, B)": `f:1:8: "0.1 <= positive(A, B)" is not a fact; write P(e) = p, p <= P(e | g) <= q, corr(A, B) <= r, uncorrelated(A, B) or positive(A, B)`,
		"0.1 <= P(A) >= 0.2":    `f:1:13: the two sides do not form a range; write LOW <= P(A) <= HIGH`,
		"0.1 < P(A) <= 0.2":     `f:1:5: under a strict "<" no distribution need attain a bound; write "<="`,
		"-0.1 <= P(A) <= 0.2":   `f:1:1: "-0.1" is not a probability; write a number from 0 to 1`,
		"corr(A, B) <= 30":      `f:1:15: "30" is not a correlation; write a number from -1 to 1`,
		"corr(A, B, C) <= 0":    `f:1:1: corr needs two components; state it of each pair on a line of its own`,
		"uncorelated(A, B)":     `f:1:1: "uncorelated(A, B)" is not a fact; did you mean "uncorrelated"?`,
		"positive(A)":           `f:1:1: positive needs two or more components`,
		"positive(A, B) or C":   `f:1:16: expected the end of the fact, found "or"`,
	} {
		compiler, _ := newCompiler()
		if _, err := compiler.Statement(text, locate); err == nil || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, text := range []string{"atleast(2, A, `B``C`=x, not (X > 1e3))", "P(A | B) <= 5%", "positive(A, B)", "-1/2 <= corr(A, B) <= 0,5", "not", "a b"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		compiler, _ := newCompiler()
		within := func(offset int) diag.Pos { return locate(len(text[:offset])) }
		_, eventErr := compiler.Event(text, within)
		_, statementErr := compiler.Statement(text, within)
		for _, err := range []error{eventErr, statementErr} {
			if err != nil && !strings.HasPrefix(err.Error(), "f:1:") {
				t.Errorf("an error has no place: %v", err)
			}
		}
		// Any text can be a name, and Name spells it so that it reads back.
		compiler, r := newCompiler()
		if _, err := compiler.Event(Name(text), locate); !slices.Equal(r.tests, []string{text}) {
			t.Errorf("the name %q reads back as %q, %v", text, r.tests, err)
		}
	})
}

func TestNames(t *testing.T) {
	got := Names("P(atleast(2, G1, `a b`=down, not X > 5) | series(G-2) or Y != worn) <= 0.1")
	if want := []string{"G1", "a b", "X", "G-2", "Y"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
