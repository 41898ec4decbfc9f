package modelfile

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// setMarginal checks that the states can sum to 1, and gives "rest" what the others leave.
func (c *compiler) setMarginal(component *problem.Component, marginal []interval) error {
	sum, err := total(marginal)
	if err != nil {
		return diag.At(component.Source.Pos, err)
	}
	one, restAt := number.Int(1), slices.Index(marginal, interval{})
	if sum.lo.Cmp(one) > 0 || restAt < 0 && sum.hi.Cmp(one) < 0 {
		var ok bool
		if sum, ok = c.mendSum(component.Name, marginal, sum); !ok {
			return badSum(component, sum, restAt >= 0)
		}
	}
	if restAt >= 0 {
		marginal[restAt] = interval{number.Max(number.Complement(sum.hi), new(big.Rat)), number.Complement(sum.lo)}
	} else if len(marginal) == 2 {
		a, b := marginal[0], marginal[1]
		lo, hi := number.Max(a.lo, number.Complement(b.hi)), number.Min(a.hi, number.Complement(b.lo))
		marginal = []interval{{lo, hi}, {number.Complement(hi), number.Complement(lo)}}
	}
	for _, p := range marginal {
		component.Lo, component.Hi = append(component.Lo, p.lo), append(component.Hi, p.hi)
	}
	return nil
}

// denominator returns the common denominator of one component's probabilities, and bounds it:
// fractions with unrelated denominators would make their sum, and all later numbers, very long.
func denominator(probabilities []*big.Rat) (*big.Int, error) {
	den := big.NewInt(1)
	for _, p := range probabilities {
		if number.ExtendLCM(den, number.Denominator(p)); den.BitLen() > maxMarginalBits {
			return nil, diag.Limitf("the states of a component may have a common denominator of at most %d bits", maxMarginalBits)
		}
	}
	return den, nil
}

// total adds up the states but for the rest.
func total(marginal []interval) (interval, error) {
	var ends []*big.Rat
	for _, p := range marginal {
		ends = append(ends, p.lo, p.hi)
	}
	den, err := denominator(ends)
	if err != nil {
		return interval{}, err
	}
	lo, hi := new(big.Int), new(big.Int)
	for _, p := range marginal {
		lo.Add(lo, number.Over(p.lo, den))
		hi.Add(hi, number.Over(p.hi, den))
	}
	return interval{number.Frac(lo, den), number.Frac(hi, den)}, nil
}

// mendSum lets the likeliest state take what the sum misses 1 by, if floats can explain that.
func (c *compiler) mendSum(name string, marginal []interval, sum interval) (mended interval, ok bool) {
	miss := number.Complement(sum.lo)
	if miss.Sign() > 0 {
		miss = number.Complement(sum.hi)
	}
	size := new(big.Rat).Abs(miss)
	if size.Cmp(number.TenTo(number.FloatError)) >= 0 {
		return sum, false
	}
	end := func(p interval) *big.Rat { return cmp.Or(p.hi, new(big.Rat)) }
	if miss.Sign() < 0 {
		end = func(p interval) *big.Rat { return cmp.Or(p.lo, new(big.Rat)) }
	}
	likeliest := slices.MaxFunc(marginal, func(a, b interval) int { return end(a).Cmp(end(b)) })
	moved := interval{number.Add(likeliest.lo, miss), number.Add(likeliest.hi, miss)}
	marginal[slices.Index(marginal, likeliest)], c.mended = moved, append(c.mended, name)
	c.round(size)
	return interval{number.Add(sum.lo, miss), number.Add(sum.hi, miss)}, true
}

func badSum(component *problem.Component, sum interval, hasRest bool) error {
	written := number.Plain(sum.lo)
	if sum.lo.Cmp(sum.hi) != 0 {
		written = "between " + written + " and " + number.Plain(sum.hi)
	}
	name, pos := diag.Quote(component.Name), component.Source.Pos
	if hasRest {
		return diag.Errorf(pos, "the states of %s sum to %s before the rest, which is more than 1", name, written).Advise("lower one of them")
	}
	err := diag.Errorf(pos, "the states of %s sum to %s, not 1", name, written)
	if len(component.States) == 1 {
		return err.Advise(`name the state "up" or "down", or add one that takes the rest, like "ok: rest"`)
	}
	return err.Advise(`correct them, or write "rest" for one`)
}
