package crosscheck

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// Start is a candidate made fit to start a path.
type Start struct {
	Masses  []model.Mass // with exactly the model's marginals
	Notices []string
}

// StartFrom returns the distribution of a candidate, repaired if it has the model's marginals
// only within the tolerance. Like f_p, it need not keep the point bounds and the facts.
// A candidate that is further off is rejected.
func StartFrom(ctx context.Context, m *model.Model, c *candidate.Candidate, tolerance *big.Rat) (*Start, error) {
	marginalsOnly := *problem.Of(m)
	marginalsOnly.Facts, marginalsOnly.Rules = nil, nil
	v, err := Validate(ctx, problem.Seal[model.Model](&marginalsOnly), c, tolerance)
	if err != nil {
		return nil, err
	}
	if v.Faults > 0 {
		const shown = 10
		return nil, fmt.Errorf("%w: no θ-moves lead on from %s, which is invalid ('relbound check' tells more):\n\t%s",
			verify.ErrRejected, c.File, strings.Join(v.Problems[:min(shown, len(v.Problems))], "\n\t"))
	}
	start := &Start{Masses: v.Masses, Notices: slices.Clone(c.Notices)}
	if v.Residual == nil {
		return start, nil
	}
	start.Notices = append(start.Notices, fmt.Sprintf(
		"The candidate was valid only within the tolerance, and was first repaired to the exact marginals: %s.", v.Residual))
	start.Masses, err = theta.Repair(ctx, m, v.Masses)
	return start, err
}

// Pinned returns the model with each interval of a joint component narrowed to the start's own
// marginal. No θ-move changes that, so the optimum of this model is the best that a path can reach.
func (s *Start) Pinned(m *model.Model) *model.Model {
	p := problem.Of(m)
	marginals := map[int][]*big.Rat{}
	for k, i := range p.JointIndices() {
		if p.Components[i].Exact() {
			continue
		}
		for state := range p.Components[i].States {
			marginals[i] = append(marginals[i], sum(s.Masses, func(x model.Point) bool { return int(x[k]) == state }))
		}
	}
	return problem.Seal[model.Model](p.WithMarginals(marginals))
}

// To returns the path to the witness of one side of a certificate.
// A start that is as good as the witness already is left where it is.
func (s *Start) To(ctx context.Context, m *model.Model, c *verify.Certificate, sense model.Sense) (*theta.Path, error) {
	a, err := verify.Assess(ctx, m, s.Masses)
	if err != nil {
		return nil, err
	}
	if len(a.Violations) == 0 && a.Value.Cmp(c.Side(sense).Attained) != int(sense) {
		return theta.Between(ctx, m, s.Masses, s.Masses)
	}
	witness, err := verify.Distribution(ctx, m, c, sense)
	if err != nil {
		return nil, err
	}
	return theta.Between(ctx, m, s.Masses, witness)
}

// sum adds up the masses at the points that count.
func sum(masses []model.Mass, counts func(model.Point) bool) *big.Rat {
	total, den := new(big.Int), big.NewInt(1)
	for _, mass := range masses {
		number.ExtendLCM(den, mass.P.Denom())
	}
	for _, mass := range masses {
		if counts(mass.At) {
			total.Add(total, number.Over(mass.P, den))
		}
	}
	return number.Frac(total, den)
}
