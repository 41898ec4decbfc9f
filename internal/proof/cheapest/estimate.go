package cheapest

import (
	"context"
	"slices"

	"github.com/relbound/relbound/internal/proof/bdd"
)

// Search looks for cheap points of a sum under one set of charges and prices.
//
// It walks all the diagrams at once, and prunes by an estimate of what a walk will cost in the end.
// Each event has its own estimate h(n): the cheapest way from node n to a leaf, the charge
// included. Added up, those would count a price once for every event, so the events share out each
// price: an event is offered what the smaller ones left, and keeps only what its estimates need,
//
//	h(n) ≤ kept[i][s] + h(child s of n)  for every node n that tests component i.
//
// Since no event keeps less than 0, and together they keep no more than the price, the prices
// paid so far plus the estimates never fall along a walk. At the leaves they are the sum itself.
// (Planners call this saturated cost partitioning.)
type Search[C Cost[C]] struct {
	sum       *Sum
	prices    [][]C
	parts     []*bdd.Diagram // of the events whose charge is not 0
	estimates [][]C          // by part, then by node
}

// nodesPerCheck is how many nodes or places are visited between looks at the context.
const nodesPerCheck = 1 << 12

// NewSearch prepares a search. No price is negative, and each component has a free state.
func NewSearch[C Cost[C]](ctx context.Context, sum *Sum, charges []C, prices [][]C) (*Search[C], error) {
	s := &Search[C]{sum: sum, prices: prices}
	var zero C
	charged := slices.DeleteFunc(slices.Clone(sum.bySize), func(j int) bool {
		return !charges[j].Less(zero) && !zero.Less(charges[j])
	})
	left := slices.Clone(prices)
	for k, j := range charged {
		h, err := estimate(ctx, sum.parts[j], charges[j], left)
		if err != nil {
			return nil, err
		}
		s.parts, s.estimates = append(s.parts, sum.parts[j]), append(s.estimates, h)
		if k < len(charged)-1 {
			keep(sum.parts[j], h, left)
		}
	}
	return s, nil
}

// estimate returns h for each node of an event's diagram.
func estimate[C Cost[C]](ctx context.Context, d *bdd.Diagram, charge C, prices [][]C) ([]C, error) {
	h := make([]C, d.Len())
	h[bdd.True] = charge
	for n := bdd.True + 1; int(n) < len(h); n++ {
		if n%nodesPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		price := prices[d.Component(n)]
		for s, child := range d.Children(n) {
			if cost := h[child].Add(price[s]); s == 0 || cost.Less(h[n]) {
				h[n] = cost
			}
		}
	}
	return h, nil
}

// keep takes off left what the estimates need. It replaces rows and does not change them.
func keep[C Cost[C]](d *bdd.Diagram, h []C, left [][]C) {
	kept := make([][]C, len(left))
	for n := bdd.True + 1; int(n) < len(h); n++ {
		i := d.Component(n)
		if kept[i] == nil {
			kept[i] = make([]C, len(left[i]))
		}
		for s, child := range d.Children(n) {
			if h[child].Add(kept[i][s]).Less(h[n]) {
				kept[i][s] = h[n].Sub(h[child])
			}
		}
	}
	for i, row := range kept {
		if row == nil {
			continue
		}
		for s := range row {
			row[s] = left[i][s].Sub(row[s])
		}
		left[i] = row
	}
}
