package classic

import "fmt"

// Standby is a group of identical units that works while Need of them do.
// Individual standby is Need = 1. A hot spare ages like a working unit, and a cold one not at all.
type Standby struct {
	Units, Need int
	Unit        Unit
	// Switch, if not nil, is in series with the group. It has a rate only if Unit has one.
	Switch *Unit
}

// Hot returns the reliability with hot spares: a binomial tail.
func (s Standby) Hot() (Chance, error) {
	unit, err := s.Unit.odds()
	if err != nil {
		return Chance{}, err
	}
	return behind(s.Switch, atLeast(s.Need, unit.survivors(s.Units)))
}

// Cold returns the reliability with cold spares and exponential lifetimes. Failures then arrive
// as a Poisson process, at the rate of Need units, and the group outlasts Units − Need of them.
func (s Standby) Cold() (Chance, error) {
	unit, err := s.Unit.odds()
	if err != nil {
		return Chance{}, err
	}
	working := unit.series(s.Need)
	if s.Units == s.Need || unit.works.isZero() {
		return behind(s.Switch, working)
	}
	hazard, err := s.Unit.hazard()
	if err != nil {
		return Chance{}, err
	}
	return behind(s.Switch, poisson(s.Units-s.Need, hazard.times(whole(s.Need)), working.works))
}

// poisson returns the odds of at most so many arrivals, given their mean and the probability of none.
func poisson(most int, mean, none scalar) odds {
	term, few := none, none
	for j := 1; j <= most; j++ {
		term = term.times(mean).over(whole(j))
		few = few.plus(term)
	}
	if whole(most + 1).less(mean) {
		// The median is then past most, so few is at most 1/2 and its complement loses no digits.
		return odds{few, few.complement()}
	}
	many := whole(0)
	for j := most + 1; ; j++ {
		term = term.times(mean).over(whole(j))
		more := many.plus(term)
		if !many.less(more) {
			return odds{few, many}
		}
		many = more
	}
}

// MeanLife is a mean time to failure.
type MeanLife struct {
	Relative Value // in mean lives of one unit
	Time     Value // unset if the unit has no rate
}

// HotLife returns the mean time to failure with hot spares and exponential lifetimes.
func (s Standby) HotLife() (MeanLife, error) {
	return s.life(func(alive int) int { return alive })
}

// ColdLife is HotLife for cold spares.
func (s Standby) ColdLife() (MeanLife, error) {
	return s.life(func(int) int { return s.Need })
}

// life adds up the stages between failures, from the last to the first. A stage in which the aging
// units fail at rate r, and the switch at rate μ, lasts 1/(r + μ) on average and leads to the next
// with probability r/(r + μ). A switch without a rate is good or bad from the start.
func (s Standby) life(aging func(alive int) int) (mean MeanLife, err error) {
	switchRate, switchGood := whole(0), whole(1) // rates are in multiples of the unit's
	if s.Switch != nil && s.Switch.Rate != nil {
		switchRate = exactly(s.Switch.Rate).over(exactly(s.Unit.Rate))
	} else if s.Switch != nil {
		switchGood = exactly(s.Switch.Reliability)
	}
	rest := whole(0)
	for alive := s.Need; alive <= s.Units; alive++ {
		r := whole(aging(alive))
		rest = whole(1).plus(r.times(rest)).over(r.plus(switchRate))
	}
	rest = rest.times(switchGood)
	if mean.Relative, err = rest.value(); err == nil && s.Unit.Rate != nil {
		mean.Time, err = rest.over(exactly(s.Unit.Rate)).value()
	}
	return mean, err
}

// Structure returns the group with hot spares as a model, whose Switch gets the name gate.
func (s Standby) Structure(title, gate string) (*Structure, error) {
	model := &Structure{title: fmt.Sprintf("%s, %d of %d", title, s.Need, s.Units)}
	model.quantity = fmt.Sprintf("system: atleast(%d, %s)", s.Need, model.addCopies("u", s.Units, s.Unit))
	if s.Switch != nil {
		model.add(gate, *s.Switch)
		model.quantity += " and " + gate
	}
	return model, checkComponents(s.Units)
}

// Majority returns the least number that is more than half of the units.
func Majority(units int) int { return units/2 + 1 }

// Wrong returns the probability that Need units give a wrong output, where a unit that works gives
// the right one. If there are only two possible outputs those units agree; otherwise it is an upper
// bound on their agreeing. The chance that the right output is accepted is Hot, with the voter as Switch.
func (s Standby) Wrong() (Value, error) {
	fewWrong, err := Standby{Units: s.Units, Need: s.Units - s.Need + 1, Unit: s.Unit}.Hot()
	return fewWrong.Fails, err
}
