package bdd

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/varorder"
)

const plenty = 1 << 20

// eachCircuit calls check with small random events and their diagram.
func eachCircuit(t *testing.T, check func(random *rand.Rand, c *logic.Circuit, events []logic.Ref, d *Diagram) error) {
	t.Helper()
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		c, events := testmodel.Circuit(random, testmodel.Sizes(random, 6), 8)
		d, err := Build(t.Context(), c, events, Options{Nodes: plenty, Orders: varorder.Heuristics{}})
		if err == nil {
			err = check(random, c, events, d)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func compareTruth(c *logic.Circuit, events []logic.Ref, d *Diagram) error {
	truth := c.Evaluator(events...)
	for _, x := range testmodel.Points(c.Sizes()) {
		truth.At(x)
		for k, event := range events {
			if d.Holds(d.Roots[k], x) != truth.Holds(event) {
				return fmt.Errorf("event %d is wrong at %v under the order %v", k, x, d.Order)
			}
		}
	}
	return nil
}

func TestBuildMatchesTruthTables(t *testing.T) {
	eachCircuit(t, func(_ *rand.Rand, c *logic.Circuit, events []logic.Ref, d *Diagram) error {
		return compareTruth(c, events, d)
	})
}

func TestDiagramsAreReducedAndOrdered(t *testing.T) {
	eachCircuit(t, func(_ *rand.Rand, _ *logic.Circuit, _ []logic.Ref, d *Diagram) error {
		seen := map[string]bool{}
		for n := True + 1; int(n) < d.Len(); n++ {
			children, level := d.Children(n), slices.Index(d.Order, d.Component(n))
			key := fmt.Sprint(level, children)
			if seen[key] || slices.Min(children) == slices.Max(children) {
				return fmt.Errorf("node %d is redundant", n)
			}
			seen[key] = true
			for _, child := range children {
				if child >= n || child > True && slices.Index(d.Order, d.Component(child)) <= level {
					return fmt.Errorf("node %d is out of order", n)
				}
			}
		}
		return nil
	})
}

func TestAnyHintGivesTheSameEvents(t *testing.T) {
	eachCircuit(t, func(random *rand.Rand, c *logic.Circuit, events []logic.Ref, _ *Diagram) error {
		hint := make([]int, random.IntN(12))
		for k := range hint {
			hint[k] = random.IntN(10) - 2
		}
		d, err := Build(t.Context(), c, events, Options{Nodes: plenty, Hint: hint, Orders: varorder.Heuristics{}})
		if err != nil {
			return err
		}
		return compareTruth(c, events, d)
	})
}

func TestEveryRuleListsTheSupport(t *testing.T) {
	eachCircuit(t, func(_ *rand.Rand, c *logic.Circuit, events []logic.Ref, _ *Diagram) error {
		for k, rule := range (varorder.Heuristics{}).Components(c, events) {
			if got := slices.Compact(slices.Sorted(slices.Values(rule()))); !slices.Equal(got, c.Support(events...)) {
				return fmt.Errorf("rule %d lists %v", k, got)
			}
		}
		return nil
	})
}

func TestBuilderResumesAfterEveryHalt(t *testing.T) {
	eachCircuit(t, func(_ *rand.Rand, c *logic.Circuit, events []logic.Ref, want *Diagram) error {
		b := newBuilder(t.Context(), c, c.Cone(events...), want.Order, varorder.Heuristics{})
		for budget := 1; !b.advance(budget); {
			budget++
		}
		if !reflect.DeepEqual(b.freeze(events, plenty), want) {
			return errors.New("halting changed the diagram")
		}
		return nil
	})
}

func TestCheapestMatchesEveryPoint(t *testing.T) {
	eachCircuit(t, func(random *rand.Rand, c *logic.Circuit, _ []logic.Ref, d *Diagram) error {
		rough, exact := make([][]float64, len(c.Sizes())), make([][]*big.Int, len(c.Sizes()))
		for i, size := range c.Sizes() {
			for _, price := range random.Perm(size) {
				rough[i], exact[i] = append(rough[i], float64(price*(i+1))), append(exact[i], big.NewInt(int64(price*(i+1))))
			}
		}
		root, leaf, want := d.Roots[len(d.Roots)-1], Node(random.IntN(2)), math.Inf(1)
		for _, x := range testmodel.Points(c.Sizes()) {
			cost := 0.0
			for i, state := range x {
				cost += rough[i][state]
			}
			if Leaf(d.Holds(root, x)) == leaf {
				want = min(want, cost)
			}
		}
		paths, whole, err := d.Cheapest(t.Context(), leaf, exact)
		if err != nil || math.IsInf(want, 1) && whole[root] == nil {
			return err
		}
		along := 0.0
		for _, l := range paths.From(root) {
			along += rough[l.Component][l.State]
		}
		if float64(whole[root].Int64()) != want || along != want {
			return fmt.Errorf("got %v and a path of %v, want %v", whole[root], along, want)
		}
		return nil
	})
}

func TestExactProbabilitiesMatchEveryPoint(t *testing.T) {
	eachCircuit(t, func(_ *rand.Rand, c *logic.Circuit, _ []logic.Ref, d *Diagram) error {
		marginals := make([][]*big.Rat, len(c.Sizes()))
		for i, size := range c.Sizes() {
			for s := range size {
				marginals[i] = append(marginals[i], big.NewRat(int64(2*s+1), int64(size*size)))
			}
		}
		root, want := d.Roots[len(d.Roots)-1], new(big.Rat)
		for _, x := range testmodel.Points(c.Sizes()) {
			mass := number.Int(int64(Leaf(d.Holds(root, x))))
			for i, state := range x {
				mass.Mul(mass, marginals[i][state])
			}
			want.Add(want, mass)
		}
		nums, den, err := d.ExactProbabilities(t.Context(), marginals)
		if err == nil && number.Frac(nums[root], den).Cmp(want) != 0 {
			return fmt.Errorf("got %v/%v, want %v", nums[root], den, want)
		}
		return err
	})
}

// pairs returns "some i and its partner n+i are both down, and at least one of the first n is".
// Its diagram has about 2^n nodes if the first n come first, and few if partners are neighbours.
func pairs(n int) (*logic.Circuit, []logic.Ref) {
	c := logic.New(slices.Repeat([]int{2}, 2*n))
	var firsts, both []logic.Ref
	for i := range n {
		firsts, both = append(firsts, c.Is(i, 1)), append(both, c.And(c.Is(i, 1), c.Is(n+i, 1)))
	}
	return c, []logic.Ref{c.Or(firsts...), c.Or(both...)}
}

func TestRaceEscapesABadHint(t *testing.T) {
	c, events := pairs(40)
	d, err := Build(t.Context(), c, events, Options{Nodes: 100_000, Hint: c.Support(events...), Orders: varorder.Heuristics{}})
	if err != nil || d.Len() > 1000 {
		t.Fatalf("got %v, want a small diagram", err)
	}
}

func TestLimitAndContextStopABuild(t *testing.T) {
	c, events := pairs(400)
	vote := make([]logic.Ref, len(c.Sizes()))
	for i := range vote {
		vote[i] = c.Is(i, 1)
	}
	events = append(events, c.AtLeast(400, vote...)) // 160,000 nodes in any order
	options := Options{Nodes: 50_000, Orders: varorder.Heuristics{}}
	if _, err := Build(t.Context(), c, events, options); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v, want a limit error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	options.Nodes = math.MaxInt
	if _, err := Build(ctx, c, events, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestOnlyAHopelessOptionalDiagramIsGivenUp(t *testing.T) {
	const n, limit = 600, 120_000
	c, random := logic.New(slices.Repeat([]int{2}, n)), rand.New(rand.NewPCG(1, 1))
	down, cuts := make([]logic.Ref, n), logic.False
	for i := range down {
		down[i] = c.Is(i, 1)
	}
	for range 2 * n {
		cuts = c.Or(cuts, c.And(down[random.IntN(n)], down[random.IntN(n)]))
	}
	roots := []logic.Ref{cuts}
	b := newBuilder(t.Context(), c, c.Cone(cuts), varorder.Heuristics{}.Components(c, roots)[1](), nil)
	if b.advance(limit/4) || !varorder.Hopeless(c, roots, limit)(b.growth, len(b.forks)) {
		t.Error("a chain of scattered cuts does not look hopeless")
	}
	roots = []logic.Ref{c.AtLeast(n/2, down...)}
	if _, err := Build(t.Context(), c, roots, Options{Nodes: limit, GiveUp: varorder.Hopeless(c, roots, limit)}); err != nil {
		t.Errorf("a vote of 90,000 nodes: %v", err)
	}
}
