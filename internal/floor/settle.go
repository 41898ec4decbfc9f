package floor

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/logic"
)

// settleRounds bounds the rewriting. Fixing components removes gates, which can make the event
// monotone in others, but a round costs as much as the circuit and late ones gain little.
const settleRounds = 8

// settle fixes the components that the prices decide, and returns what is left of the events.
// A point below the budget that is moved to those states stays in each event that it was in.
func settle(ctx context.Context, c *logic.Circuit, events []logic.Ref, prices [][]*big.Int, budget *big.Int) (*logic.Circuit, []logic.Ref, []int, error) {
	fixed := slices.Repeat([]int{logic.Open}, len(prices))
	for range settleRounds {
		if err := ctx.Err(); err != nil {
			return nil, nil, nil, err
		}
		progress := false
		for i, helps := range c.Helps(events...) {
			if fixed[i] == logic.Open {
				fixed[i] = best(helps, prices[i], budget)
				progress = progress || fixed[i] != logic.Open
			}
		}
		if !progress {
			break
		}
		c, events = c.Fix(fixed, events...)
	}
	return c, events, fixed, nil
}

// best returns a free state to which a component can move in every point of the event that is
// below the budget, without leaving the event; or logic.Open.
//
// Such a point has the component in an affordable state. Leaving a state that does not help
// keeps it in the event, so all is well if no affordable state helps, or only the one moved to.
func best(helps []bool, prices []*big.Int, budget *big.Int) int {
	helper, free := logic.Open, logic.Open
	for s, price := range prices {
		if price.Sign() == 0 && free == logic.Open {
			free = s
		}
		if !helps[s] || price.Cmp(budget) >= 0 {
			continue
		}
		if helper != logic.Open || price.Sign() != 0 {
			return logic.Open
		}
		helper = s
	}
	if helper != logic.Open {
		return helper
	}
	return free
}
