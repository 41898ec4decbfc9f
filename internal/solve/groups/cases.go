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

// node is a case: a polytope for each factor, and what one sweep proves of them.
type node struct {
	polytopes []*layers.Polytope
	bound     *big.Rat
	choices   []choice
	plan      *anchoring // nil in a search without anchors
	near      witness    // with a plan: a good one within the case
	anchors   [][]problem.Mass
	inherited *big.Rat     // the best of its bound and those of the cases that hold it
	split     *claim.Split // how to go on; nil if there is no way
	parts     [2]*node     // nil until it is split
	number    int
}

type choice struct {
	group  int
	vertex *vertex
}

// proved returns the best bound that a node proves, alone or by its parts.
func (n *node) proved() *big.Rat {
	if n.parts[1] == nil {
		return n.bound
	}
	return number.Max(n.bound, number.Min(n.parts[0].proved(), n.parts[1].proved()))
}

// chooser solves the programs of a sweep, and records their bases in a node.
func (s *side) chooser(ctx context.Context, n *node) layers.Chooser {
	return func(group int, f *layers.Fan, values []*big.Int) (layers.Priced, error) {
		v, priced, err := s.programsOf(s.Polytopes[group]).solve(ctx, f, values)
		n.choices = append(n.choices, choice{group, v})
		return priced, err
	}
}

// explore bounds a case, tries the witness that the bound suggests, and decides how to split it.
func (s *side) explore(ctx context.Context, n *node) (err error) {
	s.Polytopes = n.polytopes
	sweep := s.Sweep
	if n.plan != nil {
		if sweep, err = s.anchor(ctx, n); err != nil {
			return err
		}
	}
	relaxation, err := sweep.Relax(ctx, s.chooser(ctx, n))
	if err != nil {
		return err
	}
	s.swept(3)
	n.bound, n.inherited = relaxation.Bound, number.Max(relaxation.Bound, cmp.Or(n.inherited, relaxation.Bound))
	if s.best.value != nil && n.inherited.Cmp(s.best.value) >= 0 {
		return nil
	}
	regrets := &regrets{side: s, relaxation: relaxation, totals: map[*layers.Layer]float64{}}
	if n == s.root {
		s.rootRegrets = regrets.totals
	}
	w, err := s.forward(ctx, s.best, relaxation.Values, regrets.weigh)
	if err != nil {
		return err
	}
	if n.split, err = regrets.split(ctx); err != nil {
		return err
	}
	if s.best.value == nil || w.value.Cmp(s.best.value) < 0 {
		return s.descend(ctx, w, n.inherited)
	}
	return nil
}

// divide explores the two parts of a case.
func (s *side) divide(ctx context.Context, n *node) error {
	g, whole := n.split.Group, n.polytopes[n.split.Group]
	n.split.Vertices = whole.Vertices == nil && s.wantsVertices(ctx, g, whole)
	polytopes, err := whole.Split(ctx, n.split)
	var parts [2]*node
	for k := 0; k < len(parts) && err == nil; k++ {
		parts[k] = &node{polytopes: slices.Clone(n.polytopes), inherited: n.inherited, plan: n.plan, near: n.near}
		parts[k].polytopes[g] = polytopes[k]
		err = s.explore(ctx, parts[k])
	}
	if err == nil {
		n.parts, n.polytopes = parts, nil
	}
	return err
}
