package classic

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

// matchesSolver checks a formula against the independent value of its written model.
func matchesSolver(t *testing.T, formula Chance, s *Structure) {
	t.Helper()
	m := testmodel.Parse(t, string(s.Text()))
	solved := reliability(m, must(lp.Solve(t.Context(), m, lp.Options{})).Independent, false)
	if !formula.Works.Rounded {
		isExactly(t, s.title, formula.Works, solved.Works.Rat.RatString())
	}
	agree(t, s.title, formula.Works.Rat, solved.Works.Rat, 37)
	agree(t, s.title, formula.Fails.Rat, solved.Fails.Rat, 37)
}

func TestFormulasMatchTheirModels(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	units := []Unit{
		{Reliability: rat("0")}, {Reliability: rat("1")}, {Reliability: rat("1/3")}, {Reliability: rat("0.9")},
		{Reliability: rat("0.999999999999")}, {Rate: rat("1e-9"), Time: rat("8760")}, {Rate: rat("1/700"), Time: rat("8760")},
	}
	draw := func() Unit { return units[random.IntN(len(units))] }
	for range rounds(40) {
		n, gate := 1+random.IntN(6), draw()
		for _, s := range []Standby{{n, 1 + random.IntN(n), draw(), nil}, {n, Majority(n), draw(), &gate}} {
			matchesSolver(t, must(s.Hot()), must(s.Structure("Group", "gate")))
		}
		d := Depth{Units: append(slices.Repeat([]Unit{draw()}, n/2), draw()), Copies: 1 + random.IntN(3)}
		for _, level := range []Level{NoRedundancy, SystemLevel, UnitLevel} {
			matchesSolver(t, must(d.Reliability(level)), must(d.Structure(level)))
		}
		all := Subsystems{{Chain: chanceOf(big.NewRat(int64(n), 7), false), Copies: d.Copies}, {Chain: chanceOf(rat("0.99"), false), Copies: n}}
		matchesSolver(t, must(all.Reliability()).System, must(all.Structure()))
	}
	for _, unreliability := range []string{"0.8", "1e-9", "1e-1000"} {
		m := machine(t, unreliability, false)
		for _, p := range []int{1, 4} {
			matchesSolver(t, must(m.Design(p, 2)).Chance, must(m.Structure(p, 2)))
		}
	}
}

// For k of n units that each fail with probability q, the worst failure probability is n·q/(n−k+1).
// For p blocks of two, it is p·q, and the best is 0.
func TestBoundsHaveTheirClosedForms(t *testing.T) {
	group := must(Standby{Units: 5, Need: 3, Unit: Unit{Reliability: rat("0.9")}}.Structure("Group", ""))
	bounds := must(group.Bounds(t.Context(), lp.Options{}))
	isExactly(t, "worst of 3 of 5", bounds.Worst.Fails, "1/6")
	isExactly(t, "best of 3 of 5", bounds.Best.Fails, "0")
	bounds = must(must(machine(t, "0.19", false).Structure(2, 2)).Bounds(t.Context(), lp.Options{}))
	if !bounds.Worst.Fails.Rounded || bounds.Worst.Fails.Rat.Cmp(rat("0.2")) != 0 {
		t.Errorf("the worst of two blocks is %+v, want 0.2 from rounded marginals", bounds.Worst.Fails)
	}
	isExactly(t, "best of two blocks", bounds.Best.Fails, "0")
}
