package kernel

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/proof/modules"
)

// If every point has at least the share ρ of its product f_p, a distribution is ρ·f_p + h for an
// excess h ≥ 0 of total 1 − ρ, whose marginals are 1 − ρ times the model's. Each fact and the
// quantity then differ from those of h by ρ times their value under independence. So a dual and a
// witness for h need no look at the points' bounds, and the lattice may have any size.

// Residual returns what is known of the excess of a problem that is a Mixture. Its facts are for
// h itself, and its marginals are still to be multiplied by the total of h.
func Residual(ctx context.Context, p *problem.Problem, share *big.Rat) (*problem.Problem, error) {
	q := *p
	q.Rules, q.Facts = nil, slices.Clone(p.Facts)
	for k, fact := range p.Facts {
		row := *p
		row.Terms, row.Memo = fact.Terms(), nil
		value, err := independent(ctx, &row, outward{})
		if err != nil {
			return nil, err
		}
		q.Facts[k].Shift = value.Neg(value.Mul(value, share))
	}
	return &q, nil
}

// outward says how a value may be rounded: not at all if digits is 0, else beyond the truth as seen
// from inside the bounds.
type outward struct {
	digits int
	sense  problem.Sense
}

func independent(ctx context.Context, p *problem.Problem, round outward) (*big.Rat, error) {
	sum, err := modules.Of(ctx, p, modules.Search{Nodes: p.Limits.Nodes, Orders: p.Orders})
	if err != nil {
		return nil, err
	}
	if round.digits == 0 {
		return sum.Exact(ctx, p)
	}
	lo, hi, err := sum.Enclose(ctx, p)
	if round.sense == problem.Max {
		return hi, err
	}
	return lo, err
}

// newResidualProof is newProof, but for the excess alone if p is a Mixture whose points cannot be
// visited. The offset is what the lower bounds then add to the quantity.
func newResidualProof(ctx context.Context, p *problem.Problem, d *claim.Dual, sense problem.Sense, round outward) (pr *proof, offset *big.Rat, err error) {
	share, mixture := p.Mixture()
	if !mixture || lattice.Fits(p) == nil {
		pr, err = newProof(p, d, sense)
		return pr, new(big.Rat), err
	}
	if offset, err = independent(ctx, p, round); err != nil {
		return nil, nil, err
	}
	if p, err = Residual(ctx, p, share); err != nil {
		return nil, nil, err
	}
	if pr, err = newProof(p, d, sense); err != nil {
		return nil, nil, err
	}
	pr.total = number.Complement(share)
	return pr, offset.Mul(offset, share), nil
}
