package classic

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// dynamic returns a group of units of rate 1.
func dynamic(units, need int, times, end string, objective Objective, switchOff bool) Dynamic {
	d := Dynamic{Units: units, Need: need, Rate: rat("1"), End: rat(end), Objective: objective, SwitchOff: switchOff}
	for text := range strings.FieldsSeq(times) {
		d.Times = append(d.Times, rat(text))
	}
	return d
}

func dynamicCases() (all []Dynamic) {
	for _, objective := range []Objective{Survival, Life} {
		all = append(all,
			dynamic(7, 2, "0 0.25 0.5 0.75", "1", objective, false),
			dynamic(6, 1, "0 1 1.05 1.1 2", "3", objective, false),
			dynamic(6, 1, "0 1 1.05 1.1 2", "3", objective, true))
	}
	return all
}

// follow draws the time at which a group that obeys the rules fails.
func follow(random *rand.Rand, d Dynamic, times []float64, rules []Rule) float64 {
	hot, cold, now := 0, d.Units, 0.0
	for i := range d.Times {
		at := slices.IndexFunc(rules, func(r Rule) bool {
			return r.Time == i && r.Alive == hot+cold && r.Least <= hot && hot <= r.Most
		})
		if at >= 0 {
			hot, cold = rules[at].Hot, rules[at].Alive-rules[at].Hot
		}
		for now = times[i]; ; {
			if now += random.ExpFloat64() / float64(hot); now >= times[i+1] {
				break
			}
			if hot--; hot < d.Need {
				return now
			}
		}
	}
	return now
}

func floatTimes(d Dynamic) (times []float64) {
	for _, time := range d.Times {
		times = append(times, number.Float(time))
	}
	if d.Objective == Life {
		return append(times, math.Inf(1))
	}
	return append(times, number.Float(d.End))
}

func (w Worth) value(objective Objective) Value {
	if objective == Life {
		return w.Life
	}
	return w.Survival.Works
}

func TestPlanMatchesSimulation(t *testing.T) {
	for _, d := range dynamicCases() {
		plan, times := must(d.Plan(t.Context())), floatTimes(d)
		simulate(t, string(d.Objective), plan.value(d.Objective), func(random *rand.Rand) float64 {
			life := follow(random, d, times, plan.Rules)
			if d.Objective == Life {
				return life
			}
			return indicator(life >= times[len(d.Times)])
		})
	}
}

// bestByRecursion tries every choice in every state, in floats. It takes the mean time lived in a
// period as the mean life of the hot units, less what they have left of it at the period's end.
func bestByRecursion(d Dynamic, times []float64, i, hot, cold int) (best float64) {
	if i == len(d.Times) {
		return indicator(d.Objective == Survival)
	}
	life := func(hot int) (mean float64) {
		for j := d.Need; j <= hot && d.Objective == Life; j++ {
			mean += 1 / float64(j)
		}
		return mean
	}
	if d.SwitchOff {
		hot, cold = 0, hot+cold
	}
	p := math.Exp(times[i] - times[i+1])
	for keep := max(hot, d.Need); keep <= hot+cold; keep++ {
		worth := life(keep)
		for left := d.Need; left <= keep; left++ {
			ways := math.Gamma(float64(keep+1)) / math.Gamma(float64(left+1)) / math.Gamma(float64(keep-left+1))
			later := bestByRecursion(d, times, i+1, left, hot+cold-keep)
			worth += ways * math.Pow(p, float64(left)) * math.Pow(1-p, float64(keep-left)) * (later - life(left))
		}
		best = max(best, worth)
	}
	return best
}

func TestPlanIsOptimal(t *testing.T) {
	for _, d := range dynamicCases() {
		plan := must(d.Plan(t.Context()))
		got := plan.value(d.Objective).Rat
		agree(t, string(d.Objective), got, new(big.Rat).SetFloat64(bestByRecursion(d, floatTimes(d), 0, 0, d.Units)), 12)
		if plan.AllHot.value(d.Objective).Rat.Cmp(got) >= 0 || plan.IdealCold.value(d.Objective).Rat.Cmp(got) <= 0 {
			t.Errorf("%+v: the plan is not between hot and cold standby", d)
		}
	}
}

func TestSwitchingOffHelpsBeforeShortPeriods(t *testing.T) {
	cases := dynamicCases()
	without, with := must(cases[1].Plan(t.Context())), must(cases[2].Plan(t.Context()))
	if with.Survival.Works.Rat.Cmp(without.Survival.Works.Rat) <= 0 {
		t.Error("switching off gains nothing, so the cases do not test it")
	}
}

func TestOneSwitchingTimeIsHotStandby(t *testing.T) {
	plan := must(dynamic(5, 2, "0", "1e-20", Survival, false).Plan(t.Context()))
	agree(t, "failure", plan.Survival.Fails.Rat, plan.AllHot.Survival.Fails.Rat, 39)
	if want := []Rule{{Alive: 5, Hot: 5}}; !slices.Equal(plan.Rules, want) {
		t.Errorf("rules %+v, want %+v", plan.Rules, want)
	}
}

func TestTooMuchWorkIsRefused(t *testing.T) {
	if _, err := dynamic(MaxUnits, 1, "0 1", "2", Survival, false).Plan(t.Context()); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v, want a limit", err)
	}
}

func BenchmarkPlan(b *testing.B) {
	d := dynamic(50, 2, "0 1 2 3 4 5 6 7 8 9", "10", Survival, false)
	for b.Loop() {
		must(d.Plan(b.Context()))
	}
}
