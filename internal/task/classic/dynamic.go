package classic

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// Limits on dynamic redundancy.
const (
	MaxSwitchTimes = 10_000
	// MaxDynamicWork bounds switching times × units² × (spares + 1). The running time is at worst
	// proportional to that.
	MaxDynamicWork = 30_000_000
)

// Objective is what a plan maximises.
type Objective string

// The objectives.
const (
	Survival Objective = "survival" // the probability of working until Dynamic.End
	Life     Objective = "life"     // the mean time to failure, which End does not cut short
)

// Dynamic is a group of exponential units without repair, which fails as soon as fewer than Need
// are hot and working. Cold spares do not age, but can be switched in only at given times.
type Dynamic struct {
	Units, Need int
	Rate        *big.Rat
	Times       []*big.Rat // increasing, from 0
	End         *big.Rat   // after the last of Times; used only for Survival
	Objective   Objective
	SwitchOff   bool // at those times, hot units may also go back to being cold
}

// Rule says what to do at a switching time when Alive units, hot and cold together, have not
// failed and from Least to Most of them are hot: make it Hot.
type Rule struct {
	Time        int // an index of Dynamic.Times
	Alive       int
	Least, Most int
	Hot         int
}

// Worth is the value of a policy. Only the field of the objective is set.
type Worth struct {
	Survival Chance
	Life     Value
}

// Plan is an optimal policy, and the two that it lies between.
type Plan struct {
	Worth
	AllHot    Worth // every unit is hot from the start
	IdealCold Worth // a spare can be switched in at the moment of each failure
	// Rules cover the states that the policy can reach, in order of time and then of falling Alive.
	// In a state without a rule the hot units are left as they are.
	Rules []Rule
}

// The dynamic program runs backwards over the switching times. A state is (c, h): c cold units,
// and h hot ones beyond those needed. With V the worth of a state just before the next time,
//
//	Q(c, h) = the worth of the period itself + Σ_j P(j of the h are left)·V(c, j)
//
// and the worth of (c, h) just before this time is the best Q(c − a, h + a) over the number a that
// is switched in. A worth is held as odds; for Life, works is the mean time and fails is not used.
type stage [][]odds // by c, then by h

// Plan returns the optimal policy. Of equally good choices it takes the one with the fewest hot units.
func (d Dynamic) Plan(ctx context.Context) (*Plan, error) {
	size := d.Units - d.Need + 1
	if d.Units*d.Units > MaxDynamicWork/len(d.Times)/size {
		return nil, diag.Limitf("switching times × units² × (spares + 1) is %d × %d² × %d, and the limit is %d",
			len(d.Times), d.Units, size, MaxDynamicWork)
	}
	choices := make([][][]int16, len(d.Times))
	var worth stage
	var current *period
	for i := range slices.Backward(d.Times) {
		var err error
		if length := d.length(i); current == nil || current.length == nil || current.length.Cmp(length) != 0 {
			if current, err = d.period(ctx, length); err != nil {
				return nil, err
			}
		}
		if worth, err = current.precede(ctx, worth); err != nil {
			return nil, err
		}
		choices[i] = d.choose(worth)
	}
	return d.appraise(worth[size-1][0], d.rules(choices))
}

// appraise completes the plan that has this worth at the start.
func (d Dynamic) appraise(start odds, rules []Rule) (*Plan, error) {
	plan := &Plan{Rules: rules}
	standby := Standby{Units: d.Units, Need: d.Need, Unit: Unit{Rate: d.Rate, Time: d.End}}
	var errs [3]error
	if d.Objective == Life {
		var hot, cold MeanLife
		plan.Life, errs[0] = start.works.value()
		hot, errs[1] = standby.HotLife()
		cold, errs[2] = standby.ColdLife()
		plan.AllHot.Life, plan.IdealCold.Life = hot.Time, cold.Time
	} else {
		plan.Survival, errs[0] = start.chance()
		plan.AllHot.Survival, errs[1] = standby.Hot()
		plan.IdealCold.Survival, errs[2] = standby.Cold()
	}
	return plan, cmp.Or(errs[:]...)
}

// length returns the length of the period that starts at time i, or nil if it never ends.
func (d Dynamic) length(i int) *big.Rat {
	switch {
	case i+1 < len(d.Times):
		return number.Sub(d.Times[i+1], d.Times[i])
	case d.Objective == Life:
		return nil
	}
	return number.Sub(d.End, d.Times[i])
}

// choose turns Q into V in place, and returns for each state the h to go to.
func (d Dynamic) choose(worth stage) [][]int16 {
	choice := make([][]int16, len(worth))
	for c := range choice {
		choice[c] = make([]int16, len(worth[c]))
	}
	for spares := range worth {
		// Switching moves along the diagonal c + h = spares.
		best, bestWorth := spares, worth[0][spares]
		for h := spares; h >= 0; h-- {
			if own := worth[spares-h][h]; !d.better(bestWorth, own) {
				best, bestWorth = h, own
			}
			worth[spares-h][h], choice[spares-h][h] = bestWorth, int16(best)
		}
		for h := spares; h > 0 && d.SwitchOff; h-- {
			worth[spares-h][h], choice[spares-h][h] = bestWorth, int16(best)
		}
	}
	return choice
}

func (d Dynamic) better(a, b odds) bool {
	if d.Objective == Life {
		return b.works.clearlyLess(a.works)
	}
	return a.better(b)
}

// rules follows the choices forwards from the start. With c cold units, any h up to the largest
// that can occur can occur too, so that largest h describes all that is reachable.
func (d Dynamic) rules(choices [][][]int16) []Rule {
	size := d.Units - d.Need + 1
	mostHot := slices.Repeat([]int{-1}, size)
	mostHot[size-1] = 0
	var rules []Rule
	for i, choice := range choices {
		next := slices.Repeat([]int{-1}, size)
		for spares := size - 1; spares >= 0; spares-- {
			first := len(rules)
			for h := 0; h <= spares; h++ {
				if h > mostHot[spares-h] {
					continue
				}
				to := int(choice[spares-h][h])
				next[spares-to] = max(next[spares-to], to)
				if last := len(rules) - 1; last >= first && rules[last].Hot == d.Need+to {
					rules[last].Most = d.Need + h
				} else if last < first || to != h {
					rules = append(rules, Rule{Time: i, Alive: d.Need + spares, Least: d.Need + h, Most: d.Need + h, Hot: d.Need + to})
				}
			}
		}
		mostHot = next
	}
	rules[0].Least, rules[0].Most = 0, 0 // at the start all units are cold
	return rules
}
