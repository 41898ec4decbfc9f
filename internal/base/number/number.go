// Package number reads, scales and prints exact numbers. No value passes through a float.
package number

import "math/big"

// Int returns n as a rational.
func Int(n int64) *big.Rat { return new(big.Rat).SetInt64(n) }

// Add returns a + b in a new value.
func Add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

// Sub returns a − b in a new value.
func Sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// Mul returns a·b in a new value.
func Mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// Neg returns −a in a new value.
func Neg(a *big.Rat) *big.Rat { return new(big.Rat).Neg(a) }

// Complement returns 1 − a in a new value.
func Complement(a *big.Rat) *big.Rat { return Sub(Int(1), a) }

// Min returns the smaller of a and b, not a copy.
func Min(a, b *big.Rat) *big.Rat {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// Max returns the larger of a and b, not a copy.
func Max(a, b *big.Rat) *big.Rat {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

// Float returns the float64 nearest to a.
func Float(a *big.Rat) float64 {
	f, _ := a.Float64()
	return f
}
