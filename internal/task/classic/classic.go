// Package classic gives the textbook formulas for redundancy, which assume that units fail
// independently, and beside them the proved bounds under any dependence. The sources are
//
//   - B. J. Flehinger, "Reliability Improvement through Redundancy at Various System Levels", 1958;
//   - I. Ushakov and S. Chakravarty, "Reliability of Redundant and Fault-Tolerant Systems".
//
// Each formula is rearranged to add and multiply only numbers that are not negative, and carries
// the probabilities of working and of failing side by side, so neither loses digits when it is tiny.
//
// Callers check their input: probabilities lie in [0, 1], rates are positive, times are not
// negative, and counts are at least 1 and within the limits below.
package classic

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/number"
)

// Limits on counts. They are far above any real design, and keep every formula within seconds.
const (
	MaxUnits  = 10_000 // units of a redundant group, or in series
	MaxCopies = 1_000  // copies of each unit in series
)

// Value is a result: exact, or rounded to bigmath.Digits significant digits.
type Value struct {
	Rat     *big.Rat
	Rounded bool
}

// Chance holds the probabilities of working and of failing. They sum to exactly 1:
// if they are rounded, the smaller has bigmath.Digits digits and the other is its complement.
type Chance struct {
	Works, Fails Value
}

func chanceOf(works *big.Rat, rounded bool) Chance {
	return Chance{Works: Value{works, rounded}, Fails: Value{number.Complement(works), rounded}}
}

// Unit is a part with either a given reliability or an exponential lifetime.
type Unit struct {
	Reliability *big.Rat // nil if Rate is set
	Rate        *big.Rat // failures per unit of time
	Time        *big.Rat // the mission time that goes with Rate; nil if only a mean life is wanted
}

// HasReliability reports whether the unit's reliability is given or follows from its rate.
func (u Unit) HasReliability() bool { return u.Reliability != nil || u.Time != nil }

// hazard returns −log(reliability), which for an exponential lifetime is rate × time.
// The reliability must not be 0.
func (u Unit) hazard() (scalar, error) {
	if u.Rate != nil {
		return exactly(number.Mul(u.Rate, u.Time)), nil
	}
	log, err := bigmath.LogRat(u.Reliability)
	if err != nil {
		return scalar{}, err
	}
	return about(log.Abs(log)), nil
}

func (u Unit) odds() (odds, error) {
	if u.Rate == nil {
		return oddsOf(u.Reliability), nil
	}
	return survival(exactly(number.Mul(u.Rate, u.Time)))
}

// behind returns the chance of a group in series with a gate: a switch or a voter, or nil for none.
func behind(gate *Unit, group odds) (Chance, error) {
	if gate != nil {
		passes, err := gate.odds()
		if err != nil {
			return Chance{}, err
		}
		group = group.and(passes)
	}
	return group.chance()
}
