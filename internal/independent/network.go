package independent

import (
	"math"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/logic"
	"github.com/relbound/relbound/internal/problem"
)

// networkShare is the part of the limit on nodes that a quantity with a network may use. Its
// bounds mostly need no diagram, and should not wait long for a value that is only for comparison.
const networkShare = 16

// nodeBudget returns how many nodes the diagram of the quantity may take, or a limit error if
// a network in it is so wide that trying would be a waste.
func nodeBudget(p *problem.Problem) (int, error) {
	budget := p.Limits.Nodes
	for _, i := range p.Circuit.Cone(problem.Roots(p.Terms)...) {
		if n := p.Circuit.Node(i); n.Op == logic.OpConnected {
			budget = p.Limits.Nodes / networkShare
			if math.Ldexp(1, 2*diagram.Width(n.Network)) >= float64(budget) {
				return 0, diag.Limitf("the independent value of the network needs more than %d nodes", budget)
			}
		}
	}
	return budget, nil
}
