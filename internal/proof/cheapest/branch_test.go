package cheapest

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// pairSum draws events on pairs of components, and a few on all of them. Each number is a small
// one times the unit, plus another, so that points tie but for digits that rounding drops.
func pairSum(random *rand.Rand, sizes []int, unit *big.Int) (c *logic.Circuit, events []logic.Ref, q Query) {
	c = logic.New(sizes)
	draw := func() *big.Int {
		n := new(big.Int).Mul(unit, big.NewInt(random.Int64N(7)-3))
		return n.Add(n, big.NewInt(random.Int64N(5)-2))
	}
	test := func(i int) logic.Ref { return c.Is(i, random.IntN(sizes[i])) ^ logic.Ref(random.IntN(2)) }
	var all []logic.Ref
	for j, size := range sizes {
		for i := range j {
			events = append(events, []logic.Ref{c.And(test(i), test(j)), c.Or(test(i), test(j)), c.Xor(test(i), test(j))}[random.IntN(3)])
		}
		q.Prices, q.Usual, all = append(q.Prices, make([]*big.Int, size)), append(q.Usual, uint16(random.IntN(size))), append(all, test(j))
		for s := range size {
			q.Prices[j][s] = draw()
		}
	}
	for range random.IntN(4) {
		events = append(events, c.AtLeast(random.IntN(len(all)+2), all...))
	}
	for range events {
		q.Charges = append(q.Charges, draw())
	}
	return c, events, q
}

func sumAt(c *logic.Circuit, events []logic.Ref, q Query, x []uint16) *big.Int {
	sum, at := new(big.Int), c.Evaluator(events...)
	at.At(x)
	for j, event := range events {
		if at.Holds(event) {
			sum.Add(sum, q.Charges[j])
		}
	}
	for i, s := range x {
		sum.Add(sum, q.Prices[i][s])
	}
	return sum
}

func TestBranchingFindsAPointJustWhenThereIsOne(t *testing.T) {
	for seed := range 300 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		sizes := make([]int, 2+seed%4)
		for i := range sizes {
			sizes[i] = 2 + random.IntN(5)/3
		}
		c, events, q := pairSum(random, sizes, new(big.Int).Lsh(big.NewInt(1), []uint{0, 55, 61, 200}[seed/4%4]))
		var least *big.Int
		for _, x := range testmodel.Points(sizes) {
			if sum := sumAt(c, events, q, x); least == nil || sum.Cmp(least) < 0 {
				least = sum
			}
		}
		sum, err := NewSum(t.Context(), c, events, bdd.Options{Nodes: 1 << 16, Hint: random.Perm(len(sizes))})
		if err != nil {
			t.Fatal(err)
		}
		for above := range int64(2) {
			q.Budget = new(big.Int).Add(least, big.NewInt(above))
			x, err := sum.branch(t.Context(), q, make([]uint16, len(sizes)))
			if err != nil || (x != nil) != (above == 1) || x != nil && sumAt(c, events, q, x).Cmp(least) != 0 {
				t.Fatalf("seed %d, budget %d above the least: got %v, error %v", seed, above, x, err)
			}
		}
	}
}

// (S − 20)·(S − 21), for S of 40 components, is 0 at a quarter of the points and never below.
func TestBranchingStopsAtItsLimit(t *testing.T) {
	c, q := logic.New(slices.Repeat([]int{2}, 40)), Query{Budget: big.NewInt(-420), Usual: make([]uint16, 40)}
	var events []logic.Ref
	for j := range q.Usual {
		q.Prices = append(q.Prices, []*big.Int{new(big.Int), big.NewInt(-40)})
		for i := range j {
			events, q.Charges = append(events, c.And(c.Is(i, 1), c.Is(j, 1))), append(q.Charges, big.NewInt(2))
		}
	}
	if x, err := SumBelow(t.Context(), c, events, q, bdd.Options{Nodes: 1 << 12}); !errors.Is(err, diag.ErrLimit) || !strings.Contains(err.Error(), "more work") {
		t.Errorf("got %v, error %v; want the limit on work", x, err)
	}
}
