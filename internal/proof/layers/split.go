package layers

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// Split returns the two parts of a group's polytope in which the probability of an event is at most
// and at least a threshold. The event lists points of the group.
//
// The quantity is linear in each group's distribution, so it is least with each at a vertex.
// A split may therefore keep just the vertices of each part.
func (p *Polytope) Split(ctx context.Context, split *claim.Split) (parts [2]*Polytope, err error) {
	if p.Size() > MaxWhole || len(p.Rows) >= maxRows {
		return parts, diag.Limitf("a group that is split may have %d points and %d rows", MaxWhole, maxRows)
	}
	if p, err = p.Listed(ctx); err == nil && split.Vertices {
		p, err = p.WithVertices(ctx)
	}
	if err != nil {
		return parts, err
	}
	event := slices.Repeat([]*big.Int{zero}, len(p.Points))
	for _, x := range split.Event {
		event[p.Index(x)] = one
	}
	for k, relation := range []problem.Relation{problem.AtMost, problem.AtLeast} {
		q := p.clone()
		q.addRow(func(x int) *big.Int { return event[x] }, relation, split.At)
		q.takeOffLower(len(q.Rows) - 1)
		if parts[k] = q; q.Vertices == nil {
			continue
		}
		row := q.Rows[len(q.Rows)-1]
		q.Vertices = slices.DeleteFunc(slices.Clone(q.Vertices), func(vertex []*big.Int) bool {
			return dot(new(big.Int), new(big.Int), vertex, row.values).Cmp(cmp.Or(row.Min, row.Max)) == -int(relation)
		})
		if len(q.Vertices) == 0 {
			return parts, claim.Rejectf("a split leaves no vertex on one side")
		}
	}
	return parts, nil
}

func (p *Polytope) clone() *Polytope {
	q := *p
	q.Rows, q.views, q.work = slices.Clone(p.Rows), map[*Fan]*view{}, scratch{}
	return &q
}

// Vertices are found in a time that is cubic in their number. A group of four two-state components
// has some hundreds.
const (
	maxVertices     = 2000
	maxInequalities = 128
)

// ray is a vertex, up to a positive factor, and the set of inequalities that it meets with equality.
type ray struct {
	masses []*big.Int
	tight  [2]uint64
}

func (r *ray) mark(inequality int) { r.tight[inequality/64] |= 1 << (inequality % 64) }

// WithVertices returns the polytope with its vertices, found by the double description method:
// it starts from the simplex of all excesses with the right total, and cuts it by one row at a time.
func (p *Polytope) WithVertices(ctx context.Context) (*Polytope, error) {
	if p.Vertices != nil {
		return p, nil
	}
	tooMany := diag.Limitf("the vertices of a group are listed only up to %d", maxVertices)
	if p.Size() > maxInequalities/2-len(p.Rows) {
		return nil, tooMany
	}
	p, err := p.Listed(ctx)
	if err != nil {
		return nil, err
	}
	rays := make([]ray, len(p.Points))
	for x := range rays {
		rays[x].masses = zeros(len(rays))
		for other := range rays {
			if other != x {
				rays[x].mark(other)
			}
		}
		rays[x].masses[x].SetInt64(1)
	}
	for k, slack := range p.slacks() {
		if rays = cutRays(ctx, rays, slack, len(p.Points)+k); len(rays) > maxVertices || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), tooMany)
		}
	}
	if len(rays) == 0 {
		return nil, claim.Rejectf("a group that is split has no distribution")
	}
	return p.withRays(rays), nil
}

// slacks returns each constraint as a vector s with Σ s(x)·h(x) ≥ 0, using that Σ h(x) is known.
func (p *Polytope) slacks() (slacks [][]*big.Int) {
	add := func(a func(x int) *big.Int, end *big.Int, sign int64) {
		if end == nil {
			return
		}
		slack := zeros(len(p.Points))
		for x, s := range slack {
			s.Mul(s.Sub(s.Mul(a(x), p.Rows[0].Min), end), big.NewInt(sign))
		}
		slacks = append(slacks, slack)
	}
	for r := 1; r < len(p.Rows); r++ {
		a := func(x int) *big.Int { return p.Entry(r, p.Points[x]) }
		add(a, p.Rows[r].Min, 1)
		add(a, p.Rows[r].Max, -1)
	}
	for at, room := range p.Room {
		indicator := slices.Repeat([]*big.Int{zero}, len(p.Points))
		indicator[at] = one
		add(func(x int) *big.Int { return indicator[x] }, room, -1)
	}
	return slacks
}

// cutRays returns the vertices that meet one more inequality, and those that it makes on the edges
// that it crosses. It stops early past maxVertices, or if the context ends.
func cutRays(ctx context.Context, rays []ray, slack []*big.Int, inequality int) (kept []ray) {
	var term big.Int
	values := zeros(len(rays))
	for k, r := range rays {
		if dot(values[k], &term, r.masses, slack).Sign() == 0 {
			r.mark(inequality)
		}
		if values[k].Sign() >= 0 {
			kept = append(kept, r)
		}
	}
	for a := 0; a < len(rays) && len(kept) <= maxVertices && ctx.Err() == nil; a++ {
		for b := 0; b < len(rays) && values[a].Sign() > 0; b++ {
			if values[b].Sign() >= 0 {
				continue
			}
			if between, adjacent := edge(rays, a, b); adjacent {
				between.masses = combine(rays[a].masses, rays[b].masses, values[a], values[b])
				between.mark(inequality)
				kept = append(kept, between)
			}
		}
	}
	return kept
}

// edge reports whether two vertices are the ends of an edge: no third is tight wherever both are.
func edge(rays []ray, a, b int) (between ray, adjacent bool) {
	both := [2]uint64{rays[a].tight[0] & rays[b].tight[0], rays[a].tight[1] & rays[b].tight[1]}
	for c := range rays {
		if tight := &rays[c].tight; both[0]&^tight[0]|both[1]&^tight[1] == 0 && c != a && c != b {
			return ray{}, false
		}
	}
	return ray{tight: both}, true
}

// combine returns the ray between a and b at which a slack with these values is 0, in lowest terms.
func combine(a, b []*big.Int, atA, atB *big.Int) []*big.Int {
	masses := zeros(len(a))
	var common, term big.Int
	for x, mass := range masses {
		common.GCD(nil, nil, &common, mass.Sub(mass.Mul(atA, b[x]), term.Mul(atB, a[x])))
	}
	for _, mass := range masses {
		mass.Quo(mass, &common)
	}
	return masses
}

// withRays scales the rays to the total excess, over a denominator that holds them all.
func (p *Polytope) withRays(rays []ray) *Polytope {
	ones, units := slices.Repeat([]*big.Int{one}, len(p.Points)), make([]*big.Rat, len(rays))
	for k, r := range rays {
		units[k] = number.Frac(p.Rows[0].Min, dot(new(big.Int), new(big.Int), r.masses, ones))
	}
	factors, scale := number.Scale(units)
	times := func(numbers []*big.Int, factor *big.Int) (products []*big.Int) {
		for _, z := range numbers {
			if z != nil {
				z = new(big.Int).Mul(z, factor)
			}
			products = append(products, z)
		}
		return products
	}
	q := p.clone()
	q.Den, q.lower, q.Room = new(big.Int).Mul(p.Den, scale), times(p.lower, scale), times(p.Room, scale)
	for r, row := range q.Rows {
		ends := times([]*big.Int{row.Min, row.Max}, scale)
		q.Rows[r].Min, q.Rows[r].Max = ends[0], ends[1]
	}
	for k, r := range rays {
		q.Vertices = append(q.Vertices, times(r.masses, factors[k]))
	}
	return q
}
