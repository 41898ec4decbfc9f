package number

import "math/big"

// Surd returns a + b·√c for c ≥ 0: exactly if that is rational, else rounded to n significant digits.
func (r Rounding) Surd(a, b, c *big.Rat, n int) *big.Rat {
	// √(u/v) = √(u·v·s²)/(v·s). As s grows, the integer root brackets it ever more closely, and
	// an irrational number is no decimal, so both ends come to round alike.
	for scale := new(big.Int).Lsh(big.NewInt(1), 128); ; scale.Mul(scale, scale) {
		den := new(big.Int).Mul(c.Denom(), scale)
		square := new(big.Int).Mul(c.Num(), scale)
		square.Mul(square, den)
		root := new(big.Int).Sqrt(square)
		near := Add(a, Mul(b, Frac(root, den)))
		if b.Sign() == 0 || new(big.Int).Mul(root, root).Cmp(square) == 0 {
			return near
		}
		far := Add(near, Mul(b, Frac(big.NewInt(1), den)))
		if rounded := r.Round(near, n); rounded.Cmp(r.Round(far, n)) == 0 {
			return rounded
		}
	}
}
