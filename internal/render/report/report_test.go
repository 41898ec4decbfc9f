package report

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

func solved(t *testing.T, m *model.Model) *Report {
	t.Helper()
	result, err := lp.Solve(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	r := &Report{Model: m, Result: result}
	r.Holds, _ = gain.Holds(m, nil, nil) // nil for named states
	return r
}

func written(t *testing.T, r *Report) string {
	t.Helper()
	var page strings.Builder
	testmodel.NoError(t, r.Write(t.Context(), &page))
	return page.String()
}

func TestEveryKindOfModelGetsAWholePage(t *testing.T) {
	seeds := 25
	if testing.Short() {
		seeds = 5
	}
	for seed := range seeds {
		text := testmodel.Random(seed, testmodel.Everything())
		r := solved(t, testmodel.Parse(t, text))
		page := written(t, r)
		for _, blemish := range []string{"NaN", "Inf.", "%!", "<nil>", "ZgotmplZ", "incomplete"} {
			// The files at the end are in base 64, which may spell anything.
			if visible, _, _ := strings.Cut(page, `<ul class="downloads">`); strings.Contains(visible, blemish) {
				t.Fatalf("the page for\n%s\nhas %q", text, blemish)
			}
		}
		if page != written(t, r) {
			t.Fatalf("two pages differ for\n%s", text)
		}
	}
}

func TestRareEventsAreDrawnOnALogScale(t *testing.T) {
	for text, want := range map[string]plot.Axis{
		"components: {A: 0.9, B: 0.8}\nsystem: A or B":                 {Title: "P(works)", Scale: plot.Auto},
		"components: {A: {down: 1e-30}, B: 0.8}\nsystem: A or B":       {Title: "1 − P(works)", Scale: plot.Log},
		"components: {A: 0.999, B: 0.8}\nfailure: not A and not B":     {Title: "P(fails)", Scale: plot.Log},
		"components: {A: 0.999}\nvalue: [{when: not A, gives: 0.001}]": {Title: "E[value]", Scale: plot.Linear},
	} {
		if got := solved(t, testmodel.Parse(t, text)).view().axis; got != want {
			t.Errorf("%s\ngot %v, want %v", text, got, want)
		}
	}
}

func TestCouplingMatchesTheSumOverAllPoints(t *testing.T) {
	for seed := range 30 {
		m := testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{MultiState: true, NonMonotone: true, Certain: true, Value: true, Networks: true}))
		p, r := problem.Of(m), solved(t, m)
		complement := p.Quantity != problem.Value && seed%2 == 0
		c, err1 := newCoupling(t.Context(), p, complement)
		evaluate, err2 := eval.New(t.Context(), p)
		testmodel.NoError(t, errors.Join(err1, err2))
		witness := r.Result.Certificate.Max.Witness
		for coupled := range len(p.Components) + 1 {
			want := new(big.Rat)
			for _, x := range testmodel.Points(p.Circuit.Sizes()) {
				want.Add(want, number.Mul(partlyCoupled(p, witness, x, coupled), evaluate.Quantity(x)))
			}
			if complement {
				want = number.Complement(want)
			}
			if got, err := c.value(t.Context(), witness, coupled); err != nil || math.Abs(got-number.Float(want)) > 1e-9 {
				t.Fatalf("seed %d with %d coupled: got %g, %v; want %s", seed, coupled, got, err, want)
			}
		}
	}
}

// partlyCoupled returns the mass of x when the first few components follow the witness and the rest are independent.
func partlyCoupled(p *problem.Problem, witness []model.Mass, x model.Point, coupled int) *big.Rat {
	mass := new(big.Rat)
	for _, w := range witness {
		if problem.Key(w.At[:coupled]) == problem.Key(x[:coupled]) {
			mass.Add(mass, w.P)
		}
	}
	for i := coupled; i < len(x); i++ {
		mass.Mul(mass, p.Components[i].Lo[x[i]])
	}
	return mass
}

// The curve of a large model claims that the real path passes through these distributions.
func TestBlockPathPassesItsMilestones(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6, E: 0.5, F: 0.9, G: 0.8, H: 0.7, I: 0.6, J: 0.5, K: 0.9, L: 0.8, M: 0.7}\n"+
		"system: atleast(9, A, B, C, D, E, F, G, H, I, J, K, L, M)")
	p, witness := problem.Of(m), solved(t, m).Result.Certificate.Min.Witness
	path, err := theta.Build(t.Context(), m, witness)
	testmodel.NoError(t, err)
	const coupled = 6
	early := &theta.Path{Moves: func(yield func(theta.Move) bool) {
		for move := range path.Moves {
			if len(move.From[0]) > coupled || !yield(move) {
				return
			}
		}
	}}
	reached, err := verify.Path(t.Context(), m, early, nil)
	testmodel.NoError(t, err)
	c, err := newCoupling(t.Context(), p, false)
	testmodel.NoError(t, err)
	if got, err := c.value(t.Context(), witness, coupled); err != nil || math.Abs(got-number.Float(reached.Value)) > 1e-12 {
		t.Errorf("got %g, %v; the path reaches %s", got, err, reached.Value)
	}
}

func TestALimitEndsOneSectionAndSaysSo(t *testing.T) {
	r := solved(t, testmodel.Case(t, "power"))
	r.Patience = time.Nanosecond
	page := written(t, r)
	for _, want := range []string{"7/10", "This section is incomplete", "This covers 0 of 3 components", "certificate.json"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := r.Write(ended, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestALargeFileIsLeftOut(t *testing.T) {
	r := solved(t, testmodel.Case(t, "power"))
	r.Files = []File{{"large.xml", bytes.Repeat([]byte{' '}, maxCarried+1)}}
	if page := written(t, r); len(page) > 1<<20 || !strings.Contains(page, "large.xml is left out") {
		t.Errorf("the page has %d bytes, or no note", len(page))
	}
}

func TestShellWord(t *testing.T) {
	for word, want := range map[string]string{"--top": "--top", "насос.yaml": "насос.yaml", "A or `b`": "'A or `b`'", "it's": `'it'\''s'`} {
		if got := shellWord(word); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
