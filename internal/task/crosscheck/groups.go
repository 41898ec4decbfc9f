package crosscheck

import (
	"context"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/proof/replay"
	"github.com/relbound/relbound/internal/read/candidate"
)

// valueOfGroups gives the valid paths of groups their value, where the replay found it too costly.
// The certificate of the side has the order and the rounding that make it affordable.
func (v *Verdict) valueOfGroups(ctx context.Context, p *problem.Problem, c *candidate.Candidate) (err error) {
	proof := v.Side.Grouped
	if proof != nil && proof.Digits > 0 {
		c.Notices = append(c.Notices, "The candidate's value is rounded away from the bound.")
	}
	switch {
	case proof != nil && v.Side.Attained != nil && replay.EndsAt(&v.Assessment, proof.Excess):
		v.Value = v.Side.Attained
	case p.Given != nil:
		err = diag.Limitf("the path is valid, but it does not end at the solver's witness, and its conditional value costs too much")
	default:
		end := claim.Grouped{}
		if proof != nil {
			end.Order, end.Digits = proof.Order, proof.Digits
		}
		for _, own := range v.Groups {
			end.Excess = append(end.Excess, own.Masses)
		}
		v.Value, err = kernel.Reached(ctx, p, &end, v.Sense)
	}
	return err
}
