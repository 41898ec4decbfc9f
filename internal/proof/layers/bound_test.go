package layers

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

// wide returns a model in which X decides how a group of thirteen is tested.
func wide(t *testing.T) *problem.Problem {
	t.Helper()
	var members []string
	for i := range 13 {
		members = append(members, fmt.Sprint("G", i))
	}
	return problem.Of(testmodel.Parse(t, fmt.Sprintf("components: {X: 0.5, Y: 0.5, %s: 0.5}\ndependent: [[%s], [X, Y]]\nbeta: 0.25\n",
		strings.Join(members, ": 0.5, "), strings.Join(members, ", "))+"system: X and G0 and G1 or not X and (G2 or G3)"))
}

func sweepOf(t *testing.T, p *problem.Problem) Sweep {
	t.Helper()
	d, err := Build(t.Context(), p, []int{}, nil)
	testmodel.NoError(t, err)
	polytopes, err := NewPolytopes(t.Context(), p, d.Layers)
	testmodel.NoError(t, err)
	return Sweep{Diagram: d, Polytopes: polytopes, Sense: problem.Min}
}

func TestObjectivesCoverEveryEntryOfALargeGroup(t *testing.T) {
	s := sweepOf(t, wide(t))
	l, flows, values := s.Layers[1], &Numbers{Nums: make([]big.Int, s.Len)}, &Numbers{Nums: make([]big.Int, s.Len)}
	for n := range s.Len {
		flows.Nums[n].SetInt64(int64(n))
		values.Nums[n].SetInt64(int64(-n))
	}
	objectives := s.Objectives(l, flows, values)
	for _, x := range s.Polytopes[l.Factor].EachPoint {
		var got, want int64
		for _, o := range objectives {
			got += o.Values[o.Fan.Exit(x)].Int64()
		}
		for _, e := range l.Entries {
			want -= int64(e.Node * e.Exits[e.Fan.Exit(x)])
		}
		if got != want || len(objectives) != 2 {
			t.Fatalf("at %v, %d objectives add up to %d, want %d", x, len(objectives), got, want)
		}
	}
}

func TestManyExitsAreSureOnlyOfTheLowerBounds(t *testing.T) {
	p := sweepOf(t, wide(t)).Polytopes[0]
	shares, err := p.leastShares(0, wholeFan([]int{2, 2, 2, 2, 2}), nil)
	testmodel.NoError(t, err)
	if got := new(big.Rat).SetFrac(slices.MaxFunc(shares.Nums, (*big.Int).Cmp), shares.Den); got.RatString() != "3/128" {
		t.Errorf("got %v, want 3/4 of 1/32", got)
	}
}

func TestAKeptDiagramServesNoOtherModel(t *testing.T) {
	p := wide(t)
	regrouped := *p
	regrouped.Groups = []problem.Group{p.Groups[1], p.Groups[0]}
	for name, q := range map[string]*problem.Problem{
		"a certain state": p.WithMarginal(0, []*big.Rat{big.NewRat(1, 1), new(big.Rat)}), "other groups": &regrouped,
	} {
		describe := func(p *problem.Problem) string {
			d, err := Build(t.Context(), p, nil, nil)
			testmodel.NoError(t, err)
			return fmt.Sprint(d.Len, d.Layers[0].Factor)
		}
		if before, got := describe(q), describe(p); got != "5 1" || got == before {
			t.Errorf("after a model with %s: got %s", name, got)
		}
	}
}

func TestLeastSharesAreRoundedDown(t *testing.T) {
	p := sweepOf(t, wide(t)).Polytopes[1]
	shares, err := p.leastShares(1, wholeFan([]int{2, 2}), func(int, *Fan, []*big.Int) (Priced, error) {
		return Priced{Num: one, Den: big.NewInt(5)}, nil
	})
	testmodel.NoError(t, err)
	if got := new(big.Rat).SetFrac(shares.Nums[0], shares.Den); got.RatString() != "3/16" {
		t.Errorf("1/5 became %v", got)
	}
}
