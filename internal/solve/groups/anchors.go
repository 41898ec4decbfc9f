package groups

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/proof/layers"
)

// Where many groups each add a little to the gap, splitting would need a case for every combination
// of them. Anchoring them at the witness costs a sweep or a few for each.

// maxAnchoredPoints is the most points of a group whose vertices are few enough to sweep for each.
const maxAnchoredPoints = 16

// anchoring is a plan to anchor some groups.
type anchoring struct {
	groups []int
	work   int64
}

// planAnchors picks the groups with the most regret for their work, until the budget is spent or the
// regret of the rest is well within slack.
func (s *side) planAnchors(ctx context.Context, slack *big.Rat, budget int64) (plan anchoring) {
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
				candidates = append(candidates, candidate{l.Factor, regret, 1 + above*int64(len(listed.Vertices)-1)})
			}
		}
		above += s.workOf(l)
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Compare(b.regret/float64(b.work), a.regret/float64(a.work))
	})
	allowed, _ := slack.Float64()
	for _, c := range candidates {
		if left > allowed/4 && plan.work+c.work <= budget {
			plan.groups, plan.work, left = append(plan.groups, c.group), plan.work+c.work, left-c.regret
		}
	}
	slices.Sort(plan.groups)
	return plan
}

// workOf returns about the work that one sweep has with a layer.
func (s *side) workOf(l *layers.Layer) (work int64) {
	for _, e := range l.Entries {
		work += int64(len(e.Exits))
	}
	return work * int64(1+s.Bits()/512)
}

// anchoredProof is a bound on all distributions, which holds only with its own witness.
type anchoredProof struct {
	node
	witness witness
}

// anchor makes that proof, unless the time is too short or the vertices cannot be listed.
func (s *side) anchor(ctx context.Context, plan anchoring) error {
	quick := ctx
	if deadline, ok := ctx.Deadline(); ok {
		// The check takes as long again.
		var stop func()
		quick, stop = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer stop()
	}
	s.Polytopes = s.whole
	sweep, err := s.Anchored(quick, plan.groups, s.best.excess)
	if err != nil || plan.groups == nil {
		return ctx.Err()
	}
	proof, before := &anchoredProof{node{anchors: plan.groups}, s.best}, s.work
	relaxation, err := sweep.Relax(quick, s.chooser(quick, &proof.node))
	if s.work = before + plan.work; err != nil {
		return ctx.Err()
	}
	proof.bound, s.anchored = relaxation.Bound, proof
	return nil
}

// bestProof returns the cases and the witness that are nearest to each other.
func (s *side) bestProof() (*node, witness) {
	if a := s.anchored; a != nil && number.Sub(a.witness.value, a.bound).Cmp(number.Sub(s.best.value, s.root.proved())) < 0 {
		return &a.node, a.witness
	}
	return s.root, s.best
}
