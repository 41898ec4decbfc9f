package number

import (
	"math/big"
	"slices"
)

// ScaleRows returns the numerators of rows of values over the least common denominator of them all.
// Nil is zero.
func ScaleRows(rows [][]*big.Rat) [][]*big.Int {
	nums, _ := Scale(slices.Concat(rows...))
	scaled := make([][]*big.Int, len(rows))
	for i, row := range rows {
		scaled[i], nums = nums[:len(row):len(row)], nums[len(row):]
	}
	return scaled
}
