package testmodel

import (
	"math/rand/v2"

	"github.com/relbound/relbound/internal/core/logic"
)

// Tangle is Circuit with all that a rewriting rule could trip over: tests of every state,
// arguments that are repeated, constant or each other's negation, and networks whose edges are
// any events.
func Tangle(random *rand.Rand, sizes []int, gates int) (*logic.Circuit, []logic.Ref) {
	c := logic.New(sizes)
	var events []logic.Ref
	negations := []float64{0, 0.15, 0.5}[random.IntN(3)]
	argument := func(earlier []logic.Ref) (a logic.Ref) {
		switch pick, i := random.IntN(20), random.IntN(len(sizes)); {
		case pick == 0:
			a = logic.False
		case pick < 3 && len(earlier) > 0:
			a = earlier[random.IntN(len(earlier))]
		case pick < 12 && len(events) > 0:
			a = events[max(random.IntN(len(events)), random.IntN(len(events)))]
		default:
			a = c.Is(i, max(random.IntN(sizes[i]), random.IntN(sizes[i])))
		}
		if random.Float64() < negations {
			return a.Not()
		}
		return a
	}
	for range gates {
		var args []logic.Ref
		for range 2 + random.IntN(5) {
			args = append(args, argument(args))
		}
		if random.IntN(6) == 0 {
			events = append(events, c.Connected(Network(random, len(args)), args))
		} else {
			k := []int{1, len(args), 1 + random.IntN(len(args))}[random.IntN(3)]
			events = append(events, c.AtLeast(k, args...))
		}
	}
	return c, events
}

// Network returns a dense network of so many edges, which may be loops or parallel, with any terminals.
func Network(random *rand.Rand, edges int) *logic.Network {
	n := &logic.Network{Vertices: 2 + random.IntN(1+edges/2), Directed: random.IntN(2) == 0}
	n.Terminals = random.Perm(n.Vertices)[:2+random.IntN(n.Vertices-1)]
	for range edges {
		n.Edges = append(n.Edges, [2]int{random.IntN(n.Vertices), random.IntN(n.Vertices)})
	}
	return n
}
