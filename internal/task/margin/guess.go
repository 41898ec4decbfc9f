package margin

import (
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
)

// aside is how far from a guess a beta is tried, as a share of the width that is sought.
const aside = 0.1

// below returns a beta just under where the proved bound seems to cross the target, or nil if the
// safe beta is about there already.
func (s *search) below(width float64) *big.Rat {
	safe := s.safe()
	guess := s.crossing(safe, func(p Point) *big.Rat { return p.Bound })
	if within(s.points[safe].Beta, guess, 3*aside*width) {
		return nil
	}
	return s.inside(safe, shifted(guess, width, number.Down))
}

// above is below for the witnesses and the unsafe beta.
func (s *search) above(width float64) *big.Rat {
	unsafe := s.unsafe()
	guess := s.crossing(unsafe-1, func(p Point) *big.Rat { return p.Attained })
	if within(guess, s.points[unsafe].Beta, 3*aside*width) {
		return nil
	}
	return s.inside(unsafe-1, shifted(guess, width, number.Up))
}

// shifted returns a short decimal a little to one side of a guess.
func shifted(guess *big.Rat, width float64, way number.Rounding) *big.Rat {
	digits := 2 - int(math.Floor(math.Log10(width)))
	return way.Round(number.Mul(guess, new(big.Rat).SetFloat64(1+float64(way)*aside*width)), digits)
}

// inside returns beta if it lies between point k and the next, and else nil.
func (s *search) inside(k int, beta *big.Rat) *big.Rat {
	if beta.Cmp(s.points[k].Beta) <= 0 || beta.Cmp(s.points[k+1].Beta) >= 0 {
		return nil
	}
	return beta
}

// crossing guesses where a value meets the target between point k and the next. It takes the rise
// of the value from the least beta to be a power of the rise of beta: 1 where one group is enough to
// do the harm, 2 where it takes two.
func (s *search) crossing(k int, value func(Point) *big.Rat) *big.Rat {
	origin, a, b := s.points[s.first()], s.points[k], s.points[k+1]
	if k == s.first() && k+2 < len(s.points) {
		a = s.points[k+2]
	}
	if value(origin) == nil || value(a) == nil || value(b) == nil {
		return middle(s.points[k].Beta, b.Beta)
	}
	rise := func(x *big.Rat) float64 { return log2(number.Sub(s.excess(x), s.excess(value(origin)))) }
	run := func(p Point) float64 { return log2(number.Sub(p.Beta, origin.Beta)) }
	power := (rise(value(b)) - rise(value(a))) / (run(b) - run(a))
	if !(power > 0) || math.IsInf(power, 0) {
		power = 1
	}
	shrink := math.Exp2((rise(s.target) - rise(value(b))) / power)
	if !(shrink > 0 && shrink <= 1) {
		return middle(s.points[k].Beta, b.Beta)
	}
	return number.Add(origin.Beta, number.Mul(number.Sub(b.Beta, origin.Beta), new(big.Rat).SetFloat64(shrink)))
}

// log2 is −Inf for 0 and NaN below.
func log2(x *big.Rat) float64 {
	var fraction big.Float
	exponent := new(big.Float).SetPrec(64).SetRat(x).MantExp(&fraction)
	f, _ := fraction.Float64()
	return math.Log2(f) + float64(exponent)
}

// middle returns a short decimal near the geometric mean of two betas, or a tenth of hi if lo is 0.
func middle(lo, hi *big.Rat) *big.Rat {
	if lo.Sign() == 0 {
		return number.Down.Round(number.Mul(hi, big.NewRat(1, 10)), 1)
	}
	for digits := 3; ; digits++ {
		if mean := number.Nearest.Surd(new(big.Rat), number.Int(1), number.Mul(lo, hi), digits); mean.Cmp(lo) > 0 && mean.Cmp(hi) < 0 {
			return mean
		}
	}
}
