package classic

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func compare(t *testing.T, m *model.Model) (*Comparison, error) {
	t.Helper()
	return Compare(t.Context(), m, DefaultMaxSets, lp.Options{})
}

func TestBridge(t *testing.T) {
	for _, form := range []string{"paths", "cuts", "network"} {
		c := must(compare(t, testmodel.Case(t, "bridge-"+form)))
		if got := fmt.Sprint(c.Paths.All, c.Cuts.All); got != "[[e1 e4] [e2 e5] [e1 e3 e5] [e2 e3 e4]] [[e1 e2] [e4 e5] [e1 e3 e5] [e2 e3 e4]]" {
			t.Errorf("%s: paths and cuts are %s", form, got)
		}
		isExactly(t, "Esary–Proschan from cuts", c.EsaryProschan.Worst.Works, "0.927750044375")
		isExactly(t, "Esary–Proschan from paths", c.EsaryProschan.Best.Works, "0.97401746")
		isExactly(t, "Litvak–Ushakov from paths", c.LitvakUshakov.Worst.Works, "0.906")
		// The article prints this bound as 1 − min{…}, which is 0.05675 and below the lower bound.
		isExactly(t, "Litvak–Ushakov from cuts", c.LitvakUshakov.Best.Works, "0.94325")
		isExactly(t, "independent", c.Independent.Works, "37283/40000")
		isExactly(t, "worst", c.Proved.Worst.Works, "3/4")
	}
}

// randomSystem returns nested k-out-of-n gates over n components, some of them negated if asked.
func randomSystem(random *rand.Rand, n int, negations bool) string {
	var gate func(depth int) string
	gate = func(depth int) string {
		if depth == 0 && negations && random.IntN(8) == 0 {
			return fmt.Sprint("not c", random.IntN(n))
		} else if depth == 0 {
			return fmt.Sprint("c", random.IntN(n))
		}
		size := 2 + random.IntN(3)
		return fmt.Sprintf("atleast(%d, %s)", 1+random.IntN(size), list(size, func(int) string { return gate(random.IntN(depth)) }))
	}
	marginals := []string{"0", "1", "1e-30", "1/3", "0.5", "0.7", "0.9", "0.99", "0.999999"}
	components := list(n, func(i int) string { return fmt.Sprintf("c%d: %s", i, marginals[random.IntN(len(marginals))]) })
	return fmt.Sprintf("components: {%s}\nsystem: %s\n", components, gate(4))
}

// truthTable says whether the system works, for each set of components that are up.
func truthTable(m *model.Model) []bool {
	p := problem.Of(m)
	root, point := p.Terms[0].When, make([]uint16, len(p.Components))
	events, works := p.Circuit.Evaluator(root), make([]bool, 1<<len(point))
	for set := range works {
		for i := range point {
			point[i] = uint16(1 - set>>i&1)
		}
		events.At(point)
		works[set] = events.Holds(root)
	}
	return works
}

// minimalByTrying lists the sets that suffice while none does with one member less,
// and reports whether adding a member never spoils a set.
func minimalByTrying(n int, suffices func(set int) bool) (sets []string, monotone bool) {
	monotone = true
	for set := range 1 << n {
		members, minimal := []string{}, suffices(set)
		for i := range n {
			if set>>i&1 == 1 {
				members = append(members, fmt.Sprint("c", i))
				minimal = minimal && !suffices(set^1<<i)
				monotone = monotone && (suffices(set) || !suffices(set^1<<i))
			}
		}
		if minimal {
			sets = append(sets, fmt.Sprint(members))
		}
	}
	slices.Sort(sets)
	return sets, monotone
}

func sameSets(got Sets, want []string) bool {
	var texts []string
	for _, set := range got.All {
		texts = append(texts, fmt.Sprint(set))
	}
	slices.Sort(texts)
	return slices.Equal(texts, want)
}

func TestRandomSystems(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(5, 5)), 0
	for round := range rounds(300) {
		n := 2 + random.IntN(7)
		text := randomSystem(random, n, round%3 == 0)
		m := testmodel.Parse(t, text)
		works := truthTable(m)
		paths, monotone := minimalByTrying(n, func(set int) bool { return works[set] })
		cuts, _ := minimalByTrying(n, func(set int) bool { return !works[len(works)-1-set] })
		c, err := compare(t, m)
		if !monotone && err != nil && strings.Contains(err.Error(), "not monotone") {
			refused++
			continue
		}
		if !monotone || err != nil {
			t.Fatalf("%smonotone: %t, but got the error %v", text, monotone, err)
		}
		if !sameSets(c.Paths, paths) || !sameSets(c.Cuts, cuts) {
			t.Errorf("%sgot paths %v and cuts %v, want %v and %v", text, c.Paths.All, c.Cuts.All, paths, cuts)
		}
		if len(c.Paths.Disjoint) > len(paths) || len(c.Cuts.Disjoint) > len(cuts) {
			t.Errorf("%sa set was chosen twice: %v, %v", text, c.Paths.Disjoint, c.Cuts.Disjoint)
		}
		for _, r := range []Range{c.EsaryProschan, c.LitvakUshakov, c.Proved.Range} {
			if value := c.Independent.Works.Rat; r.Worst.Works.Rat.Cmp(value) > 0 || r.Best.Works.Rat.Cmp(value) < 0 {
				t.Errorf("%s%+v does not enclose %s", text, r, value)
			}
		}
	}
	if refused == 0 {
		t.Error("no system was refused, so the refusal is untested")
	}
}

// The counts are those that SCRAM finds.
func TestCutsOfIndustrialTrees(t *testing.T) {
	corpus := os.Getenv("RELBOUND_CORPUS")
	if corpus == "" {
		t.Skip("RELBOUND_CORPUS is not set")
	}
	for name, want := range map[string]int{"chinese": 392, "baobab2": 4805, "isp9605": 5630, "ftr10": 305} {
		d := must(monotoneDiagram(t.Context(), testmodel.Load(t, filepath.Join(corpus, "aralia", name+".xml"))))
		if got := len(must(minimalSets(t.Context(), d, down, DefaultMaxSets))); got != want {
			t.Errorf("%s has %d minimal cuts, want %d", name, got, want)
		}
	}
}

func TestHeaviestDisjointMatchesTryingAll(t *testing.T) {
	const components, count = 8, 10
	random := rand.New(rand.NewPCG(9, 9))
	for range rounds(200) {
		sets, masks, weights := make([][]int, count), make([]uint, count), make([]float64, count)
		for k := range sets {
			sets[k], weights[k] = random.Perm(components)[:1+random.IntN(3)], random.Float64()
			for _, c := range sets[k] {
				masks[k] |= 1 << c
			}
		}
		weigh := func(choice uint) (weight float64) {
			for used := uint(0); choice != 0; choice &= choice - 1 {
				k := bits.TrailingZeros(choice)
				if used&masks[k] != 0 {
					return -1
				}
				used, weight = used|masks[k], weight+weights[k]
			}
			return weight
		}
		want, choice := 0.0, uint(0)
		for other := range uint(1 << count) {
			want = max(want, weigh(other))
		}
		best, proved := heaviestDisjoint(sets, weights, components)
		for _, k := range best {
			choice |= 1 << k
		}
		if !proved || math.Abs(weigh(choice)-want) > 1e-9 {
			t.Fatalf("sets %v, weights %v: got %v (proved: %t), want weight %g", sets, weights, best, proved, want)
		}
	}
}

// The choice of disjoint sets must see differences that a float64 probability cannot hold.
func TestLitvakUshakovChoosesAmongExtremes(t *testing.T) {
	for _, c := range []struct{ components, paths, cuts string }{
		{"A: {down: 1e-400}, B: {down: 1e-300}, C: {down: 1e-200}", "[0]", "[2]"},
		{"A: {down: 1e-20}, B: {down: 1e-40}, C: {down: 1e-30}", "[2]", "[1]"},
	} {
		got := must(compare(t, testmodel.Parse(t, "components: {"+c.components+"}\nsystem: atleast(2, A, B, C)\n")))
		if fmt.Sprint(got.Paths.Disjoint) != c.paths || fmt.Sprint(got.Cuts.Disjoint) != c.cuts {
			t.Errorf("%s: chose path %v and cut %v, want %s and %s", c.components, got.Paths.Disjoint, got.Cuts.Disjoint, c.paths, c.cuts)
		}
	}
}

func TestIntervalsWidenTheClassicalBounds(t *testing.T) {
	c := must(compare(t, testmodel.Parse(t, "components: {A: [0.5, 0.6], B: 0.5}\nfailure: A=down and B=down\n")))
	for _, r := range []Range{c.EsaryProschan, c.LitvakUshakov} {
		isExactly(t, "lower", r.Worst.Works, "0.75")
		isExactly(t, "upper", r.Best.Works, "0.8")
	}
}

func TestRefusals(t *testing.T) {
	for name, want := range map[string]string{"diodes-2-series": "has 3 states", "power-delivered": "bounds a value"} {
		if _, err := compare(t, testmodel.Case(t, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	// This system has about 10^29 minimal cuts.
	half := must(Standby{Units: 100, Need: 50, Unit: Unit{Reliability: rat("0.9")}}.Structure("Group", ""))
	if _, err := compare(t, testmodel.Parse(t, string(half.Text()))); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("50 of 100: got %v, want a limit", err)
	}
}

func TestBoundTooCloseToOneBecomesOne(t *testing.T) {
	nearOne := oddsOf(rat("0.9")).parallel(20_000)
	if got := must(outward(nearOne, true)); got.Fails.Rat.Sign() != 0 {
		t.Errorf("the upper bound is %+v, want 1", got)
	}
	if _, err := outward(nearOne, false); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("as a lower bound it gave %v, want a limit", err)
	}
}
