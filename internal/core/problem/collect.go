package problem

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
)

// Collect rewrites a sum of terms as a constant and one term for each event that is not
// constant, an event and its negation counting as one.
func Collect(terms []Term) (constant *big.Rat, events []Term) {
	constant = new(big.Rat)
	place := map[logic.Ref]int{}
	for _, t := range terms {
		if t.When.Negated() {
			constant.Add(constant, t.Gives)
			t = Term{When: t.When.Not(), Gives: number.Neg(t.Gives)}
		}
		if k, ok := place[t.When]; ok {
			events[k].Gives = number.Add(events[k].Gives, t.Gives)
		} else if t.When != logic.False {
			place[t.When] = len(events)
			events = append(events, t)
		}
	}
	return constant, slices.DeleteFunc(events, func(t Term) bool { return t.Gives.Sign() == 0 })
}
