package gain

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func solve(t *testing.T, m *model.Model) *lp.Result {
	t.Helper()
	r, err := lp.Solve(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	return r
}

func without(t *testing.T, m *model.Model, states ...string) ([]Hold, []Part) {
	t.Helper()
	holds, err := Holds(m, nil, states)
	testmodel.NoError(t, err)
	parts, err := Components(t.Context(), m, holds, lp.Options{})
	testmodel.NoError(t, err)
	return holds, parts
}

// worstCases lists each part with the worst case without it, and its gain.
func worstCases(t *testing.T, m *model.Model, parts []Part) string {
	var list []string
	for _, part := range parts {
		worst := part.Without.Certificate.Side(m.Worst()).Bound
		list = append(list, fmt.Sprint(part.Name, " ", worst.RatString(), " ", part.Gain(m, solve(t, m), m.Worst()).RatString()))
	}
	return strings.Join(list, "; ")
}

func TestComponents(t *testing.T) {
	const three = "components: {A: 0.9, B: 0.8, C: 0.7}\n"
	for text, want := range map[string]string{
		three + "system: atleast(2, A, B, C)":                                            "A 1/2 1/5; B 3/5 1/10; C 7/10 0",
		three + "failure: not atleast(2, A, B, C)":                                       "A 1/2 1/5; B 2/5 1/10; C 3/10 0",
		three + "system: A or B\nknown: [P(A and B) = 0.75]":                             "A 4/5 3/20; B 9/10 1/20; C 19/20 0",
		"components: {X: {uniform: {from: 0, to: 10}}, B: 0.5}\ntime: 1\nsystem: X or B": "X 1/2 2/5; B 9/10 0",
	} {
		m := testmodel.Parse(t, text)
		if _, parts := without(t, m); worstCases(t, m, parts) != want {
			t.Errorf("%s\ngives %s, want %s", text, worstCases(t, m, parts), want)
		}
	}
}

// With marginals alone, holding a component in a state is the same as making that state certain.
func TestHoldEqualsACertainState(t *testing.T) {
	for seed := range 60 {
		text := testmodel.Random(seed, testmodel.Options{MultiState: true, NonMonotone: true, Networks: true, Value: true})
		m := testmodel.Parse(t, text)
		p := problem.Of(m)
		var holds []Hold
		for i, c := range p.Components {
			holds = append(holds, Hold{i, (seed + i) % len(c.States)})
		}
		parts, err := Components(t.Context(), m, holds, lp.Options{})
		testmodel.NoError(t, err)
		for k, h := range holds {
			certain := make([]*big.Rat, len(p.Components[k].States))
			for s := range certain {
				certain[s] = new(big.Rat)
			}
			certain[h.State].SetInt64(1)
			got, want := parts[k].Without, solve(t, problem.Seal[model.Model](p.WithMarginal(k, certain)))
			if got.Min.Cmp(want.Min) != 0 || got.Max.Cmp(want.Max) != 0 {
				t.Fatalf("%s\nunder %v gives [%s, %s], want [%s, %s]", text, h, got.Min, got.Max, want.Min, want.Max)
			}
		}
	}
}

func TestEqualProblemsAreSolvedOnce(t *testing.T) {
	_, parts := without(t, testmodel.Parse(t, "components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: A and B or C"))
	if a, b, c := parts[0].Without, parts[1].Without, parts[2].Without; a != b || b == c {
		t.Error("without A or without B, and only then, the system is C alone")
	}
}

func TestHolds(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 0.9, D: {good: rest, open: 0.1, short: 0.2}}\nsystem: A and D=good")
	if holds, _ := without(t, m, "SHORT"); fmt.Sprint(holds) != "[{0 1} {1 2}]" {
		t.Errorf("got %v", holds)
	}
	if holds, err := Holds(m, []string{"a"}, nil); err != nil || fmt.Sprint(holds) != "[{0 1}]" {
		t.Errorf("got %v, %v", holds, err)
	}
	for _, states := range [][]string{nil, {"down"}, {"opne"}} {
		if _, err := Holds(m, nil, states); err == nil || !strings.Contains(err.Error(), `"open"`) {
			t.Errorf("%q gives %v", states, err)
		}
	}
}

func TestFacts(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 0.9, B: 0.8}\nsystem: A and B\nknown: [P(A or B) <= 0.95, P(A or B) <= 0.98]")
	parts, err := Facts(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	if got, want := worstCases(t, m, parts), "P(A or B) <= 0.95 18/25 3/100; P(A or B) <= 0.98 3/4 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
