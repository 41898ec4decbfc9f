package number

import "math/big"

// TenTo returns 10^exponent.
func TenTo(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(powerOfTen(max(exponent, -exponent)))
	if exponent < 0 {
		power.Inv(power)
	}
	return power
}
