package lattice

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// Box holds lo(x) and hi(x) for every point, as integers over Den. It never changes.
type Box struct {
	Den     *big.Int
	Classes []int32
	Limits  []limits // by class
	// f_p(x) is Head[x / len(Tail)]·Tail[x % len(Tail)] over ProductDen.
	Head, Tail []*big.Int
	ProductDen *big.Int
}

// limits are the tightest of some rules. Times the numerator of f_p(x), a ratio is a numerator
// over Den. An absent ratio is nil.
type limits struct {
	Min, Max, MinRatio, MaxRatio *big.Int
}

// Box tabulates the problem's point bounds.
func (l *Lattice) Box(ctx context.Context) (b *Box, err error) {
	p := l.problem
	var absolute, ratios []*big.Rat
	for _, rule := range p.Rules {
		absolute, ratios = append(absolute, rule.Min, rule.Max), append(ratios, rule.MinRatio, rule.MaxRatio)
	}
	b = &Box{ProductDen: big.NewInt(1)}
	if p.HasRatios() {
		joint := p.Joint()
		b.Head, b.Tail = products(joint[:len(joint)/2], b.ProductDen), products(joint[len(joint)/2:], b.ProductDen)
	}
	b.Den = number.Denominator(ratios...)
	number.ExtendLCM(b.Den.Mul(b.Den, b.ProductDen), number.Denominator(absolute...))
	ratioDen := new(big.Int).Quo(b.Den, b.ProductDen)

	b.Limits = []limits{{Min: new(big.Int), Max: b.Den}}
	circuit, selectors := p.Selectors()
	b.Classes, err = l.classify(ctx, circuit, selectors, func(class int32, k int) {
		old, rule := b.Limits[class], p.Rules[k]
		b.Limits = append(b.Limits, limits{
			tighter(old.Min, rule.Min, b.Den, 1), tighter(old.Max, rule.Max, b.Den, -1),
			tighter(old.MinRatio, rule.MinRatio, ratioDen, 1), tighter(old.MaxRatio, rule.MaxRatio, ratioDen, -1),
		})
	})
	return b, err
}

// tighter returns the larger (direction 1) or smaller (−1) of old and bound·den. Either may be absent.
func tighter(old *big.Int, bound *big.Rat, den *big.Int, direction int) *big.Int {
	if bound != nil {
		if z := number.Over(bound, den); old == nil || z.Cmp(old) == direction {
			return z
		}
	}
	return old
}

// products returns the numerators of the components' product distribution, and multiplies den
// by their denominator.
func products(components []problem.Component, den *big.Int) []*big.Int {
	list := []*big.Int{big.NewInt(1)}
	for i := range components {
		nums, d := number.Scale(components[i].Stated())
		den.Mul(den, d)
		longer := make([]*big.Int, 0, len(list)*len(nums))
		for _, prefix := range list {
			for _, num := range nums {
				longer = append(longer, new(big.Int).Mul(prefix, num))
			}
		}
		list = longer
	}
	return list
}

// Cursor reads a Box without allocating. It is not safe for concurrent use.
type Cursor struct {
	*Box
	product, lo, hi big.Int
}

// Cursor returns a new cursor.
func (b *Box) Cursor() *Cursor { return &Cursor{Box: b} }

// At returns Den·lo(x) and Den·hi(x), which are valid until the next call and must not be changed.
func (c *Cursor) At(x int) (lo, hi *big.Int) {
	l := &c.Limits[c.Classes[x]]
	lo, hi = l.Min, l.Max
	if l.MinRatio == nil && l.MaxRatio == nil {
		return lo, hi
	}
	c.product.Mul(c.Head[x/len(c.Tail)], c.Tail[x%len(c.Tail)])
	if l.MinRatio != nil && c.lo.Mul(&c.product, l.MinRatio).Cmp(lo) > 0 {
		lo = &c.lo
	}
	if l.MaxRatio != nil && c.hi.Mul(&c.product, l.MaxRatio).Cmp(hi) < 0 {
		hi = &c.hi
	}
	return lo, hi
}

// Favoured returns the bound that makes the product with a number of this sign smaller,
// and lo(x) for 0.
func (c *Cursor) Favoured(x int, sign int32) *big.Int {
	lo, hi := c.At(x)
	if sign < 0 {
		return hi
	}
	return lo
}
