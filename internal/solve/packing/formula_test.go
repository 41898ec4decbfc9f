package packing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
)

// holdsWith evaluates every gate afresh.
func holdsWith(f *formula, chosen []int32) bool {
	for i, n := range f.nodes {
		count := int32(0)
		for _, a := range n.args {
			if f.holds[a] {
				count++
			}
		}
		f.holds[i] = slices.Contains(chosen, int32(i)) || count >= n.need
		if n.test != nil {
			f.holds[i] = n.test()
		}
	}
	return f.holds[f.root]
}

func TestShortenDropsWhatAFreshEvaluationWould(t *testing.T) {
	shortened := 0
	for seed := range methodtest.Seeds(300) {
		p, random := problem.Of(randomModel(t, seed)), rand.New(rand.NewPCG(uint64(seed), 5))
		f := newFormula(p.Circuit, p.Terms[0].When)
		for range 10 {
			// The literals are in order of falling price.
			chosen, prices := []int32{}, make([]float64, len(f.literals))
			for l := range f.literals {
				if prices[l] = float64(len(prices) - l); random.IntN(4) > 0 {
					chosen = append(chosen, int32(l))
				}
			}
			want, holds := slices.Clone(chosen), holdsWith(f, chosen)
			for _, l := range chosen {
				if rest := slices.DeleteFunc(slices.Clone(want), func(k int32) bool { return k == l }); holdsWith(f, rest) {
					want = rest
				}
			}
			got, ok := f.shorten(slices.Clone(chosen), prices, false)
			if ok != holds || !slices.Equal(got, want) {
				t.Fatalf("seed %d, from %v: got %v, %t, want %v, %t", seed, chosen, got, ok, want, holds)
			}
			shortened += len(chosen) - len(got)
		}
	}
	if shortened == 0 {
		t.Error("no literal was ever dropped")
	}
}
