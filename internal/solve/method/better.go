package method

import (
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// Better returns a side with the tighter of two duals and the witness of the first. Either may be nil.
func Better(sense problem.Sense, side, other *claim.Side) *claim.Side {
	if other == nil || side != nil && other.Bound.Cmp(side.Bound) != int(sense) {
		return side
	}
	better := &claim.Side{Bound: other.Bound, Dual: other.Dual, Order: other.Order}
	if side != nil {
		better.Witness, better.Attained = side.Witness, side.Attained
	}
	return better
}
