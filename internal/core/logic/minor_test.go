package logic_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

func TestConstantEdgesLeaveAnEqualSmallerNetwork(t *testing.T) {
	const components = 6
	points := testmodel.Points(slices.Repeat([]int{2}, components))
	for seed := range uint64(1000) {
		random, c := rand.New(rand.NewPCG(seed, 5)), logic.New(slices.Repeat([]int{2}, components))
		works := make([]logic.Ref, 2+random.IntN(12))
		for e := range works {
			works[e] = []logic.Ref{logic.False, logic.True, c.Is(e%components, 0)}[min(random.IntN(5), 2)]
		}
		network := testmodel.Network(random, len(works))
		event := c.Connected(network, works)
		if args := c.Node(event.Index()).Args; slices.Contains(args, logic.False) || !network.Directed && slices.Contains(args, logic.True) {
			t.Fatalf("seed %d: a constant is left among %v", seed, args)
		}
		truth := c.Evaluator(append(works, event)...)
		for _, x := range points {
			if truth.At(x); truth.Holds(event) != network.Joined(func(e int) bool { return truth.Holds(works[e]) }) {
				t.Fatalf("seed %d: the smaller network differs at %v", seed, x)
			}
		}
	}
}
