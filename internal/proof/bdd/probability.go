package bdd

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
)

// ExactProbabilities returns the probability of every node when components are independent and
// marginals[i][s] is that of component i being in state s. They share one denominator: the
// product, over the components of Order, of the denominators of their marginals. Time and memory
// grow with the number of nodes times the length of that product.
func (d *Diagram) ExactProbabilities(ctx context.Context, marginals [][]*big.Rat) (nums []*big.Int, den *big.Int, err error) {
	weights, totals := make([][]*big.Int, len(marginals)), make([]*big.Int, len(marginals))
	den = big.NewInt(1)
	for _, i := range d.Order {
		weights[i], totals[i] = number.Scale(marginals[i])
		den.Mul(den, totals[i])
	}
	nums = make([]*big.Int, d.Len())
	nums[False], nums[True] = new(big.Int), den
	var sum, term, rest big.Int
	for n := True + 1; int(n) < d.Len(); n++ {
		if n%nodesPerCheck == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		i := d.components[n]
		sum.SetInt64(0)
		for s, child := range d.Children(n) {
			sum.Add(&sum, term.Mul(weights[i][s], nums[child]))
		}
		// No child depends on component i, so each still has its denominator as a factor.
		nums[n], _ = new(big.Int).QuoRem(&sum, totals[i], &rest)
	}
	return nums, den, nil
}
