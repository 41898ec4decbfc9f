package bdd

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

// With many states, a diagram that was within the limit as binary nodes can pass it when frozen.
func TestADiagramIsRightOrRefusedUnderEveryLimit(t *testing.T) {
	for seed := range uint64(40) {
		sizes := [][]int{{2, 3, 2, 2, 5}, {40, 30}}[seed%2]
		c, events := testmodel.Tangle(rand.New(rand.NewPCG(seed, 2)), sizes, 8)
		for nodes, built := 1, false; !built; nodes++ {
			d, err := Build(t.Context(), c, events, Options{Nodes: nodes, Hint: []int{1, 0}})
			if built = err == nil; built {
				err = compareTruth(c, events, d)
			}
			if err != nil && !errors.Is(err, diag.ErrLimit) {
				t.Fatalf("seed %d, %d nodes: %v", seed, nodes, err)
			}
		}
	}
}

func TestFreezingIsWholeOrRefused(t *testing.T) {
	c, events := testmodel.Circuit(rand.New(rand.NewPCG(1, 1)), []int{2, 3, 2, 5}, 8)
	b := newBuilder(t.Context(), c, c.Cone(events...), []int{0, 1, 2, 3}, nil)
	b.advance(plenty)
	for limit := range len(b.freeze(events, plenty).children) + 1 {
		if d := b.freeze(events, limit); d != nil {
			testmodel.NoError(t, compareTruth(c, events, d))
		}
	}
}

// It takes many levels and nodes for entries of the tables to collide.
func TestALargeDiagramIsRightAtRandomPoints(t *testing.T) {
	const n = 300
	random, c := rand.New(rand.NewPCG(3, 3)), logic.New(slices.Repeat([]int{2}, n))
	var events []logic.Ref
	for i := range n {
		events = append(events, c.Is(i, 0), c.Xor(c.Is(0, 0), c.Or(c.Is(i, 0), c.Is(random.IntN(n), 1))))
		events = append(events, c.And(events[len(events)-1], events[1+random.IntN(len(events)-1)]))
	}
	d, err := Build(t.Context(), c, events, Options{Nodes: plenty})
	testmodel.NoError(t, err)
	truth, x := c.Evaluator(events...), make([]uint16, n)
	for range 30 {
		for i := range x {
			x[i] = uint16(random.IntN(2))
		}
		truth.At(x)
		for k, event := range events {
			if d.Holds(d.Roots[k], x) != truth.Holds(event) {
				t.Fatalf("event %d is wrong at %v", k, x)
			}
		}
	}
}

func TestAFrontierWiderThanItsSlotsIsRefused(t *testing.T) {
	const paths = 64
	network := &logic.Network{Vertices: paths + 2, Terminals: []int{paths, paths + 1}}
	var order []int
	for e := range 2 * paths {
		network.Edges, order = append(network.Edges, [2]int{e % paths, paths + e/paths}), append(order, e)
	}
	if newPlan(network, order) != nil {
		t.Error("two vertices share a slot")
	}
}

func TestSweepsOfALargeDiagramStopWithTheirContext(t *testing.T) {
	const n = 130
	c := logic.New(slices.Repeat([]int{2}, n))
	var args []logic.Ref
	for i := range n {
		args = append(args, c.Is(i, 0))
	}
	d, err := Build(t.Context(), c, []logic.Ref{c.AtLeast(n/2, args...)}, Options{Nodes: plenty})
	testmodel.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	half := big.NewRat(1, 2)
	_, _, errCheapest := d.Cheapest(ctx, True, slices.Repeat([][]*big.Int{{big.NewInt(1), new(big.Int)}}, n))
	_, _, err = d.ExactProbabilities(ctx, slices.Repeat([][]*big.Rat{{half, half}}, n))
	if !errors.Is(errCheapest, context.Canceled) || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and %v", errCheapest, err)
	}
}
