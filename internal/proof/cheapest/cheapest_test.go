package cheapest

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// drawPrices makes free, tied, prohibitive and negative prices all common.
func drawPrices(random *rand.Rand, sizes []int) [][]*big.Int {
	prices := make([][]*big.Int, len(sizes))
	for i, size := range sizes {
		for range size {
			prices[i] = append(prices[i], big.NewInt([]int64{0, 0, 0, 0, 1, 1, 2, 3, 9, -2}[random.IntN(10)]))
		}
	}
	return prices
}

func priceOf(x []uint16, prices [][]*big.Int) (cost int64) {
	for i, state := range x {
		cost += prices[i][state].Int64()
	}
	return cost
}

// One Event serves many prices here, so its kept diagrams are put to the test as well.
func TestBelowMatchesEveryPoint(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 2))
		c, events := testmodel.Circuit(random, testmodel.Sizes(random, 7), 8)
		event := events[len(events)-1] ^ logic.Ref(random.IntN(2))
		search, truth := New(c, event, bdd.Options{Nodes: 1 << 20}), c.Evaluator(event)
		outside := func(x []uint16) bool {
			truth.At(x)
			return !truth.Holds(event)
		}
		points := slices.DeleteFunc(testmodel.Points(c.Sizes()), outside)
		for range 5 {
			prices, lowest := drawPrices(random, c.Sizes()), int64(1000)
			for _, x := range points {
				lowest = min(lowest, priceOf(x, prices))
			}
			for _, budget := range []int64{lowest, lowest + 1, lowest + 4} {
				x, err := search.Below(t.Context(), prices, big.NewInt(budget), random.Perm(len(prices)))
				switch {
				case err != nil:
					t.Fatal(err)
				case (x != nil) != (len(points) > 0 && lowest < budget):
					t.Fatalf("seed %d: got %v below %d, where the cheapest point costs %d", seed, x, budget, lowest)
				case x != nil && (outside(x) || priceOf(x, prices) != lowest):
					t.Fatalf("seed %d: %v is not the cheapest point of the event", seed, x)
				}
			}
		}
	}
}

// "Half of 200 are down" takes 10,000 nodes, and the limit here is 50.
func TestPricesSettleComponentsBeforeAnyDiagram(t *testing.T) {
	const n = 200
	c := logic.New(slices.Repeat([]int{2}, n))
	var down []logic.Ref
	var prices [][]*big.Int
	for i := range n {
		price := int64(0)
		if i < 3 {
			price = 1
		} else if i <= n/2+1 {
			price = 2
		}
		down, prices = append(down, c.Is(i, 1)), append(prices, []*big.Int{new(big.Int), big.NewInt(price)})
	}
	half := c.AtLeast(n/2, down...)
	// Testing a free state of each component as well makes the event monotone in none.
	for _, event := range []logic.Ref{half, c.And(half, c.AtLeast(n/2+1, down...).Not())} {
		if x, err := New(c, event, bdd.Options{Nodes: 50}).Below(t.Context(), prices, big.NewInt(2), nil); x != nil || err != nil {
			t.Errorf("got %v, %v; every point costs at least 2", x, err)
		}
	}
}
