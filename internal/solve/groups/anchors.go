package groups

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
)

// Where many groups each add a little to the gap, splitting would need a case for every combination
// of them. Anchoring them at the witness costs a sweep or a few for each.

const (
	// maxAnchoredPoints is the most points of a group whose vertices are few enough to sweep for each.
	maxAnchoredPoints = 16
	// anchorRounds of descent let the other groups follow one that a split has moved.
	anchorRounds = 2
)

// anchoring is a plan to anchor some groups.
type anchoring struct {
	groups []int
	work   int64
}

// planAnchors picks the groups with the most regret for their work, until the budget is spent or the
// regret of the rest is well within slack. It returns nil if there are none.
func (s *side) planAnchors(ctx context.Context, slack *big.Rat, budget int64) *anchoring {
	type candidate struct {
		group  int
		regret float64
		work   int64
	}
	var candidates []candidate
	left, above := 0.0, int64(0)
	for _, l := range s.Layers {
		regret, p := s.rootRegrets[l], s.whole[l.Factor]
		if left += regret; regret > 0 && p.Size() <= maxAnchoredPoints {
			if listed, err := p.WithVertices(ctx); err == nil {
				s.programsOf(p).withVertices = listed
				candidates = append(candidates, candidate{l.Factor, regret, 1 + above*int64(len(listed.Vertices)-1)})
			}
		}
		above += s.workOf(l)
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Compare(b.regret/float64(b.work), a.regret/float64(a.work))
	})
	allowed, plan := number.Float(slack), new(anchoring)
	for _, c := range candidates {
		if left > allowed/4 && plan.work+c.work <= budget {
			plan.groups, plan.work, left = append(plan.groups, c.group), plan.work+c.work, left-c.regret
		}
	}
	if plan.groups == nil {
		return nil
	}
	return plan
}

// workOf returns about the work that one sweep has with a layer.
func (s *side) workOf(l *layers.Layer) (work int64) {
	for _, e := range l.Entries {
		work += int64(len(e.Exits))
	}
	return work * int64(1+s.Bits()/512)
}

// anchor returns the sweep of a case with the planned groups anchored at a witness of that case,
// which it finds from that of the case that holds it.
func (s *side) anchor(ctx context.Context, n *node) (layers.Sweep, error) {
	for range anchorRounds {
		values, err := s.Evaluate(ctx, n.near.excess)
		if err == nil {
			n.near, err = s.forward(ctx, n.near, values, nil)
		}
		if s.swept(1); err != nil {
			return layers.Sweep{}, err
		}
	}
	n.anchors = make([][]problem.Mass, len(n.near.excess))
	for _, g := range n.plan.groups {
		n.anchors[g] = n.near.excess[g]
	}
	s.work += n.plan.work
	return s.Anchored(ctx, n.anchors)
}

// anchorSplit returns a split of the group whose anchor costs most, if that is more than limit.
func (r *regrets) anchorSplit(ctx context.Context, limit float64) (split *claim.Split) {
	for k, regret := range r.relaxation.Regrets {
		if cost := -number.Float(regret); cost > limit {
			if s := r.betweenVertices(ctx, r.Layers[k]); s != nil {
				split, limit = s, cost
			}
		}
	}
	return split
}
