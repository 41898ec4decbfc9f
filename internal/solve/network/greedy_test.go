package network

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/graph"
)

func TestJoinGreedilyJoinsAndIsExactAtBothExtremes(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for turn := range methodtest.Seeds(1000) {
		g := graph.New(*testmodel.Network(random, 3+random.IntN(8)))
		if !g.Joined(func(int) bool { return true }) {
			continue
		}
		var weights []*big.Int
		for range g.Edges {
			weights = append(weights, big.NewInt(random.Int64N(5)))
		}
		tree := JoinGreedily(g, weights, turn)
		if !g.Joined(func(e int) bool { return slices.Contains(tree, e) }) {
			t.Fatalf("%+v, weights %v: %v does not join the terminals", g.Network, weights, tree)
		}
		cheapest, _ := g.Join(t.Context(), weights)
		easy := len(g.Terminals) == 2 || len(g.Terminals) == g.Vertices
		if easy && graph.Total(weights, tree).Cmp(graph.Total(weights, cheapest)) != 0 {
			t.Fatalf("%+v, weights %v: got %v, want %v", g.Network, weights, tree, cheapest)
		}
	}
}
