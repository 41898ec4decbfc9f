package groups

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/proof/layers"
)

// A group in the top layer has one entry, and so no regret. On a small diagram, moving the groups
// with the most regret to the top often closes a gap that no amount of splitting would.

const (
	// workPerBuiltArc is about the work of building a diagram, for each of its arcs.
	workPerBuiltArc = 8
	// A diagram may grow by maxGrowth times, and in any case to smallNodes.
	maxGrowth, smallNodes = 4, 1 << 15
)

// reorder moves one group after another to the top, for as long as that raises the bound of the root
// and the work stays below end. It returns s itself if no move does.
func (s *side) reorder(ctx context.Context, end int64) (*side, error) {
	p := *s.problem
	p.Memo, p.Limits.Nodes = nil, min(p.Limits.Nodes, max(smallNodes, maxGrowth*s.Arcs))
	cost := workPerBuiltArc * int64(p.Limits.Nodes/maxGrowth)
	for left := s.regretful(); len(left) > 0 && s.work+cost < end && s.root.bound.Cmp(s.best.value) < 0; {
		order := slices.Concat(p.Groups[left[0].Factor].Members, s.Order)
		left, s.work = left[1:], s.work+cost
		d, err := layers.Build(ctx, &p, order, nil)
		moved := *s
		if moved.Diagram, moved.root = d, (&node{polytopes: s.whole}); err == nil {
			err = moved.explore(ctx, moved.root)
		}
		switch {
		case errors.Is(err, diag.ErrLimit):
		case err != nil:
			return s, err
		case moved.root.bound.Cmp(s.root.bound) > 0:
			s, left = &moved, moved.regretful()
		}
	}
	return s, nil
}

// regretful returns the layers that have regret at the root, the most first.
func (s *side) regretful() []*layers.Layer {
	found := slices.DeleteFunc(slices.Clone(s.Layers), func(l *layers.Layer) bool { return s.rootRegrets[l] == 0 })
	slices.SortStableFunc(found, func(a, b *layers.Layer) int { return cmp.Compare(s.rootRegrets[b], s.rootRegrets[a]) })
	return found
}
