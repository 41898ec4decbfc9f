package facts

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
)

// union is a quantity of the form offset + scale·1[some member holds], in which each member is a
// test of a two-state component of its own. The classical bounds on such a union are quadratic in
// its members, and facts about pairs bound each product, so they are duals.
type union struct {
	problem       *problem.Problem
	offset, scale *big.Rat
	members       []bdd.Literal
	below, above  map[[2]int]product // by pair of members, the lower first
}

// product bounds x·y, for the indicators of two members, by
//
//	constant + first·x + second·y + weight·(the left-hand side of a fact).
type product struct {
	constant, first, second, weight *big.Rat
	fact                            int
	value                           float64 // about the mean of that
}

// unionBounds returns Hunter's bound, or those of Kounias and of Kuai, whose check is harder,
// if the quantity is a union and there are facts about pairs of its members.
func unionBounds(p *problem.Problem, sense problem.Sense) []*claim.Side {
	u := asUnion(p)
	if u == nil {
		return nil
	}
	if u.readFacts(); len(u.below)+len(u.above) == 0 {
		return nil
	}
	if u.scale.Sign() != int(sense) {
		return []*claim.Side{u.side(u.hunter(), sense)}
	}
	return []*claim.Side{u.side(u.kounias(), sense), u.side(u.kuai(), sense)}
}

func asUnion(p *problem.Problem) *union {
	offset, terms := problem.Collect(p.Terms)
	if len(terms) != 1 {
		return nil
	}
	u, event := &union{problem: p, offset: offset, scale: terms[0].Gives}, terms[0].When
	if p.Circuit.Node(event.Index()).K > 1 {
		u.offset, u.scale, event = number.Add(offset, u.scale), number.Neg(u.scale), event.Not()
	}
	seen, used := map[logic.Ref]bool{}, map[int]bool{}
	var gather func(r logic.Ref) bool
	gather = func(r logic.Ref) bool {
		n := p.Circuit.Node(r.Index())
		switch {
		case seen[r]:
			return true
		case n.Op == logic.OpIs && p.Circuit.Sizes()[n.Component] == 2 && !used[n.Component]:
			seen[r], used[n.Component] = true, true
			u.members = append(u.members, bdd.Literal{Component: n.Component, State: n.State ^ int(r&1)})
			return true
		}
		seen[r] = true
		isOr := n.Op == logic.OpAtLeast && (n.K == 1 && !r.Negated() || n.K == len(n.Args) && r.Negated())
		return isOr && !slices.ContainsFunc(n.Args, func(a logic.Ref) bool { return !gather(a ^ r&1) })
	}
	if !gather(event) {
		return nil
	}
	return u
}

// readFacts solves each fact about two members for their product, and keeps the tightest.
func (u *union) readFacts() {
	p, numbers := u.problem, map[int]int{}
	for k, m := range u.members {
		numbers[m.Component] = k + 1
	}
	u.below, u.above = map[[2]int]product{}, map[[2]int]product{}
	for k := range p.Facts {
		fact := &p.Facts[k]
		support := p.Circuit.Support(problem.Roots(fact.Terms())...)
		if len(support) != 2 || numbers[support[0]] == 0 || numbers[support[1]] == 0 {
			continue
		}
		i, j := numbers[support[0]]-1, numbers[support[1]]-1
		pair := [2]int{min(i, j), max(i, j)}
		b, ok := u.solveFor(pair, k)
		if !ok {
			continue
		}
		direction := int(fact.Relation) * b.weight.Sign()
		if old, ok := u.below[pair]; direction >= 0 && (!ok || b.value > old.value) {
			u.below[pair] = b
		}
		if old, ok := u.above[pair]; direction <= 0 && (!ok || b.value < old.value) {
			u.above[pair] = b
		}
	}
}

// solveFor writes the product of a pair in terms of fact k, unless that does not depend on it.
func (u *union) solveFor(pair [2]int, k int) (product, bool) {
	fact := &u.problem.Facts[k]
	at := u.problem.Circuit.Evaluator(fact.Event, fact.Given)
	at.At64(func(component, state int) uint64 {
		member, holds := u.members[pair[0]], uint64(0b1010)
		if component != member.Component {
			member, holds = u.members[pair[1]], 0b1100
		}
		if state != member.State {
			return ^holds
		}
		return holds
	})
	var a [4]big.Rat // at neither, the first, the second, and both
	for _, t := range fact.Terms() {
		for corner := range a {
			if at.Holds64(t.When)>>corner&1 == 1 {
				a[corner].Add(&a[corner], t.Gives)
			}
		}
	}
	mixed := number.Sub(number.Add(&a[0], &a[3]), number.Add(&a[1], &a[2]))
	if mixed.Sign() == 0 {
		return product{}, false
	}
	b := product{fact: k, weight: mixed.Inv(mixed)}
	b.constant = number.Mul(number.Neg(&a[0]), b.weight)
	b.first, b.second = number.Mul(number.Sub(&a[0], &a[1]), b.weight), number.Mul(number.Sub(&a[0], &a[2]), b.weight)
	b.value = number.Float(b.constant) + number.Float(number.Mul(b.weight, fact.Bound())) +
		number.Float(b.first)*u.probability(pair[0]) + number.Float(b.second)*u.probability(pair[1])
	return b, true
}

func (u *union) probability(member int) float64 {
	m := u.members[member]
	return number.Float(u.problem.Components[m.Component].Lo[m.State])
}

// quadratic is Σ singles[i]·x_i − Σ weight·(a bound on the product of a pair). Nil singles are 0.
type quadratic struct {
	singles []*big.Rat
	pairs   []weightedPair
}

type weightedPair struct {
	pair   [2]int
	weight *big.Rat
	bound  product
}

// side writes a quadratic that bounds the union at every point as a dual.
func (u *union) side(q quadratic, sense problem.Sense) *claim.Side {
	p := u.problem
	dual := claim.Dual{Constant: new(big.Rat).Set(u.offset), States: make([][]*big.Rat, len(p.Components)), Known: make([]*big.Rat, len(p.Facts))}
	add := func(to **big.Rat, factor, amount *big.Rat) {
		if amount != nil && amount.Sign() != 0 {
			*to = number.Add(cmp.Or(*to, new(big.Rat)), number.Mul(factor, amount))
		}
	}
	singles := make([]*big.Rat, len(u.members))
	for _, w := range q.pairs {
		factor := number.Neg(number.Mul(u.scale, w.weight))
		add(&dual.Constant, factor, w.bound.constant)
		add(&singles[w.pair[0]], factor, w.bound.first)
		add(&singles[w.pair[1]], factor, w.bound.second)
		add(&dual.Known[w.bound.fact], factor, w.bound.weight)
	}
	bound := dual.Constant
	for k, m := range u.members {
		if add(&singles[k], u.scale, q.singles[k]); singles[k] != nil {
			c := &p.Components[m.Component]
			dual.States[m.Component] = make([]*big.Rat, 2)
			dual.States[m.Component][m.State] = singles[k]
			add(&bound, singles[k], colgen.Row{Min: c.Lo[m.State], Max: c.Hi[m.State]}.Priced(int(sense)*cmp.Or(singles[k].Sign(), 1)))
		}
	}
	for k := range p.Facts {
		add(&bound, p.Facts[k].Bound(), dual.Known[k])
	}
	return &claim.Side{Bound: bound, Dual: dual}
}
