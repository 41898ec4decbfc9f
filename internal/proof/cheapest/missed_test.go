package cheapest_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
)

// Events that are worth paying for, on the same components, must not count a price twice.
func TestNoPointIsMissedWhereEventsShareEveryPrice(t *testing.T) {
	sizes := []int{2, 3, 2, 2}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 4))
		s := sumCase{circuit: logic.New(sizes)}
		for range 3 {
			var cubes []logic.Ref
			for range 3 {
				var tests []logic.Ref
				for _, i := range random.Perm(len(sizes))[1:] {
					tests = append(tests, s.circuit.Is(i, sizes[i]-1-random.IntN(5)/4))
				}
				cubes = append(cubes, s.circuit.And(tests...))
			}
			s.events, s.Charges = append(s.events, s.circuit.Or(cubes...)), append(s.Charges, big.NewInt(-1-random.Int64N(30)))
		}
		for _, size := range sizes {
			s.Prices = append(s.Prices, []*big.Int{new(big.Int), big.NewInt(random.Int64N(10)), big.NewInt(random.Int64N(10))}[:size])
		}
		s.Budget = new(big.Int).Add(s.least(), big.NewInt(1))
		if x, err := cheapest.SumBelow(t.Context(), s.circuit, s.events, s.Query, bdd.Options{Nodes: 1 << 20}); x == nil {
			t.Fatalf("seed %d: no point, and the error %v", seed, err)
		}
	}
}

// Only in a diagram of thousands of nodes does a sweep look at its context.
func TestAnInterruptedSweepIsNoProof(t *testing.T) {
	const n = 130
	c, options := logic.New(slices.Repeat([]int{2}, n)), bdd.Options{Nodes: 1 << 20}
	var args []logic.Ref
	for i := range n {
		args = append(args, c.Is(i, 0))
	}
	half, prices := c.AtLeast(n/2, args...), slices.Repeat([][]*big.Int{{big.NewInt(1), new(big.Int)}}, n)
	query := cheapest.Query{Charges: []*big.Int{big.NewInt(-n/2 - 1)}, Prices: prices, Budget: new(big.Int)}
	rounds := 0
	for ctx := range testmodel.Interruptions(t) {
		x, err := cheapest.New(c, half, options).Below(ctx, prices, big.NewInt(n/2+1), nil)
		if x != nil {
			x, err = cheapest.SumBelow(ctx, c, []logic.Ref{half}, query, options)
		}
		if x == nil && !errors.Is(err, context.Canceled) {
			t.Fatalf("round %d: no point, and the error %v", rounds, err)
		}
		// The later looks are those of the beam, one for each level.
		if rounds++; rounds == 16 {
			break
		}
	}
}
