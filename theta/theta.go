// Package theta turns one joint distribution into another by Becker's θ-moves, which leave every
// marginal as it is. Becker proved that such a path always exists, and searched for the optimum
// by hill climbing. [Build] and [Between] construct a path to a given distribution; [Climb] is
// his search, and [Improve] tells whether a distribution is one where it would stop.
//
// Nothing here is trusted: package verify replays a path move by move.
package theta

import (
	"iter"
	"math/big"

	"github.com/relbound/relbound/model"
)

// Move takes the mass Theta from each of the two From points and gives it to each of the two To
// points. In every component, the To points hold the same two states as the From points.
//
// A block is a move whose four points are prefixes: they name the states of the first few
// components only, and the mass is spread over the rest in proportion to their marginals.
//
// The points and numbers of a move may be shared with others, and must not be changed.
type Move struct {
	From, To [2]model.Point
	Theta    *big.Rat
	Value    *big.Rat // the model's quantity after the move; nil where it is not stated
}

// Path is a start and a sequence of moves. It starts from Points if those are set, else from the
// product of Marginals if those are set, and else from f_p, the product of the model's marginals.
//
// Blocks start from a product, and their lengths never decrease along a path.
type Path struct {
	Points    []model.Mass
	Marginals [][]*big.Rat // by component, then by state
	// Moves may be ranged over any number of times. A long path is worked out as it is read,
	// and never held in memory. For moves of your own, use [slices.Values].
	Moves iter.Seq[Move]
	// End, if set, is the distribution that the moves are claimed to reach.
	End []model.Mass
}
