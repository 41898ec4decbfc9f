package graph

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/core/logic"
)

// cases returns how many random networks to try.
func cases(all int) int {
	if testing.Short() {
		return all / 10
	}
	return all
}

// randomCase draws a small network whose edges join its terminals, with loops, parallel edges,
// unreachable vertices, ties and weights of 0.
func randomCase(random *rand.Rand) (*Graph, []*big.Int) {
	for {
		network := logic.Network{Vertices: 2 + random.IntN(5), Directed: random.IntN(2) == 0}
		network.Terminals = random.Perm(network.Vertices)[:2+random.IntN(network.Vertices-1)]
		var weights []*big.Int
		spread := []int64{2, 5, 1000}[random.IntN(3)]
		for range 1 + random.IntN(11) {
			network.Edges = append(network.Edges, [2]int{random.IntN(network.Vertices), random.IntN(network.Vertices)})
			weights = append(weights, new(big.Int).Lsh(big.NewInt(random.Int64N(spread)), 70))
		}
		if network.Joined(func(int) bool { return true }) {
			return New(network), weights
		}
	}
}

// cheapestSubset tries every set of edges.
func cheapestSubset(weights []*big.Int, fits func(edges []int) bool) *big.Int {
	var least *big.Int
	for subset := range 1 << len(weights) {
		var edges []int
		for e := range weights {
			if subset>>e&1 == 1 {
				edges = append(edges, e)
			}
		}
		if total := Total(weights, edges); (least == nil || total.Cmp(least) < 0) && fits(edges) {
			least = total
		}
	}
	return least
}

func TestCutIsCheapest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range cases(1000) {
		g, weights := randomCase(random)
		separates := func(cut []int) bool { return !g.Joined(func(e int) bool { return !slices.Contains(cut, e) }) }
		cut, err := g.Cut(t.Context(), weights)
		if want := cheapestSubset(weights, separates); err != nil || !separates(cut) || Total(weights, cut).Cmp(want) != 0 {
			t.Fatalf("%+v, weights %v: cut %v, error %v; want weight %v", g.Network, weights, cut, err, want)
		}
	}
}

func TestJoinIsCheapestEveryWay(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range cases(1000) {
		g, weights := randomCase(random)
		joins := func(tree []int) bool { return g.Joined(func(e int) bool { return slices.Contains(tree, e) }) }
		want := cheapestSubset(weights, joins)
		check := func(tree []int, err error) {
			t.Helper()
			if err != nil || !joins(tree) || Total(weights, tree).Cmp(want) != 0 {
				t.Fatalf("%+v, weights %v: tree %v, error %v; want weight %v", g.Network, weights, tree, err, want)
			}
		}
		required := make([]bool, g.Vertices)
		for _, v := range g.Terminals {
			required[v] = true
		}
		check(g.Join(t.Context(), weights))
		check(g.joinByTargets(t.Context(), weights, g.Terminals[1:]))
		check(g.joinByVertices(t.Context(), weights, required))
	}
}

// Cycles within cycles need more vertices than a search of all subsets can take.
func TestDirectedSpanningTreeEqualsSteinerTree(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range cases(200) {
		const vertices = 8
		network := logic.Network{Vertices: vertices, Directed: true, Terminals: random.Perm(vertices)}
		var weights []*big.Int
		for range 30 {
			ends := [2]int{random.IntN(vertices), random.IntN(vertices)}
			weight := random.Int64N(10)
			if ends[0] == network.Terminals[0] {
				weight += 20
			}
			network.Edges, weights = append(network.Edges, ends), append(weights, big.NewInt(weight))
		}
		if !network.Joined(func(int) bool { return true }) {
			continue
		}
		g := New(network)
		spanning, _ := g.joinByVertices(t.Context(), weights, slices.Repeat([]bool{true}, vertices))
		steiner, _ := g.joinByTargets(t.Context(), weights, g.Terminals[1:])
		if got, want := Total(weights, spanning), Total(weights, steiner); got.Cmp(want) != 0 {
			t.Fatalf("%+v, weights %v: got %v, want %v", network, weights, got, want)
		}
	}
}

// ring returns a cycle of 100 edges in which every other vertex is a terminal.
func ring(weight int64) (*Graph, []*big.Int) {
	network := logic.Network{Vertices: 100}
	for v := range network.Vertices {
		network.Edges = append(network.Edges, [2]int{v, (v + 1) % network.Vertices})
		if v%2 == 0 {
			network.Terminals = append(network.Terminals, v)
		}
	}
	return New(network), slices.Repeat([]*big.Int{big.NewInt(weight)}, len(network.Edges))
}

func TestJoinRefusesManyTerminalsUnlessEdgesAreFree(t *testing.T) {
	g, weights := ring(1)
	if _, err := g.Join(t.Context(), weights); !errors.Is(err, ErrTooHard) {
		t.Errorf("got error %v, want ErrTooHard", err)
	}
	g, weights = ring(0)
	weights[10], weights[60] = big.NewInt(7), big.NewInt(3)
	if tree, err := g.Join(t.Context(), weights); err != nil || Total(weights, tree).Int64() != 3 {
		t.Errorf("got %v, error %v; want a tree of weight 3", tree, err)
	}
}

func TestSearchesStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g, weights := ring(0)
	weights[10], weights[60] = big.NewInt(1), big.NewInt(1)
	if _, err := g.Cut(ctx, weights); !errors.Is(err, context.Canceled) {
		t.Errorf("Cut: got error %v", err)
	}
	if _, err := g.Join(ctx, weights); !errors.Is(err, context.Canceled) {
		t.Errorf("Join: got error %v", err)
	}
}
