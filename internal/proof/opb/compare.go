package opb

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

const (
	// rowBits: the weights of a row add up to at most 2^rowBits in absolute value. clasp holds
	// weights and their sums in 32-bit integers with a sign.
	rowBits = 30
	// maxBits bounds the number of terms times the length of their common denominator, which keeps
	// the comparison to about 50 MB.
	maxBits = 1 << 26
)

// sum gives the weight of each variable, and under always a constant.
type sum map[literal]*big.Rat

func (s sum) at(l literal) *big.Rat {
	if s[l] == nil {
		return new(big.Rat)
	}
	return s[l]
}

func (s sum) add(weight *big.Rat, l literal) {
	if l < 0 { // w·~x = w − w·x
		s[always] = number.Add(s.at(always), weight)
		weight, l = number.Neg(weight), l.not()
	}
	if l != never {
		s[l] = number.Add(s.at(l), weight)
	}
}

// rebase moves the least weight of a set of variables, of which exactly one holds, to the constant.
func (s sum) rebase(variables []literal) {
	least := s.at(variables[0])
	for _, l := range variables {
		least = number.Min(least, s.at(l))
	}
	for _, l := range variables {
		s.add(number.Neg(least), l)
	}
	s.add(least, always)
}

// cost is a term with a positive weight of any length.
type cost struct {
	weight *big.Int
	literal
}

// costs restates "the sum is below 0" as "the costs add up to at most the budget".
func (s sum) costs() (costs []cost, budget *big.Int, err error) {
	denominator := big.NewInt(1)
	for _, weight := range s {
		if number.ExtendLCM(denominator, weight.Denom()); denominator.BitLen() > maxBits/len(s) {
			return nil, nil, refuse("the dual's %d terms have a common denominator of more than %d bits", len(s), maxBits/len(s))
		}
	}
	// An integer is below 0 when it is at most −1.
	budget = new(big.Int).Sub(big.NewInt(-1), number.Over(s.at(always), denominator))
	for _, l := range slices.Sorted(maps.Keys(s)) {
		switch weight := number.Over(s[l], denominator); {
		case l == always:
		case weight.Sign() > 0:
			costs = append(costs, cost{weight, l})
		case weight.Sign() < 0: // w·x = w − w·~x
			budget.Sub(budget, weight)
			costs = append(costs, cost{new(big.Int).Neg(weight), l.not()})
		}
	}
	return costs, budget, nil
}

// requireNegative adds rows that can be met exactly when the sum is below 0.
func (e *encoder) requireNegative() error {
	for _, states := range e.states {
		if len(states) != 2 {
			e.sum.rebase(states)
		}
	}
	costs, budget, err := e.sum.costs()
	if err != nil {
		return err
	}
	if budget.Sign() < 0 {
		e.comment("The sum is not below 0 even with each term at its least, so the last row is false.")
		e.clause()
		return nil
	}
	var affordable []cost
	divisor := new(big.Int)
	for _, c := range costs {
		if c.weight.Cmp(budget) > 0 {
			e.clause(c.not())
		} else {
			affordable = append(affordable, c)
			divisor.GCD(nil, nil, divisor, c.weight)
		}
	}
	if len(affordable) > 0 {
		for k, c := range affordable {
			affordable[k].weight = new(big.Int).Quo(c.weight, divisor)
		}
		e.atMost(budget.Quo(budget, divisor), affordable)
	}
	return nil
}

// atMost requires Σ costs ≤ budget, where no weight is above the budget. It writes the numbers
// in a base B that is small enough for a row, and has a row for each digit d:
//
//	Σ digit_d(weight)·literal + carry_d ≤ digit_d(budget) + B·carry_{d+1}.
//
// No carry enters the first row or leaves the last. Times B^d, the rows add up to the inequality.
// Conversely, where it holds, the least carries that meet the rows in turn meet the last row too,
// and none is above the number of costs.
func (e *encoder) atMost(budget *big.Int, costs []cost) {
	// With n < 2^carryBits costs, a row's weights add up to less than 2^carryBits·(2B + 1).
	carryBits := bits.Len(uint(len(costs)))
	width := rowBits - carryBits - 2
	digits := (budget.BitLen() + width - 1) / width
	// Every number is shifted to fill the last digit, so that its row alone rules out most points.
	shift := 0
	if digits > 1 {
		shift = digits*width - budget.BitLen()
		e.comment("The last %d rows compare the sum in base 2^%d, the lowest digit first.", digits, width)
	}
	var carry []term
	for d := range digits {
		row := carry
		for _, c := range costs {
			row = append(row, term{-digit(c.weight, d*width-shift, width), c.literal})
		}
		carry = nil
		for b := 0; b < carryBits && d+1 < digits; b++ {
			l := e.variable("bit %d of the carry out of digit %d", b, d)
			row, carry = append(row, term{1 << (width + b), l}), append(carry, term{-1 << b, l})
		}
		e.atLeast(-digit(budget, d*width-shift, width), row...)
	}
}

// digit returns so many bits of z ≥ 0, from this one up. Bits below bit 0 are 0.
func digit(z *big.Int, from, width int) (value int) {
	for b := max(0, -from); b < width; b++ {
		value |= int(z.Bit(from+b)) << b
	}
	return value
}
