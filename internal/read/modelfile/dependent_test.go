package modelfile

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

const five = "components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6, E: 0.5}\nsystem: A\n"

// describeGroups writes each group as its name, its members and the beta that applies to it.
func describeGroups(p *problem.Problem) string {
	var parts []string
	for g, group := range p.Groups {
		part := fmt.Sprint(group.Name, group.Members)
		if beta := p.BetaOf(g); beta != nil {
			part += number.Plain(beta)
		}
		if group.Implied {
			part += "implied"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestFormsOfDependent(t *testing.T) {
	const loose = "components: {A: 0.9, B: [0.7, 0.8], C: 0.7}\nsystem: A\n"
	for text, want := range map[string]string{
		five + "dependent: [C, a]":               "[0 2]",
		five + "dependent: []":                   "[]",
		five + "dependent: {}":                   "[]",
		five + "dependent: [A, B, C, D, E]":      "",
		five + "dependent: [[A, B, C, D, E]]":    "",
		five + "dependent: ALL":                  "",
		five + "dependent: [[D, C], [], [A, B]]": "[2 3] [0 1]",
		five + "dependent: {p: [A, B], v: {Members: [C, D], beta: 10%}}\nbeta: 0.05": "p[0 1]0.05 v[2 3]0.1",
		five + "dependent: {p: {members: [A, B, C, D, E], beta: 0}}":                 "p[0 1 2 3 4]0",
		loose + "dependent: []":                                                 "[] B[1]implied",
		loose + "dependent: [A, C]\nbeta: 0.1":                                  "[0 2]0.1 B[1]implied",
		loose + "dependent: {g: {members: [A, B], beta: 1}, h: [C]}\nbeta: 0.1": "g[0 1]1 h[2]0.1",
	} {
		if got := describeGroups(mustParse(t, text, Options{})); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestFactsAndRulesFindTheirGroups(t *testing.T) {
	p := mustParse(t, five+`dependent: [[A, B], [C, D]]
beta: 0.1
events: {always: C or not C}
known: [P(C and E) <= 0.4, P(E) = 0.5, P(E | D) <= 0.9, "positive(A, B, E)"]
points:
  - {max: 0.9}
  - {at: {D: down}, max: 0.8}
  - {where: A=down, max: 0.7}
  - {where: always, max: 0.6}
`, Options{})
	var got []string
	for _, fact := range p.Facts {
		got = append(got, fmt.Sprint(fact.Group))
	}
	for _, rule := range p.Rules {
		got = append(got, fmt.Sprint(rule.Group, p.Circuit.Support(rule.Where), number.Plain(cmp.Or(rule.Max, rule.MinRatio))))
	}
	if got, want := strings.Join(got, ", "), "1, 0, 1, 0, 0, 0, 0 []0.9, 1 []0.9, 1 [2 3]0.8, 0 [0]0.7, 1 [2]0.6, 0 []0.9, 1 []0.9"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFlagsReplaceKeys(t *testing.T) {
	const text = "time: 1\ncomponents: {X: {uniform: {from: 0, to: 4}}, B: 0.8}\nsystem: X\nbeta: 0.1\ngiven: X > 2\ntarget: 0.9"
	describe := func(p *problem.Problem) string {
		return fmt.Sprint(p.Beta, " ", p.Rules[0].MinRatio, " ", p.Target, " ", truthTable(p, p.Given.Event))
	}
	flagged := mustParse(t, text, Options{Beta: big.NewRat(1, 3), Given: "B", Target: big.NewRat(1, 2)})
	varied, err := flagged.WithParameters(problem.Settings{problem.Beta: big.NewRat(1, 4)})
	if err != nil {
		t.Fatal(err)
	}
	for want, p := range map[string]*problem.Problem{
		"1/10 9/10 9/10 110000":  mustParse(t, text, Options{}),
		"1/10 9/10 <nil> 110000": mustParse(t, text, Options{Event: "B"}),
		"1/3 2/3 1/2 1010":       flagged,
		"1/4 3/4 1/2 1010":       varied,
	} {
		if got := describe(p); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestGroupsByPattern(t *testing.T) {
	const text = "components: {P1: 0.9, V1: 0.8, P2: 0.7, V2: 0.6, X1: [0.4, 0.5]}\nsystem: P1\ndependent: [P1, X1]"
	for pattern, want := range map[string]string{
		`^(\D)\d`: "P[0 2] V[1 3] X1[4]implied",
		`\d$`:     "1[0 1 4] 2[2 3]",
		`^(X)?`:   "[] X1[4]implied",
	} {
		p := mustParse(t, text, Options{Groups: Grouping{By: regexp.MustCompile(pattern)}})
		if got := describeGroups(p); got != want || len(p.Notices) != 1 {
			t.Errorf("%s: got %s with the notices %q, want %s", pattern, got, p.Notices, want)
		}
	}
}

func TestImportsBeyondTheTop(t *testing.T) {
	const pumps = "import: tree.xml\ntop: pumps\n"
	table := &GroupTable{File: "g.csv", Groups: []TableGroup{{Name: "G", Members: []problem.Source{{Text: "valve"}, {Text: "pump-2"}, {Text: "pump-1"}}}}}
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"dependent: [pump-1, valve]", Options{}, "2 [0]"},
		{"dependent: [pump-1, valve]\ngiven: valve=down", Options{}, "3 [0 2]"},
		{"dependent: [pump-1, valve]\ngiven: valve=down", Options{Given: "pump-1=down"}, "2 [0]"},
		{"known: [P(top) <= 0.5]", Options{}, "3 "},
		{"events: {top: pumps}\nknown: [P(top) <= 0.5]", Options{}, "2 "},
		{"dependent: []", Options{Groups: Grouping{Table: table}}, "2 G[0 1]"},
	} {
		p := mustParse(t, pumps+c.text, c.options)
		if got := fmt.Sprint(len(p.Components), " ", describeGroups(p)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}
