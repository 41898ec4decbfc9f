package openpsa

import (
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
)

// A periodically tested unit is a Markov chain on three states. Each phase, a test or the run
// between two tests, is a matrix of transitions, so n whole periods are one matrix to the n-th power.
const (
	working = iota
	hidden  // failed, and no test has found it
	inRepair
	unitStates
)

// transitions gives the probability of each state after a phase, by the state before it.
type transitions [unitStates][unitStates]*big.Float

// testedUnit holds the arguments of periodic-test, each beside its symbol in the specification.
type testedUnit struct {
	rate       *big.Rat // λ
	testRate   *big.Rat // λ*
	repair     *big.Rat // μ
	interval   *big.Rat // τ
	firstTest  *big.Rat // θ
	shock      *big.Rat // γ
	duration   *big.Rat // π
	available  bool     // x
	coverage   *big.Rat // σ
	badRestart *big.Rat // ω
}

// instantRepair is a unit that every test leaves as good as new.
// At the very time of a test, it takes the value just before it.
func instantRepair(x []*big.Rat) (*big.Rat, error) {
	rate, interval, firstTest, time := x[0], x[1], x[2], x[3]
	if time.Cmp(firstTest) <= 0 {
		return failed(rate, time), nil
	}
	_, sinceTest := wholePeriods(number.Sub(time, firstTest), interval)
	if sinceTest.Sign() == 0 {
		sinceTest = interval
	}
	return failed(rate, sinceTest), nil
}

// instantTest is a unit whose tests take no time, do no harm and find every failure.
func instantTest(x []*big.Rat) (*big.Rat, error) {
	zero := new(big.Rat)
	return testedUnit{
		rate: x[0], repair: x[1], interval: x[2], firstTest: x[3],
		testRate: zero, shock: zero, duration: zero, available: true, coverage: number.Int(1), badRestart: zero,
	}.unavailability(x[4])
}

func unitOfFullTest(x []*big.Rat) testedUnit {
	return testedUnit{x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7].Sign() != 0, x[8], x[9]}
}

// fullTestRemark names the one point on which the specification can be read in two ways.
func fullTestRemark(x []*big.Rat) string {
	if unitOfFullTest(x).badRestart.Sign() == 0 {
		return ""
	}
	return "In periodic-test, the probability of a bad restart was applied after each repair, and not after a test that finds no failure."
}

func fullTest(x []*big.Rat) (*big.Rat, error) {
	u := unitOfFullTest(x)
	switch {
	case !x[7].IsInt():
		return nil, errors.New("the availability during a test must be 0 or 1")
	case u.duration.Cmp(u.interval) > 0:
		return nil, errors.New("a test lasts longer than the time between tests")
	}
	return u.unavailability(x[10])
}

func wholePeriods(span, period *big.Rat) (count *big.Int, rest *big.Rat) {
	n := floor(quotient(span, period))
	return n.Num(), number.Sub(span, number.Mul(n, period))
}

func (u testedUnit) unavailability(time *big.Rat) (*big.Rat, error) {
	if time.Cmp(u.firstTest) <= 0 {
		return failed(u.rate, time), nil
	}
	periods, rest := wholePeriods(number.Sub(time, u.firstTest), u.interval)
	if !periods.IsInt64() {
		return nil, errors.New("the tests are too many to count")
	}
	test := u.test(u.duration, true)
	history, period := u.run(u.firstTest), test.then(u.run(number.Sub(u.interval, u.duration)))
	for n := periods.Int64(); n > 0; n /= 2 {
		if n%2 == 1 {
			history = history.then(period)
		}
		period = period.then(period)
	}
	if rest.Cmp(u.duration) <= 0 {
		history = history.then(u.test(rest, u.available))
	} else {
		history = history.then(test).then(u.run(number.Sub(rest, u.duration)))
	}
	// Every entry is a sum of products, without cancellation, so the smaller side has all its digits.
	now := history[working]
	down := bigmath.New().Add(now[hidden], now[inRepair])
	if down.Cmp(now[working]) > 0 {
		return number.Complement(settle(now[working])), nil
	}
	return settle(down), nil
}

// run is a span of service, in which failures stay hidden.
func (u testedUnit) run(span *big.Rat) transitions {
	zero, fails := new(big.Rat), failed(u.rate, span)
	return transitions{
		working:  row(fails, zero),
		hidden:   row(number.Int(1), zero),
		inRepair: u.repairing(span),
	}
}

// test is a span under test, at whose end failures are found. A unit in repair is not tested.
func (u testedUnit) test(span *big.Rat, available bool) transitions {
	found := func(fails *big.Rat) [unitStates]*big.Float {
		return row(number.Mul(fails, number.Complement(u.coverage)), number.Mul(fails, u.coverage))
	}
	fails := number.Int(1)
	if available {
		fails = number.Add(u.shock, number.Mul(number.Complement(u.shock), failed(u.testRate, span)))
	}
	return transitions{working: found(fails), hidden: found(number.Int(1)), inRepair: u.repairing(span)}
}

// repairing gives the transitions of a unit in repair. It is mended and has not failed again with
// probability μ·e^(−slower·t)·(1 − e^(−gap·t))/gap, where gap = |λ − μ|; the limit at gap = 0 is μt·e^(−μt).
func (u testedUnit) repairing(span *big.Rat) [unitStates]*big.Float {
	slower := number.Min(u.rate, u.repair)
	window := span
	if gap := number.Sub(number.Max(u.rate, u.repair), slower); gap.Sign() != 0 {
		window = quotient(failed(gap, span), gap)
	}
	works := number.Mul(number.Mul(u.repair, window), decay(number.Mul(slower, span)))
	works = number.Mul(works, number.Complement(u.badRestart))
	mended := failed(u.repair, span)
	return row(number.Sub(mended, number.Min(works, mended)), number.Complement(mended))
}

// row returns the transitions from one state; what does not go to the two given works.
func row(toHidden, toRepair *big.Rat) [unitStates]*big.Float {
	works := number.Complement(number.Add(toHidden, toRepair))
	return [unitStates]*big.Float{working: bigmath.Float(works), hidden: bigmath.Float(toHidden), inRepair: bigmath.Float(toRepair)}
}

// then returns the transitions of phase a followed by phase b.
func (a transitions) then(b transitions) (product transitions) {
	term := bigmath.New()
	for from := range unitStates {
		for to := range unitStates {
			sum := bigmath.New()
			for via := range unitStates {
				// Adding floats takes memory in proportion to the gap between their exponents.
				if term.Mul(a[from][via], b[via][to]).MantExp(nil) >= -maxMagnitude {
					sum.Add(sum, term)
				}
			}
			product[from][to] = sum
		}
	}
	return product
}
