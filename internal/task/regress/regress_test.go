package regress

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/verify"
)

func TestCheck(t *testing.T) {
	const impossible = "known: [P(A) = 0]\n"
	for _, c := range []struct {
		tail    string
		verdict Verdict
		lines   []string
	}{
		{"expect: {min: 0.7, independent: 72%, max: 4/5}", Passed, nil},
		{"expect: {max: 0.8}", Passed, nil},
		{impossible + "expect: infeasible", Passed, nil},
		{"expect: {min: 0.7, max: 0.9}", Failed, []string{"max: expected 9/10 = 0.9, got 4/5 = 0.8, difference -1/10 = -0.1"}},
		{"expect: {min: 0.700000000000000000000000000001}", Failed, []string{"min: expected ≈0.7, got 7/10 = 0.7, difference -1e-30"}},
		{impossible + "expect: {min: 0}", Failed, []string{"the model is infeasible", "min: expected 0, got none"}},
		{"expect: infeasible", Failed, []string{
			"expected infeasible, but distributions fit the model", "min: expected none, got 7/10 = 0.7",
			"independent: expected none, got 18/25 = 0.72", "max: expected none, got 4/5 = 0.8",
		}},
		{"expect: {}", Skipped, []string{`no "expect"`}},
		{"expect: {min: x}", Broken, []string{`standard input:4:15: "x" is not a number; write one like 0.9, 1e-5, 1/3 or 5%`}},
	} {
		got := Check(t.Context(), "-", Options{Read: modelfile.Options{Stdin: strings.NewReader(head + c.tail)}})
		if got.Verdict != c.verdict || !slices.Equal(got.Lines(), c.lines) {
			t.Errorf("%s: got %s %q", c.tail, got.Verdict, got.Lines())
		}
	}
}

func TestAnApproximateValueNeverPasses(t *testing.T) {
	one := number.Int(1)
	expected := &problem.Expect{Min: one, Independent: one}
	f := foundIn(&lp.Result{Status: lp.Optimal, Min: one, Independent: one, Max: one, Approximate: true}).only(expected)
	pinned, _ := f.toPin(expected)
	if got := compare(expected, f); got.Verdict != Failed || *pinned != (problem.Expect{Min: one}) {
		t.Errorf("got %+v, and would pin %+v", got, pinned)
	}
}

func TestRunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, []string{testmodel.Path("cases")}, Options{}, 1, func(string) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The true minimum lies from 1/10 to 2/10, and the maximum is 9/10.
func TestTightResults(t *testing.T) {
	tenths := func(n int64) *big.Rat { return big.NewRat(n, 10) }
	result := &lp.Result{Status: lp.Tight, Min: tenths(1), Max: tenths(9), Certificate: &verify.Certificate{
		Min: &verify.Side{Bound: tenths(1), Attained: tenths(2)}, Max: &verify.Side{Bound: tenths(9), Attained: tenths(9)},
	}}
	for _, c := range []struct {
		expected *problem.Expect
		verdict  Verdict
		pinned   string // "" if nothing may be
	}{
		{&problem.Expect{Min: tenths(1), Max: tenths(9)}, Passed, "{min: 1/10, max: 9/10}"},
		{&problem.Expect{Min: tenths(2)}, Passed, "{min: 1/5}"},
		{&problem.Expect{Min: big.NewRat(1, 7), Max: tenths(8)}, Failed, "{min: 1/7, max: 9/10}"},
		{&problem.Expect{Min: tenths(3), Max: tenths(9)}, Failed, ""},
		{&problem.Expect{Min: tenths(0)}, Failed, ""},
		{&problem.Expect{Infeasible: true}, Failed, "{max: 9/10}"},
		{nil, Failed, "{max: 9/10}"},
	} {
		f, pinned := foundIn(result).only(c.expected), ""
		if expect, ok := f.toPin(c.expected); ok {
			pinned = editor{}.spell(expect)
		}
		if got := compare(c.expected, f); got.Verdict != c.verdict || pinned != c.pinned {
			t.Errorf("%v: got %s %q, and would pin %q", c.expected, got.Verdict, got.Lines(), pinned)
		}
	}
}
