package groups

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/internal/solve/method"
)

// regrets finds where a bound and the witness made from it differ most. The regret of an entry is
// how much better it would do with a distribution of its own than with its group's.
type regrets struct {
	*side
	relaxation layers.Relaxation
	passed     []*layers.Layer // those of the groups so far
	totals     map[*layers.Layer]float64
	worst      *blame
}

// blame is the entry with the most regret in one layer.
type blame struct {
	total  float64 // of the layer
	layer  *layers.Layer
	above  int // how many layers of groups come before it
	entry  layers.Entry
	shares layers.Shares // of the entry's exits, under the group's distribution
}

// weigh sums the regrets of a layer, each times the part of its flow that the bound did not count.
func (r *regrets) weigh(l *layers.Layer, flows *layers.Numbers, shares []layers.Shares) {
	b, most := &blame{layer: l, above: len(r.passed)}, 0.0
	r.passed = append(r.passed, l)
	values, counted := r.relaxation.Values, r.relaxation.Flows
	var exits []*big.Int
	var own, den big.Int
	for _, e := range l.Entries {
		if flows.Nums[e.Node].Sign() == 0 || r.Polytopes[l.Factor].Rigid(e.Fan) {
			continue
		}
		fan := shares[e.Fan.Index]
		exits = values.Gather(exits[:0], e.Exits)
		regret := dot(fan.Nums, exits)
		if regret.Sub(regret, own.Mul(&values.Nums[e.Node], fan.Den)); regret.Sign() <= 0 || r.Digits > 0 && regret.Cmp(fan.Den) < 0 {
			continue
		}
		flow := number.Ratio(&flows.Nums[e.Node], flows.Scale, 0)
		uncounted := max(flow-number.Ratio(&counted.Nums[e.Node], counted.Scale, 0), flow/(1<<40))
		weight := max(float64(uncounted*number.Ratio(regret, den.Mul(fan.Den, values.Scale), 0)), math.SmallestNonzeroFloat64)
		if b.total += weight; weight > most {
			most, b.entry, b.shares = weight, e, fan
		}
	}
	if r.totals[l] = b.total; most > 0 && (r.worst == nil || b.total > r.worst.total) {
		r.worst = b
	}
}

// split returns a split that parts the distribution which the worst entry wants from that which its
// group has, or nil if there is none to make.
func (r *regrets) split(ctx context.Context) (*claim.Split, error) {
	b := r.worst
	if b == nil {
		return r.anchorSplit(ctx, 0), nil
	}
	if split := r.anchorSplit(ctx, b.total); split != nil {
		return split, nil
	}
	g := b.layer.Factor
	p := r.Polytopes[g]
	// Splits by thresholds alone need never end. The regret goes too once the flows are certain.
	if b.layer.Whole == nil || r.Digits == 0 && !r.wantsVertices(ctx, g, p) {
		for _, l := range slices.Backward(r.passed[:b.above]) {
			if split := r.betweenVertices(ctx, l); split != nil {
				return split, nil
			}
		}
	}
	if b.layer.Whole == nil {
		return nil, nil
	}
	values := r.relaxation.Values.Gather(nil, b.entry.Exits)
	wanted, err := r.programsOf(p).optimum(ctx, b.entry.Fan, values)
	if err != nil {
		return nil, err
	}
	level, at := levelSet(values, p.Shares(b.entry.Fan, wanted), b.shares)
	if level == nil {
		return nil, nil
	}
	split := &claim.Split{Group: g, At: at}
	for _, x := range p.EachPoint {
		if values[b.entry.Fan.Exit(x)].Cmp(level) <= 0 {
			split.Event = append(split.Event, slices.Clone(x))
		}
	}
	return split, nil
}

// levelSet returns the level such that the exits of at most that value account for most of the
// difference between two means, and a threshold between their two probabilities.
func levelSet(values []*big.Int, wanted, had layers.Shares) (level *big.Int, at *big.Rat) {
	exits := make([]int, len(values))
	for k := range exits {
		exits[k] = k
	}
	slices.SortStableFunc(exits, func(a, b int) int { return values[a].Cmp(values[b]) })
	var more, less, most big.Int
	for k, exit := range exits[:len(exits)-1] {
		more.Add(&more, wanted.Nums[exit])
		less.Add(&less, had.Nums[exit])
		gain := new(big.Int).Sub(new(big.Int).Mul(&more, had.Den), new(big.Int).Mul(&less, wanted.Den))
		if gain.Mul(gain, new(big.Int).Sub(values[exits[k+1]], values[exit])).Cmp(&most) > 0 {
			most.Set(gain)
			level, at = values[exit], between(number.Frac(&less, had.Den), number.Frac(&more, wanted.Den))
		}
	}
	return level, at
}

// between returns a short decimal near the middle of two numbers.
func between(a, b *big.Rat) *big.Rat {
	middle := number.Mul(number.Add(a, b), big.NewRat(1, 2))
	return method.Shorten(middle, number.Nearest, number.Mul(new(big.Rat).Abs(number.Sub(a, b)), big.NewRat(1, 100)))
}

// betweenVertices returns a split that halves the range of some point's probability over the
// vertices of a layer's group, or nil if it has just one or they cannot be listed.
func (r *regrets) betweenVertices(ctx context.Context, l *layers.Layer) *claim.Split {
	p := r.Polytopes[l.Factor]
	if l.Whole == nil || !r.wantsVertices(ctx, l.Factor, p) {
		return nil
	}
	p = r.programsOf(p).withVertices
	for x, point := range p.Points {
		if other := slices.IndexFunc(p.Vertices, func(v []*big.Int) bool { return v[x].Cmp(p.Vertices[0][x]) != 0 }); other > 0 {
			lower := p.Shares(l.Whole, nil).Nums[x]
			mass := func(vertex int) *big.Rat { return number.Frac(new(big.Int).Add(lower, p.Vertices[vertex][x]), p.Den) }
			return &claim.Split{Group: l.Factor, Event: []problem.Point{point}, At: between(mass(0), mass(other))}
		}
	}
	return nil
}

// wantsVertices reports whether a polytope's vertices are worth listing, and then lists them.
func (s *side) wantsVertices(ctx context.Context, g int, p *layers.Polytope) bool {
	programs := s.programsOf(p)
	if programs.withVertices == nil && !s.noVertices[g] {
		if p.Size() <= layers.FewPoints || s.Digits == 0 {
			programs.withVertices, _ = p.WithVertices(ctx)
		}
		s.noVertices[g] = programs.withVertices == nil
	}
	return programs.withVertices != nil
}
