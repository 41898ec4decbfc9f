package openpsa

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
)

var errDivision = errors.New("it divides by zero")

func arithmetic() forms {
	return forms{
		"neg":   {unary(number.Neg)},
		"abs":   {unary(func(x *big.Rat) *big.Rat { return new(big.Rat).Abs(x) })},
		"floor": {unary(floor)},
		"ceil":  {unary(func(x *big.Rat) *big.Rat { return number.Neg(floor(number.Neg(x))) })},
		"add":   {chain(number.Add)},
		"sub":   {chain(number.Sub)},
		"mul":   {chain(number.Mul)},
		"min":   {chain(number.Min)},
		"max":   {chain(number.Max)},
		"div":   {{pairwise: true, apply: divide}},
		"mean":  {{apply: func(x []*big.Rat) (*big.Rat, error) { return mean(x...), nil }}},
		"mod":   {{operands: []operand{{"dividend", whole}, {"divisor", whole}}, apply: remainder}},
		"pow":   {{operands: []operand{{"base", anyNumber}, {"exponent", anyNumber}}, apply: power, exact: powerIsExact}},
	}
}

// comparisons are the Boolean operations. They give 1 or 0, and take all but 0 for true.
func comparisons() forms {
	comparison := func(signs ...int) []operation {
		return []operation{{
			operands: []operand{{"left side", anyNumber}, {"right side", anyNumber}},
			apply:    func(x []*big.Rat) (*big.Rat, error) { return boolean(slices.Contains(signs, x[0].Cmp(x[1]))), nil },
		}}
	}
	isTrue := func(x *big.Rat) bool { return x.Sign() != 0 }
	isFalse := func(x *big.Rat) bool { return x.Sign() == 0 }
	return forms{
		"eq": comparison(0), "df": comparison(-1, 1),
		"lt": comparison(-1), "leq": comparison(-1, 0),
		"gt": comparison(1), "geq": comparison(0, 1),
		"not": {unary(func(x *big.Rat) *big.Rat { return boolean(isFalse(x)) })},
		"and": {{apply: func(x []*big.Rat) (*big.Rat, error) { return boolean(!slices.ContainsFunc(x, isFalse)), nil }}},
		"or":  {{apply: func(x []*big.Rat) (*big.Rat, error) { return boolean(slices.ContainsFunc(x, isTrue)), nil }}},
	}
}

func transcendentals() forms {
	return forms{
		"exp": {irrational(anyNumber, exp)},
		"log": {irrational(positive, log)},
		"log10": {irrational(positive, func(x *big.Rat) (*big.Rat, error) {
			natural, err := bigmath.LogRat(x)
			if err != nil {
				return nil, err
			}
			ofTen, err := bigmath.Log(bigmath.Int(10))
			if err != nil {
				return nil, err
			}
			return settle(natural.Quo(natural, ofTen)), nil
		})},
		"sqrt": {irrational(nonNegative, func(x *big.Rat) (*big.Rat, error) { return settle(sqrt(x)), nil })},
		"sinh": {irrational(anyNumber, func(x *big.Rat) (*big.Rat, error) { return hyperbolic(x, number.Sub) })},
		"cosh": {irrational(anyNumber, func(x *big.Rat) (*big.Rat, error) { return hyperbolic(x, number.Add) })},
		"tanh": {irrational(anyNumber, func(x *big.Rat) (*big.Rat, error) { return tanh(x), nil })},
	}
}

func unary(f func(x *big.Rat) *big.Rat) operation {
	return operation{
		operands: []operand{{"argument", anyNumber}},
		apply:    func(x []*big.Rat) (*big.Rat, error) { return f(x[0]), nil },
	}
}

func irrational(d domain, f func(x *big.Rat) (*big.Rat, error)) operation {
	return operation{
		operands: []operand{{"argument", d}},
		apply:    func(x []*big.Rat) (*big.Rat, error) { return f(x[0]) },
		exact:    never,
	}
}

func chain(f func(a, b *big.Rat) *big.Rat) operation {
	return operation{pairwise: true, apply: func(x []*big.Rat) (*big.Rat, error) {
		if len(x) == 1 {
			return x[0], nil
		}
		return f(x[0], x[1]), nil
	}}
}

func boolean(holds bool) *big.Rat {
	if holds {
		return number.Int(1)
	}
	return number.Int(0)
}

func quotient(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func divide(x []*big.Rat) (*big.Rat, error) {
	switch {
	case len(x) == 1:
		return x[0], nil
	case x[1].Sign() == 0:
		return nil, errDivision
	}
	return quotient(x[0], x[1]), nil
}

// remainder has the sign of the dividend.
func remainder(x []*big.Rat) (*big.Rat, error) {
	if x[1].Sign() == 0 {
		return nil, errDivision
	}
	return new(big.Rat).SetInt(new(big.Int).Rem(x[0].Num(), x[1].Num())), nil
}

func floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

func mean(x ...*big.Rat) *big.Rat { return sumOver(x, len(x)) }

// sumOver returns the sum of the terms divided by n.
func sumOver(terms []*big.Rat, n int) *big.Rat {
	var sum number.Sum
	for _, term := range terms {
		sum.AddProduct(big.NewInt(1), term)
	}
	return sum.Over(big.NewInt(int64(n)))
}

// powerIsExact reports whether the exponent is whole, and small enough for the power to be written out.
func powerIsExact(x []*big.Rat) bool {
	base, exponent := x[0], x[1]
	return exponent.IsInt() && math.Abs(number.Float(exponent))*float64(base.Num().BitLen()+base.Denom().BitLen()) <= maxBits
}

func power(x []*big.Rat) (*big.Rat, error) {
	base, exponent := x[0], x[1]
	switch {
	case base.Sign() == 0 && exponent.Sign() < 0:
		return nil, errDivision
	case base.Sign() == 0:
		return boolean(exponent.Sign() == 0), nil
	case powerIsExact(x):
		n := new(big.Int).Abs(exponent.Num())
		above, below := new(big.Int).Exp(base.Num(), n, nil), new(big.Int).Exp(base.Denom(), n, nil)
		if exponent.Sign() < 0 {
			above, below = below, above
		}
		return number.Frac(above, below), nil
	case base.Sign() < 0 && !exponent.IsInt():
		return nil, errors.New("a negative number has no fractional power")
	}
	logarithm, err := bigmath.LogRat(new(big.Rat).Abs(base))
	if err != nil {
		return nil, err
	}
	size, err := expFloat(logarithm.Mul(logarithm, bigmath.Float(exponent)))
	if err == nil && base.Sign() < 0 && exponent.Num().Bit(0) == 1 {
		size = number.Neg(size)
	}
	return size, err
}

func exp(x *big.Rat) (*big.Rat, error) { return expFloat(bigmath.Float(x)) }

// expFloat returns e^x. Near 1 it rounds only the difference from 1, so that a model
// which spells out 1 − exp(−λt) loses no digits, however small λt is.
func expFloat(x *big.Float) (*big.Rat, error) {
	const largest = maxMagnitude * math.Ln2
	switch size, _ := x.Float64(); {
	case size > largest:
		return nil, errTooLarge
	case size < -largest:
		return new(big.Rat), nil
	case math.Abs(size) < 1:
		excess, err := bigmath.Expm1(x)
		if err != nil {
			return nil, err
		}
		return number.Add(number.Int(1), settle(excess)), nil
	}
	z, err := bigmath.Exp(x)
	if err != nil {
		return nil, err
	}
	return settle(z), nil
}

// decay returns e^(−x) for x ≥ 0.
func decay(x *big.Rat) *big.Rat {
	z, _ := exp(number.Neg(x)) // only a value that is too large is an error
	return z
}

func log(x *big.Rat) (*big.Rat, error) {
	z, err := bigmath.LogRat(x)
	if err != nil {
		return nil, err
	}
	return settle(z), nil
}

func sqrt(x *big.Rat) *big.Float { return bigmath.New().Sqrt(bigmath.Float(x)) }

// hyperbolic returns half the sum or difference of e^x and e^(−x).
func hyperbolic(x *big.Rat, combine func(a, b *big.Rat) *big.Rat) (*big.Rat, error) {
	rising, err := exp(x)
	if err != nil {
		return nil, err
	}
	falling, err := exp(number.Neg(x))
	if err != nil {
		return nil, err
	}
	return quotient(combine(rising, falling), number.Int(2)), nil
}

func tanh(x *big.Rat) *big.Rat {
	if x.Sign() < 0 {
		return number.Neg(tanh(number.Neg(x)))
	}
	d := decay(number.Add(x, x))
	return quotient(number.Complement(d), number.Add(number.Int(1), d))
}
