package bdd

import (
	"math"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
)

// networkShare is the part of the limit on nodes that an optional diagram of a network may use.
// The bounds of a network mostly need none, and should not wait long for one.
const networkShare = 16

// Worth returns how many nodes, of a limit, are worth spending on a diagram that the caller can
// do without. It returns a limit error if a network in it is so wide that trying would be a waste.
func Worth(c *logic.Circuit, roots []logic.Ref, limit int) (int, error) {
	worth := limit
	for _, i := range c.Cone(roots...) {
		if n := c.Node(i); n.Op == logic.OpConnected {
			// Even a planar network has about 4^width frontiers at its widest.
			if worth = limit / networkShare; math.Ldexp(1, 2*bestSweep(n.Network).width) >= float64(worth) {
				return 0, diag.Limitf("the decision diagram of the network needs more than %d nodes", worth)
			}
		}
	}
	return worth, nil
}
