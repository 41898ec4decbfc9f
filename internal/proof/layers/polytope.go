package layers

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// Polytope holds the distributions that one factor may have. Each is the points' lower bounds
// plus an excess h ≥ 0 that meets the rows. All masses are integers over Den.
// It is not safe for concurrent use.
//
// With exact marginals and at most a beta it is plain, and may have any number of points.
// Otherwise they are listed.
type Polytope struct {
	Members []problem.Component
	Den     *big.Int
	// Rows are the total, the states by the names of member and state, the facts, and the splits.
	Rows []Row
	// Points and Room, the most excess at each, are nil if the polytope is plain.
	Points []problem.Point
	Room   []*big.Int
	// Vertices, if set, are the only excesses left to consider, by point.
	Vertices [][]*big.Int

	local *problem.Problem
	lower []*big.Int // by point; nil if plain
	views map[*Fan]*view
	work  scratch
}

// Row says that Min ≤ Σ a(x)·h(x) ≤ Max. An end may be nil.
type Row struct {
	Min, Max    *big.Int
	axis, state int        // a is the indicator of this state, or 1 if axis is negative
	values      []*big.Int // or else a, by point
}

// maxRows keeps the inverse of a basis within some tens of megabytes.
const maxRows = 512

// NewPolytopes returns the polytope of each group, and of each other factor that has a layer.
func NewPolytopes(ctx context.Context, p *problem.Problem, layers []*Layer) ([]*Polytope, error) {
	all := make([]*Polytope, len(p.Groups)+len(p.Components))
	for g := range p.Groups {
		local := p.Local(g)
		share, lone := local.LoneRatio()
		all[g] = newPlain(local.Joint(), share)
		if all[g].local = local; len(all[g].Rows)+len(local.Facts) > maxRows {
			return nil, diag.Limitf("a group among others may have %d states and facts", maxRows)
		}
		if !lone || len(local.Facts) > 0 || slices.ContainsFunc(all[g].Members, func(c problem.Component) bool { return !c.Exact() }) {
			var err error
			if all[g], err = all[g].Listed(ctx); err != nil {
				return nil, err
			}
		}
	}
	for _, l := range layers {
		if all[l.Factor] != nil {
			continue
		}
		members := membersOf(p, l.Factor)
		if !members[0].Exact() {
			return nil, fmt.Errorf("%s is known only to an interval, and is in no group", diag.Quote(members[0].Name))
		}
		all[l.Factor] = newPlain(members, new(big.Rat))
	}
	return all, nil
}

// newPlain returns the polytope in which each point has at least a share of its product.
func newPlain(members []problem.Component, share *big.Rat) *Polytope {
	p := &Polytope{Members: members, Den: new(big.Int).Set(share.Denom()), views: map[*Fan]*view{}}
	for _, c := range members {
		p.Den.Mul(p.Den, number.Denominator(slices.Concat(c.Lo, c.Hi)...))
	}
	p.addMarginals(number.Over(number.Complement(share), p.Den))
	return p
}

// addMarginals makes the rows under which an excess of this total has the members' marginals.
// A state whose row the others imply has none.
func (p *Polytope) addMarginals(total *big.Int) {
	p.Rows = []Row{{Min: total, Max: total, axis: -1}}
	var names []string
	for _, c := range p.Members {
		names = append(names, c.Name)
	}
	for _, axis := range byName(names) {
		c := &p.Members[axis]
		for k, s := range byName(c.States) {
			if k < len(c.States)-1 || len(c.States) > 2 && !c.Exact() {
				p.Rows = append(p.Rows, Row{Min: number.Over(c.Lo[s], total), Max: number.Over(c.Hi[s], total), axis: axis, state: s})
			}
		}
	}
}

// Listed returns the polytope of a group with its points listed.
func (p *Polytope) Listed(ctx context.Context) (*Polytope, error) {
	if p.Points != nil {
		return p, nil
	}
	l, err := lattice.New(ctx, p.local)
	if err != nil {
		return nil, err
	}
	box, err := l.Box(ctx)
	if err != nil {
		return nil, err
	}
	q := &Polytope{Members: p.Members, Den: new(big.Int).Set(p.Den), views: map[*Fan]*view{}}
	number.ExtendLCM(q.Den, box.Den)
	scale, cursor := new(big.Int).Quo(q.Den, box.Den), box.Cursor()
	for x := range l.Len {
		lo, hi := cursor.At(x)
		room := new(big.Int).Sub(hi, lo)
		q.Points, q.lower, q.Room = append(q.Points, l.Point(x)), append(q.lower, new(big.Int).Mul(lo, scale)), append(q.Room, room.Mul(room, scale))
	}
	q.addMarginals(q.Den)
	for k, fact := range p.local.Facts {
		table := l.Tables[k]
		q.addRow(func(x int) *big.Int { return table.Nums[table.Class(q.Points[x])] },
			fact.Relation, number.Mul(fact.Bound(), new(big.Rat).SetInt(table.Den)))
	}
	for r := range q.Rows {
		q.takeOffLower(r)
	}
	return q, ctx.Err()
}

// addRow appends the row that compares Σ a(x)·f(x) with a bound, scaled to integers.
func (p *Polytope) addRow(a func(x int) *big.Int, relation problem.Relation, bound *big.Rat) {
	row, end := Row{values: zeros(len(p.Points))}, new(big.Int).Mul(bound.Num(), p.Den)
	for x, value := range row.values {
		value.Mul(a(x), bound.Denom())
	}
	if relation != problem.AtMost {
		row.Min = end
	}
	if relation != problem.AtLeast {
		row.Max = end
	}
	p.Rows = append(p.Rows, row)
}

// takeOffLower turns a row on the distribution into one on the excess.
func (p *Polytope) takeOffLower(r int) {
	var sum, term big.Int
	for x, lo := range p.lower {
		if lo.Sign() != 0 {
			sum.Add(&sum, term.Mul(lo, p.Entry(r, p.Points[x])))
		}
	}
	for _, end := range []**big.Int{&p.Rows[r].Min, &p.Rows[r].Max} {
		if *end != nil {
			*end = new(big.Int).Sub(*end, &sum)
		}
	}
}

var zero, one = big.NewInt(0), big.NewInt(1)

// Entry returns a(x) for a row. It must not be changed.
func (p *Polytope) Entry(r int, x problem.Point) *big.Int {
	switch row := &p.Rows[r]; {
	case row.values != nil:
		return row.values[p.Index(x)]
	case row.axis < 0 || int(x[row.axis]) == row.state:
		return one
	}
	return zero
}

// Index returns the place of a point in lexicographic order.
func (p *Polytope) Index(x problem.Point) (index int) {
	for axis, s := range x {
		index = index*len(p.Members[axis].States) + int(s)
	}
	return index
}

// Admits returns an error unless an excess at distinct points of the group, none negative, gives a
// distribution of the polytope.
func (p *Polytope) Admits(excess []problem.Mass) error {
	den := new(big.Rat).SetInt(p.Den)
	within := func(x *big.Rat, lo, hi *big.Int) bool {
		x = number.Mul(x, den)
		return (lo == nil || x.Cmp(new(big.Rat).SetInt(lo)) >= 0) && (hi == nil || x.Cmp(new(big.Rat).SetInt(hi)) <= 0)
	}
	if slices.ContainsFunc(p.Room, func(room *big.Int) bool { return room.Sign() < 0 }) ||
		p.Points != nil && slices.ContainsFunc(excess, func(m problem.Mass) bool { return !within(m.P, nil, p.Room[p.Index(m.At)]) }) {
		return claim.Rejectf("the witness breaks the bounds of a point")
	}
	for r, row := range p.Rows {
		sum := new(big.Rat)
		for _, m := range excess {
			sum.Add(sum, number.Mul(m.P, new(big.Rat).SetInt(p.Entry(r, m.At))))
		}
		switch {
		case within(sum, row.Min, row.Max):
		case row.values != nil:
			return claim.Rejectf("the witness breaks a fact")
		case row.axis < 0:
			return claim.Rejectf("the witness's masses do not sum to 1")
		default:
			return claim.Rejectf("the witness misses the marginal P(%s=%s)", p.Members[row.axis].Name, p.Members[row.axis].States[row.state])
		}
	}
	return nil
}

// Size returns the number of points, or some number of at least 2³¹ if they are that many.
func (p *Polytope) Size() int { return points(sizesOf(p.Members)) }
