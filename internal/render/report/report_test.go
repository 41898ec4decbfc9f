package report

import (
	"bytes"
	"context"
	"errors"
	"html"
	"io"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func solved(t *testing.T, m *model.Model) *Report {
	t.Helper()
	result, err := lp.Solve(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	return &Report{Model: m, Result: result}
}

func written(t *testing.T, r *Report) string {
	t.Helper()
	var page strings.Builder
	testmodel.NoError(t, r.Write(t.Context(), &page))
	return page.String()
}

// varied returns a random model, by turns with a target, a beta, a condition and several groups.
func varied(seed int) string {
	options := testmodel.Everything()
	if seed%3 == 0 {
		options.Dependent, options.Rules, options.Facts = false, false, false
	}
	options.Intervals = seed%5 == 0
	text := testmodel.Random(seed, options)
	for _, key := range []struct {
		every int
		line  string
	}{{2, "target: 0.4"}, {3, "dependent: [[C0, C1], [C2]]"}, {4, "beta: 0.3"}, {7, "given: C0!=up"}} {
		if seed%key.every == 0 {
			text += key.line + "\n"
		}
	}
	return text
}

var longNumber = regexp.MustCompile(`[0-9]{14,}`)

func TestEveryKindOfModelGetsAWholePage(t *testing.T) {
	seeds := 30
	if testing.Short() {
		seeds = 5
	}
	pages := 0
	for seed := range seeds {
		text := varied(seed)
		r, err := new(Report), error(nil)
		if r.Model, err = model.Parse("random.yaml", []byte(text)); err == nil {
			r.Result, err = lp.Solve(t.Context(), r.Model, lp.Options{})
		}
		if err != nil { // the keys that were added do not suit every model
			continue
		}
		pages++
		page := written(t, r)
		for _, blemish := range []string{"NaN", "Inf.", "%!", "<nil>", "ZgotmplZ", "incomplete"} {
			// The files at the end are in base 64, which may spell anything.
			if visible, _, _ := strings.Cut(page, `<ul class="downloads">`); strings.Contains(visible, blemish) {
				t.Fatalf("the page for\n%s\nhas %q", text, blemish)
			}
		}
		for _, long := range longNumber.FindAllString(words(page), -1) {
			if !strings.Contains(text, long) { // facts are quoted as they were written
				t.Fatalf("the page for\n%s\nhas %s", text, long)
			}
		}
		if page != written(t, r) {
			t.Fatalf("two pages differ for\n%s", text)
		}
	}
	if pages < seeds/2 {
		t.Errorf("only %d of %d models could be solved", pages, seeds)
	}
}

var tags = regexp.MustCompile(`(?s)<style>.*</style>|<ul class="downloads">.*?</ul>|<[^>]*>`)

// words returns the text of a page, with one space for any tags and line breaks.
func words(page string) string {
	return strings.Join(strings.Fields(html.UnescapeString(tags.ReplaceAllString(page, " "))), " ")
}

const (
	lines  = "components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n"
	trains = "components: {A: {down: 0.01}, B: {down: 0.01}, C: {down: 0.02}, D: {down: 0.02}}\nfailure: not A and not B or not C and not D\n"
	bridge = "components: {A: 0.9, B: 0.9, C: 0.9, D: 0.9, E: 0.9, R: 0.8}\n" +
		"system: {network: {edges: {A: [s, a], B: [s, b], C: [a, b], D: [a, t], E: [b, t]}, nodes: {R: a}, terminals: [s, t]}}"
)

func TestWhatThePageSays(t *testing.T) {
	for text, wanted := range map[string][]string{
		lines + "target: 0.85": {
			"Target missed The assumptions below allow the reliability to be as low as 0.7, against a target of 0.85.",
			"would find the target met", "met up to beta = 26/101", "No independence is assumed", "The system fails", "Engine: ",
			"B & C 0.2 66.7% A & C 0.1 33.3%",
		},
		lines + "target: 0.7":              {"Target met Under the assumptions below, the reliability is at least 0.7", "met at every beta"},
		lines:                              {"Worst-case reliability: 0.7 This holds", "No target was set", "Best case 1 P(works) If independent 0.902 P(works) Worst case 0.7"},
		lines + "known: [P(A and B) = 0]":  {"The assumptions conflict", "cannot all hold", "P(A and B) = 0"},
		lines + "given: not A":             {"given the event “not A”", "conditional reliability"},
		lines + "points: [{max_ratio: 2}]": {"has a probability of at most 2 times that under independence."},
		lines + "known: [P(A and B) = 0.8, P(B and C) = 0.7]": {"what is known rules independence out", "It loses ground in"},
		lines + "dependent: []":                               {"All components are assumed to be independent", "No curve against beta is given"},
		// 1/3 is rounded outward, and gets more digits where four would cross the target.
		"components: {A: 2/3, B: 1/3}\nfailure: not A and not B":                   {"of failure: ≤ 0.3334 This", "Worst case ≤ 0.3334 P(fails) = 1/3"},
		"components: {A: 2/3, B: 1/3}\nfailure: not A and not B\ntarget: 0.333334": {"Target met", "is at most 0.3333334, against"},
		"components: {A: {down: 1e-30}, B: {down: 1e-20}}\nsystem: A or B":         {"probability of failure: 1e-30 This", "If independent 1e-50"},
		"components: {A: [0.8, 0.9], B: 0.9}\nsystem: A or B":                      {"only an interval is known", "No curve against beta is given: beta has no meaning"},
		"components: {A: 0.5, B: 0.5}\nvalue: [{when: A and B, gives: 100}]":       {"expected value: 0 This", "adds 100"},
		trains + "dependent: {pumps: [A, B], valves: [C, D]}\nbeta: 0.1": {
			"Within each of 2 groups", "at most 10% of each group's probability", "pumps A, B valves C, D",
			"dependence does most harm in group valves (C, D).", "C & D valves 2e-3",
		},
		trains + "dependent: {pumps: [A, B], valves: {members: [C, D], beta: 0.2}}": {"pumps A, B 1 valves C, D 0.2", "keeps it"},
		bridge: {"a network of 4 vertices and 5 edges", "(R)", "Orange marks"},
	} {
		page := written(t, solved(t, testmodel.Parse(t, text)))
		for _, want := range wanted {
			if !strings.Contains(words(page), want) {
				t.Errorf("the page for\n%s\nlacks %q:\n%s", text, want, words(page))
			}
		}
		if passes := strings.Contains(page, `class="banner met"`); passes != strings.Contains(wanted[0], "Target met") {
			t.Errorf("the page for\n%s\nhas the colour of a pass: %v", text, passes)
		}
	}
}

func TestAnEnclosureDecidesNothing(t *testing.T) {
	r := solved(t, testmodel.Parse(t, lines+"target: 0.75"))
	r.Result.Status, r.Result.Limit, r.Result.Certificate.Min.Attained = lp.Enclosed, "a limit", nil
	page := words(written(t, r))
	for _, want := range []string{"Target undecided", "Worst case ≥ 0.7", "cut short (a limit)", "No distribution near the worst case"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q:\n%s", want, page)
		}
	}
}

func TestWorseIsAlwaysToTheRight(t *testing.T) {
	for text, want := range map[string]plot.Axis{
		"components: {A: 0.9, B: 0.8}\nsystem: A or B":                 {Title: "P(works)", Scale: plot.Auto, Reversed: true},
		"components: {A: {down: 1e-30}, B: 0.8}\nsystem: A or B":       {Title: "P(fails)", Scale: plot.Log},
		"components: {A: 0.999, B: 0.8}\nfailure: not A and not B":     {Title: "P(fails)", Scale: plot.Log},
		"components: {A: 0.999}\nvalue: [{when: not A, gives: 0.001}]": {Title: "E[value]", Scale: plot.Auto, Reversed: true},
	} {
		r := solved(t, testmodel.Parse(t, text))
		if got := newView(r.Model, r.Result).axis; got != want {
			t.Errorf("%s\ngot %v, want %v", text, got, want)
		}
	}
}

func TestPrintedBoundsHold(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x := number.Mul(big.NewRat(random.Int64N(1e9), 1e9+7), number.TenTo(-random.IntN(8)))
		v := view{complement: random.IntN(2) == 0, digits: fewDigits}
		sense := []model.Sense{model.Min, model.Max}[random.IntN(2)]
		sign, text, _ := strings.Cut(v.bound(x, x, sense), " ")
		printed, err := number.Parse(text)
		testmodel.NoError(t, err)
		if v.shown(printed).Cmp(x) != -int(sense) || (sign == "≤") != (printed.Cmp(v.shown(x)) > 0) {
			t.Fatalf("the %v %s is printed as %s %s (complement: %v)", sense, x, sign, text, v.complement)
		}
	}
}

// occurs evaluates a drawing by its symbols and its words alone.
func occurs(e *plot.Event, states map[string]string) bool {
	if e.Symbol == plot.Basic {
		if e.Notes == nil {
			return e.Name == "always"
		}
		word, _, _ := strings.Cut(e.Notes[0], ":")
		state, negated := strings.CutPrefix(word, "not ")
		return (states[e.Name] == state) != negated
	}
	needed := map[plot.Symbol]int{plot.Or: 1, plot.And: len(e.Inputs)}[e.Symbol]
	if votes, _, isVote := strings.Cut(e.Vote, "/"); isVote {
		needed, _ = strconv.Atoi(votes)
	}
	for _, input := range e.Inputs {
		if occurs(input, states) {
			needed--
		}
	}
	return needed <= 0
}

func TestTheDrawnTreeIsTheFearedEvent(t *testing.T) {
	whole := 0
	for seed := range 200 {
		m := testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{MultiState: true, NonMonotone: true}))
		p := problem.Of(m)
		tree, partial := (&writer{Report: &Report{Model: m}, problem: p}).tree()
		if partial {
			continue
		}
		whole++
		evaluator := p.Circuit.Evaluator(p.Terms[0].When)
		for _, x := range testmodel.Points(p.Circuit.Sizes()) {
			states := map[string]string{}
			for i, c := range p.Components {
				states[c.Name] = c.States[x[i]]
			}
			if evaluator.At(x); occurs(tree.Top, states) != (evaluator.Holds(p.Terms[0].When) == (p.Quantity != problem.System)) {
				t.Fatalf("seed %d: the drawing is wrong at %v", seed, states)
			}
		}
	}
	if whole < 100 {
		t.Errorf("only %d trees were drawn whole", whole)
	}
}

func TestGatesAreDrawnByTheirLabels(t *testing.T) {
	r := solved(t, testmodel.Parse(t, trains))
	p := problem.Of(r.Model)
	inputs := p.Circuit.Node(p.Terms[0].When.Index()).Args
	p.Gates = []problem.Gate{{Name: "G1", Label: "No pump", Event: inputs[0]}, {Name: "Flow", Event: inputs[1].Not()}}
	if page := written(t, r); !strings.Contains(page, ">No pump</text>") || !strings.Contains(page, ">not Flow</text>") {
		t.Errorf("the gates have no names in %s", words(page))
	}
}

func TestALimitEndsOneSectionAndSaysSo(t *testing.T) {
	r := solved(t, testmodel.Case(t, "power"))
	r.Patience = time.Nanosecond
	page := written(t, r)
	for _, want := range []string{"reliability: 0.7", "This section is incomplete", "This covers 0 of 3 components", "certificate.json"} {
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

func TestARankingBeyondTheLimitsIsLeftOut(t *testing.T) {
	r := solved(t, testmodel.Bench(t, "complete-40-weak"))
	if page := words(written(t, r)); !strings.Contains(page, "matters most This section is incomplete, since a limit was reached (the decision diagram") {
		t.Errorf("the page does not say what it lacks:\n%s", page)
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
