package theta_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

func climb(t *testing.T, m *model.Model, sense model.Sense, options theta.ClimbOptions) (*theta.Path, string) {
	t.Helper()
	path, stop, err := theta.Climb(t.Context(), m, sense, options)
	return must(path, err)(t), stop
}

func TestClimbGainsAtEveryMoveUntilNoneIsLeft(t *testing.T) {
	options := marginalsOnly
	options.Rules, options.Feasible, options.Components = true, true, 3
	eachModel(t, 200, options, func(m *model.Model, random *rand.Rand) {
		sense := senses[random.IntN(2)]
		path, _, err := theta.Climb(t.Context(), m, sense, theta.ClimbOptions{Seed: random.Uint64()})
		twin := startOf(t, m, &theta.Path{})
		if fits := len(must(verify.Assess(t.Context(), m, twin.masses()))(t).Violations) == 0; fits != (err == nil) {
			t.Fatalf("f_p fits: %v, but the climb gives %v", fits, err)
		}
		if err != nil {
			return
		}
		for move := range path.Moves {
			twin.apply(move)
			if twin.change(move, twin.measure.Quantity) != -int(sense) || twin.allows(move) {
				t.Fatalf("%v gains nothing, or its θ is not the largest", move)
			}
		}
		if a := must(verify.Path(t.Context(), m, path, nil))(t); a.LeftBounds != nil || twin.improvable(sense) {
			t.Fatalf("the climb left the bounds (%v), or stopped early", a.LeftBounds)
		}
	})
}

func TestClimbFollowsItsSeedAndPatience(t *testing.T) {
	for _, m := range []*model.Model{testmodel.Case(t, "diodes-3-parallel"), testmodel.Bench(t, "boxed-10")} {
		moves := func(seed uint64, patience int) []theta.Move {
			path, stop := climb(t, m, model.Min, theta.ClimbOptions{Seed: seed, Patience: patience})
			if a := must(verify.Path(t.Context(), m, path, nil))(t); a.LeftBounds != nil {
				t.Errorf("the climb left the bounds: %v", a.LeftBounds)
			}
			if patience == 2 && !strings.Contains(stop, "last 2 ") {
				t.Errorf("it stopped because %s", stop)
			}
			return slices.Collect(path.Moves)
		}
		first, hasty := moves(1, 100), moves(1, 2)
		if fmt.Sprint(first) != fmt.Sprint(moves(1, 100)) || fmt.Sprint(first) == fmt.Sprint(moves(2, 100)) {
			t.Error("the moves do not follow from the seed")
		}
		if len(hasty) >= len(first) || fmt.Sprint(hasty) != fmt.Sprint(first[:len(hasty)]) {
			t.Errorf("less patience gives %d moves that are not the first of the %d", len(hasty), len(first))
		}
	}
}

func TestClimbRefuses(t *testing.T) {
	for want, m := range map[string]*model.Model{
		"cannot take facts":       testmodel.Case(t, "power-known"),
		`"A" is an interval`:      testmodel.Case(t, "power-intervals"),
		"limit reached":           testmodel.Bench(t, "marginals-200"),
		"breaks the point bounds": testmodel.Parse(t, "components: {A: 0.9, B: 0.8}\nsystem: A\npoints: [{at: [down, down], min: 0.05}]"),
	} {
		if _, _, err := theta.Climb(t.Context(), m, model.Min, theta.ClimbOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestImproveFindsAMoveJustIfThereIsOne(t *testing.T) {
	options := testmodel.Everything()
	options.Feasible, options.Components = true, 3
	found := map[bool]int{}
	eachModel(t, 120, options, func(m *model.Model, _ *rand.Rand) {
		masses := witness(t, m, solve(t, m), model.Max)
		twin := startOf(t, m, &theta.Path{Points: masses})
		for _, sense := range senses {
			move := must(theta.Improve(t.Context(), m, masses, sense, nil))(t)
			if found[move != nil]++; (move != nil) != twin.improvable(sense) {
				t.Fatalf("towards the %v, Improve gives %v", sense, move)
			}
			if move == nil {
				continue
			}
			a := must(verify.Path(t.Context(), m, &theta.Path{Points: masses, Moves: slices.Values([]theta.Move{*move})}, nil))(t)
			if a.Value.Cmp(twin.expect(twin.measure.Quantity)) != -int(sense) || startOf(t, m, &theta.Path{Points: a.Masses}).allows(*move) {
				t.Fatalf("%v gains nothing, or its θ is not the largest", move)
			}
		}
	})
	if found[true] == 0 || found[false] == 0 {
		t.Errorf("only one answer was met: %v", found)
	}
}

// Becker (1982, III.C.3) takes a distribution that no move improves for an optimum.
func TestAStalledDistributionIsNotOptimal(t *testing.T) {
	m, masses := testmodel.Case(t, "two-thirds"), distribution(t, "000=2/3", "111=1/3")
	if move := must(theta.Improve(t.Context(), m, masses, model.Min, nil))(t); move != nil {
		t.Errorf("%v improves it", move)
	}
	value, least := must(verify.Assess(t.Context(), m, masses))(t).Value, solve(t, m).Min
	if value.RatString() != "2/3" || least.RatString() != "1/2" {
		t.Errorf("its value is %v and the minimum %v, want 2/3 and 1/2", value, least)
	}
}

func TestImproveWantsMoreThanTheGain(t *testing.T) {
	m, masses := testmodel.Case(t, "power-two-lines"), distribution(t, "00=0.72", "01=0.18", "10=0.08", "11=0.02")
	for gain, want := range map[int64]bool{19: true, 20: false} {
		if move := must(theta.Improve(t.Context(), m, masses, model.Min, big.NewRat(gain, 1000)))(t); (move != nil) != want {
			t.Errorf("for more than %d/1000, got %v", gain, move)
		}
	}
}

func TestImproveOnPointsThatDifferWidely(t *testing.T) {
	allOrNone := func(n int, system string) (*theta.Move, error) {
		source := "system: " + system + "\ncomponents:\n"
		for i := range n {
			source += fmt.Sprintf("  C%d: 1/2\n", i)
		}
		masses := distribution(t, strings.Repeat("0", n)+"=1/2", strings.Repeat("1", n)+"=1/2")
		return theta.Improve(t.Context(), testmodel.Parse(t, source), masses, model.Max, nil)
	}
	const subtle = "C1 and C3 and not C0 and not C2 and not C4" // no one component or leading run gives it
	if move, err := allOrNone(10, subtle); move == nil {
		t.Errorf("among 10 components no move was found: %v", err)
	}
	if move, err := allOrNone(100, "C7 or C90"); move == nil {
		t.Errorf("among 100 components no simple move was found: %v", err)
	}
	if move, err := allOrNone(100, subtle); !errors.Is(err, model.ErrLimit) {
		t.Errorf("got %v and %v, want too many moves to try", move, err)
	}
}

func TestRepairMendsRoundedMasses(t *testing.T) {
	options := marginalsOnly
	options.Intervals = true
	eachModel(t, 200, options, func(m *model.Model, random *rand.Rand) {
		exact := witness(t, m, solve(t, m), model.Min)
		var rounded []model.Mass
		for _, mass := range exact {
			noise := big.NewRat(random.Int64N(2001)-1000, 1e13)
			rounded = append(rounded, model.Mass{At: mass.At, P: number.Add(mass.P, noise)})
		}
		repaired := must(theta.Repair(t.Context(), m, rounded))(t)
		if a := must(verify.Assess(t.Context(), m, repaired))(t); len(a.Violations) > 0 {
			t.Fatalf("after the repair, %v", a.Violations[0])
		}
		before, after := startOf(t, m, &theta.Path{Points: exact}), startOf(t, m, &theta.Path{Points: repaired})
		for _, x := range before.points {
			if shift := number.Sub(before.at(x), after.at(x)); shift.Abs(shift).Cmp(big.NewRat(1, 1e8)) > 0 {
				t.Fatalf("the repair moved %v by %v", x, shift)
			}
		}
	})
}

func TestRepairRestoresSimpleFractions(t *testing.T) {
	got := must(theta.Repair(t.Context(), testmodel.Case(t, "two-thirds"),
		distribution(t, "000=0.6666666666666666", "111=0.33333333333333337", "010=-1e-17")))(t)
	if want := distribution(t, "000=2/3", "111=1/3"); text(got) != text(want) {
		t.Errorf("got %s, want %s", text(got), text(want))
	}
}
