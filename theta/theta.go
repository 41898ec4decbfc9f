// Package theta turns one joint distribution into another by Becker's θ-moves, which leave every
// marginal as it is. Becker proved that such a path always exists, and searched for the optimum
// by hill climbing. [ToWitness], [Build] and [Between] find a path to a given distribution; [Climb] is
// his search, and [Improve] tells whether a distribution is one where it would stop.
//
// Nothing here is trusted: package verify replays a path move by move.
package theta

import "github.com/relbound/relbound/internal/core/claim"

// Move has the fields From, To [2]model.Point and Theta, Value *big.Rat. Value is the model's
// quantity after the move, or nil where it is not stated.
//
// A move takes the mass Theta from each of the two From points and gives it to each of the two To
// points. In every component, the To points hold the same two states as the From points.
//
// A block is a move whose four points are prefixes: they name the states of the first few
// components only, and the mass is spread over the rest in proportion to their marginals.
//
// The points and numbers of a move may be shared with others, and must not be changed.
type Move = claim.Move

// Path is a start and a sequence of moves. Its fields are:
//
//	Points    []model.Mass   // the start, if set
//	Marginals [][]*big.Rat   // or else their product is, if set; or else f_p
//	Moves     iter.Seq[Move] // may be ranged over again; for moves of your own, use slices.Values
//	End       []model.Mass   // the distribution that the moves are claimed to reach, if set
//	Groups    []Path         // in place of all those, the paths of the groups: see ToWitness
//
// Blocks start from a product, and their lengths never decrease along a path.
type Path = claim.Path
