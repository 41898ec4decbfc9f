package varorder

import (
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Grouped returns a proposer of orders for a diagram in which each group goes where its first
// member is.
func Grouped(p *problem.Problem) func(*logic.Circuit, []logic.Ref) []func() []int {
	return func(c *logic.Circuit, events []logic.Ref) (rules []func() []int) {
		return Heuristics{}.Components(c, events)
	}
}
