package bdd

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// networkEvent gives each edge a two-state component of its own.
func networkEvent(network *logic.Network) (*logic.Circuit, logic.Ref) {
	c := logic.New(slices.Repeat([]int{2}, len(network.Edges)))
	works := make([]logic.Ref, len(network.Edges))
	for e := range works {
		works[e] = c.Is(e, 0)
	}
	return c, c.Connected(network, works)
}

func TestConnectedEqualsSearchAtEveryPoint(t *testing.T) {
	const components = 9
	random := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		network := &logic.Network{Vertices: 2 + random.IntN(6), Directed: random.IntN(2) == 0}
		network.Terminals = random.Perm(network.Vertices)[:2+random.IntN(network.Vertices-1)]
		c := logic.New(slices.Repeat([]int{2}, components))
		var works []logic.Ref
		for e := range 4 + random.IntN(12) {
			network.Edges = append(network.Edges, [2]int{random.IntN(network.Vertices), random.IntN(network.Vertices)})
			own := c.Is(e%components, 0)
			odd := []logic.Ref{logic.True, logic.False, c.Xor(own, c.Is(random.IntN(components), 0))}
			if pick := random.IntN(20); pick < len(odd) {
				own = odd[pick]
			}
			works = append(works, own)
		}
		event := c.Connected(network, works)
		d, err := Build(t.Context(), c, []logic.Ref{event}, Options{Nodes: 1 << 20, Orders: varorder.Heuristics{}})
		if err != nil {
			t.Fatal(err)
		}
		search, x := c.Evaluator(event), make([]uint16, components)
		for bits := range 1 << components {
			for i := range x {
				x[i] = uint16(bits >> i & 1)
			}
			if search.At(x); d.Holds(d.Roots[0], x) != search.Holds(event) {
				t.Fatalf("%+v with edges %v is wrong at %v", network, works, x)
			}
		}
	}
}

// Terminals that wait for overlapping sets of vertices need more edges than can be enumerated.
func TestDirectedConnectedEqualsSearchAtRandomPoints(t *testing.T) {
	const vertices, edges = 9, 24
	random := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		network := &logic.Network{Vertices: vertices, Directed: true, Terminals: random.Perm(vertices)[:4]}
		for range edges {
			network.Edges = append(network.Edges, [2]int{random.IntN(vertices), random.IntN(vertices)})
		}
		c, event := networkEvent(network)
		d, err := Build(t.Context(), c, []logic.Ref{event}, Options{Nodes: 1 << 20, Orders: varorder.Heuristics{}})
		if err != nil {
			t.Fatal(err)
		}
		search, x := c.Evaluator(event), make([]uint16, edges)
		for range 300 {
			for i := range x {
				x[i] = uint16(random.IntN(3) / 2)
			}
			if search.At(x); d.Holds(d.Roots[0], x) != search.Holds(event) {
				t.Fatalf("%+v is wrong at %v", network, x)
			}
		}
	}
}

// grid joins opposite corners of a square grid whose edges are listed in a random order.
func grid(side int) *logic.Network {
	network := &logic.Network{Vertices: side * side, Terminals: []int{0, side*side - 1}}
	for v := range network.Vertices {
		if v%side > 0 {
			network.Edges = append(network.Edges, [2]int{v - 1, v})
		}
		if v >= side {
			network.Edges = append(network.Edges, [2]int{v - side, v})
		}
	}
	edges := network.Edges
	rand.New(rand.NewPCG(2, 2)).Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return network
}

func complete(vertices int) *logic.Network {
	network := &logic.Network{Vertices: vertices}
	for v := range vertices {
		network.Terminals = append(network.Terminals, v)
		for u := range v {
			network.Edges = append(network.Edges, [2]int{u, v})
		}
	}
	return network
}

// The walk halts and resumes several times on the way to a diagram of this size.
func TestConnectedCountsConnectedGraphs(t *testing.T) {
	c, event := networkEvent(complete(9))
	d, err := Build(t.Context(), c, []logic.Ref{event}, Options{Nodes: 1 << 20, Orders: varorder.Heuristics{}})
	if err != nil {
		t.Fatal(err)
	}
	half := big.NewRat(1, 2)
	counts, _, err := d.ExactProbabilities(t.Context(), slices.Repeat([][]*big.Rat{{half, half}}, 36))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := counts[d.Roots[0]], big.NewInt(66296291072); got.Cmp(want) != 0 { // OEIS A001187
		t.Errorf("got %v connected graphs on 9 vertices, want %v", got, want)
	}
}

func TestEdgeOrderKeepsAShuffledGridSmall(t *testing.T) {
	c, event := networkEvent(grid(6))
	if _, err := Build(t.Context(), c, []logic.Ref{event}, Options{Nodes: 60_000, Orders: varorder.Heuristics{}}); err != nil {
		t.Error(err)
	}
}

func TestWideNetworksReachTheLimit(t *testing.T) {
	for _, vertices := range []int{20, 70} {
		c, event := networkEvent(complete(vertices))
		if _, err := Build(t.Context(), c, []logic.Ref{event}, Options{Nodes: 5000, Orders: varorder.Heuristics{}}); !errors.Is(err, diag.ErrLimit) {
			t.Errorf("%d vertices: got error %v, want a limit", vertices, err)
		}
	}
}

func BenchmarkConnected(b *testing.B) {
	for name, network := range map[string]*logic.Network{"grid-9": grid(9), "complete-11": complete(11)} {
		c, event := networkEvent(network)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				d, err := Build(b.Context(), c, []logic.Ref{event}, Options{Nodes: 1 << 24, Orders: varorder.Heuristics{}})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(d.Len()), "nodes")
			}
		})
	}
}

func TestWorthGivesUpOnWideNetworksAtOnce(t *testing.T) {
	for network, want := range map[*logic.Network]int{grid(9): 1 << 20, grid(10): 0, complete(10): 1 << 20, complete(11): 0, complete(70): 0} {
		c, event := networkEvent(network)
		if got, err := varorder.Worth(c, []logic.Ref{event}, 1<<24); got != want || errors.Is(err, diag.ErrLimit) != (want == 0) {
			t.Errorf("%d vertices: got %d nodes, error %v; want %d", network.Vertices, got, err, want)
		}
	}
}
