package lp_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

func parseWith(t *testing.T, text string, options model.Options) *model.Model {
	t.Helper()
	options.Stdin = strings.NewReader(text)
	m, err := model.LoadWith(options, "-")
	testmodel.NoError(t, err)
	return m
}

// With too few points allowed for the lattice, a beta is solved and checked as a mixture.
func TestAMixtureAgreesWithBoundsOnEveryPoint(t *testing.T) {
	mixtures := 0
	for seed := range methodtest.Seeds(80) {
		text := testmodel.Random(seed, testmodel.Options{MultiState: true, NonMonotone: true, Certain: true, Facts: seed%2 == 0, Value: true})
		options := model.Options{Beta: big.NewRat(int64(seed%7), 7)}
		want := methodtest.Bounds(exactly(t, parseWith(t, text, options)).Certificate)
		options.MaxPoints = 1
		r := solve(t, parseWith(t, text, options), lp.Builtin)
		if got := methodtest.Bounds(r.Certificate); got != want {
			t.Fatalf("seed %d, beta %s: got %s, want %s\n%s", seed, options.Beta, got, want, text)
		}
		if r.Min != nil && r.Certificate.Min.Grouped != nil {
			mixtures++
		}
	}
	if mixtures == 0 {
		t.Error("no model was solved as a mixture")
	}
}

func TestGroupsInNetworksAndLifetimes(t *testing.T) {
	for _, text := range []string{`
components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6, E: 0.5, R: 0.95}
system: {network: {edges: {A: [s, a], B: [s, b], C: [a, t], D: [b, t], E: [a, b]}, nodes: {R: a}, terminals: [s, t]}}
dependent: [[A, D], [B, C, R]]`, `
components: {A: 0.9, B: 0.8, C: 0.7, D: [0.6, 0.8], E: 0.5}
system: {network: {edges: {A: [s, a], B: [s, b], C: [a, t], D: [b, t], E: [a, b]}, terminals: all}}
dependent: {left: {members: [A, B], beta: 0.2}, right: [C, E]}
given: not A or not D`, `
time: 1000
components:
  A: {exponential: {rate: 1e-4}}
  B: {weibull: {shape: 2, scale: 3000}}
  C: {uniform: {from: 0, to: 4000}}
  D: {exponential: {rate: 3e-4}}
system: A and C or B and D or A > 500 and D
dependent: [[A, B], [C, D]]`,
	} {
		m := testmodel.Parse(t, text)
		want := byVertices(t, problem.Of(m))
		for _, engine := range engines(t) {
			if got := methodtest.Bounds(solve(t, m, engine).Certificate); got != want {
				t.Errorf("%s: got %s, want %s%s", engine, got, want, text)
			}
		}
	}
}

// votes returns a model whose components X0, X1, … are tied by overlapping votes, without its groups.
func votes(seed, components int, digits int64) string {
	random := rand.New(rand.NewPCG(uint64(seed), 3))
	text, gates := "components:\n", []string{}
	for i := range components {
		text += fmt.Sprintf("  X%d: {down: %d/%d}\n", i, 1+random.Int64N(digits/10), digits+int64(i))
		if near := func() int { return max(0, i-1-random.IntN(5)) }; i > 1 {
			gates = append(gates, fmt.Sprintf("atleast(%d, not X%d, not X%d, not X%d)", 2+random.IntN(2), i, near(), near()))
		}
	}
	return text + "failure: " + strings.Join(gates, " or ") + "\n"
}

// runs returns groups of consecutive components.
func runs(sizes ...int) string {
	var groups []string
	next := 0
	for _, size := range sizes {
		var members []string
		for range size {
			members, next = append(members, fmt.Sprint("X", next)), next+1
		}
		groups = append(groups, "["+strings.Join(members, ", ")+"]")
	}
	return "dependent: [" + strings.Join(groups, ", ") + "]\n"
}

// holds wants each exact bound between the proved and the attained value.
func holds(t *testing.T, exact, r *lp.Result) {
	t.Helper()
	for _, sense := range []model.Sense{model.Min, model.Max} {
		side, optimum := r.Certificate.Side(sense), exact.Certificate.Side(sense).Bound
		if side.Bound.Cmp(optimum) == int(sense) || side.Attained != nil && optimum.Cmp(side.Attained) == int(sense) {
			t.Errorf("%s: %v is not between %v and %v", sense, optimum, side.Bound, side.Attained)
		}
	}
}

// Long fractions make the sweeps round. The checker must not let that pass for an exact bound.
func TestRoundedSweepsEncloseTheOptimum(t *testing.T) {
	for seed := range 4 {
		m := testmodel.Parse(t, votes(seed, 60, 1e18)+runs(2, 3, 2)+[]string{"", "given: not X4 or not X30\n"}[seed%2])
		exact := exactly(t, m)
		r, err := lp.Solve(t.Context(), m, lp.Options{})
		if err != nil || exact.Status != lp.Optimal || r.Status != lp.Tight || r.Certificate.Max.Grouped.Digits == 0 {
			t.Fatalf("seed %d: got %+v, %v", seed, r, err)
		}
		holds(t, exact, r)
		forged := *exact.Certificate
		forged.Min.Grouped.Digits, forged.Max.Grouped.Digits = 40, 40
		if err := verify.Bounds(t.Context(), m, &forged); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("seed %d: a rounded check of the exact bounds gives %v", seed, err)
		}
	}
}

// In a vote over one group, with another in series, the bounds are products of the groups' own.
func TestAGroupOfEighteen(t *testing.T) {
	text, all := "components:\n", []string{}
	for i := range 20 {
		text, all = text+fmt.Sprintf("  X%d: 0.9\n", i), append(all, fmt.Sprint("X", i))
	}
	m := testmodel.Parse(t, text+"system: atleast(15, "+strings.Join(all[:18], ", ")+") and (X18 or X19)\n"+runs(18, 2))
	// Four fail together with at most 18·0.1/4 = 0.45, and both of the pair with at most 0.1.
	if got := methodtest.Bounds(solve(t, m, lp.Builtin).Certificate); got != "99/200 1" {
		t.Errorf("got %s", got)
	}
}

func TestGroupsPastALimitAreNoWiderThanAnyDependence(t *testing.T) {
	text := votes(1, 30, 1000)
	widest := exactly(t, testmodel.Parse(t, text))
	text += runs(3, 3, 3, 3, 3, 3, 3, 3, 3, 3)
	r, err := lp.Solve(t.Context(), parseWith(t, text, model.Options{MaxNodes: 200}), lp.Options{Gap: new(big.Rat), Timeout: time.Minute})
	if err != nil || r.Status != lp.Enclosed || r.Limit == "" {
		t.Fatalf("got %+v, %v", r, err)
	}
	if r.Min.Cmp(widest.Min) < 0 || r.Max.Cmp(widest.Max) > 0 || r.Min.Cmp(widest.Independent) > 0 || r.Max.Cmp(widest.Independent) < 0 {
		t.Errorf("got %v to %v, within %v to %v", r.Min, r.Max, widest.Min, widest.Max)
	}
}

// Each group adds a little to the gap, so that splits alone would need too many cases.
func TestManyGroupsAreAnchored(t *testing.T) {
	m := testmodel.Parse(t, votes(2, 90, 1e18)+runs(append(slices.Repeat([]int{2, 3, 2}, 11), 5)...))
	r, err := lp.Solve(t.Context(), m, lp.Options{Gap: big.NewRat(1, 1000)})
	if err != nil || r.Status != lp.Tight {
		t.Fatalf("got %+v, %v", r, err)
	}
	c, err := reread(t, r.Certificate, m, m)
	testmodel.NoError(t, cmp.Or(err, verify.Bounds(t.Context(), m, c)))
	leaf := c.Min.Grouped.Cases
	for leaf.Split != nil {
		leaf = leaf.Split.Parts[0]
	}
	if leaf.Anchors == nil {
		t.Error("the proof has no anchors")
	}
}

// The first order of the layers leaves a gap that splits do not close.
func TestAnotherOrderOfTheGroups(t *testing.T) {
	m := testmodel.Parse(t, `
components: {X0: 0.9, X1: 0.97, X2: 0.69, X3: 0.57, X4: 0.93, X5: 0.68, X6: 0.63, X7: 0.67, X8: 0.75, X9: 0.78}
system: X2 or (X5 or X1 or X6) and atleast(2, X4, X0, X9 and X3, X8) or X7 and X9 and X1
`+runs(5, 5))
	if got := methodtest.Bounds(exactly(t, m).Certificate); got != "1881/2000 1" {
		t.Errorf("got %s", got)
	}
}

func TestABetaOfZeroWithAFact(t *testing.T) {
	m, err := model.LoadWith(model.Options{Beta: new(big.Rat)}, testmodel.Path("groups", "two-trains-known.yaml"))
	testmodel.NoError(t, err)
	if r := solve(t, m, lp.Builtin); r.Min.Cmp(r.Independent) != 0 || r.Max.Cmp(r.Independent) != 0 {
		t.Errorf("got %v to %v, want %v", r.Min, r.Max, r.Independent)
	}
}

// An upper bound of 1 on each point changes nothing, but keeps a beta from being solved as a mixture.
func TestAConditionOnAMixtureAgreesWithBoundsOnEveryPoint(t *testing.T) {
	const text = `
components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6, E: 0.95, F: 0.85, G: 0.9, H: 0.8, I: 0.7, J: 0.6, K: 0.95, L: 0.85, M: 0.9}
system: series(A or B, C or D, atleast(2, E, F, G), H or I and J, K or L or M)
given: not A or not E
`
	want := methodtest.Bounds(exactly(t, testmodel.Parse(t, text+"points: [{min_ratio: 0.95}, {where: A, max: 1}]")).Certificate)
	if got := methodtest.Bounds(exactly(t, testmodel.Parse(t, text+"beta: 0.05")).Certificate); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheLargestLimitsStillGiveExactBounds(t *testing.T) {
	const text = `
components: {A: 0.9, B: 0.97, C: 0.69, D: 0.57, E: 0.93, F: 0.68, G: 0.63, H: 0.67, I: 0.75, J: 0.78}
system: C or (F or B or G) and atleast(2, E, A, J and D, I) or H and J and B
`
	for _, text := range []string{text, text + "dependent: [[A, B, C, D, E], [F, G, H, I, J]]"} {
		want := methodtest.Bounds(exactly(t, testmodel.Parse(t, text)).Certificate)
		m := parseWith(t, text, model.Options{MaxPoints: math.MaxInt, MaxNodes: math.MaxInt})
		if got := methodtest.Bounds(exactly(t, m).Certificate); got != want {
			t.Errorf("got %s, want %s%s", got, want, text)
		}
	}
}
