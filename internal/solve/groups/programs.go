package groups

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// programs solves the many small programs over one polytope: each asks for the least mean of some
// values over the exits of a fan. A few bases serve most of them.
type programs struct {
	*layers.Polytope
	engine       simplex.Engine
	work         *int64
	withVertices *layers.Polytope
	pivots       *pivots   // for a plain polytope, unless the engine is to be used
	explicit     *explicit // otherwise, once it is needed
	recent       map[*layers.Fan][]*vertex
	last         *vertex
}

// vertex is a feasible basis.
type vertex struct {
	*layers.Basis
	loose  []int
	excess func() []problem.Mass
	shares map[*layers.Fan]layers.Shares // as far as they were needed
	next   map[string]*vertex            // by entering point, as far as they were needed
	levels [2][]big.Int                  // see pivots
}

// maxRecent is how many of the bases that served a fan are tried before the engine is asked.
const maxRecent = 12

func newPrograms(p *layers.Polytope, engine simplex.Engine, work *int64) *programs {
	ps := &programs{Polytope: p, engine: engine, work: work, recent: map[*layers.Fan][]*vertex{}}
	if p.Vertices != nil {
		ps.withVertices = p
	}
	if p.Points == nil && (simplex.IsBuiltin(engine) || p.Size() > layers.MaxWhole) {
		simplex.NoteOwnPivots(engine)
		ps.pivots = newPivots(p)
		ps.last = ps.pivots.first
	}
	return ps
}

// listed returns the basis as a certificate has it.
func (v *vertex) listed() claim.Basis {
	points := slices.DeleteFunc(slices.Clone(v.Points), func(x problem.Point) bool { return x == nil })
	slices.SortFunc(points, slices.Compare)
	return claim.Basis{Points: points, Loose: v.loose}
}

// anyVertex returns some vertex of the polytope.
func (p *programs) anyVertex(ctx context.Context) (v *vertex, err error) {
	if p.last == nil {
		p.last, err = p.ask(ctx, func(problem.Point) *big.Int { return new(big.Int) })
	}
	return p.last, err
}

func (p *programs) ask(ctx context.Context, cost func(problem.Point) *big.Int) (*vertex, error) {
	if p.explicit == nil {
		p.explicit = newExplicit(p.Polytope)
	}
	const perEntry, perCall = 4, 1000
	*p.work += int64(perEntry*len(p.Rows)*p.Size() + perCall)
	return p.explicit.solve(ctx, cost, p.engine)
}

// solve returns an optimal basis, and what it proves.
func (p *programs) solve(ctx context.Context, f *layers.Fan, values []*big.Int) (*vertex, layers.Priced, error) {
	recent := p.recent[f]
	if recent == nil && p.last != nil {
		recent = []*vertex{p.last}
		p.recent[f] = recent
	}
	if p.pivots != nil {
		v, priced, err := p.pivots.solve(ctx, recent[0], f, values, p.work)
		recent[0], p.last = v, v
		return v, priced, err
	}
	for k, v := range recent {
		*p.work += int64(p.Size())
		if priced := p.Price(v.Basis, f, values); p.attains(v, f, values, priced) {
			copy(recent[1:], recent[:k])
			recent[0] = v
			return v, priced, nil
		}
	}
	v, err := p.ask(ctx, func(x problem.Point) *big.Int { return values[f.Exit(x)] })
	if err != nil {
		return nil, layers.Priced{}, err
	}
	p.recent[f], p.last = slices.Insert(recent[:min(len(recent), maxRecent-1)], 0, v), v
	return v, p.Price(v.Basis, f, values), nil
}

// attains reports whether the mean of the values at a vertex is the bound that it proves.
func (p *programs) attains(v *vertex, f *layers.Fan, values []*big.Int, priced layers.Priced) bool {
	shares, known := v.shares[f]
	if !known {
		shares = p.Shares(f, v.excess())
		v.shares[f] = shares
	}
	mean := dot(shares.Nums, values)
	return mean.Mul(mean, priced.Den).Cmp(new(big.Int).Mul(priced.Num, shares.Den)) == 0
}

// optimum returns the excess at which the mean of the values is least.
func (p *programs) optimum(ctx context.Context, f *layers.Fan, values []*big.Int) (excess []problem.Mass, err error) {
	if p.Vertices == nil {
		v, _, err := p.solve(ctx, f, values)
		if err != nil {
			return nil, err
		}
		return v.excess(), nil
	}
	costs := make([]*big.Int, len(p.Points))
	for x, point := range p.Points {
		costs[x] = values[f.Exit(point)]
	}
	*p.work += int64(len(p.Vertices) * len(costs))
	var best []*big.Int
	var least *big.Int
	for _, masses := range p.Vertices {
		if mean := dot(masses, costs); least == nil || mean.Cmp(least) < 0 {
			best, least = masses, mean
		}
	}
	for x, mass := range best {
		if mass.Sign() > 0 {
			excess = append(excess, problem.Mass{At: p.Points[x], P: number.Frac(mass, p.Den)})
		}
	}
	return excess, nil
}
