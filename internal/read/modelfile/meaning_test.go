package modelfile

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
)

func TestNoticesOfPolarity(t *testing.T) {
	const rare = "components: {A: {down: 0.002}, B: {down: 0.002}}\n"
	const fine = rare + "failure: not (A or B)\n"
	const bare, atRest = "The system fails when nothing has failed. A bare name", "holds when nothing has failed"
	for _, c := range []struct{ text, event, want string }{
		{rare + "failure: A and B", "", bare},
		{rare + "failure: both\nevents: {both: 'atleast(1, A, B=down)'}", "", bare},
		{"components: {X: {uniform: {from: 0, to: 9}}}\ntime: 1\nfailure: X", "", bare},
		{rare + "system: A=down and B=down", "", `"system" says when it works`},
		{"components: {A: 1e-3, B: [1e-3, 2e-3]}\nfailure: A=down and B=down", "", "A bare number is P(up)"},
		{fine + "known: [P(B | A) >= 0.1]", "", atRest},
		{fine + "known: [P(B | A) >= 0.3]", "", atRest},
		{fine + "points: [{where: A and B, max_ratio: 10}]", "", atRest},
		{rare + "value: [{when: A and B, gives: -1000}]", "", atRest},
		{rare + "value: [{when: A and B, gives: 1000}, {when: not A, gives: -5}]\npoints: [{where: not A, max: 0.1}]", "", ""},
		{"components: {A: 1e-3}\nfailure: A=down", "", "write {down: 0.001}"},
		{fine + "given: A", "", atRest},
		{fine, "A and B", atRest},
		{fine + "target: 0.999", "", "write 0.001"},
		{rare + "system: A or B\ntarget: 1e-4", "", "write 0.9999"},
		{fine + "known: [P(not A and not B) <= 1e-5, P(A and B) >= 0.99]\ngiven: not A\ntarget: 1e-3", "", ""},
		{rare + "system: A or B", "system", ""},
	} {
		p := mustParse(t, c.text, Options{Event: c.event})
		if got := strings.Join(p.Notices, "\n"); !strings.Contains(got, c.want) || len(p.Notices) != min(len(c.want), 1) {
			t.Errorf("%s\n got %q\nwant %q", c.text, got, c.want)
		}
	}
}

func TestUsualWordsForStates(t *testing.T) {
	const components = "time: 1\ncomponents: {A: 0.9, B: {failed: 0.1, ok: rest}, X: {uniform: {from: 0, to: 3}}}\n"
	for text, want := range map[string]string{
		"system: A=OK and B and X=working":            "00100000",
		"system: {cuts: [[B]]}":                       "00110011",
		"failure: {states: [[Failed, down, failed]]}": "00000100",
	} {
		p := mustParse(t, components+text, Options{})
		if got := truthTable(p, p.Terms[0].When); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// The expected digits are those of Python's decimal module.
func TestRangesAndCorrelations(t *testing.T) {
	p := mustParse(t, `components: {A: 0.9, B: 0.8, C: 0.7}
system: A
known:
  - 0,2 >= P(B=down | A=down) >= 5 %
  - 0.01 <= P(C=down)
  - -1/4 <= corr(A, B) <= 0.5
  - corr(A, C) = 0.1`, Options{})
	var got []string
	for _, f := range append(p.Facts, p.WithMarginal(0, []*big.Rat{big.NewRat(4, 5), big.NewRat(1, 5)}).Facts[4]) {
		got = append(got, fmt.Sprint(f.Source.Text, " ", f.Relation, " ", number.Plain(f.P)))
	}
	want := []string{
		"P(B=down | A=down) >= 5 % 1 0.05", "P(B=down | A=down) <= 0,2 -1 0.2", "0.01 <= P(C=down) 1 0.01",
		"corr(A, B) >= -1/4 1 -0.01", "corr(A, B) <= 0.5 -1 0.08",
		"corr(A, C) >= 0.1 1 0.04374772708486752001976414158118402546695", "corr(A, C) <= 0.1 -1 0.04374772708486752001976414158118402546696",
		"corr(A, B) <= 0.5 -1 0.12",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
