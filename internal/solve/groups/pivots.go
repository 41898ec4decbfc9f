package groups

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/layers"
)

// pivots is the primal simplex method in integers, for a plain polytope of any number of points.
// Its rows are few and their entries 0 or 1, so exact steps cost less than checking a guess would.
//
// Such programs are very degenerate. So ties in the ratio test are broken by a second right-hand
// side, which stands for an infinitely small perturbation of the first.
type pivots struct {
	*layers.Polytope
	sides [2][]*big.Int
	first *vertex
	known map[string]*vertex // nil if there are too many bases to keep
}

const (
	// maxKeptRows is the most rows of a polytope whose bases are all kept, with the steps between them.
	maxKeptRows = 6
	// stepsPerRow ends a solve that cycles. Its basis still proves a bound.
	stepsPerRow = 200
)

func newPivots(p *layers.Polytope) *pivots {
	s, random := &pivots{Polytope: p}, rand.New(rand.NewPCG(1, 1))
	chain := comonotone(p.Members)
	for _, row := range p.Rows {
		s.sides[0], s.sides[1] = append(s.sides[0], row.Min), append(s.sides[1], new(big.Int))
	}
	for _, x := range chain {
		mass := big.NewInt(1 + random.Int64N(1<<30))
		for r, sum := range s.sides[1] {
			sum.Add(sum, new(big.Int).Mul(mass, p.Entry(r, x)))
		}
	}
	if len(p.Rows) <= maxKeptRows {
		s.known = map[string]*vertex{}
	}
	s.first = s.vertex(p.NewBasis(claim.Basis{Points: chain}))
	return s
}

// comonotone returns the points of the distribution in which one uniform number picks every state.
// Where several members change state at once they take turns, so there is a point for each row.
func comonotone(members []problem.Component) []problem.Point {
	type change struct {
		at   *big.Rat
		axis int
	}
	var changes []change
	for axis, c := range members {
		sum := new(big.Rat)
		for _, p := range c.Lo[:len(c.Lo)-1] {
			sum = number.Add(sum, p)
			changes = append(changes, change{sum, axis})
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return a.at.Cmp(b.at) })
	chain := []problem.Point{make(problem.Point, len(members))}
	for k, c := range changes {
		chain = append(chain, slices.Clone(chain[k]))
		chain[k+1][c.axis]++
	}
	return chain
}

// vertex computes the masses of a basis under both right-hand sides, times its determinant.
func (s *pivots) vertex(b *layers.Basis) *vertex {
	v := &vertex{Basis: b}
	if s.known != nil {
		key := fmt.Sprint(v.listed())
		if s.known[key] != nil {
			return s.known[key]
		}
		s.known[key], v.next = v, map[string]*vertex{}
	}
	var term big.Int
	for side, numbers := range s.sides {
		v.levels[side] = make([]big.Int, len(numbers))
		for k := range numbers {
			for r, z := range numbers {
				v.levels[side][k].Add(&v.levels[side][k], term.Mul(&b.Inverse[k][r], z))
			}
		}
	}
	v.excess = sync.OnceValue(func() (excess []problem.Mass) {
		for k, x := range b.Points {
			if mass := &v.levels[0][k]; mass.Sign() > 0 {
				excess = append(excess, problem.Mass{At: x, P: number.Frac(mass, new(big.Int).Mul(b.Det, s.Den))})
			}
		}
		slices.SortFunc(excess, func(a, b problem.Mass) int { return slices.Compare(a.At, b.At) })
		return excess
	})
	return v
}

func (s *pivots) solve(ctx context.Context, v *vertex, f *layers.Fan, values []*big.Int, work *int64) (*vertex, layers.Priced, error) {
	var buffer [32]byte
	for steps := 0; ; steps++ {
		priced := s.Price(v.Basis, f, values)
		*work += int64(len(s.Rows)*len(s.Rows) + f.Size())
		if priced.Better == nil || steps == stepsPerRow*len(s.Rows) {
			return v, priced, nil
		}
		key := problem.AppendKey(buffer[:0], priced.Better)
		next := v.next[string(key)]
		if next == nil {
			if err := ctx.Err(); err != nil {
				return v, priced, err
			}
			*work += int64(6 * len(s.Rows) * len(s.Rows))
			if next = s.step(v, slices.Clone(priced.Better)); v.next != nil {
				v.next[string(key)] = next
			}
		}
		v = next
	}
}

// step brings a point into the basis. The entries of its column sum to Det, so one is positive.
func (s *pivots) step(v *vertex, x problem.Point) *vertex {
	column, leaving := s.Column(v.Basis, x), -1
	var a, b big.Int
	compare := func(side, k int) int {
		return a.Mul(&v.levels[side][k], &column[leaving]).Cmp(b.Mul(&v.levels[side][leaving], &column[k]))
	}
	for k := range column {
		if column[k].Sign() > 0 && (leaving < 0 || cmp.Or(compare(0, k), compare(1, k)) < 0) {
			leaving = k
		}
	}
	return s.vertex(v.Exchange(leaving, x, column))
}
