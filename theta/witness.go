package theta

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/proof/replay"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// ToWitness returns a path from f_p to the witness of one side of a certificate, as [Build] does.
//
// A model with several groups, with a condition, or with a beta on more than 2²¹ points, gets a path
// for each group in the field Groups. The End of each is then the witness as such a certificate has
// it: the mass of the group's points above their lower bounds.
func ToWitness(ctx context.Context, m *model.Model, c *verify.Certificate, sense model.Sense) (*Path, error) {
	p, side := problem.Of(m), c.Side(sense)
	if side == nil || side.Attained == nil {
		return nil, claim.Rejectf("the certificate has no witness for %s", sense)
	}
	beta := p.Local(0).LargeBeta()
	if p.Several() || p.Given != nil || beta != nil && p.Points() > problem.MaxPathPoints {
		return toGroups(ctx, p, c, sense)
	}
	end, err := kernel.Distribution(ctx, p, c, sense)
	if err != nil {
		return nil, err
	}
	if beta == nil {
		return Build(ctx, m, end)
	}
	excess, err := kernel.Excess(ctx, p, side, sense)
	if err != nil {
		return nil, err
	}
	path, err := buildShare(ctx, p, excess[0], beta)
	if err != nil {
		return nil, err
	}
	path.End = end
	return path, nil
}

// toGroups moves the groups in turn. Each climbs the value that it has while those before it are at
// their ends, and those after it at their starts.
func toGroups(ctx context.Context, p *problem.Problem, c *claim.Certificate, sense model.Sense) (*Path, error) {
	excess, err := kernel.Excess(ctx, p, c.Side(sense), sense)
	if err != nil {
		return nil, err
	}
	if len(excess) != p.GroupCount() {
		return nil, claim.Rejectf("the witness is for another model")
	}
	values, err := replay.NewValues(ctx, p)
	if err != nil {
		return nil, err
	}
	ends := make([][]model.Mass, len(excess))
	for g := range ends {
		if p.Local(g).LargeBeta() != nil {
			continue
		}
		if ends[g], err = kernel.GroupDistribution(ctx, p, c, sense, g); err != nil {
			return nil, err
		}
		if err := setStart(values, p, g, ends[g]); err != nil {
			return nil, err
		}
	}
	whole := new(Path)
	for g, end := range ends {
		path, err := toGroup(ctx, p.Local(g), end, excess[g], valueOf(values, g))
		if err != nil {
			return nil, err
		}
		if values != nil {
			values.Set(g, end)
		}
		path.End = append([]model.Mass{}, excess[g]...)
		whole.Groups = append(whole.Groups, *path)
	}
	return whole, nil
}

// setStart gives the values, if there are any, the product of the marginals of a group's end.
func setStart(values *replay.Values, p *problem.Problem, g int, end []model.Mass) error {
	if values == nil {
		return nil
	}
	joint := p.Local(g).Joint()
	w, err := weighDistribution(joint, end)
	if err == nil {
		values.Set(g, new(weights).plus(product(w.marginals(joint))))
	}
	return err
}

func valueOf(values *replay.Values, g int) valuation {
	if values == nil {
		return ownQuantity // which is 0
	}
	return func(*eval.Measure) (quantity, condition func(model.Point) *big.Rat) { return values.Of(g) }
}

func toGroup(ctx context.Context, local *problem.Problem, end, excess []model.Mass, value valuation) (*Path, error) {
	if beta := local.LargeBeta(); beta != nil {
		return buildShare(ctx, local, excess, beta)
	}
	return build(ctx, local, end, value)
}

// buildShare returns the blocks that lead a share of f_p to an excess of that total.
func buildShare(ctx context.Context, p *problem.Problem, excess []model.Mass, share *big.Rat) (*Path, error) {
	if share.Sign() == 0 {
		return &Path{Moves: concat()}, nil
	}
	if err := checkMasses(p.Joint(), excess); err != nil {
		return nil, err
	}
	end := slices.Clone(excess)
	for j := range end {
		end[j].P = new(big.Rat).Quo(end[j].P, share)
	}
	whole, err := build(ctx, p, end, ownQuantity)
	if err != nil {
		return nil, err
	}
	return &Path{Moves: func(yield func(Move) bool) {
		for move := range whole.Moves {
			if move.Theta = number.Mul(move.Theta, share); !yield(move) {
				return
			}
		}
	}}, nil
}
