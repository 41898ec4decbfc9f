package number

import (
	"math"
	"math/big"
	"slices"
)

// big.Rat runs a gcd in every operation, so inner loops work on integers over one denominator.

// ExtendLCM makes z the least common multiple of z and d, both positive.
func ExtendLCM(z, d *big.Int) {
	var rest big.Int
	if rest.Rem(z, d).Sign() == 0 {
		return
	}
	rest.GCD(nil, nil, &rest, d)
	z.Mul(z, rest.Quo(d, &rest))
}

// Denominator returns the least common denominator of the values. Nil values are passed over.
func Denominator(values ...*big.Rat) *big.Int {
	den := big.NewInt(1)
	for _, v := range values {
		if v != nil && !v.IsInt() {
			ExtendLCM(den, v.Denom())
		}
	}
	return den
}

// Over returns the numerator of v over den, which v's denominator must divide. Nil is zero.
func Over(v *big.Rat, den *big.Int) *big.Int {
	z := new(big.Int)
	if v == nil || v.Sign() == 0 {
		return z
	}
	return z.Mul(z.Quo(den, v.Denom()), v.Num())
}

// Scale returns the numerators of the values over their least common denominator. Nil is zero.
func Scale(values []*big.Rat) (nums []*big.Int, den *big.Int) {
	den = Denominator(values...)
	nums = make([]*big.Int, len(values))
	for i, v := range values {
		nums[i] = Over(v, den)
	}
	return nums, den
}

// Frac returns num/den in a new value.
func Frac(num, den *big.Int) *big.Rat { return new(big.Rat).SetFrac(num, den) }

// Ratio returns about 2^shift·num/den, without a gcd and however long the integers are.
func Ratio(num, den *big.Int, shift int) float64 {
	n, nExp := leading(num)
	d, dExp := leading(den)
	return math.Ldexp(n/d, nExp-dExp+shift)
}

// Shares returns about each number's part of their sum.
func Shares(nums []*big.Int) (parts []float64) {
	total := new(big.Int)
	for _, num := range nums {
		total.Add(total, num)
	}
	for _, num := range nums {
		parts = append(parts, Ratio(num, total, 0))
	}
	return parts
}

// leading returns f and exp with z ≈ f·2^exp, from the top three words of z.
func leading(z *big.Int) (f float64, exp int) {
	const wordBits = 32 << (^big.Word(0) >> 63)
	words := z.Bits()
	low := max(len(words)-3, 0)
	for i := len(words) - 1; i >= low; i-- {
		f = f*(1<<wordBits) + float64(words[i])
	}
	return f * float64(z.Sign()), low * wordBits
}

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
