package kernel

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// Distribution returns every point of positive mass in the witness of one side, including those
// that the certificate leaves unlisted. It does not check the certificate; Bounds does.
func Distribution(ctx context.Context, p *problem.Problem, c *claim.Certificate, sense problem.Sense) ([]problem.Mass, error) {
	if p.Several() {
		return nil, errors.New("the witness of a model with several groups is a distribution for each")
	}
	return GroupDistribution(ctx, p, c, sense, 0)
}

// GroupDistribution is Distribution for one group, over the points of Problem.Local.
func GroupDistribution(ctx context.Context, p *problem.Problem, c *claim.Certificate, sense problem.Sense, group int) ([]problem.Mass, error) {
	side := c.Side(sense)
	if side == nil || side.Attained == nil || group < 0 || group >= max(1, len(p.Groups)) {
		return nil, claim.Rejectf("the certificate has no such witness for %s", sense)
	}
	if side.Grouped != nil {
		if err := checkExcess(p, side.Grouped.Excess); err != nil {
			return nil, err
		}
		p = p.Local(group)
		witness, err := withLowerBounds(ctx, p, side.Grouped.Excess[group])
		if err != nil {
			return nil, err
		}
		return completed(ctx, p, witness, lattice.NewRows[*big.Rat](p))
	}
	if err := checkListed(p, side.Witness); err != nil {
		return nil, err
	}
	pr, err := newProof(p, &side.Dual, sense)
	if err != nil {
		return nil, err
	}
	return completed(ctx, p, side.Witness, pr.weights)
}

// completed returns the positive masses of a witness, and those that the weights give other points.
func completed(ctx context.Context, p *problem.Problem, witness []problem.Mass, weights *lattice.Rows[*big.Rat]) ([]problem.Mass, error) {
	masses := slices.DeleteFunc(slices.Clone(witness), func(m problem.Mass) bool { return m.P.Sign() == 0 })
	if len(p.Rules) == 0 {
		return masses, nil
	}
	b, err := newBoxed(ctx, p, weights)
	if err != nil {
		return nil, err
	}
	unlisted, err := b.unlisted(ctx, witness)
	return append(masses, unlisted...), err
}

// withLowerBounds returns the whole mass of each point that has an excess.
func withLowerBounds(ctx context.Context, p *problem.Problem, excess []problem.Mass) ([]problem.Mass, error) {
	at, err := eval.New(ctx, p.Local(0))
	if err != nil {
		return nil, err
	}
	masses := slices.Clone(excess)
	for k, m := range masses {
		lo, _ := at.Bounds(m.At)
		masses[k].P = number.Add(lo, m.P)
	}
	return masses, ctx.Err()
}

// Excess returns, by group, the mass that the points of a witness have above their lower bounds,
// in whichever format the side is.
func Excess(ctx context.Context, p *problem.Problem, side *claim.Side, sense problem.Sense) ([][]problem.Mass, error) {
	if side.Grouped != nil {
		return side.Grouped.Excess, nil
	}
	masses, err := Distribution(ctx, p, &claim.Certificate{Min: side, Max: side}, sense)
	if err != nil || len(p.Rules) == 0 {
		return [][]problem.Mass{masses}, err
	}
	b, err := newBoxed(ctx, p.Local(0), lattice.NewRows[*big.Rat](p))
	if err != nil {
		return nil, err
	}
	var excess []problem.Mass
	for _, m := range masses {
		if lo, _ := b.box.At(b.lattice.Index(m.At)); new(big.Int).Mul(lo, m.P.Denom()).Cmp(new(big.Int).Mul(m.P.Num(), b.box.Den)) != 0 {
			excess = append(excess, problem.Mass{At: m.At, P: number.Sub(m.P, number.Frac(lo, b.box.Den))})
		}
	}
	return [][]problem.Mass{excess}, nil
}
