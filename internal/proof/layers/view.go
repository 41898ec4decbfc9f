package layers

import (
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// view is what a polytope keeps about one fan.
type view struct {
	// rigid means that the fan tests one member, whose marginal is exact. All distributions then
	// send the same masses to its exits.
	rigid    bool
	sure     []*big.Int   // by exit: the mass of the lower bounds; all the mass if rigid
	exits    []int32      // by point, if those are listed
	vertices [][]*big.Int // the distinct masses that the vertices send to the exits
}

// Rigid reports whether a fan's exits have the same probabilities under every distribution,
// because it tests just one member, whose marginal is exact.
func (p *Polytope) Rigid(f *Fan) bool { return p.view(f).rigid }

func (p *Polytope) view(f *Fan) *view {
	v := p.views[f]
	if v != nil {
		return v
	}
	v = &view{rigid: len(f.tests) == 1 && p.Members[f.tests[0].axis].Exact()}
	switch p.views[f] = v; {
	case v.rigid:
		v.sure = f.spread(p.Members, p.Den)
	case p.Points == nil:
		v.sure = f.spread(p.Members, new(big.Int).Sub(p.Den, p.Rows[0].Min))
	default:
		for _, x := range p.Points {
			v.exits = append(v.exits, int32(f.Exit(x)))
		}
		v.sure = v.collect(zeros(f.Exits), p.lower)
		seen := map[string]bool{}
		for _, vertex := range p.Vertices {
			masses := v.collect(v.sure, vertex)
			if key := fmt.Sprintf("%x", masses); !seen[key] {
				seen[key], v.vertices = true, append(v.vertices, masses)
			}
		}
	}
	return v
}

// collect returns start, by exit, plus the masses of the points that take each.
func (v *view) collect(start, masses []*big.Int) []*big.Int {
	sums := zeros(len(start))
	for k, sum := range sums {
		sum.Set(start[k])
	}
	for x, exit := range v.exits {
		sums[exit].Add(sums[exit], masses[x])
	}
	return sums
}

// Shares holds a probability for each exit of a fan, as Nums[k]/Den.
type Shares struct {
	Nums []*big.Int
	Den  *big.Int
}

// Shares returns the probabilities of a fan's exits under the distribution with this excess.
func (p *Polytope) Shares(f *Fan, excess []problem.Mass) Shares {
	v := p.view(f)
	if v.rigid || excess == nil {
		return Shares{v.sure, p.Den}
	}
	s := Shares{zeros(f.Exits), new(big.Int).Set(p.Den)}
	for _, m := range excess {
		number.ExtendLCM(s.Den, m.P.Denom())
	}
	scale := new(big.Int).Quo(s.Den, p.Den)
	for k, sure := range v.sure {
		s.Nums[k].Mul(sure, scale)
	}
	for _, m := range excess {
		share := s.Nums[f.Exit(m.At)]
		share.Add(share, number.Over(m.P, s.Den))
	}
	return s
}

// dot sets z to Σ a[k]·b[k], and works in term.
func dot(z, term *big.Int, a, b []*big.Int) *big.Int {
	z.SetInt64(0)
	for k := range a {
		if a[k].Sign() != 0 {
			z.Add(z, term.Mul(a[k], b[k]))
		}
	}
	return z
}
