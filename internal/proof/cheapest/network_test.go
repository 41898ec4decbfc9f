package cheapest_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/cheapest"
)

// drawNetwork returns the event that a random network works or fails. Some of its edges work when
// their component is down, and some never do.
func drawNetwork(random *rand.Rand) (*logic.Circuit, logic.Ref) {
	edges := 2 + random.IntN(7)
	network := &logic.Network{Vertices: 2 + random.IntN(4), Directed: random.IntN(2) == 0}
	network.Terminals = random.Perm(network.Vertices)[:2+random.IntN(network.Vertices-1)]
	c := logic.New(slices.Repeat([]int{2}, edges+1))
	var works []logic.Ref
	for _, i := range random.Perm(edges) {
		network.Edges = append(network.Edges, [2]int{random.IntN(network.Vertices), random.IntN(network.Vertices)})
		works = append(works, []logic.Ref{c.Is(i, 0), c.Is(i, 0), c.Is(i, 0), c.Is(i, 1), logic.False}[random.IntN(5)])
	}
	return c, c.Connected(network, works) ^ logic.Ref(random.IntN(2))
}

// drawFailingVertices has two terminals, and some edges and vertices that never fail.
func drawFailingVertices(random *rand.Rand) (*logic.Circuit, logic.Ref) {
	network := testmodel.Network(random, 2+random.IntN(4))
	network.Terminals = network.Terminals[:2]
	parts := make([]logic.Ref, len(network.Edges)+network.Vertices)
	c := logic.New(slices.Repeat([]int{2}, len(parts)))
	for i := range parts {
		parts[i] = []logic.Ref{c.Is(i, 0), c.Is(i, 0), c.Is(i, 1), logic.True}[random.IntN(4)]
	}
	event := c.ConnectedThrough(network, parts[:len(network.Edges)], parts[len(network.Edges):])
	if c.PartsOf(event) == nil { // edges that never fail have merged vertices or joined the terminals
		return c, logic.True
	}
	return c, event ^ logic.Ref(random.IntN(2))
}

func TestNetworkBelowTakesPricesOfEitherSign(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for tried := 0; tried < 500; {
		draw := drawNetwork
		if tried%2 == 1 {
			draw = drawFailingVertices
		}
		c, event := draw(random)
		if event <= logic.True {
			continue
		}
		tried++
		// A charge that outweighs all prices turns the cheapest point of the event into that of a sum.
		bonus := new(big.Int).Lsh(big.NewInt(-1), 100)
		s := sumCase{circuit: c, events: []logic.Ref{event}, Query: cheapest.Query{Charges: []*big.Int{bonus}}}
		for range c.Sizes() {
			s.Prices = append(s.Prices, drawNumbers(random, 2, 4))
		}
		least, n := s.least(), cheapest.AsNetwork(c, event)
		budget := new(big.Int).Sub(least, bonus)
		if x, err := n.Below(t.Context(), s.Prices, budget); x != nil || err != nil {
			t.Fatalf("case %d: got point %v, error %v, below the cheapest", tried, x, err)
		}
		x, err := n.Below(t.Context(), s.Prices, budget.Add(budget, big.NewInt(1)))
		if err != nil || x == nil || s.at(x).Cmp(least) != 0 {
			t.Fatalf("case %d: got point %v, error %v; want the cheapest", tried, x, err)
		}
	}
}

func TestAsNetworkRefusesEdgesThatAreNotComponentsOfTheirOwn(t *testing.T) {
	c := logic.New([]int{2, 2, 3, 2})
	series := &logic.Network{Vertices: 3, Edges: [][2]int{{0, 1}, {1, 2}}, Terminals: []int{0, 2}}
	for name, second := range map[string]logic.Ref{
		"the same component": c.Is(3, 1),
		"three states":       c.Is(2, 0),
		"a gate":             c.Or(c.Is(0, 0), c.Is(1, 0)),
	} {
		if cheapest.AsNetwork(c, c.Connected(series, []logic.Ref{c.Is(3, 0), second})) != nil {
			t.Errorf("%s passes for an edge", name)
		}
	}
	path := &logic.Network{Vertices: 4, Edges: [][2]int{{0, 1}, {1, 2}, {2, 3}}, Terminals: []int{0, 3}}
	if cheapest.AsNetwork(c, c.Connected(path, []logic.Ref{c.Is(0, 0), c.Is(1, 0), c.Is(0, 0)})) != nil {
		t.Error("a component of two edges that do not meet passes for a vertex")
	}
	if cheapest.AsNetwork(c, c.Is(0, 0)) != nil {
		t.Error("a component passes for a network")
	}
}
