package layers

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Relaxation is a lower bound on Sense times the quantity, and the numbers that it rests on.
type Relaxation struct {
	Bound   *big.Rat
	Values  *Numbers   // V
	Flows   *Numbers   // no more than the weight that reaches each node
	Regrets []*big.Rat // by layer: no more than its part of the sum
}

// Relax returns the bound of the package comment.
func (s Sweep) Relax(ctx context.Context, choose Chooser) (r Relaxation, err error) {
	atAnchor := s.meanUnder(s.anchors)
	r.Values, err = s.upward(ctx, func(l *Layer, f *Fan, values []*big.Int) (Priced, error) {
		if s.isAnchored(l.Factor) {
			return atAnchor(l, f, values)
		}
		return s.Polytopes[l.Factor].least(l.Factor, f, values, choose)
	})
	if err != nil {
		return r, err
	}
	r.Bound = s.Total(r.Values)
	var storage []big.Int
	r.Flows, err = s.Downward(ctx, func(l *Layer, flows *Numbers) (_ []Shares, err error) {
		var regret *big.Rat
		if s.isAnchored(l.Factor) {
			storage = resize(storage, s.Len)
			regret, err = s.anchoredRegret(ctx, l, r.Values, storage, choose)
		} else {
			regret, err = s.leastRegret(l, flows, r.Values, choose)
		}
		if err != nil {
			return nil, err
		}
		r.Bound.Add(r.Bound, regret)
		r.Regrets = append(r.Regrets, regret)
		return s.leastShares(l, flows, choose)
	})
	return r, err
}

// Objective is a function on a group: the value of the exit that each point takes.
type Objective struct {
	Fan    *Fan
	Values []*big.Int
}

// Objectives returns functions on a layer's group whose means add up to Σ flow(n)·Q_n(f), over the
// entries that are not rigid, times both scales. There is at most one if the layer has a whole fan.
func (s Sweep) Objectives(l *Layer, flows, values *Numbers) (objectives []Objective) {
	p, sums := s.Polytopes[l.Factor], make([][]*big.Int, len(l.Fans))
	var term big.Int
	for _, e := range l.Entries {
		flow := &flows.Nums[e.Node]
		if flow.Sign() == 0 || p.Rigid(e.Fan) {
			continue
		}
		if sums[e.Fan.Index] == nil {
			sums[e.Fan.Index] = zeros(e.Fan.Exits)
			objectives = append(objectives, Objective{e.Fan, sums[e.Fan.Index]})
		}
		for k, sum := range sums[e.Fan.Index] {
			sum.Add(sum, term.Mul(flow, &values.Nums[e.Exits[k]]))
		}
	}
	if l.Whole == nil || len(objectives) < 2 {
		return objectives
	}
	whole := Objective{l.Whole, zeros(l.Whole.Exits)}
	for x, point := range p.EachPoint {
		for _, o := range objectives {
			whole.Values[x].Add(whole.Values[x], o.Values[o.Fan.Exit(point)])
		}
	}
	return []Objective{whole}
}

// EachPoint yields the points in lexicographic order, with their numbers. It reuses their storage.
func (p *Polytope) EachPoint(yield func(int, problem.Point) bool) {
	x := make(problem.Point, len(p.Members))
	for index, axis := 0, 0; axis >= 0 && yield(index, x); index++ {
		for axis = len(x) - 1; axis >= 0; axis-- {
			if x[axis]++; int(x[axis]) < len(p.Members[axis].States) {
				break
			}
			x[axis] = 0
		}
	}
}

// leastRegret bounds Σ flow(n)·(Q_n(f) − V(n)) from below, over the entries that are not rigid.
func (s Sweep) leastRegret(l *Layer, flows, values *Numbers, choose Chooser) (*big.Rat, error) {
	p, sum := s.Polytopes[l.Factor], new(big.Rat)
	objectives := s.Objectives(l, flows, values)
	if objectives == nil {
		return sum, nil
	}
	for _, o := range objectives {
		priced, err := p.least(l.Factor, o.Fan, o.Values, choose)
		if err != nil {
			return nil, err
		}
		sum.Add(sum, number.Frac(priced.Num, priced.Den))
	}
	var own, term big.Int
	for _, e := range l.Entries {
		if !p.Rigid(e.Fan) {
			own.Add(&own, term.Mul(&flows.Nums[e.Node], &values.Nums[e.Node]))
		}
	}
	sum = number.Max(sum.Sub(sum, new(big.Rat).SetInt(&own)), new(big.Rat))
	return sum.Quo(sum, new(big.Rat).SetInt(term.Mul(flows.Scale, values.Scale))), nil
}

// leastShares bounds the shares of each fan that has a flow.
func (s Sweep) leastShares(l *Layer, flows *Numbers, choose Chooser) (shares []Shares, err error) {
	shares = make([]Shares, len(l.Fans))
	for _, e := range l.Entries {
		if fan := &shares[e.Fan.Index]; fan.Nums == nil && flows.Nums[e.Node].Sign() != 0 {
			if *fan, err = s.Polytopes[l.Factor].leastShares(l.Factor, e.Fan, choose); err != nil {
				return nil, err
			}
		}
	}
	return shares, nil
}
