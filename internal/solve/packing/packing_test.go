package packing

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/points"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// generating never takes the closed form.
type generating struct{ *packer }

func (g generating) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	return g.generate(ctx, task)
}

func alwaysGenerate(p *problem.Problem) method.Method { return generating{&packer{problem: p}} }

// blind guesses nothing, which leaves every cube to the diagram.
type blind struct{ Oracle }

func (blind) Guess(context.Context, [][]float64, float64) ([]Cube, error) { return nil, nil }

func neverGuess(p *problem.Problem) method.Method {
	oracle := func(target logic.Ref) Oracle { return blind{newSearch(p, target, newCeiling(), nil)} }
	return generating{&packer{problem: p, oracle: oracle}}
}

// randomModel draws marginals of every kind, and for odd seeds a deep event with shared gates.
func randomModel(t *testing.T, seed int) *model.Model {
	m := testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{
		Components: 6, MultiState: seed%3 > 0, NonMonotone: true, Degenerate: true,
		Certain: true, Rare: true, Networks: true, Intervals: seed%5 < 2,
	}))
	if seed%2 == 0 {
		return m
	}
	p := *problem.Of(m)
	c, events := testmodel.Circuit(rand.New(rand.NewPCG(uint64(seed), 4)), p.Circuit.Sizes(), 1+seed%9)
	p.Circuit, p.Terms = c, []problem.Term{{When: events[len(events)-1], Gives: number.Int(1)}}
	return problem.Seal[model.Model](&p)
}

func TestEveryRouteEqualsTheWholeLattice(t *testing.T) {
	for seed := range methodtest.Seeds(600) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := randomModel(t, seed)
			want := methodtest.Bounds(methodtest.Solve(t, m, points.New))
			for k, route := range []func(*problem.Problem) method.Method{New, alwaysGenerate, neverGuess} {
				if got := methodtest.Bounds(methodtest.Solve(t, m, route)); got != want {
					t.Errorf("route %d: got %s, want %s", k, got, want)
				}
			}
		})
	}
}

// A cube that is cut from a cheap point must not take on a state that the point is not in.
func TestProofsAddNoDearStateToACube(t *testing.T) {
	m := testmodel.Parse(t, `
components: {A: 0.962, B: 0, C: {up: rest, worn: 0.147, down: 0.123}}
system: (B=down or A) and not atleast(2, B, C=worn, A)`)
	for _, route := range []func(*problem.Problem) method.Method{New, neverGuess} {
		if got, want := methodtest.Bounds(methodtest.Solve(t, m, route)), "853/1000 891/1000"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOtherStatesCanKeepOneFromItsUpperEnd(t *testing.T) {
	m := testmodel.Parse(t, `
components: {A: {up: [0.5, 0.7], worn: [0.2, 0.3], down: [0.1, 0.9]}, B: 0.9}
failure: A=down or B=down`)
	if got, want := methodtest.Bounds(methodtest.Solve(t, m, New)), "1/10 2/5"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// failures returns a model whose components C0, C1, … are down with the given probabilities.
func failures(t testing.TB, n int, down func(i int) string, event string) *model.Model {
	var text strings.Builder
	text.WriteString("components:\n")
	for i := range n {
		fmt.Fprintf(&text, "  C%d: {down: %s}\n", i, down(i))
	}
	return testmodel.Parse(t, text.String()+"failure: "+event+"\n")
}

func join(n int, separator string, part func(i int) string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = part(i)
	}
	return strings.Join(parts, separator)
}

func vote(t testing.TB, k, n int, down string) *model.Model {
	args := join(n, ", ", func(i int) string { return fmt.Sprintf("C%d=down", i) })
	return failures(t, n, func(int) string { return down }, fmt.Sprintf("atleast(%d, %s)", k, args))
}

// ring fails when two neighbours are down.
func ring(t testing.TB, n int, down func(i int) string) *model.Model {
	return failures(t, n, down, join(n, " or ", func(i int) string { return fmt.Sprintf("C%d=down and C%d=down", i, (i+1)%n) }))
}

func TestLargeModelsWithKnownBounds(t *testing.T) {
	for _, test := range []struct {
		name  string
		model *model.Model
		want  string
	}{
		{"n·q/k and (n·q − k + 1)/(n − k + 1)", vote(t, 300, 600, "0.4995"), "1/430 999/1000"},
		{"half a ring of odd length", ring(t, 201, func(int) string { return "0.001" }), "0 201/2000"},
		{"marginals-200", testmodel.Bench(t, "marginals-200"), "5649/160000 1"},
	} {
		if got := methodtest.Bounds(methodtest.Solve(t, test.model, New)); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestSameInputGivesTheSameProof(t *testing.T) {
	solve := func() *verify.Certificate { return methodtest.Solve(t, testmodel.Bench(t, "marginals-18"), New) }
	if !reflect.DeepEqual(solve(), solve()) {
		t.Error("two runs gave different certificates")
	}
}

func TestWarmStartsChangeNoBound(t *testing.T) {
	base := problem.Of(testmodel.Bench(t, "marginals-12"))
	other, _ := New(problem.Of(testmodel.Bench(t, "marginals-16"))).Bound(t.Context(), methodtest.Task(t.Context(), model.Max))
	for _, sense := range []model.Sense{model.Min, model.Max} {
		task := methodtest.Task(t.Context(), sense)
		task.Warm = other.Warm // of another circuit, so it must be passed over
		for _, tenths := range []int64{1, 2, 0, 5, 10, 9, 1} {
			q := big.NewRat(tenths, 10)
			marginal := []*big.Rat{number.Complement(q), q}
			p := base.WithMarginals(map[int][]*big.Rat{0: marginal, 1: marginal})
			outcome, err := New(p).Bound(t.Context(), task)
			if err != nil || !outcome.Side.Exact() {
				t.Fatalf("%v at %v: not exact; error %v", sense, q, err)
			}
			check(t, p, sense, outcome.Side)
			task.Warm = outcome.Warm
		}
	}
}

func check(t *testing.T, p *problem.Problem, sense model.Sense, side *verify.Side) {
	t.Helper()
	c := &verify.Certificate{Min: side}
	if sense == model.Max {
		c = &verify.Certificate{Max: side}
	}
	testmodel.NoError(t, verify.Bounds(t.Context(), problem.Seal[model.Model](p), c))
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestASearchCutShortAnywhereGivesAVerifiedEnclosure(t *testing.T) {
	enclosed := 0
	for seed := range methodtest.Seeds(300) {
		p, sense := problem.Of(randomModel(t, seed)), []model.Sense{model.Min, model.Max}[seed/2%2]
		outcome, err := alwaysGenerate(p).Bound(t.Context(), methodtest.Task(&countdown{t.Context(), seed % 37}, sense))
		if outcome.Side == nil || outcome.Side.Attained == nil || outcome.Side.Exact() == errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("seed %d: got %+v, %v", seed, outcome.Side, err)
		}
		if check(t, p, sense, outcome.Side); err != nil {
			enclosed++
		}
	}
	if enclosed == 0 {
		t.Error("no search was cut short")
	}
}

func TestTooFewNodesStillGiveTheOptimalWitnessAndABound(t *testing.T) {
	// Three of nine are down, two of them neighbours. The second part overlaps the first,
	// so no bound on the gates alone proves the dual.
	neighbours := join(9, " or ", func(i int) string { return fmt.Sprintf("C%d=down and C%d=down", i, (i+1)%9) })
	all := join(9, ", ", func(i int) string { return fmt.Sprintf("C%d=down", i) })
	evens := "(C0=down or C2=down or C4=down or C6=down) and (C1=down or C2=down or C5=down or C8=down)"
	m := failures(t, 9, func(int) string { return "0.01" }, fmt.Sprintf("(%s) and atleast(2, %s) and (%s) and (C0=down or C3=down or C7=down or C8=down)", neighbours, all, evens))
	want := methodtest.Solve(t, m, New).Max.Bound
	p := *problem.Of(m)
	p.Limits.Nodes, p.Memo = 2, nil
	outcome, err := New(&p).Bound(t.Context(), methodtest.Task(t.Context(), model.Max))
	if side := outcome.Side; !errors.Is(err, model.ErrLimit) || side.Attained.Cmp(want) != 0 || side.Bound.Cmp(big.NewRat(1, 20)) > 0 {
		t.Fatalf("got [%v, %v], %v; want %v below a bound of at most 1/20, and a limit error", side.Attained, side.Bound, err, want)
	}
	check(t, &p, model.Max, outcome.Side)
}

// Each change keeps the dual's value and breaks r(x) ≤ 0 at few of the 2^41 points.
func TestVerifyRejectsADualThatIsWrongInOnePlace(t *testing.T) {
	equal := func(int) string { return "0.01" }
	pairs := join(40, " or ", func(i int) string { return fmt.Sprintf("C%d=down and C%d=down", i, i+1) })
	all := join(41, ", ", func(i int) string { return fmt.Sprintf("C%d=down", i) })
	for name, m := range map[string]*model.Model{
		"a tree":             vote(t, 3, 41, "0.01"),
		"a list of cuts":     ring(t, 41, equal),
		"overlapping gates":  failures(t, 41, equal, fmt.Sprintf("(%s) and atleast(3, %s)", pairs, all)),
		"no monotone events": failures(t, 41, equal, fmt.Sprintf("(%s) and atleast(3, %[2]s) and not atleast(4, %[2]s)", pairs, all)),
	} {
		c := methodtest.Solve(t, m, New)
		states, tiny := c.Max.Dual.States, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 100))
		priced := slices.IndexFunc(states, func(prices []*big.Rat) bool { return prices != nil && prices[1].Sign() > 0 })
		states[priced][1].Sub(states[priced][1], tiny)
		c.Max.Dual.Constant.Add(c.Max.Dual.Constant, number.Mul(tiny, big.NewRat(1, 100)))
		if err := verify.Bounds(t.Context(), m, c); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), fmt.Sprintf("C%d: down", priced)) {
			t.Errorf("%s: got %v, want a rejection at a point with C%d down", name, err, priced)
		}
	}
}

// Moving some of the constant into the prices keeps the value, and undercharges one point.
func TestVerifyRejectsADualThatIsWrongOutsideTheEvent(t *testing.T) {
	m := vote(t, 3, 50, "0.01")
	c := methodtest.Solve(t, m, New)
	for _, prices := range c.Max.Dual.States {
		prices[1] = number.Add(prices[1], big.NewRat(2, 1e18))
	}
	c.Max.Dual.Constant = number.Sub(c.Max.Dual.Constant, big.NewRat(1, 1e18))
	if err := verify.Bounds(t.Context(), m, c); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "point {}") {
		t.Errorf("got %v, want a rejection at the point where all are up", err)
	}
}

func BenchmarkBothBounds(b *testing.B) {
	varied := func(i int) string { return fmt.Sprintf("%de-7", 100+i*i%797) }
	for _, test := range []struct {
		name  string
		model *model.Model
	}{
		{"marginals-18", testmodel.Bench(b, "marginals-18")},
		{"marginals-200", testmodel.Bench(b, "marginals-200")},
		{"vote-5000", vote(b, 3, 5000, "1e-5")},
		{"ring-5000", ring(b, 5000, varied)},
	} {
		b.Run(test.name, func(b *testing.B) {
			for b.Loop() {
				methodtest.Solve(b, test.model, New)
			}
		})
	}
}
