package openpsa

import (
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
)

// laws are the built-ins: the probability that a unit is down at a given time.
func laws() forms {
	var (
		rate      = operand{"failure rate", nonNegative}
		repair    = operand{"repair rate", nonNegative}
		interval  = operand{"time between tests", positive}
		firstTest = operand{"time of the first test", nonNegative}
		time      = operand{"time", nonNegative}
	)
	law := func(apply func(x []*big.Rat) (*big.Rat, error), operands ...operand) operation {
		return operation{operands: operands, apply: apply, exact: never, timed: true}
	}
	full := law(fullTest, rate, operand{"failure rate under test", nonNegative}, repair, interval, firstTest,
		operand{"probability that a test causes a failure", probability}, operand{"duration of a test", nonNegative},
		operand{"availability during a test", probability}, operand{"probability that a test finds a failure", probability},
		operand{"probability of a bad restart", probability}, time)
	full.remark = fullTestRemark
	return forms{
		"exponential": {law(exponential, rate, time)},
		"glm":         {law(glm, operand{"probability of failure on demand", probability}, rate, repair, time)},
		"weibull": {law(weibull, operand{"scale", positive}, operand{"shape", positive},
			operand{"time shift", nonNegative}, time)},
		"periodic-test": {
			law(instantRepair, rate, interval, firstTest, time),
			law(instantTest, rate, repair, interval, firstTest, time),
			full,
		},
	}
}

// failed returns 1 − e^(−rate·time).
func failed(rate, time *big.Rat) *big.Rat { return number.Complement(decay(number.Mul(rate, time))) }

func exponential(x []*big.Rat) (*big.Rat, error) { return failed(x[0], x[1]), nil }

// glm moves from the probability γ of a failure on demand to the steady state λ/(λ + μ), at the rate λ + μ.
func glm(x []*big.Rat) (*big.Rat, error) {
	onDemand, rate, repair, time := x[0], x[1], x[2], x[3]
	both := number.Add(rate, repair)
	if both.Sign() == 0 {
		return onDemand, nil
	}
	rise := number.Sub(quotient(rate, both), onDemand)
	return number.Add(onDemand, number.Mul(rise, failed(both, time))), nil
}

// weibull is 1 − exp(−((time − shift)/scale)^shape), and 0 before the shift.
func weibull(x []*big.Rat) (*big.Rat, error) {
	scale, shape, shift, time := x[0], x[1], x[2], x[3]
	age := number.Max(number.Sub(time, shift), new(big.Rat))
	hazard, err := power([]*big.Rat{quotient(age, scale), shape})
	switch {
	case errors.Is(err, errTooLarge):
		return number.Int(1), nil
	case err != nil:
		return nil, err
	}
	return number.Complement(decay(hazard)), nil
}
