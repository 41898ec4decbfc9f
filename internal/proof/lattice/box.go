package lattice

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Box holds lo(x) and hi(x) for every point, as integers over Den. It never changes.
type Box struct {
	Den     *big.Int
	classes []int32
	limits  []limits // by class
	// f_p(x) is head[x / len(tail)]·tail[x % len(tail)] over productDen.
	head, tail []*big.Int
	productDen *big.Int
}

// limits are the tightest of some rules. Times the numerator of f_p(x), a ratio is a numerator
// over Den. An absent ratio is nil.
type limits struct {
	min, max, minRatio, maxRatio *big.Int
}

// Box tabulates the problem's point bounds.
func (l *Lattice) Box(ctx context.Context) (b *Box, err error) {
	p := l.problem
	var absolute, ratios []*big.Rat
	var selectors []logic.Ref
	for _, rule := range p.Rules {
		absolute, ratios = append(absolute, rule.Min, rule.Max), append(ratios, rule.MinRatio, rule.MaxRatio)
		selectors = append(selectors, rule.Where)
	}
	b = &Box{productDen: big.NewInt(1)}
	if p.HasRatios() {
		half := len(p.Components) / 2
		b.head, b.tail = products(p.Components[:half], b.productDen), products(p.Components[half:], b.productDen)
	}
	b.Den = number.Denominator(ratios...)
	number.ExtendLCM(b.Den.Mul(b.Den, b.productDen), number.Denominator(absolute...))
	ratioDen := new(big.Int).Quo(b.Den, b.productDen)

	b.limits = []limits{{min: new(big.Int), max: b.Den}}
	b.classes, err = l.classify(ctx, p.Circuit, selectors, func(class int32, k int) {
		old, rule := b.limits[class], p.Rules[k]
		b.limits = append(b.limits, limits{
			tighter(old.min, rule.Min, b.Den, 1), tighter(old.max, rule.Max, b.Den, -1),
			tighter(old.minRatio, rule.MinRatio, ratioDen, 1), tighter(old.maxRatio, rule.MaxRatio, ratioDen, -1),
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
	l := &c.limits[c.classes[x]]
	lo, hi = l.min, l.max
	if l.minRatio == nil && l.maxRatio == nil {
		return lo, hi
	}
	c.product.Mul(c.head[x/len(c.tail)], c.tail[x%len(c.tail)])
	if l.minRatio != nil && c.lo.Mul(&c.product, l.minRatio).Cmp(lo) > 0 {
		lo = &c.lo
	}
	if l.maxRatio != nil && c.hi.Mul(&c.product, l.maxRatio).Cmp(hi) < 0 {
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
