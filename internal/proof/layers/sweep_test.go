package layers

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
)

// The sweeps and the polytopes are compared with their twins by the tests of package lp.

func TestExactNumbersLoseNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers, want := &Numbers{Nums: make([]big.Int, 3), Scale: big.NewInt(10), exact: true}, make([]big.Rat, 3)
	for range 100 {
		n, num, den := random.Int32N(3), big.NewInt(random.Int64N(41)-20), big.NewInt(1+random.Int64N(30))
		want[n].Add(&want[n], new(big.Rat).SetFrac(num, new(big.Int).Mul(den, numbers.Scale)))
		numbers.add(n, num, den)
		for k := range int32(3) {
			if got := numbers.At(k); got.Cmp(&want[k]) != 0 {
				t.Fatalf("number %d is %v, want %v", k, got, &want[k])
			}
		}
	}
}

func TestALongDenominatorEndsAnExactSweep(t *testing.T) {
	const nodes = 1 << 12
	values := &Numbers{Nums: make([]big.Int, nodes), Scale: one, exact: true}
	err := climb(t.Context(), []*Layer{{Entries: []Entry{{Node: 2}}}}, values, func(*Layer, *Fan, []*big.Int) (Priced, error) {
		return Priced{Num: one, Den: new(big.Int).Lsh(one, maxSweepBits/nodes)}, nil
	})
	if !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
