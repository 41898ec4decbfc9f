package classic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
)

func TestStandbyTextbookValues(t *testing.T) {
	s := Standby{Units: 3, Need: 2, Unit: Unit{Reliability: rat("0.9")}}
	isExactly(t, "hot", must(s.Hot()).Works, "0.972")
	isExactly(t, "hot life", must(s.HotLife()).Relative, "5/6")
	isExactly(t, "cold life", must(s.ColdLife()).Relative, "1")
	s.Switch = &Unit{Reliability: rat("1/2")}
	isExactly(t, "hot with a switch", must(s.Hot()).Works, "0.486")
	s = Standby{Units: 4, Need: 1, Unit: Unit{Rate: rat("0.01")}}
	isExactly(t, "hot life", must(s.HotLife()).Time, "2500/12")
	isExactly(t, "cold life", must(s.ColdLife()).Time, "400")
	for _, end := range []string{"0", "1"} {
		s.Unit = Unit{Reliability: rat(end)}
		isExactly(t, "hot", must(s.Hot()).Works, end)
		isExactly(t, "cold", must(s.Cold()).Works, end)
	}
}

func TestStandbyKeepsTinyTails(t *testing.T) {
	s := Standby{Units: 4, Need: 1, Unit: Unit{Rate: rat("1e-50"), Time: rat("1")}}
	agree(t, "hot failure", must(s.Hot()).Fails.Rat, rat("1e-200"), 39)
	agree(t, "cold failure", must(s.Cold()).Fails.Rat, rat("1e-200/24"), 39)
	// With one spare, R = (1 + x)·exp(−x).
	s = Standby{Units: 2, Need: 1, Unit: Unit{Rate: rat("1"), Time: rat("100")}}
	agree(t, "cold reliability", must(s.Cold()).Works.Rat, number.Mul(rat("101"), rat("3.720075976020835962959695803863118337359e-44")), 39)
}

// standbyLife draws the time at which a group fails, if its units have rate 1.
func standbyLife(random *rand.Rand, s Standby, cold bool) float64 {
	hot := s.Units
	if cold {
		hot = s.Need
	}
	ends := make([]float64, hot)
	for i := range ends {
		ends[i] = random.ExpFloat64()
	}
	for range s.Units - hot {
		ends[slices.Index(ends, slices.Min(ends))] += random.ExpFloat64()
	}
	slices.Sort(ends)
	life := ends[hot-s.Need]
	switch {
	case s.Switch == nil:
		return life
	case s.Switch.Rate != nil:
		return min(life, random.ExpFloat64()/number.Float(s.Switch.Rate))
	}
	return life * indicator(random.Float64() < number.Float(s.Switch.Reliability))
}

func TestStandbyMatchesSimulation(t *testing.T) {
	unit := func(time string) Unit { return Unit{Rate: rat("1"), Time: rat(time)} }
	for _, s := range []Standby{
		{Units: 3, Need: 1, Unit: unit("1.5")},
		{Units: 4, Need: 3, Unit: unit("0.9"), Switch: &Unit{Reliability: rat("0.8")}},
		{Units: 5, Need: 2, Unit: unit("1"), Switch: &Unit{Rate: rat("0.3"), Time: rat("1")}},
	} {
		check := func(cold bool, chance Chance, mean MeanLife) {
			time := number.Float(s.Unit.Time)
			simulate(t, "reliability", chance.Works, func(r *rand.Rand) float64 { return indicator(standbyLife(r, s, cold) > time) })
			simulate(t, "mean life", mean.Time, func(r *rand.Rand) float64 { return standbyLife(r, s, cold) })
		}
		check(false, must(s.Hot()), must(s.HotLife()))
		check(true, must(s.Cold()), must(s.ColdLife()))
	}
}

func TestVoting(t *testing.T) {
	unit := Unit{Reliability: rat("0.9")}
	vote := Standby{Units: 4, Need: Majority(4), Unit: unit}
	isExactly(t, "three of four right", must(vote.Hot()).Works, "0.9477")
	isExactly(t, "three of four wrong", must(vote.Wrong()), "0.0037")
	vote = Standby{Units: 4, Need: 2, Unit: unit, Switch: &unit}
	isExactly(t, "two of four right", must(vote.Hot()).Works, "0.89667")
	isExactly(t, "two of four wrong", must(vote.Wrong()), "0.0523")
}

func TestDepth(t *testing.T) {
	d := Depth{Units: []Unit{{Reliability: rat("0.9")}, {Reliability: rat("0.8")}}, Copies: 2}
	for level, want := range map[Level]string{NoRedundancy: "0.72", SystemLevel: "0.9216", UnitLevel: "0.9504"} {
		isExactly(t, string(level), must(d.Reliability(level)).Works, want)
	}
}
