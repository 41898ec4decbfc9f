package lattice

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

// Signs evaluates the weighted sum of the rows at every point, exactly. Each result has the sign
// of the sum there, and a size that grows with the sum's logarithm. Nil weights are 0.
//
// Over a common denominator the sum is an integer of any length. It is linear in its
// coefficients, so it is computed one 32-bit digit at a time in machine words, with a carry for
// each point. Digits are kept between −2³¹ and 2³¹, so the highest that is not 0 decides the sign.
func (l *Lattice) Signs(ctx context.Context, weights *Rows[*big.Rat]) ([]int32, error) {
	coefficients, wide := l.integerForm(weights)
	length := 0
	for _, z := range slices.Concat(append(wide, coefficients)...) {
		length = max(length, z.BitLen())
	}
	signs, carries, sums := make([]int32, l.Len), make([]int32, l.Len), make([]int64, l.Len)
	var digits []int64
	// The last round has digits of 0, and only takes up the carries.
	for shift := 0; shift < length+32; shift += 32 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		digits = digitsAt(digits, coefficients, shift)
		Evaluate(sums, 0, l.Sizes, l.Monomials, digits)
		for k, values := range wide {
			if values != nil {
				digits = digitsAt(digits, values, shift)
				AddByClass(sums, l.Tables[k].Classes, digits)
			}
		}
		for x, sum := range sums {
			sum += int64(carries[x])
			digit := int64(int32(sum))
			carries[x] = int32((sum - digit) >> 32)
			if digit > 0 {
				signs[x] = int32(shift + bits.Len64(uint64(digit)))
			} else if digit < 0 {
				signs[x] = -int32(shift + bits.Len64(uint64(-digit)))
			}
		}
	}
	return signs, nil
}

// integerForm returns a positive multiple of the weighted sum: a coefficient for each monomial,
// and for each wide table a value for each class.
func (l *Lattice) integerForm(weights *Rows[*big.Rat]) (coefficients []*big.Int, wide [][]*big.Int) {
	perNum := make([]*big.Rat, len(l.Tables))
	for k, t := range l.Tables {
		if w := *weights.OfTable(k); w != nil && w.Sign() != 0 {
			perNum[k] = number.Frac(w.Num(), new(big.Int).Mul(w.Denom(), t.Den))
		}
	}
	den := number.Denominator(append(slices.Concat(append([][]*big.Rat{perNum}, weights.States...)...), weights.Total)...)
	for range l.Monomials {
		coefficients = append(coefficients, new(big.Int))
	}
	constant := coefficients[0].Set(number.Over(weights.Total, den))
	for axis, states := range weights.States {
		first := number.Over(states[0], den)
		constant.Add(constant, first)
		for state := 1; state < len(states); state++ {
			coefficients[l.Slot(state*l.Strides[axis])].Sub(number.Over(states[state], den), first)
		}
	}
	wide = make([][]*big.Int, len(l.Tables))
	for k, t := range l.Tables {
		w := number.Over(perNum[k], den)
		for _, m := range t.Polynomial {
			coefficients[m.Slot].Add(coefficients[m.Slot], new(big.Int).Mul(w, m.Coefficient))
		}
		if t.Wide && w.Sign() != 0 {
			for _, num := range t.Nums {
				wide[k] = append(wide[k], new(big.Int).Mul(w, num))
			}
		}
	}
	return coefficients, wide
}

// digitsAt returns, in the storage of digits, 32 bits of each value from shift on, with its sign.
func digitsAt(digits []int64, values []*big.Int, shift int) []int64 {
	digits = digits[:0]
	for _, z := range values {
		digit := int64(0)
		if words := z.Bits(); shift/bits.UintSize < len(words) {
			digit = int64(uint32(words[shift/bits.UintSize] >> (shift % bits.UintSize)))
		}
		digits = append(digits, digit*int64(z.Sign()))
	}
	return digits
}

// Evaluate sets out to the values of a polynomial on the block of points that starts at first and
// has axes of these sizes. The monomials are named by points of the block, in increasing order.
//
// The values in a later state of the leading axis are those in its first state, plus the
// polynomial of the monomials that have that state. That one is of lower degree, so a sparse
// polynomial costs a few additions a point.
func Evaluate[T int64 | float64](out []T, first int, sizes, monomials []int, coefficients []T) {
	if len(monomials) == 0 {
		clear(out)
		return
	}
	if monomials[len(monomials)-1] == first {
		for x := range out {
			out[x] = coefficients[0]
		}
		return
	}
	stride := len(out) / sizes[0]
	base := out[:stride]
	for state := range sizes[0] {
		part, start := out[state*stride:][:stride], first+state*stride
		count, _ := slices.BinarySearch(monomials, start+stride)
		switch {
		case state == 0:
			Evaluate(part, start, sizes[1:], monomials[:count], coefficients)
		case count == 0:
			copy(part, base)
		case count == 1 && monomials[0] == start:
			for x, constant := 0, coefficients[0]; x < len(part); x++ {
				part[x] = base[x] + constant
			}
		default:
			Evaluate(part, start, sizes[1:], monomials[:count], coefficients)
			AddTo(part, base)
		}
		monomials, coefficients = monomials[count:], coefficients[count:]
	}
}

// AddTo adds each term to its sum.
func AddTo[T int64 | float64](sums, terms []T) {
	for x, term := range terms[:len(sums)] {
		sums[x] += term
	}
}

// AddByClass adds to the sum at each point the value of its class.
func AddByClass[T int64 | float64](sums []T, classes []int32, values []T) {
	for x, class := range classes[:len(sums)] {
		sums[x] += values[class]
	}
}
