package logic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// reachesAll spreads from the first terminal over the edges and vertices that are up.
func reachesAll(n *Network, edgeUp, vertexUp func(int) bool) bool {
	reached := map[int]bool{n.Terminals[0]: vertexUp(n.Terminals[0])}
	for range n.Vertices {
		for e, ends := range n.Edges {
			u, v := ends[0], ends[1]
			if edgeUp(e) && vertexUp(u) && vertexUp(v) && (reached[u] || reached[v] && !n.Directed) {
				reached[u], reached[v] = true, true
			}
		}
	}
	return !slices.ContainsFunc(n.Terminals, func(t int) bool { return !reached[t] })
}

func TestConnectedThroughMatchesASearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n := &Network{Vertices: 2 + random.IntN(4), Directed: random.IntN(2) == 0}
		n.Terminals = random.Perm(n.Vertices)[:2+random.IntN(n.Vertices-1)]
		for range 1 + random.IntN(6) {
			n.Edges = append(n.Edges, [2]int{random.IntN(n.Vertices), random.IntN(n.Vertices)})
		}
		parts := make([]Ref, len(n.Edges)+n.Vertices)
		c := New(slices.Repeat([]int{2}, len(parts)))
		for i := range parts {
			if parts[i] = c.Is(i, 0); random.IntN(4) == 0 {
				parts[i] = True
			}
		}
		event := c.ConnectedThrough(n, parts[:len(n.Edges)], parts[len(n.Edges):])
		evaluator := c.Evaluator(event)
		for down := range 1 << len(parts) {
			evaluator.At64(func(i, _ int) uint64 { return uint64(down >> i & 1) })
			up := func(i int) bool { return parts[i] == True || down>>i&1 == 0 }
			if want := reachesAll(n, up, func(v int) bool { return up(len(n.Edges) + v) }); evaluator.Holds(event) != want {
				t.Fatalf("%+v with %b down: joined should be %v", n, down, want)
			}
		}
	}
}
