package problem

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
)

// Rarest returns the least marginal above 0 among the states of a prefix, or among all states of
// the components if that is nil. It is the scale against which an error in a zero is measured.
func Rarest(components []Component, x Point) *big.Rat {
	least := number.Int(1)
	for i, c := range components {
		for s, p := range c.Hi {
			if p.Sign() > 0 && (x == nil || i < len(x) && s == int(x[i])) {
				least = number.Min(least, p)
			}
		}
	}
	return least
}
