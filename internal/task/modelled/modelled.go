// Package modelled computes a quantity under the common-cause model that its own file states.
// Each member of a group becomes the union of its causes, which are independent components.
package modelled

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/independent"
)

// Value is the quantity under a file's own factors. The zero value is that of a model without any.
type Value struct {
	X           *big.Rat
	Approximate bool   // X is right to about 12 digits
	Missing     string // a sentence on why X is nil, though the file has factors
}

// Of returns the modelled value. It gives up without an error at a limit, or after the timeout if
// that is positive, since the bounds do not depend on it.
func Of(ctx context.Context, p *problem.Problem, timeout time.Duration) (Value, error) {
	if len(p.CommonCauses) == 0 || p.HasIntervals() {
		return Value{}, nil
	}
	if name := changedMember(p); name != "" {
		return Value{Missing: "There is no modelled value, since " + name + " no longer has the total of its common-cause group."}, nil
	}
	limited := ctx
	if timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	v, err := compute(limited, p)
	if ctx.Err() == nil && (errors.Is(err, diag.ErrLimit) || errors.Is(err, context.DeadlineExceeded)) {
		return Value{Missing: "The modelled value could not be computed within the limits."}, nil
	}
	return v, err
}

func changedMember(p *problem.Problem) string {
	for _, g := range p.CommonCauses {
		for _, i := range g.Members {
			if p.Components[i].Lo[down].Cmp(g.Total) != 0 {
				return p.Components[i].Name
			}
		}
	}
	return ""
}

func compute(ctx context.Context, p *problem.Problem) (Value, error) {
	given := logic.True
	if p.Given != nil {
		given = p.Given.Event
	}
	q, events, rounded, err := expand(p, append(problem.Roots(p.Terms), given))
	if err != nil {
		return Value{}, err
	}
	given, q.Terms = events[len(p.Terms)], slices.Clone(p.Terms)
	for k := range q.Terms {
		q.Terms[k].When = q.Circuit.And(events[k], given)
	}
	joint, approximate, err := independent.Value(ctx, q)
	if err != nil || given == logic.True {
		return Value{X: joint, Approximate: approximate || rounded}, err
	}
	q.Terms = []problem.Term{{When: given, Gives: number.Int(1)}}
	condition, alsoApproximate, err := independent.Value(ctx, q)
	switch {
	case err != nil:
		return Value{}, err
	case condition.Sign() == 0:
		return Value{Missing: "There is no modelled value, since the file's own common causes rule the condition out."}, nil
	}
	return Value{X: new(big.Rat).Quo(joint, condition), Approximate: approximate || alsoApproximate || rounded}, nil
}
