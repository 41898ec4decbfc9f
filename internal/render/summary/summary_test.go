package summary

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

func TestScenariosPutHarmFirst(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 0.9, B: 0.6, D: {good: 0.9, open: 0.1}}\nsystem: A or D=good")
	side := &verify.Side{Witness: []model.Mass{
		{At: model.Point{0, 0, 0}, P: big.NewRat(6, 10)},
		{At: model.Point{0, 1, 0}, P: big.NewRat(3, 10)},
		{At: model.Point{1, 1, 1}, P: big.NewRat(1, 10)},
	}, Bound: big.NewRat(9, 10), Attained: big.NewRat(9, 10)}
	found, err := FindScenarios(t.Context(), m, &verify.Certificate{Min: side, Max: side}, model.Min, 2)
	testmodel.NoError(t, err)
	var got []string
	for _, s := range found.Listed {
		got = append(got, fmt.Sprint(s.P, " ", Outcome(m, s.Quantity), " ", s.Decisive, " ", s.Names(80)))
	}
	if want := "1/10 fails 2 A, D=open, B; 3/5 works 0 nothing"; strings.Join(got, "; ") != want || found.Rest.String() != "3/10" {
		t.Errorf("got %q and %s, want %s and 3/10", got, found.Rest, want)
	}
	found.Keep(0)
	if got, want := fmt.Sprint(found.Others(m)), "[{1/10 0/1 [] 0 0} {9/10 1/1 [] 0 0}]"; got != want {
		t.Errorf("the others are %s, want %s", got, want)
	}
}

func TestScenariosMergePointsWithOneCause(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 0.8, B: 0.55, C: 0.75}\nsystem: A and (B or C)")
	side := &verify.Side{Witness: []model.Mass{
		{At: model.Point{0, 0, 0}, P: big.NewRat(45, 100)},
		{At: model.Point{0, 1, 0}, P: big.NewRat(20, 100)},
		{At: model.Point{0, 1, 1}, P: big.NewRat(15, 100)},
		{At: model.Point{1, 1, 0}, P: big.NewRat(10, 100)},
		{At: model.Point{1, 0, 1}, P: big.NewRat(10, 100)},
	}, Attained: big.NewRat(65, 100)}
	for limit, want := range map[int]string{
		2: "1/5 A (2 points merged); 3/20 B, C; ",
		5: "3/20 B, C; 1/10 A, B; 1/10 A, C; 9/20 nothing; 1/5 B; ",
	} {
		found, err := FindScenarios(t.Context(), m, &verify.Certificate{Min: side}, model.Min, limit)
		testmodel.NoError(t, err)
		var got strings.Builder
		for _, s := range found.Listed {
			fmt.Fprintf(&got, "%s %s; ", s.P, s.Names(80))
		}
		if got.String() != want {
			t.Errorf("at most %d: got %q, want %q", limit, &got, want)
		}
	}
}

func TestNamesShortensLongLists(t *testing.T) {
	failed := strings.Fields("pump1 pump2 valve1 valve2 valve3 valve4 diesel")
	for decisive, want := range map[int]string{
		0: "pump1, pump2, valve1, … (4 more)",
		2: "pump1, pump2 (and 5 bystanders)",
		7: "pump1, pump2, valve1, … (4 more)",
	} {
		if got := (&Scenario{Failed: failed, Decisive: decisive}).Names(36); got != want {
			t.Errorf("%d decisive: got %s, want %s", decisive, got, want)
		}
	}
}

// Without point bounds, the terms and the constant are the whole of the bound.
func TestWeightsAddUpToTheBound(t *testing.T) {
	for seed := range 100 {
		text := testmodel.Random(seed, testmodel.Options{MultiState: true, Facts: true, Intervals: true, Feasible: true})
		m := testmodel.Parse(t, text)
		r, err := lp.Solve(t.Context(), m, lp.Options{})
		testmodel.NoError(t, err)
		for _, sense := range []model.Sense{model.Min, model.Max} {
			dual := r.Certificate.Side(sense).Dual
			sum := new(big.Rat)
			add := func(x *big.Rat) {
				if x != nil {
					sum.Add(sum, x)
				}
			}
			add(dual.Constant)
			for i, multipliers := range dual.States {
				add(firstWeight(&problem.Of(m).Components[i], multipliers))
			}
			for _, w := range Weights(m, r.Certificate, sense) {
				add(w.Term())
			}
			if sum.Cmp(answer.Bound(r, sense)) != 0 {
				t.Fatalf("%s\n%s: the terms add up to %s, not %s", text, sense, sum, answer.Bound(r, sense))
			}
		}
	}
}

func TestHeaviestAgreesWithTheWholeWitness(t *testing.T) {
	const count = 7
	m := testmodel.Bench(t, "boxed-10")
	r, err := lp.Solve(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	c := r.Certificate
	for _, sense := range []model.Sense{model.Min, model.Max} {
		all, err := verify.Distribution(t.Context(), m, c, sense)
		testmodel.NoError(t, err)
		got, err := heaviest(t.Context(), problem.Of(m), c.Side(sense), sense, count)
		testmodel.NoError(t, err)
		heavier := func(a, b model.Mass) int { return b.P.Cmp(a.P) }
		slices.SortFunc(all, heavier)
		slices.SortFunc(got, heavier)
		if !slices.EqualFunc(got[:count], all[:count], func(a, b model.Mass) bool { return slices.Equal(a.At, b.At) && a.P.Cmp(b.P) == 0 }) {
			t.Errorf("%s: got %v, want %v", sense, got, all[:count])
		}
	}
}
