package cheapest

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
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

// widen returns an event that holds wherever the given one does, in which each test that a free
// state would pass is taken as passed. It reports whether there was such a test.
func widen(c *logic.Circuit, event logic.Ref, prices [][]*big.Int) (wide *logic.Circuit, wider logic.Ref, granted bool) {
	wide = logic.New(c.Sizes())
	images := map[logic.Ref]logic.Ref{}
	var image func(r logic.Ref) logic.Ref // holds wherever r does
	image = func(r logic.Ref) logic.Ref {
		if known, ok := images[r]; ok {
			return known
		}
		if n := c.Node(r.Index()); n.Op == logic.OpIs && passesFree(n.State, r.Negated(), prices[n.Component]) {
			images[r], granted = logic.True, true
		} else {
			// Gates are monotone, so the negation of one widens as its arguments narrow.
			sign := r & 1
			images[r] = wide.Copy(n, func(a logic.Ref) logic.Ref { return image(a^sign) ^ sign }) ^ sign
		}
		return images[r]
	}
	wider = image(event)
	return wide, wider, granted
}

// passesFree reports whether a free state passes the test for a state, or its negation.
func passesFree(state int, negated bool, prices []*big.Int) bool {
	for s, price := range prices {
		if price.Sign() == 0 && (s == state) != negated {
			return true
		}
	}
	return false
}
