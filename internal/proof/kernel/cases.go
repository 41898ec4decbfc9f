package kernel

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
)

func newSweep(ctx context.Context, p *problem.Problem, g *claim.Grouped, sense problem.Sense) (layers.Sweep, error) {
	if p.Groups == nil {
		return layers.Sweep{}, claim.Rejectf("the certificate is for another model: this one has no groups")
	}
	d, err := layers.Build(ctx, p, append([]int{}, g.Order...), nil)
	if err != nil {
		return layers.Sweep{}, err
	}
	polytopes, err := layers.NewPolytopes(ctx, p, d.Layers)
	return layers.Sweep{Diagram: d, Polytopes: polytopes, Sense: sense, Digits: g.Digits}, err
}

// reachedInLayers is Reached for a witness whose groups are independent.
func reachedInLayers(ctx context.Context, p *problem.Problem, g *claim.Grouped, sense problem.Sense) (*big.Rat, error) {
	sweep, err := newSweep(ctx, p, g, sense)
	if err != nil {
		return nil, err
	}
	for k, excess := range g.Excess {
		if err := sweep.Polytopes[k].Admits(excess); err != nil {
			return nil, within(fmt.Sprint("group ", k+1), err)
		}
	}
	value, err := sweep.Attained(ctx, g.Excess)
	if err != nil {
		return nil, err
	}
	return value.Mul(value, number.Int(int64(sense))), nil
}

// provedByCases returns the weakest of the bounds that the cases prove. Together they cover all
// distributions, or at least one at which the quantity is extreme.
func provedByCases(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) (*big.Rat, error) {
	sweep, err := newSweep(ctx, p, side.Grouped, sense)
	if err != nil {
		return nil, err
	}
	c := &caseChecker{Sweep: sweep, problem: p, listed: side.Grouped.Bases, bases: map[*layers.Polytope]map[int32]*layers.Basis{}}
	least, err := c.least(ctx, side.Grouped.Cases)
	if err != nil {
		return nil, err
	}
	return least.Mul(least, number.Int(int64(sense))), nil
}

// caseChecker goes through the cases. The polytopes of its sweep are those of the present one.
type caseChecker struct {
	layers.Sweep
	problem *problem.Problem
	listed  [][]claim.Basis
	bases   map[*layers.Polytope]map[int32]*layers.Basis // as far as they were needed
	cells   int                                          // of the inverses made since that was last cleared
}

// least returns a lower bound on the sense times the quantity, within a case.
func (c *caseChecker) least(ctx context.Context, of *claim.Case) (*big.Rat, error) {
	if of == nil {
		return nil, claim.Rejectf("a split has fewer than two parts")
	}
	if of.Split == nil {
		return c.relax(ctx, of)
	}
	split := of.Split
	if split.Group < 0 || split.Group >= len(c.problem.Groups) || split.At == nil || !arePoints(c.Polytopes[split.Group], split.Event) {
		return nil, claim.Rejectf("a split needs a group, points of that group, and a threshold")
	}
	whole := c.Polytopes[split.Group]
	defer func() { c.Polytopes[split.Group] = whole }()
	parts, err := whole.Split(ctx, split)
	var bounds [2]*big.Rat
	for k := 0; k < len(parts) && err == nil; k++ {
		c.Polytopes[split.Group] = parts[k]
		bounds[k], err = c.least(ctx, split.Parts[k])
		delete(c.bases, parts[k])
	}
	if err != nil {
		return nil, err
	}
	return number.Min(bounds[0], bounds[1]), nil
}

func arePoints(p *layers.Polytope, points []problem.Point) bool {
	return !slices.ContainsFunc(points, func(x problem.Point) bool { return !problem.IsPoint(p.Members, x) })
}

func (c *caseChecker) relax(ctx context.Context, of *claim.Case) (_ *big.Rat, err error) {
	sweep, choices := c.Sweep, of.Choices
	if of.Anchors != nil {
		if err := checkExcess(c.problem, of.Anchors); err != nil {
			return nil, err
		}
		if sweep, err = c.Anchored(ctx, of.Anchors); err != nil {
			return nil, err
		}
	}
	relaxation, err := sweep.Relax(ctx, func(group int, f *layers.Fan, values []*big.Int) (layers.Priced, error) {
		if len(choices) == 0 || group >= len(c.listed) || choices[0] < 0 || int(choices[0]) >= len(c.listed[group]) {
			return layers.Priced{}, claim.Rejectf("a case names no basis for a program of group %d", group+1)
		}
		basis, err := c.basis(ctx, group, choices[0])
		if choices = choices[1:]; err != nil {
			return layers.Priced{}, err
		}
		return c.Polytopes[group].Price(basis, f, values), nil
	})
	return relaxation.Bound, err
}

// maxCells keeps the inverses of the bases within about 256 MiB, however many a certificate lists.
const maxCells = 1 << 23

// basis returns a listed basis, for the group's present polytope.
func (c *caseChecker) basis(ctx context.Context, group int, choice int32) (*layers.Basis, error) {
	polytope, listed := c.Polytopes[group], c.listed[group][choice]
	if basis := c.bases[polytope][choice]; basis != nil {
		return basis, nil
	}
	if !arePoints(polytope, listed.Points) {
		return nil, claim.Rejectf("a basis of group %d lists what is no point of it", group+1)
	}
	if c.cells += len(polytope.Rows) * len(polytope.Rows); c.cells > maxCells {
		clear(c.bases)
		c.cells = 0
	}
	if c.bases[polytope] == nil {
		c.bases[polytope] = map[int32]*layers.Basis{}
	}
	c.bases[polytope][choice] = polytope.NewBasis(listed)
	return c.bases[polytope][choice], ctx.Err()
}
