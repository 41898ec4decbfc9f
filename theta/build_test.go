package theta_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

var senses = []model.Sense{model.Min, model.Max}

// marginalsOnly are the models that any θ-move keeps to.
var marginalsOnly = testmodel.Options{MultiState: true, NonMonotone: true, Degenerate: true, Certain: true, Rare: true, Value: true}

func witness(t testing.TB, m *model.Model, result *lp.Result, sense model.Sense) []model.Mass {
	t.Helper()
	return must(verify.Distribution(t.Context(), m, result.Certificate, sense))(t)
}

func solve(t testing.TB, m *model.Model) *lp.Result {
	t.Helper()
	return must(lp.Solve(t.Context(), m, lp.Options{}))(t)
}

// agree follows a path with the twin and with the checker, which must see the same at every move.
func agree(t *testing.T, m *model.Model, path *theta.Path) *verify.Assessment {
	t.Helper()
	twin, leftAt := startOf(t, m, path), -1
	inBounds := func(count int) {
		for _, x := range twin.points {
			if leftAt >= 0 || len(twin.problem.Rules) == 0 {
				return
			}
			if lo, hi := twin.measure.Bounds(x); twin.at(x).Cmp(lo) < 0 || twin.at(x).Cmp(hi) > 0 {
				leftAt = count
			}
		}
	}
	count := 0
	inBounds(count)
	a := must(verify.Path(t.Context(), m, path, func(move theta.Move) error {
		count++
		twin.apply(move)
		inBounds(count)
		// Summing the whole lattice is slow, and a wrong running value stays wrong.
		if move.Value != nil && count%8 == 1 && move.Value.Cmp(twin.expect(twin.measure.Quantity)) != 0 {
			t.Fatalf("move %d has the value %v, want %v", count, move.Value, twin.expect(twin.measure.Quantity))
		}
		return nil
	}))(t)
	if got, want := text(twin.masses()), text(path.End); got != want {
		t.Fatalf("the path ends at %s, want %s", got, want)
	}
	if left := a.LeftBounds; (left == nil) != (leftAt < 0) || left != nil && left.Move != leftAt {
		t.Fatalf("the checker says that the path leaves the bounds at %v, and the twin at move %d", left, leftAt)
	}
	return a
}

func TestPathsToOptimaAreAdmissible(t *testing.T) {
	options := testmodel.Everything()
	options.Feasible, options.Components = true, 4
	eachModel(t, 400, options, func(m *model.Model, _ *rand.Rand) {
		result := solve(t, m)
		for _, sense := range senses {
			end := witness(t, m, result, sense)
			for _, path := range []*theta.Path{must(theta.Build(t.Context(), m, end))(t), must(theta.BuildBlocks(m, end))(t)} {
				if a, want := agree(t, m, path), result.Certificate.Side(sense).Bound; a.Value.Cmp(want) != 0 {
					t.Fatalf("the path to the %v has the value %v, want %v", sense, a.Value, want)
				}
			}
		}
	})
}

func TestPathsBetweenAnyTwoDistributions(t *testing.T) {
	eachModel(t, 200, marginalsOnly, func(m *model.Model, random *rand.Rand) {
		start := startOf(t, m, &theta.Path{}).stir(random, random.IntN(60)).masses()
		end := startOf(t, m, &theta.Path{}).stir(random, random.IntN(60)).masses()
		before := text(start) + text(end)
		path := must(theta.Between(t.Context(), m, start, end))(t)
		first := follow(t, m, path)
		if second := agree(t, m, path).Moves; first != second {
			t.Fatalf("the path has %d moves, and %d when it is read again", first, second)
		}
		follow(t, m, must(theta.Build(t.Context(), m, end))(t))
		if text(start)+text(end) != before {
			t.Fatal("the distributions were changed")
		}
	})
}

// Every vertex of the polytope has its masses in twentieths, so these include all optimal ones.
func TestPowerTakesAtMostFiveMovesToAnyDistribution(t *testing.T) {
	m, count := testmodel.Case(t, "power"), 0
	for code := range int64(3 * 3 * 3 * 5) {
		abc, ab, ac, bc := code%3, code/3%3, code/9%3, code/27
		a, b, c := 2-ab-ac-abc, 4-ab-bc-abc, 6-ac-bc-abc
		if min(a, b, c) < 0 {
			continue
		}
		var end []model.Mass
		for j, twentieths := range []int64{20 - a - b - c - ab - ac - bc - abc, c, b, bc, a, ac, ab, abc} {
			end = append(end, model.Mass{At: model.Point{uint16(j >> 2), uint16(j >> 1 & 1), uint16(j & 1)}, P: big.NewRat(twentieths, 20)})
		}
		if moves := follow(t, m, must(theta.Build(t.Context(), m, end))(t)); moves > 5 {
			t.Errorf("%d moves to %s", moves, text(end))
		}
		count++
	}
	if count < 20 {
		t.Errorf("only %d distributions were tried", count)
	}
}

func TestMovesPerLatticePoint(t *testing.T) {
	for name, most := range map[string]float64{"marginals-12": 1.1, "pairs-10": 1.5} {
		m := testmodel.Bench(t, name)
		result := solve(t, m)
		for _, sense := range senses {
			path := must(theta.Build(t.Context(), m, witness(t, m, result, sense)))(t)
			a := must(verify.Path(t.Context(), m, path, nil))(t)
			if each := float64(a.Moves) / float64(problem.Of(m).Points()); each > most || a.Blocks > 0 {
				t.Errorf("%s, %v: %.2f moves a point and %d blocks, want at most %v and none", name, sense, each, a.Blocks, most)
			}
		}
	}
}

func TestLargeModel(t *testing.T) {
	if testing.Short() {
		t.Skip("replays 20,000 moves over 200 components")
	}
	m := testmodel.Bench(t, "marginals-200")
	result := solve(t, m)
	low, high := witness(t, m, result, model.Min), witness(t, m, result, model.Max)
	blocks := must(verify.Path(t.Context(), m, must(theta.Build(t.Context(), m, low))(t), nil))(t)
	if blocks.Value.Cmp(big.NewRat(5649, 160000)) != 0 || blocks.Blocks == 0 || blocks.Moves > 200*len(low) {
		t.Errorf("%d moves, %d of them blocks, lead to %v", blocks.Moves, blocks.Blocks, blocks.Value)
	}
	whole := must(verify.Path(t.Context(), m, must(theta.Between(t.Context(), m, low, high))(t), nil))(t)
	if whole.Value.Cmp(number.Int(1)) != 0 || whole.Blocks != 0 || whole.Moves > 200*(len(low)+len(high)) {
		t.Errorf("%d moves, %d of them blocks, lead to %v", whole.Moves, whole.Blocks, whole.Value)
	}
}

func TestLatticesOfOnePointOrOneComponent(t *testing.T) {
	for _, source := range []string{
		"components: {A: 0.9, B: 0.8}\nsystem: A and B\ndependent: []",
		"components: {A: 0.9}\nsystem: A",
		"components: {A: {on: 1}, B: 0.8}\nsystem: B",
	} {
		m := testmodel.Parse(t, source)
		end := witness(t, m, solve(t, m), model.Min)
		climbed, _, err := theta.Climb(t.Context(), m, model.Min, theta.ClimbOptions{})
		repaired := must(theta.Repair(t.Context(), m, end))(t)
		for _, path := range []*theta.Path{
			must(theta.Build(t.Context(), m, end))(t), must(theta.Between(t.Context(), m, repaired, end))(t), must(climbed, err)(t),
		} {
			if a := must(verify.Path(t.Context(), m, path, nil))(t); a.Moves != 0 {
				t.Errorf("%q: %d moves", source, a.Moves)
			}
		}
	}
}

func TestRefusesWhatIsNoTarget(t *testing.T) {
	m := testmodel.Case(t, "power-two-lines")
	good := distribution(t, "00=0.7", "01=0.2", "10=0.1")
	for want, end := range map[string][]model.Mass{
		"sum to 9/10":         distribution(t, "00=0.7", "01=0.2"),
		"negative":            distribution(t, "00=0.9", "10=-0.1", "11=0.2"),
		"twice":               distribution(t, "00=0.5", "00=0.5"),
		"mass 2 is not":       distribution(t, "00=0.5", "02=0.5"),
		"mass 1 is not":       distribution(t, "0=1"),
		`the marginal of "B"`: distribution(t, "00=0.9", "11=0.1"),
	} {
		_, built := theta.Build(t.Context(), m, end)
		_, to := theta.Between(t.Context(), m, good, end)
		_, from := theta.Between(t.Context(), m, end, good)
		for _, err := range []error{built, to, from} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q", err, want)
			}
		}
	}
}

// oneDownAtATime returns a model of n components and the distribution in which just one is down.
func oneDownAtATime(t testing.TB, n int) (*model.Model, []model.Mass) {
	var source strings.Builder
	var masses []model.Mass
	source.WriteString("system: C0\ncomponents:\n")
	for i := range n {
		fmt.Fprintf(&source, "  C%d: {down: 1/%d}\n", i, n)
		masses = append(masses, model.Mass{At: make(model.Point, n), P: big.NewRat(1, int64(n))})
		masses[i].At[i] = 1
	}
	return testmodel.Parse(t, source.String()), masses
}

func TestRefusesAPathPastTheLimit(t *testing.T) {
	m, end := oneDownAtATime(t, 1900)
	if _, err := theta.Build(t.Context(), m, end); !errors.Is(err, model.ErrLimit) {
		t.Errorf("got %v, want a limit", err)
	}
}

func TestStopsWhenTheContextEnds(t *testing.T) {
	m := testmodel.Case(t, "power")
	masses := startOf(t, m, &theta.Path{}).masses()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, between := theta.Between(ctx, m, masses, masses)
	_, improve := theta.Improve(ctx, m, masses, model.Min, nil)
	_, _, climb := theta.Climb(ctx, m, model.Min, theta.ClimbOptions{})
	_, repair := theta.Repair(ctx, m, masses[1:])
	for _, err := range []error{between, improve, climb, repair} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func BenchmarkBuildAndReplay(b *testing.B) {
	for _, name := range []string{"marginals-12", "pairs-12", "boxed-12", "boxed-16", "marginals-200"} {
		b.Run(name, func(b *testing.B) {
			m := testmodel.Bench(b, name)
			end := witness(b, m, solve(b, m), model.Max)
			for b.Loop() {
				a := must(verify.Path(b.Context(), m, must(theta.Build(b.Context(), m, end))(b), nil))(b)
				b.ReportMetric(float64(a.Moves), "moves")
			}
		})
	}
}
