package crosscheck

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

const (
	power     = "components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n"
	twoThirds = "components: {A: 2/3, B: 2/3, C: 2/3}\nsystem: atleast(2, A, B, C)\n"
	rare      = "components: {A: {down: 1e-12}, B: {down: 1e-12}}\nsystem: A or B\n"
	moves     = "from1,from2,to1,to2,theta\n"
)

// exercise is a solved model and a candidate for it.
type exercise struct {
	t         *testing.T
	model     *model.Model
	result    *lp.Result
	candidate *candidate.Candidate
}

func prepare(t *testing.T, m *model.Model, text string) *exercise {
	t.Helper()
	result, solveErr := lp.Solve(t.Context(), m, lp.Options{})
	c, err := candidate.Parse(t.Context(), problem.Of(m), "c", []byte(text), "")
	testmodel.NoError(t, errors.Join(solveErr, err))
	return &exercise{t, m, result, c}
}

func sample(t *testing.T, modelName, file string) *exercise {
	t.Helper()
	data, err := os.ReadFile(testmodel.Path("candidates", file))
	testmodel.NoError(t, err)
	return prepare(t, testmodel.Case(t, modelName), string(data))
}

// points makes a table of entries such as "110=0.2", in which 1 is up.
func points(entries string) string {
	return "point,p\n" + strings.NewReplacer("=", ",", " ", "\n").Replace(entries)
}

func (e *exercise) judge(sense model.Sense, tolerance *big.Rat) *Verdict {
	e.t.Helper()
	v, err := Judge(e.t.Context(), e.model, e.candidate, e.result, sense, tolerance)
	if err != nil {
		e.t.Fatal(err)
	}
	return v
}

// brief writes the parts of a verdict that are there.
func brief(v *Verdict) string {
	text := string(v.Status)
	add := func(there bool, word string) {
		if there {
			text += " " + word
		}
	}
	if v.Gap != nil {
		text += " gap=" + number.Brief(v.Gap)
	}
	add(v.Residual != nil, "inexact")
	add(v.Stalled != nil && *v.Stalled, "stalled")
	add(v.Move != nil, "improvable")
	add(v.OtherSide, "other-side")
	if v.Advice != nil {
		text += fmt.Sprintf(" try=%s,%v", number.Brief(v.Advice.Tolerance), v.Advice.Optimal)
	}
	return text
}

// The printed values are those of Becker 1977, Tables 1, 3 and 4, and Becker 1982, Table I.
func TestPublishedResults(t *testing.T) {
	for _, test := range []struct{ model, file, value, optimum, want string }{
		{"diodes-3-parallel", "diodes-3-published.csv", "203/500", "3/10", "suboptimal gap=53/500 improvable"},
		{"diodes-3-parallel", "diodes-3-published-moves.csv", "203/500", "3/10", "suboptimal gap=53/500 improvable"},
		{"diodes-2-parallel", "diodes-2-misprinted.csv", "1/2", "1/2", "invalid"},
		{"two-thirds", "stalled.csv", "2/3", "1/2", "suboptimal gap=1/6 stalled"},
		{"power", "power-published-moves.csv", "7/10", "7/10", "optimal gap=0"},
	} {
		e := sample(t, test.model, test.file)
		v := e.judge(model.Min, DefaultTolerance())
		if brief(v) != test.want || v.Value.RatString() != test.value || v.Optimum.RatString() != test.optimum {
			t.Errorf("%s: got %s, %v against %v", test.file, brief(v), v.Value, v.Optimum)
		}
		if v.Status == Invalid {
			continue
		}
		if end, _ := e.onward(model.Min); end.Value.RatString() != test.optimum || (end.Moves == 0) != (v.Status == Optimal) {
			t.Errorf("%s: %d moves lead on to %v", test.file, end.Moves, end.Value)
		}
	}
}

// Table 1 of Becker 1977 prints 0.01 for (open, open) in its worst column, where 0.10 is right.
func TestTheMisprintInTable1(t *testing.T) {
	e := sample(t, "diodes-2-parallel", "diodes-2-misprinted.csv")
	want := "the marginal P(D1=open) is 1/100, which is 9/100 short of 1/10\n" +
		"the marginal P(D2=open) is 1/100, which is 9/100 short of 1/10\n" +
		"the sum of the probabilities is 91/100, which is 9/100 short of 1"
	if got := strings.Join(e.judge(model.Min, DefaultTolerance()).Problems, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	e.candidate.Masses[4].P = big.NewRat(1, 10)
	if v := e.judge(model.Min, new(big.Rat)); v.Status != Optimal {
		t.Errorf("with the misprint mended it is %s", brief(v))
	}
}

func TestVerdicts(t *testing.T) {
	for name, test := range map[string]struct {
		model, candidate string
		sense            model.Sense
		want             string
	}{
		"float noise":          {power, points("111=0.7000000000000001 100=0.19999999999999998 010=0.1 000=-1e-18"), model.Min, "optimal gap=1e-16 inexact"},
		"noise is no way out":  {twoThirds, points("111=0.6666666666666666 000=0.3333333333333333 110=1e-17 101=1e-17"), model.Min, "suboptimal gap=0.16666666666666662 inexact stalled"},
		"noise near 1":         {rare, points("11=0.9999999999990001 00=1e-12"), model.Min, "optimal gap=1e-16 inexact"},
		"a gap near 1":         {rare, points("11=0.999999999998 10=1e-12 01=1e-12"), model.Min, "suboptimal gap=1/1000000000000 improvable other-side"},
		"a rare state lost":    {rare, points("11=1"), model.Min, "invalid inexact"},
		"the other bound":      {power, points("111=0.4 011=0.1 101=0.2 110=0.3"), model.Min, "suboptimal gap=3/10 improvable other-side"},
		"the right bound":      {power, points("111=0.4 011=0.1 101=0.2 110=0.3"), model.Max, "optimal gap=0"},
		"independence":         {power, moves, model.Max, "suboptimal gap=49/500 improvable"},
		"rounded and optimal":  {twoThirds, points("111=0.5 100=0.167 010=0.167 001=0.167"), model.Min, "invalid try=1/500,true"},
		"rounded and not":      {twoThirds, points("111=0.667 000=0.333"), model.Min, "invalid try=1/1000,false"},
		"more than rounding":   {twoThirds, points("111=0.669 000=0.331"), model.Min, "invalid"},
		"fractions are exact":  {twoThirds, points("111=667/1000 000=333/1000"), model.Min, "invalid"},
		"a rounded θ":          {twoThirds, moves + "111,000,110,001,0.0371\n", model.Min, "invalid"},
		"a θ rounded up":       {twoThirds, moves + "111,001,101,011,0.0741\n", model.Max, "invalid try=1/12500,false"},
		"a gap from rounding":  {"components: {A: 1/2, B: 1/2}\nsystem: A and B\npoints: [{min: 1/7}]", points("11=0.1429 10=0.3571 01=0.3571 00=0.1429"), model.Min, "suboptimal gap=3/70000 improvable try=3/10000,true"},
		"held by a bound":      {twoThirds + "points: [{at: {}, min: 2/3}]", points("111=2/3 000=1/3"), model.Max, "optimal gap=0"},
		"held by an interval":  {"components: {A: [0.5, 0.6]}\nsystem: A", "A,p\nup,0.6\ndown,0.4", model.Min, "suboptimal gap=1/10 stalled other-side"},
		"an infeasible model":  {power + "points: [{at: {}, min: 0.8}]", points("111=0.7 100=0.2 010=0.1"), model.Min, "invalid"},
		"blocks out of order":  {power, moves + "111,000,110,001,0.001\n1 1 *,0 0 *,1 0 *,0 1 *,0.001\n", model.Min, "invalid"},
		"a step that is wrong": {power, moves + "111,000,110,011,0.001\n", model.Min, "invalid"},
	} {
		t.Run(name, func(t *testing.T) {
			e := prepare(t, testmodel.Parse(t, test.model), test.candidate)
			v := e.judge(test.sense, DefaultTolerance())
			if brief(v) != test.want || (v.Status == Invalid) != (len(v.Problems) > 0) {
				t.Fatalf("got %s with the problems %q, want %s", brief(v), v.Problems, test.want)
			}
			if v.Residual != nil && e.judge(test.sense, new(big.Rat)).Status != Invalid {
				t.Error("it passes without any tolerance")
			}
			if v.Advice != nil {
				if again := e.judge(test.sense, v.Advice.Tolerance); again.Status == Invalid || (again.Status == Optimal) != v.Advice.Optimal {
					t.Errorf("with the tolerance advised it is %s", brief(again))
				}
			}
		})
	}
}

func TestProblemsNameTheirRows(t *testing.T) {
	bounded := testmodel.Parse(t, power+"points: [{at: [up, down, down], max: 0.1}]")
	for text, want := range map[string]string{
		"Title\n" + points("111=0.7 100=0.2 010=0.1"):              "row 4: the probability of {B: down, C: down} is 1/5, which is 1/10 above 1/10",
		moves + "111,000,110,001,0.006\n\n111,000,110,001,0.001\n": "row 4: move 2: the probability of {A: down, B: down, C: down} is -1/1000, which is 1/1000 short of 0",
	} {
		if v := prepare(t, bounded, text).judge(model.Min, DefaultTolerance()); len(v.Problems) == 0 || v.Problems[0] != want {
			t.Errorf("got %q, want %q first", v.Problems, want)
		}
	}
}

func TestAnEnclosedOptimum(t *testing.T) {
	for _, test := range []struct {
		bound, attained *big.Rat
		want            string
	}{
		{big.NewRat(1, 3), big.NewRat(3, 5), "suboptimal stalled"},
		{big.NewRat(1, 3), big.NewRat(2, 3), "undecided"},
		{big.NewRat(1, 3), nil, "undecided"},
		{big.NewRat(2, 3), nil, "optimal"},
	} {
		e := sample(t, "two-thirds", "stalled.csv")
		e.result.Status, e.result.Certificate.Min = lp.Enclosed, &verify.Side{Bound: test.bound, Attained: test.attained}
		if v := e.judge(model.Min, DefaultTolerance()); brief(v) != test.want || v.Optimum != nil {
			t.Errorf("between %v and %v: got %s, want %s", test.bound, test.attained, brief(v), test.want)
		}
	}
}

// onward replays the path from the candidate to the best that its marginals allow.
func (e *exercise) onward(sense model.Sense) (*verify.Assessment, *Start) {
	e.t.Helper()
	ctx := e.t.Context()
	start, err := StartFrom(ctx, e.model, e.candidate, big.NewRat(1, 100))
	if err != nil {
		e.t.Fatal(err)
	}
	result, err := lp.Solve(ctx, start.Pinned(e.model), lp.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	path, err := start.To(ctx, e.model, result.Certificate, sense)
	if err != nil {
		e.t.Fatal(err)
	}
	end, err := verify.Path(ctx, e.model, path, nil)
	if err != nil {
		e.t.Fatal(err)
	}
	return end, start
}

func TestPathsOnFromACandidate(t *testing.T) {
	for name, test := range map[string]struct {
		model, candidate, want string
		repaired               bool
	}{
		"rounded":        {twoThirds, points("111=0.667 000=0.333"), "1/2", true},
		"rounded moves":  {twoThirds, moves + "111,001,101,011,0.0741\n", "1/2", true},
		"out of bounds":  {power + "points: [{at: {}, max: 0.6}]", points("111=0.7 100=0.2 010=0.1"), "4/5", false},
		"with intervals": {"components: {A: [0.5, 0.9], B: 0.8}\nsystem: A and B", points("11=0.6 01=0.2 00=0.2"), "2/5", false},
	} {
		end, start := prepare(t, testmodel.Parse(t, test.model), test.candidate).onward(model.Min)
		if repaired := strings.Contains(fmt.Sprint(start.Notices), "repaired"); end.Value.RatString() != test.want || repaired != test.repaired {
			t.Errorf("%s: got %v with the notices %q, want %s", name, end.Value, start.Notices, test.want)
		}
	}
	e := sample(t, "diodes-2-parallel", "diodes-2-misprinted.csv")
	if _, err := StartFrom(t.Context(), e.model, e.candidate, DefaultTolerance()); !errors.Is(err, verify.ErrRejected) {
		t.Errorf("from an invalid candidate: got %v", err)
	}
}

// BenchmarkLargeCandidate reads and judges f_p in floating point, on 65,536 rows.
func BenchmarkLargeCandidate(b *testing.B) {
	m := testmodel.Bench(b, "marginals-16")
	p := problem.Of(m)
	var table bytes.Buffer
	for _, c := range p.Components {
		table.WriteString(c.Name + ",")
	}
	table.WriteString("p\n")
	for _, x := range testmodel.Points(p.Circuit.Sizes()) {
		for _, s := range x {
			fmt.Fprint(&table, 1-s, ",")
		}
		fmt.Fprintln(&table, number.Float(p.Product(x)))
	}
	result, err := lp.Solve(b.Context(), m, lp.Options{})
	testmodel.NoError(b, err)
	for b.Loop() {
		c, err := candidate.Parse(b.Context(), problem.Of(m), "c", table.Bytes(), "")
		testmodel.NoError(b, err)
		if v, err := Judge(b.Context(), m, c, result, model.Max, DefaultTolerance()); err != nil || v.Move == nil {
			b.Fatal(v, err)
		}
	}
}
