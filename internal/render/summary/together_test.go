package summary

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// The twin sums over the other group's whole distribution, for a tree that it evaluates itself.
func TestTogetherAgreesWithTheWholeWitness(t *testing.T) {
	compared := 0
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		text := "components:\n"
		for _, name := range "ABCDEF" {
			text += fmt.Sprintf("  %c: {down: %d/20}\n", name, 1+random.IntN(8))
		}
		k := 2 + seed%3
		m := testmodel.Parse(t, text+fmt.Sprintf("failure: atleast(%d, not A, not B, not C, not D, not E, not F)\n", k)+
			fmt.Sprintf("dependent: [[A, B, C], [D, E, F]]\nbeta: %d/4", 1+seed%4))
		r, err := lp.Solve(t.Context(), m, lp.Options{Gap: new(big.Rat)})
		testmodel.NoError(t, err)
		found, _, err := FindTogether(t.Context(), m, r.Certificate)
		testmodel.NoError(t, err)
		for _, together := range found {
			other := slices.Index([]string{"2", "1"}, together.Group)
			masses, err := verify.GroupDistribution(t.Context(), m, r.Certificate, model.Max, other)
			testmodel.NoError(t, err)
			want := new(big.Rat)
			for _, mass := range masses {
				if len(together.Failed)+len(failures(problem.Of(m), other, mass.At)) >= k {
					want.Add(want, mass.P)
				}
			}
			if compared++; together.Rounded || together.Quantity.Cmp(want) != 0 || want.Cmp(r.Max) <= 0 {
				t.Errorf("seed %d: given %v, got %s, want %s, which must pass %s", seed, together.Failed, together.Quantity, want, number.Decimal(r.Max))
			}
		}
	}
	if compared < 40 {
		t.Errorf("only %d points were compared", compared)
	}
}

func TestForemostShowsEveryGroupFirst(t *testing.T) {
	var found []Together
	for _, group := range "aaabac" {
		found = append(found, Together{Group: string(group)})
	}
	for limit, want := range map[int]string{2: "ab", 4: "aabc", 9: "aaabac"} {
		got := ""
		for _, kept := range Foremost(found, limit) {
			got += kept.Group
		}
		if got != want {
			t.Errorf("%d rows: got %s, want %s", limit, got, want)
		}
	}
}
