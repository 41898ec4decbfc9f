package lp_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// stopped returns the result of a search that finds nothing, once its certificate has passed as a file.
func stopped(t *testing.T, m *model.Model) *lp.Result {
	t.Helper()
	r, err := lp.SolveStopped(t.Context(), m)
	testmodel.NoError(t, err)
	r.Certificate, err = reread(t, r.Certificate, m, m)
	testmodel.NoError(t, err)
	testmodel.NoError(t, verify.Bounds(t.Context(), m, r.Certificate))
	return r
}

func TestAStoppedSearchGivesTheBoundsThatAreQuickToProve(t *testing.T) {
	const (
		three  = "components: {A: 0.9, B: 0.8, C: 0.7}\n"
		series = three + "failure: not series(A, B, C)\n"
		pairs  = "known: [P(not A and not B) = 0.05, P(not B and not C) = 0.1, P(not A and not C) = 0.02]\n"
		boxed  = "points: [{max_ratio: 4}]\n"
	)
	for text, want := range map[string]string{
		series + boxed:                                           "3/10 3/5",
		series + "dependent: [[A, B], [C]]":                      "3/10 3/5",
		series + "known: [P(A and B and C) >= 0.5]":              "3/10 3/5",
		series + pairs:                                           "43/100 9/20",
		series + pairs + boxed:                                   "43/100 9/20",
		three + "failure: not A\ngiven: not (A and B)\n" + boxed: "1/3 1/2",
	} {
		r := stopped(t, testmodel.Parse(t, text))
		if got := r.Min.RatString() + " " + r.Max.RatString(); got != want || r.Status != lp.Enclosed {
			t.Errorf("got %s (%s), want %s, for\n%s", got, r.Status, want, text)
		}
	}
}

// A dual that ignores the point bounds proves its own bound and no more, and only as it stands.
func TestALooseBoundHoldsAndCannotBeForged(t *testing.T) {
	pooled, options := 0, testmodel.Everything()
	options.Feasible = true
	for seed := range methodtest.Seeds(120) {
		m := testmodel.Parse(t, testmodel.Random(seed, options))
		exact, r := exactly(t, m), stopped(t, m)
		if exact.Min.Cmp(r.Min) < 0 || exact.Max.Cmp(r.Max) > 0 {
			t.Fatalf("seed %d: %s does not enclose %s", seed, bounds(r), bounds(exact))
		}
		// One side may finish while the other is stopped.
		mixed, err := reread(t, &verify.Certificate{Min: exact.Certificate.Min, Max: r.Certificate.Max}, m, m)
		testmodel.NoError(t, err)
		testmodel.NoError(t, verify.Bounds(t.Context(), m, mixed))
		for _, sense := range []model.Sense{model.Min, model.Max} {
			side := r.Certificate.Side(sense)
			if side.Grouped == nil || !side.Grouped.Pooled {
				continue
			}
			pooled++
			honest := *side
			side.Bound = number.Add(exact.Certificate.Side(sense).Bound, number.Mul(number.TenTo(-60), number.Int(int64(sense))))
			raised := number.Sub(side.Bound, honest.Bound)
			if honest.Dual.Constant != nil {
				raised.Add(raised, honest.Dual.Constant)
			}
			for _, side.Dual.Constant = range []*big.Rat{honest.Dual.Constant, raised} {
				if err := verify.Bounds(t.Context(), m, r.Certificate); !errors.Is(err, verify.ErrRejected) {
					t.Fatalf("seed %d: a false %s gives %v", seed, sense, err)
				}
			}
			*side = honest
		}
	}
	if pooled == 0 {
		t.Error("no bound ignored the point bounds")
	}
}
