// Package independent gives a model's quantity as if its components were independent, and decides
// how much work that is worth.
package independent

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/modules"
	"github.com/relbound/relbound/internal/solve/frontier"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// The units of work that an exact value is worth: always, and where a rounded one will not do.
const (
	usualEffort = 1
	lastResort  = 16
)

// Value returns the quantity under independence, or nil if a marginal is an interval.
// Where the exact value would cost too much, it is approximate, to about 12 digits, and so is
// 1 minus a probability. Where that would too, the error wraps diag.ErrLimit.
// A conditional quantity has no value if its condition cannot occur under independence.
func Value(ctx context.Context, p *problem.Problem) (value *big.Rat, approximate bool, err error) {
	if p.HasIntervals() {
		return nil, false, nil
	}
	if p.Given != nil {
		return conditional(ctx, p)
	}
	sum, err := Sum(ctx, p)
	if errors.Is(err, diag.ErrLimit) && len(p.Terms) == 1 {
		if probability, err := frontier.Probability(ctx, p, p.Terms[0].When); err == nil {
			return number.Mul(p.Terms[0].Gives, probability), true, nil
		}
	}
	if err != nil {
		return nil, false, cmp.Or(ctx.Err(), err)
	}
	if !Cheap(sum, p) {
		lo, hi, err := sum.Enclose(ctx, p)
		if err != nil || number.Mul(number.Sub(hi, lo), number.TenTo(13)).Cmp(new(big.Rat).Abs(lo)) <= 0 {
			return lo, err == nil, err
		}
		if !sum.Affordable(p, lastResort) {
			return nil, false, diag.Limitf("the terms cancel when they are rounded, and their exact sum costs too much")
		}
	}
	value, err = sum.Exact(ctx, p)
	return value, false, err
}

// Sum returns the diagrams of p's terms, or a limit error if they are not worth building.
func Sum(ctx context.Context, p *problem.Problem) (*modules.Sum, error) {
	nodes, err := varorder.Worth(p.Circuit, problem.Roots(p.Terms), p.Limits.Nodes)
	if err != nil {
		return nil, err
	}
	return modules.Of(ctx, p, modules.Search{Nodes: nodes, Orders: varorder.Heuristics{}, GiveUp: varorder.Hopeless})
}

// Cheap reports whether the exact value is worth its cost where a rounded one would do.
func Cheap(sum *modules.Sum, p *problem.Problem) bool { return sum.Affordable(p, usualEffort) }

func conditional(ctx context.Context, p *problem.Problem) (value *big.Rat, approximate bool, err error) {
	condition, roughCondition, err := Value(ctx, p.Condition())
	if err != nil || condition.Sign() == 0 {
		return nil, false, err
	}
	both, approximate, err := Value(ctx, p.Beyond(new(big.Rat)))
	if err != nil {
		return nil, false, err
	}
	return both.Quo(both, condition), approximate || roughCondition, nil
}
