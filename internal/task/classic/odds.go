package classic

import (
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
)

// odds holds the probabilities that something works and that it fails. Each is computed in its
// own right, never as 1 minus the other.
type odds struct {
	works, fails scalar
}

func oddsOf(works *big.Rat) odds { return odds{exactly(works), exactly(number.Complement(works))} }

func (c Chance) odds() odds {
	if c.Works.Rounded {
		return oddsOf(c.Works.Rat).inexact()
	}
	return oddsOf(c.Works.Rat)
}

// sure returns the odds of what never fails.
func sure() odds { return odds{whole(1), whole(0)} }

// survival returns exp(−hazard) and its complement.
func survival(hazard scalar) (odds, error) {
	if hazard.isZero() {
		return sure(), nil
	}
	exponent := bigmath.New().Neg(hazard.float())
	if hazard.less(whole(1)) {
		change, err := bigmath.Expm1(exponent)
		if err != nil {
			return odds{}, err
		}
		fails := about(change.Neg(change))
		return odds{fails.complement(), fails}, nil
	}
	works, err := bigmath.Exp(exponent)
	if err != nil {
		return odds{}, err
	}
	return odds{about(works), about(works).complement()}, nil
}

// bits says about how much longer an exact product gets for each factor a.
func (a odds) bits() int {
	if a.works.exact == nil {
		return 0
	}
	return a.works.exact.Denom().BitLen() - 1
}

// inexact returns a in floats, for a result that is known to be too long for a fraction. It would
// get there anyway, but only after running a long gcd for each of many terms.
func (a odds) inexact() odds { return odds{about(a.works.float()), about(a.fails.float())} }

// roughLog returns the logarithm of a.works as a float64, however close that is to 0 or to 1.
func (a odds) roughLog() float64 {
	if a.fails.less(a.works) {
		fails, _ := a.fails.float().Float64()
		return math.Log1p(-fails)
	}
	var mantissa big.Float
	exponent := a.works.float().MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log(fraction) + float64(exponent)*math.Ln2
}

func (a odds) not() odds { return odds{a.fails, a.works} }

// and puts a in series with an independent b.
func (a odds) and(b odds) odds {
	return odds{a.works.times(b.works), a.fails.plus(a.works.times(b.fails))}
}

// series puts n independent copies of a in series, by repeated squaring.
func (a odds) series(n int) odds {
	switch n {
	case 0:
		return sure()
	case 1:
		return a
	}
	half := a.series(n / 2)
	if n%2 == 1 {
		return half.and(half).and(a)
	}
	return half.and(half)
}

// parallel puts n independent copies of a in parallel.
func (a odds) parallel(n int) odds { return a.not().series(n).not() }

// better reports whether a is clearly likelier to work than b, judging by the smaller tail.
func (a odds) better(b odds) bool {
	if a.works.less(a.fails) {
		return b.works.clearlyLess(a.works)
	}
	return a.fails.clearlyLess(b.fails)
}

func (a odds) chance() (Chance, error) {
	if a.works.exact != nil {
		return chanceOf(a.works.exact, false), nil
	}
	if a.fails.exact == nil && a.works.less(a.fails) {
		works, err := a.works.value()
		if err != nil {
			return Chance{}, err
		}
		return chanceOf(works.Rat, true), nil
	}
	fails, err := a.fails.value()
	if err != nil {
		return Chance{}, err
	}
	return chanceOf(number.Complement(fails.Rat), fails.Rounded), nil
}

// survivors returns the binomial distribution: for j from 0 to n, the probability that exactly j
// of n independent copies of a work.
func (a odds) survivors(n int) []scalar {
	if n*a.bits() > exactBits {
		a = a.inexact()
	}
	terms := make([]scalar, n+1)
	if a.fails.isZero() {
		return append(slices.Repeat([]scalar{whole(0)}, n), whole(1))
	}
	ratio := a.works.over(a.fails)
	terms[0] = a.parallel(n).fails
	for j := 1; j <= n; j++ {
		terms[j] = terms[j-1].times(ratio.times(exactly(big.NewRat(int64(n-j+1), int64(j)))))
	}
	return terms
}

// atLeast returns the odds that k or more work, from the distribution of the number that do.
func atLeast(k int, survivors []scalar) odds {
	return odds{total(survivors[k:]), total(survivors[:k])}
}

func total(terms []scalar) scalar {
	sum := whole(0)
	for _, term := range terms {
		sum = sum.plus(term)
	}
	return sum
}
