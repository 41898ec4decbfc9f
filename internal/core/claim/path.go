package claim

import (
	"iter"
	"math/big"

	"github.com/relbound/relbound/internal/core/problem"
)

// Move takes the mass Theta from each of the two From points and gives it to each of the two To
// points. In every component, the To points hold the same two states as the From points.
// In a block the points are prefixes, and the mass is spread over the other components in
// proportion to their marginals.
type Move struct {
	From, To [2]problem.Point
	Theta    *big.Rat
	Value    *big.Rat // the model's quantity after the move; nil where it is not stated
}

// Path is a start and a sequence of moves. It starts from Points if those are set, else from the
// product of Marginals if those are set, and else from f_p, the product of the model's marginals.
type Path struct {
	Points    []problem.Mass
	Marginals [][]*big.Rat // by component, then by state
	// Moves may be ranged over any number of times. A long path is worked out as it is read,
	// and never held in memory.
	Moves iter.Seq[Move]
	// End, if set, is the distribution that the moves are claimed to reach.
	End []problem.Mass
	// Groups, if set, takes the place of all else: the paths of the groups, which move in turn. Each
	// starts from a product, and its End is the mass that points have above their lower bounds.
	Groups []Path
}
