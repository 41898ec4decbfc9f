package theta

import (
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// BuildBlocks is Build as it would be on a large lattice, so that tests can follow blocks on a small one.
func BuildBlocks(m *model.Model, end []model.Mass) (*Path, error) {
	joint := problem.Of(m).Joint()
	target, err := weighDistribution(joint, end)
	if err != nil {
		return nil, err
	}
	marginals := target.marginals(joint)
	return &Path{Marginals: marginals, Moves: newStages(target, marginals).blocks, End: end}, nil
}
