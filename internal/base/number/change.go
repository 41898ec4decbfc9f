package number

import "math/big"

// Change returns (to0 + to1) − (from0 + from1), or nil if that is zero. The values of an event
// at different points are mostly the very same numbers, and then no arithmetic is needed.
func Change(from0, from1, to0, to1 *big.Rat) *big.Rat {
	if from0 == to0 && from1 == to1 || from0 == to1 && from1 == to0 {
		return nil
	}
	z := Add(to0, to1)
	if z.Sub(z, from0).Sub(z, from1).Sign() == 0 {
		return nil
	}
	return z
}
