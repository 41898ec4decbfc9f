package eval_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/eval"
)

// summed returns the quantity by state of the group, adding over the whole lattice.
func summed(t *testing.T, p *problem.Problem) (map[string]*big.Rat, []problem.Point) {
	t.Helper()
	whole := *p
	whole.Groups = nil
	at, err := eval.New(t.Context(), &whole)
	if err != nil {
		t.Fatal(err)
	}
	sums := map[string]*big.Rat{}
	var states []problem.Point
	for _, x := range testmodel.Points(p.Circuit.Sizes()) {
		term, state := at.Quantity(x), problem.Point{}
		for i, c := range p.Components {
			if slices.Contains(p.Dependent(), i) {
				state = append(state, x[i])
			} else {
				term = number.Mul(term, c.Lo[x[i]])
			}
		}
		if sums[problem.Key(state)] == nil {
			sums[problem.Key(state)], states = new(big.Rat), append(states, state)
		}
		sums[problem.Key(state)].Add(sums[problem.Key(state)], term)
	}
	return sums, states
}

// States are asked for in random order, since each sweep starts from what the last one left.
// The second round has other marginals on the same circuit, and so on the same memo.
func TestExpectationsMatchSummingEveryPoint(t *testing.T) {
	for seed := range 200 {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		p := *problem.Of(testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{
			Components: 8, MultiState: seed%3 == 0, NonMonotone: true, Certain: true, Networks: true, Value: true,
		})))
		if p.Points() > 1000 {
			continue
		}
		p = *p.WithGroup(slices.Sorted(slices.Values(random.Perm(len(p.Components))[:random.IntN(len(p.Components))])))
		changed := random.IntN(len(p.Components))
		reversed := slices.Clone(p.Components[changed].Lo)
		slices.Reverse(reversed)
		for _, variant := range []*problem.Problem{&p, p.WithMarginal(changed, reversed)} {
			want, states := summed(t, variant)
			at, err := eval.New(t.Context(), variant)
			if err != nil {
				t.Fatal(err)
			}
			for _, k := range random.Perm(len(states)) {
				if got := at.Quantity(states[k]); got.Cmp(want[problem.Key(states[k])]) != 0 {
					t.Fatalf("seed %d, group %v in %v: got %v, want %v", seed, p.Dependent(), states[k], got, want[problem.Key(states[k])])
				}
			}
		}
	}
}

func TestChangingAnExpectationsNumbersReachesNoOtherCaller(t *testing.T) {
	p := problem.Of(testmodel.Parse(t, "components: {A: 0.5, B: 0.25}\nsystem: A and B\ndependent: [A]"))
	for range 2 {
		e, err := eval.Expect(t.Context(), p, p.Terms)
		if err != nil {
			t.Fatal(err)
		}
		num, den := e.Value(e.Class(problem.Point{0})), e.Den()
		if got := number.Frac(num, den); got.RatString() != "1/4" {
			t.Errorf("got %v, want 1/4", got)
		}
		num.SetInt64(5)
		den.SetInt64(7)
	}
}
