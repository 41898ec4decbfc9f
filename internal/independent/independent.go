// Package independent computes a model's quantity as if its components were independent.
package independent

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
)

type key struct{}

// Value returns the quantity under independence, or nil if a marginal is an interval.
// Where the exact value would cost too much it is approximate, to about 12 digits.
// Where that would too, the error wraps diag.ErrLimit.
func Value(ctx context.Context, p *problem.Problem) (value *big.Rat, approximate bool, err error) {
	if p.HasIntervals() {
		return nil, false, nil
	}
	d, err := problem.Remember(p.Memo, key{}, func() (*diagram.Diagram, error) {
		return diagram.Build(ctx, p.Circuit, problem.Roots(p.Terms), diagram.Options{Nodes: p.Limits.Nodes})
	})
	if err != nil {
		return nil, false, err
	}
	marginals := make([][]*big.Rat, len(p.Components))
	for i := range marginals {
		marginals[i] = p.Components[i].Lo
	}
	nums, den, err := d.ExactProbabilities(ctx, marginals)
	if err != nil {
		return nil, false, err
	}
	value = new(big.Rat)
	for k, t := range p.Terms {
		value.Add(value, number.Mul(t.Gives, number.Frac(nums[d.Roots[k]], den)))
	}
	return value, false, nil
}
