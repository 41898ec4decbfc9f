package network

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/packing"
	"github.com/relbound/relbound/internal/solve/points"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// shape describes a random network: a ring, and further edges between any two vertices.
type shape struct {
	vertices, edges, terminals int
	failing                    int // vertices
	directed                   bool
	marginal                   func(*rand.Rand) string
}

// between draws probabilities of working with four digits.
func between(low, high float64) func(*rand.Rand) string {
	return func(random *rand.Rand) string { return fmt.Sprintf("%.4f", low+(high-low)*random.Float64()) }
}

// awkward draws ties, certainties, rare states and intervals.
func awkward(random *rand.Rand) string {
	choices := []string{"0", "1", "1/2", "1/3", "1/4", "0.1", "0.1", "0.9", "1e-30", "{down: 1e-30}", "[0.2, 0.3]", "[0.7, 1]"}
	return choices[random.IntN(len(choices))]
}

func (s shape) draw(t testing.TB, seed int) *model.Model {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	var components, edges, terminals []string
	for e := range s.edges {
		from, to := e, (e+1)%s.vertices
		if e >= s.vertices {
			from, to = random.IntN(s.vertices), random.IntN(s.vertices)
		}
		components = append(components, fmt.Sprintf("  e%d: %s\n", e, s.marginal(random)))
		edges = append(edges, fmt.Sprintf("e%d: [v%d, v%d]", e, from, to))
	}
	for _, v := range random.Perm(s.vertices)[:s.terminals] {
		terminals = append(terminals, fmt.Sprint("v", v))
	}
	nodes := ""
	for v := range s.failing {
		components = append(components, fmt.Sprintf("  n%d: %s\n", v, s.marginal(random)))
		nodes += fmt.Sprintf("n%d: v%d, ", v, v)
	}
	if nodes != "" {
		nodes = ", nodes: {" + nodes + "}"
	}
	return testmodel.Parse(t, fmt.Sprintf("components:\n%ssystem: {network: {edges: {%s}, terminals: [%s], directed: %t%s}}",
		strings.Join(components, ""), strings.Join(edges, ", "), strings.Join(terminals, ", "), s.directed, nodes))
}

func TestGraphDiagramAndLatticeAgree(t *testing.T) {
	marginals := []func(*rand.Rand) string{between(0, 0.3), between(0.7, 1), between(0, 1), awkward}
	for seed := range methodtest.Seeds(400) {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		s := shape{vertices: 2 + random.IntN(4), directed: random.IntN(3) == 0, marginal: marginals[seed%len(marginals)]}
		s.edges, s.terminals = s.vertices+random.IntN(10-s.vertices), min(s.vertices, 2+random.IntN(s.vertices))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := s.draw(t, seed)
			if !Applies(problem.Of(m)) {
				t.Fatal("the method does not apply")
			}
			graph := methodtest.Bounds(methodtest.Solve(t, m, New))
			diagram := methodtest.Bounds(methodtest.Solve(t, m, packing.New))
			lattice := methodtest.Bounds(methodtest.Solve(t, m, points.New))
			if graph != lattice || diagram != lattice {
				t.Errorf("graph %s, diagram %s, lattice %s", graph, diagram, lattice)
			}
		})
	}
}

func TestFailingVerticesAgreeWithTheLattice(t *testing.T) {
	marginals := []func(*rand.Rand) string{between(0, 0.5), between(0.8, 1), between(0, 1), awkward}
	byOracle := func(p *problem.Problem) method.Method { return New(p).(*solver).Method }
	for seed := range methodtest.Seeds(60) {
		s := shape{vertices: 4, edges: 5, terminals: 2 + seed%5/3, failing: 1 + seed/4%4, directed: seed%3 == 0, marginal: marginals[seed%len(marginals)]}
		m, methods := s.draw(t, seed), []func(*problem.Problem) method.Method{packing.New}
		if s.terminals == 2 {
			methods = append(methods, New, byOracle)
		}
		want := methodtest.Bounds(methodtest.Solve(t, m, points.New))
		for k, newMethod := range methods {
			if got := methodtest.Bounds(methodtest.Solve(t, m, newMethod)); got != want {
				t.Errorf("seed %d, method %d: got %s, lattice %s", seed, k, got, want)
			}
		}
	}
}

// Classes within classes, and steps that end between two units, need networks of some size.
// Nothing else can solve those, so the checker is the judge.
func TestSpanningTreePackingsAreOptimal(t *testing.T) {
	marginals := []func(*rand.Rand) string{between(0, 0.2), between(0.05, 0.06), between(0.1, 0.1), between(0, 1), awkward}
	for seed := range methodtest.Seeds(150) {
		vertices := 6 + seed%13
		s := shape{vertices: vertices, edges: vertices * (2 + seed%3), terminals: vertices, marginal: marginals[seed%len(marginals)]}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := s.draw(t, seed)
			outcome, err := New(problem.Of(m)).Bound(t.Context(), methodtest.Task(t.Context(), model.Max))
			if err != nil || !outcome.Side.Exact() {
				t.Fatalf("no exact bound; error %v", err)
			}
			if err := verify.Bounds(t.Context(), m, &verify.Certificate{Max: outcome.Side}); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestLargeNetworksGiveWhatTheyExpect(t *testing.T) {
	for _, file := range append(testmodel.Files(t, "bench/complete-*.yaml"), testmodel.Files(t, "bench/mesh-*.yaml")...) {
		m := testmodel.Load(t, file)
		c, want := methodtest.Solve(t, m, New), problem.Of(m).Expect
		if c.Min.Bound.Cmp(want.Min) != 0 || c.Max.Bound.Cmp(want.Max) != 0 {
			t.Errorf("%s: got %s, want %v %v", file, methodtest.Bounds(c), want.Min, want.Max)
		}
	}
}

func TestTheBridgeIsTheSameInEveryForm(t *testing.T) {
	want := methodtest.Bounds(methodtest.Solve(t, testmodel.Case(t, "bridge-network"), New))
	for _, name := range []string{"bridge-paths", "bridge-cuts"} {
		if got := methodtest.Bounds(methodtest.Solve(t, testmodel.Case(t, name), packing.New)); got != want {
			t.Errorf("%s: got %s, and as a network %s", name, got, want)
		}
	}
}

// On a ring in which every other vertex is a terminal, no graph algorithm finds the cheapest tree.
// A tree leaves out two adjacent edges at most, so each edge serves 29 trees in 30.
func TestManyTerminalsFallBackOnADiagram(t *testing.T) {
	var components, edges, terminals []string
	for v := range 60 {
		components = append(components, fmt.Sprintf("e%d: 0.29", v))
		if edges = append(edges, fmt.Sprintf("e%d: [v%d, v%d]", v, v, (v+1)%60)); v%2 == 0 {
			terminals = append(terminals, fmt.Sprint("v", v))
		}
	}
	m := testmodel.Parse(t, fmt.Sprintf("components: {%s}\nsystem: {network: {edges: {%s}, terminals: [%s]}}",
		strings.Join(components, ", "), strings.Join(edges, ", "), strings.Join(terminals, ", ")))
	c := methodtest.Solve(t, m, New)
	if got := methodtest.Bounds(c); got != "0 3/10" {
		t.Errorf("got %s, want 0 3/10", got)
	}

	// With a price on every edge, none of the vertices between the terminals comes for free.
	states := make([][]*big.Rat, 60)
	for e := range states {
		states[e] = []*big.Rat{big.NewRat(1, 58)}
	}
	c.Max.Dual = verify.Dual{States: states}
	if err := verify.Bounds(t.Context(), m, c); err != nil {
		t.Errorf("even prices: %v", err)
	}
	states[0][0], states[30][0] = number.Sub(states[0][0], hair()), number.Add(states[30][0], hair())
	if err := verify.Bounds(t.Context(), m, c); !failsAtAPoint(err) {
		t.Errorf("uneven prices: got %v, want a point at which the dual fails", err)
	}
}

func hair() *big.Rat {
	r, _ := new(big.Rat).SetString("1e-30")
	return r
}

func failsAtAPoint(err error) bool {
	return errors.Is(err, verify.ErrRejected) && strings.Contains(err.Error(), "fails at the point")
}

// The witness and the value stay, and a hair of one edge's price moves to an edge of the same
// marginal. Only the trees or cuts through the first and not the second are then too cheap.
func TestADualThatIsWrongAtOneEdgeIsRejected(t *testing.T) {
	for name, test := range map[string]struct {
		shape
		model.Sense
	}{
		"path":          {shape{30, 90, 2, 0, false, between(0.1, 0.1)}, model.Max},
		"cut":           {shape{30, 90, 2, 0, false, between(0.9, 0.9)}, model.Min},
		"spanning tree": {shape{30, 90, 30, 0, false, between(0.1, 0.1)}, model.Max},
		"global cut":    {shape{30, 90, 30, 0, false, between(0.99, 0.99)}, model.Min},
		"Steiner tree":  {shape{30, 90, 4, 0, false, between(0.1, 0.1)}, model.Max},
		"directed tree": {shape{30, 90, 30, 0, true, between(0.1, 0.1)}, model.Max},
		"directed cut":  {shape{30, 90, 4, 0, true, between(0.99, 0.99)}, model.Min},
	} {
		m := test.draw(t, 1)
		c := methodtest.Solve(t, m, New)
		states, state := c.Side(test.Sense).Dual.States, 0
		if test.Sense == model.Min {
			state = 1
		}
		priced := slices.IndexFunc(states, func(prices []*big.Rat) bool { return prices != nil })
		free := slices.IndexFunc(states, func(prices []*big.Rat) bool { return prices == nil })
		if free < 0 {
			t.Fatalf("%s: every edge has a price", name)
		}
		moved := number.Mul(hair(), number.Int(int64(-test.Sense)))
		states[priced][state] = number.Sub(states[priced][state], moved)
		states[free] = make([]*big.Rat, 2)
		states[free][state] = moved
		if err := verify.Bounds(t.Context(), m, c); !failsAtAPoint(err) {
			t.Errorf("%s: got %v, want a point at which the dual fails", name, err)
		}
	}
}

func TestAStoppedSearchStillProvesSomething(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for _, terminals := range []int{2, 4, 20} {
		m := shape{20, 50, terminals, 0, false, between(0.1, 0.2)}.draw(t, 1)
		outcome, err := New(problem.Of(m)).Bound(t.Context(), methodtest.Task(stopped, model.Max))
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%d terminals: got error %v", terminals, err)
		}
		if err := verify.Bounds(t.Context(), m, &verify.Certificate{Max: outcome.Side}); err != nil {
			t.Errorf("%d terminals: %v", terminals, err)
		}
	}
}

func BenchmarkRandomNetworks(b *testing.B) {
	for _, size := range [][2]int{{40, 780}, {100, 300}, {300, 900}} {
		for _, terminals := range []int{2, 6, size[0]} {
			for _, directed := range []bool{false, true} {
				for k, marginal := range []func(*rand.Rand) string{between(0.001, 0.02), between(0.99, 0.9999)} {
					name := fmt.Sprintf("%dx%d/terminals=%d/directed=%t/%s", size[0], size[1], terminals, directed, []string{"weak", "strong"}[k])
					b.Run(name, func(b *testing.B) {
						for b.Loop() {
							methodtest.Solve(b, shape{size[0], size[1], terminals, 0, directed, marginal}.draw(b, 1), New)
						}
					})
				}
			}
		}
	}
}
