package number

import (
	"math/big"
	"sync"
)

// TenTo returns 10^exponent.
func TenTo(exponent int) *big.Rat { return timesTenTo(big.NewInt(1), exponent) }

// timesTenTo returns z·10^exponent, and uses up z. Only twos and fives can cancel, so it needs no
// gcd, which would take most of the time of reading a table, and seconds on a very long decimal.
func timesTenTo(z *big.Int, exponent int) *big.Rat {
	if exponent >= 0 || z.Sign() == 0 {
		exponent = max(exponent, 0)
		return new(big.Rat).SetInt(z.Lsh(z.Mul(z, fiveTo(exponent)), uint(exponent)))
	}
	twos, fives := -exponent, -exponent
	common := min(twos, int(z.TrailingZeroBits()))
	z.Rsh(z, uint(common))
	if !z.IsInt64() || z.Int64()%5 == 0 {
		fives -= removeFives(z, fives)
	}
	x := new(big.Rat).SetInt(z)
	x.Denom().Lsh(fiveTo(fives), uint(twos-common)) // Denom is a reference into x
	return x
}

// removeFives divides z by 5 as often as it can, up to most times, and returns how often.
func removeFives(z *big.Int, most int) (count int) {
	var quotient, rest big.Int
	for step := 1; step > 0; step = min(step, most-count) {
		if quotient.QuoRem(z, fiveTo(step), &rest); rest.Sign() != 0 {
			step /= 2
			continue
		}
		z.Set(&quotient)
		count, step = count+step, 2*step
	}
	return count
}

var smallPowersOfFive = sync.OnceValue(func() []*big.Int {
	powers := make([]*big.Int, 64)
	powers[0] = big.NewInt(1)
	for n := 1; n < len(powers); n++ {
		powers[n] = new(big.Int).Mul(powers[n-1], big.NewInt(5))
	}
	return powers
})

// fiveTo returns 5^n, which may be shared.
func fiveTo(n int) *big.Int {
	if small := smallPowersOfFive(); n < len(small) {
		return small[n]
	}
	return new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(n)), nil)
}
