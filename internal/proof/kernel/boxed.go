package kernel

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// boxed is a dual priced over a lattice with point bounds. Σ r(x)·f(x) is least with each point at
// its favoured bound: hi(x) where r(x) < 0, and lo(x) elsewhere. That is also where a point sits
// that the witness does not list.
type boxed struct {
	problem *problem.Problem
	lattice *lattice.Lattice
	box     *lattice.Cursor
	signs   []int32                 // of r(x)
	least   *lattice.Rows[*big.Rat] // the moments of some f at which Σ r(x)·f(x) is least
}

func newBoxed(ctx context.Context, p *problem.Problem, weights *lattice.Rows[*big.Rat]) (*boxed, error) {
	l, err := lattice.New(ctx, p)
	if err != nil {
		return nil, err
	}
	box, err := l.Box(ctx)
	if err != nil {
		return nil, err
	}
	signs, err := l.Signs(ctx, weights)
	return &boxed{problem: p, lattice: l, box: box.Cursor(), signs: signs}, err
}

func (b *boxed) leastMoments(ctx context.Context) (*lattice.Rows[*big.Rat], error) {
	if b.least != nil {
		return b.least, nil
	}
	return b.lattice.Moments(ctx, b.box.Den, func(x int, z *big.Int) { z.Set(b.box.Favoured(x, b.signs[x])) })
}

// listed returns the mass that the witness lists for each point, or nil.
func (b *boxed) listed(witness []problem.Mass) []*big.Rat {
	listed := make([]*big.Rat, b.lattice.Len)
	for _, mass := range witness {
		listed[b.lattice.Index(mass.At)] = mass.P
	}
	return listed
}

// witnessMoments checks the bounds of every point, and totals the rows over the whole witness.
// The listed masses have the common denominator den.
func (b *boxed) witnessMoments(ctx context.Context, witness []problem.Mass, den *big.Int) (*lattice.Rows[*big.Rat], error) {
	number.ExtendLCM(den, b.box.Den)
	scale := new(big.Int).Quo(den, b.box.Den)
	listed, outside, isLeast := b.listed(witness), -1, true
	var end, rest big.Int
	moments, err := b.lattice.Moments(ctx, den, func(x int, z *big.Int) {
		lo, hi := b.box.At(x)
		fits := lo.Cmp(hi) <= 0
		switch {
		case listed[x] != nil:
			end.QuoRem(den, listed[x].Denom(), &rest)
			z.Mul(&end, listed[x].Num())
			fits = end.Mul(lo, scale).Cmp(z) <= 0 && end.Mul(hi, scale).Cmp(z) >= 0
			isLeast = isLeast && b.signs[x] == 0
		case b.signs[x] < 0:
			z.Mul(hi, scale)
		default:
			z.Mul(lo, scale)
		}
		if !fits && outside < 0 {
			outside = x
		}
	})
	if err == nil && outside >= 0 {
		return nil, b.rejectPoint(outside, listed[outside])
	}
	// Where r(x) = 0 the mass does not matter, so an optimal witness saves a second walk.
	if isLeast {
		b.least = moments
	}
	return moments, err
}

func (b *boxed) rejectPoint(x int, mass *big.Rat) error {
	if mass == nil {
		mass = number.Frac(b.box.Favoured(x, b.signs[x]), b.box.Den)
	}
	lo, hi := b.box.At(x)
	return expect("the witness's mass at the point "+b.problem.Describe(b.lattice.Point(x)), mass, number.Frac(lo, b.box.Den), number.Frac(hi, b.box.Den))
}

// unlisted returns the points of positive mass that the witness leaves out.
func (b *boxed) unlisted(ctx context.Context, witness []problem.Mass) (masses []problem.Mass, err error) {
	for x, mass := range b.listed(witness) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if num := b.box.Favoured(x, b.signs[x]); mass == nil && num.Sign() > 0 {
			masses = append(masses, problem.Mass{At: b.lattice.Point(x), P: number.Frac(num, b.box.Den)})
		}
	}
	return masses, nil
}
