package layers

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// The identity of the package comment holds for any numbers V. In a layer that is anchored, V(n) is
// Q_n of one distribution, so its nodes no longer choose for themselves. Its part of the sum,
//
//	Σ_n P(n is reached)·(Q_n(f) − V(n)),
//
// may then be negative. It is linear in f, and so least at a vertex. For each vertex, one more sweep
// bounds it, over the layers above and with the differences as the leaves. Mostly that shows that
// the anchor is the group's best choice whatever the others do.

// FewPoints is the most points of a group whose vertices are quicker to try than its bases.
const FewPoints = 8

// Anchored returns the sweep with each group anchored at its excess, unless that is empty.
// These groups, and all of few points, go by their vertices.
func (s Sweep) Anchored(ctx context.Context, excesses [][]problem.Mass) (_ Sweep, err error) {
	s.Polytopes, s.anchors = slices.Clone(s.Polytopes), excesses
	for g := 0; g < len(excesses) && err == nil; g++ {
		if s.isAnchored(g) || s.Polytopes[g].Size() <= FewPoints {
			s.Polytopes[g], err = s.Polytopes[g].WithVertices(ctx)
		}
	}
	return s, err
}

func (s Sweep) isAnchored(factor int) bool {
	return factor < len(s.anchors) && len(s.anchors[factor]) > 0
}

// anchoredRegret bounds the part of the sum of an anchored layer. The storage has a number for each node.
func (s Sweep) anchoredRegret(ctx context.Context, l *Layer, values *Numbers, storage []big.Int, choose Chooser) (*big.Rat, error) {
	p, above, least := s.Polytopes[l.Factor], s.Layers[:slices.Index(s.Layers, l)], new(big.Rat)
	scratch := &Numbers{Nums: storage, Scale: new(big.Int).Mul(values.Scale, p.Den)}
	for _, vertex := range p.Vertices {
		if !p.setDifferences(scratch, l, vertex, values) {
			continue
		}
		err := climb(ctx, above, scratch, func(l *Layer, f *Fan, exits []*big.Int) (Priced, error) {
			if !slices.ContainsFunc(exits, func(z *big.Int) bool { return z.Sign() != 0 }) {
				return Priced{Num: zero, Den: one}, nil
			}
			return s.Polytopes[l.Factor].least(l.Factor, f, exits, choose)
		})
		if err != nil {
			return nil, err
		}
		least = number.Min(least, s.atRoots(scratch))
	}
	return least, nil
}

// setDifferences gives the entries of a layer Q_n(vertex) − V(n), times Den, and all other nodes 0.
// It reports whether any is negative.
func (p *Polytope) setDifferences(differences *Numbers, l *Layer, vertex []*big.Int, values *Numbers) (negative bool) {
	for n := range differences.Nums {
		differences.Nums[n].SetInt64(0)
	}
	masses := make([][]*big.Int, len(l.Fans))
	for k, f := range l.Fans {
		v := p.view(f)
		masses[k] = v.collect(v.sure, vertex)
	}
	var exits []*big.Int
	var term big.Int
	for _, e := range l.Entries {
		exits = values.Gather(exits[:0], e.Exits)
		d := dot(&differences.Nums[e.Node], &term, masses[e.Fan.Index], exits)
		negative = d.Sub(d, term.Mul(&values.Nums[e.Node], p.Den)).Sign() < 0 || negative
	}
	return negative
}
