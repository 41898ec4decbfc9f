package number

import "math/big"

// Sum adds up products of an integer and a fraction. It runs a gcd only when it meets a new
// denominator. The zero value is 0.
type Sum struct {
	num, den, term big.Int
}

// AddProduct adds z·r.
func (s *Sum) AddProduct(z *big.Int, r *big.Rat) {
	if r.Sign() == 0 {
		return
	}
	if s.den.Sign() == 0 {
		s.den.SetInt64(1)
	}
	if s.term.Rem(&s.den, r.Denom()).Sign() != 0 {
		s.term.Set(&s.den)
		ExtendLCM(&s.den, r.Denom())
		s.num.Mul(&s.num, s.term.Quo(&s.den, &s.term))
	}
	s.num.Add(&s.num, s.term.Mul(z, Over(r, &s.den)))
}

// Over returns the sum divided by den.
func (s *Sum) Over(den *big.Int) *big.Rat {
	if s.num.Sign() == 0 {
		return new(big.Rat)
	}
	return Frac(&s.num, new(big.Int).Mul(&s.den, den))
}

// FloatError is the exponent of ten below which a sum's miss of 1 is put down to floats.
const FloatError = -14
