package logic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// twin is an event of a circuit, and the same event evaluated by its definition.
type twin struct {
	ref   Ref
	holds func(x []uint16) bool
}

// drawTwins fills a circuit with random gates over earlier ones, constants and repeats included.
func drawTwins(random *rand.Rand) (*Circuit, []twin) {
	sizes := []int{2, 3, 1, 2, 4}
	c := New(sizes)
	twins := []twin{{False, func([]uint16) bool { return false }}}
	for i, size := range sizes {
		for s := range size {
			twins = append(twins, twin{c.Is(i, s), func(x []uint16) bool { return int(x[i]) == s }})
		}
	}
	for range 5 {
		var refs []Ref
		args := make([]twin, 2+random.IntN(8))
		for a := range args {
			t := twins[random.IntN(len(twins))]
			if args[a] = t; random.IntN(3) == 0 {
				args[a] = twin{t.ref.Not(), func(x []uint16) bool { return !t.holds(x) }}
			}
			refs = append(refs, args[a].ref)
		}
		switch k := random.IntN(len(args) + 2); random.IntN(5) {
		case 0:
			twins = append(twins, twin{c.Xor(refs[0], refs[1]), func(x []uint16) bool { return args[0].holds(x) != args[1].holds(x) }})
		case 1:
			n := drawNetwork(random, len(args))
			twins = append(twins, twin{c.Connected(n, refs), func(x []uint16) bool {
				return searchJoins(n, func(edge int) bool { return args[edge].holds(x) })
			}})
		default:
			twins = append(twins, twin{c.AtLeast(k, refs...), func(x []uint16) bool {
				return len(slices.DeleteFunc(slices.Clone(args), func(a twin) bool { return !a.holds(x) })) >= k
			}})
		}
	}
	return c, twins
}

func drawNetwork(random *rand.Rand, edges int) *Network {
	n := &Network{Vertices: 2 + random.IntN(4), Directed: random.IntN(2) == 0}
	n.Terminals = random.Perm(n.Vertices)[:1+random.IntN(n.Vertices)]
	for range edges {
		n.Edges = append(n.Edges, [2]int{random.IntN(n.Vertices), random.IntN(n.Vertices)})
	}
	return n
}

// searchJoins is Network.Joined by depth-first search.
func searchJoins(n *Network, works func(edge int) bool) bool {
	reached := make([]bool, n.Vertices)
	var visit func(v int)
	visit = func(v int) {
		reached[v] = true
		for i, e := range n.Edges {
			if e[0] == v && !reached[e[1]] && works(i) {
				visit(e[1])
			}
			if e[1] == v && !reached[e[0]] && !n.Directed && works(i) {
				visit(e[0])
			}
		}
	}
	visit(n.Terminals[0])
	return !slices.ContainsFunc(n.Terminals, func(v int) bool { return !reached[v] })
}

// eachCircuit runs a check on seeded circuits, with all 48 points of their lattice.
func eachCircuit(check func(seed int, c *Circuit, twins []twin, roots []Ref, points [][]uint16)) {
	var points [][]uint16
	for k := range uint16(48) {
		points = append(points, []uint16{k % 2, k / 2 % 3, 0, k / 6 % 2, k / 12})
	}
	seeds := 150
	if testing.Short() {
		seeds = 10
	}
	for seed := range seeds {
		c, twins := drawTwins(rand.New(rand.NewPCG(uint64(seed), 0)))
		var roots []Ref
		for _, t := range twins {
			roots = append(roots, t.ref)
		}
		check(seed, c, twins, roots, points)
	}
}

func TestEvaluatorAgreesWithDefinitions(t *testing.T) {
	eachCircuit(func(seed int, c *Circuit, twins []twin, roots []Ref, points [][]uint16) {
		one, many := c.Evaluator(roots...), c.Evaluator(roots...)
		many.At64(func(component, state int) (where uint64) {
			for b, x := range points {
				if int(x[component]) == state {
					where |= 1 << b
				}
			}
			return where
		})
		for b, x := range points {
			one.At(x)
			for k, event := range twins {
				if want := event.holds(x); one.Holds(event.ref) != want || (many.Holds64(event.ref)>>b&1 == 1) != want {
					t.Fatalf("seed %d: event %d at %v should be %t", seed, k, x, want)
				}
			}
		}
	})
}

func TestRewriteSubstitutesComponents(t *testing.T) {
	eachCircuit(func(seed int, c *Circuit, twins []twin, roots []Ref, points [][]uint16) {
		// Component 0 is turned over, and component 1 held in its last state.
		target := c.Clone()
		images := c.Rewrite(target, func(component, state int) Ref {
			switch component {
			case 0:
				return target.Is(0, 1-state)
			case 1:
				return Constant(state == 2)
			}
			return target.Is(component, state)
		}, roots...)
		if support := target.Support(images...); !slices.Equal(support, []int{0, 3, 4}) {
			t.Fatalf("seed %d: the support is %v", seed, support)
		}
		e := target.Evaluator(images...)
		for _, x := range points {
			e.At(x)
			for k, event := range twins {
				if want := event.holds(append([]uint16{1 - x[0], 2}, x[2:]...)); e.Holds(images[k]) != want {
					t.Fatalf("seed %d: the image of event %d at %v should be %t", seed, k, x, want)
				}
			}
		}
	})
}

func TestEqualGatesAreStoredOnce(t *testing.T) {
	c := New([]int{2, 2})
	a, b := c.Is(0, 0), c.Is(1, 0)
	both := c.And(a, b)
	size := c.Len()
	if c.And(a, True, b, a) != both || c.AtLeast(3, a, b, True, False) != both || c.Or(a, a, False) != a || c.Is(0, 1) != a.Not() {
		t.Error("equal events have different names")
	}
	if c.Clone().Or(a, b); c.Len() != size {
		t.Errorf("the circuit grew from %d to %d nodes", size, c.Len())
	}
}

// A chain listed in random order is the worst case for the sweeps of Joined.
func TestJoinedFollowsAShuffledChain(t *testing.T) {
	const edges = 200
	n := &Network{Vertices: edges + 1, Terminals: []int{0, edges}, Directed: true}
	for _, v := range rand.New(rand.NewPCG(1, 0)).Perm(edges) {
		n.Edges = append(n.Edges, [2]int{v, v + 1})
	}
	if !n.Joined(func(int) bool { return true }) || n.Joined(func(edge int) bool { return edge != 77 }) {
		t.Error("a chain must be joined when whole, and only then")
	}
}
