package varorder

import (
	"math"
	"slices"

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

// Hopeless returns a bdd.Options.GiveUp for a diagram that the caller can do without. That is once it
// has used an eighth of the limit with a quarter of the arguments still to come, if those would
// pass the limit at its recent rate. Either sign alone misleads: a large vote grows evenly, and a
// few hard gates near the top often end well.
func Hopeless(c *logic.Circuit, roots []logic.Ref, limit int) func(growth []int32, nodes int) bool {
	l := newLayout(c, roots)
	return func(growth []int32, nodes int) bool {
		left := l.size - len(growth)
		if l.network || nodes < limit/8 || left < l.size/4 {
			return false
		}
		halfway, _ := slices.BinarySearch(growth, int32(nodes/2))
		perArgument := nodes / 2 / (len(growth) - halfway + 1)
		return perArgument > limit/max(left, 1)
	}
}
