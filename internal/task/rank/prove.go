package rank

import (
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/modules"
	"github.com/relbound/relbound/internal/solve/independent"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// With one small group, the quantity is Σ f(x)·c(x) over the group's points x, where c(x) is the
// value under independence with the members held at x. The trusted package modules encloses each
// c(x), and the checker verifies the program over those few points. That is much quicker than
// the exact program over the whole model.

const (
	maxTablePoints = 256
	// shownDigits is how many digits of the risk a rounded bound keeps. The enclosures have about
	// 16, so that sets which tie nearly always get the very same bound.
	shownDigits = 14
	// An exact c(x) is worth a baseline of up to so many bits, on a diagram that is cheap.
	maxExactBits = 1 << 10
)

// worst returns the verified worst case of a problem whose first group is the only one stated.
func (r *ranker) worst(p *problem.Problem) (Worst, error) {
	if p.Several() || p.Given != nil || p.Points() > maxTablePoints || p.HasIntervals() || !selfContained(p) {
		return r.solve(p, r.sense)
	}
	outer, inner, err := r.table(p)
	if errors.Is(err, diag.ErrLimit) {
		return r.solve(p, r.sense)
	}
	if err != nil {
		return Worst{}, err
	}
	worst, err := r.solve(tabulated(p, outer), r.sense)
	if err != nil || slices.EqualFunc(outer, inner, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
		return worst, err
	}
	reached, err := r.solve(tabulated(p, inner), r.sense)
	if err != nil || reached.Attained == nil {
		return Worst{Bound: worst.Bound}, err
	}
	outward := -number.Rounding(r.sense)
	if r.complement {
		outward = -outward
	}
	shorten := func(x *big.Rat, way number.Rounding) *big.Rat { return r.Risk(way.Round(r.Risk(x), shownDigits)) }
	return Worst{shorten(worst.Bound, outward), shorten(reached.Attained, -outward)}, nil
}

// selfContained reports whether the facts mention only the members of the group.
func selfContained(p *problem.Problem) bool {
	members := p.JointIndices()
	return !slices.ContainsFunc(p.Facts, func(f problem.Fact) bool {
		return slices.ContainsFunc(p.Circuit.Support(f.Event, f.Given), func(i int) bool { return !slices.Contains(members, i) })
	})
}

// table returns c(x) at each point of the group, rounded towards the worst case and away from it.
func (r *ranker) table(p *problem.Problem) (outer, inner []*big.Rat, err error) {
	sum, err := modules.Of(r.ctx, p, modules.Search{Nodes: p.Limits.Nodes, Orders: varorder.Heuristics{}})
	if err != nil {
		return nil, nil, err
	}
	bare := *p
	bare.Facts = nil
	exact := r.Baseline != nil && !r.Approximate && r.Baseline.Denom().BitLen() <= maxExactBits && independent.Cheap(sum, p)
	members := p.JointIndices()
	for _, x := range pointsOf(p, members) {
		marginals, possible := map[int][]*big.Rat{}, true
		for k, i := range members {
			marginals[i] = slices.Repeat([]*big.Rat{new(big.Rat)}, len(p.Components[i].States))
			marginals[i][x[k]] = number.Int(1)
			possible = possible && p.Components[i].Lo[x[k]].Sign() > 0
		}
		lo, hi := new(big.Rat), new(big.Rat)
		switch held := bare.WithMarginals(marginals); {
		case !possible: // no distribution gives the point any mass
		case exact:
			lo, err = sum.Exact(r.ctx, held)
			hi = lo
		default:
			lo, hi, err = sum.Enclose(r.ctx, held)
		}
		if err != nil {
			return nil, nil, err
		}
		outer, inner = append(outer, lo), append(inner, hi)
	}
	if r.sense == problem.Max {
		return inner, outer, nil
	}
	return outer, inner, nil
}

// pointsOf lists the joint states of some components. The last varies fastest.
func pointsOf(p *problem.Problem, members []int) [][]int {
	points := [][]int{nil}
	for _, i := range members {
		var longer [][]int
		for _, x := range points {
			for s := range p.Components[i].States {
				longer = append(longer, append(slices.Clip(x), s))
			}
		}
		points = longer
	}
	return points
}

// tabulated returns a problem over just the members of p's one group, with these values at its points.
func tabulated(p *problem.Problem, values []*big.Rat) *problem.Problem {
	members := p.JointIndices()
	q := &problem.Problem{Quantity: problem.Value, Components: p.Joint(), Limits: problem.DefaultLimits, Memo: new(problem.Memo)}
	var sizes []int
	for _, c := range q.Components {
		sizes = append(sizes, len(c.States))
	}
	q.Circuit = logic.New(sizes)
	for k, x := range pointsOf(p, members) {
		tests := make([]logic.Ref, len(x))
		for i, s := range x {
			tests[i] = q.Circuit.Is(i, s)
		}
		q.Terms = append(q.Terms, problem.Term{When: q.Circuit.And(tests...), Gives: values[k]})
	}
	moved := func(event logic.Ref) logic.Ref {
		return p.Circuit.Rewrite(q.Circuit, func(i, s int) logic.Ref { return q.Circuit.Is(slices.Index(members, i), s) }, event)[0]
	}
	for _, fact := range p.Facts {
		fact.Event, fact.Given, fact.Pair = moved(fact.Event), moved(fact.Given), nil
		q.Facts = append(q.Facts, fact)
	}
	for _, rule := range p.Rules {
		rule.Where = moved(rule.Where)
		q.Rules = append(q.Rules, rule)
	}
	return q
}
