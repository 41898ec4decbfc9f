package summary

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Scenario is one point of a witness, or several in which the same failures decide the outcome.
type Scenario struct {
	P        *big.Rat
	Quantity *big.Rat // at this point
	// Failed names the components that are not in their working state: "A" for one that is down,
	// "D=short" otherwise. The first Decisive of them give the same outcome on their own.
	Failed   []string
	Decisive int
	// Merged counts the further points that P includes. If there are any, Failed has no bystanders.
	Merged int
}

// Scenarios is a witness reduced to its most important points.
type Scenarios struct {
	Listed []Scenario
	Rest   *big.Rat // the probability of all other points

	// Part says which part of the distribution this is, as in "the rearranged part"; "" for all of it.
	Part string

	mean *big.Rat // the sum of probability times quantity over all the points
}

// FindScenarios returns at most limit points of the witness of one side. Where some must be left
// out, those that add most to the feared outcome come first: among rare events, the likeliest
// points are those in which nothing happens. Points that differ only in their bystanders then
// count as one, or a single cause would fill the list.
func FindScenarios(ctx context.Context, m *model.Model, c *verify.Certificate, sense model.Sense, limit int) (*Scenarios, error) {
	p, side := problem.Of(m), c.Side(sense)
	if ByGroup(m, side) {
		return &Scenarios{Rest: new(big.Rat), mean: new(big.Rat)}, nil
	}
	evaluate, err := quantityOf(ctx, p)
	if err != nil {
		return nil, err
	}
	found := &Scenarios{Rest: number.Int(1), mean: side.Attained}
	masses, listed := excess(p, side)
	if !listed {
		if masses, err = heaviest(ctx, p, side, sense, limit); err != nil {
			return nil, err
		}
	}
	ranked := rank(p, evaluate, masses)
	if listed && (len(p.Rules) > 0 || p.Given != nil) {
		found.restrict(p, ranked)
	}
	merging, intact := len(ranked) > limit && listed, intactPoint(p)
	for len(ranked) > 0 && len(found.Listed) < limit {
		s, core := describe(p, evaluate, intact, ranked[0])
		if ranked = ranked[1:]; merging && s.Decisive > 0 {
			ranked = s.merge(core, intact, ranked)
		}
		found.Listed = append(found.Listed, s)
		found.Rest.Sub(found.Rest, s.P)
	}
	slices.SortStableFunc(found.Listed, func(a, b Scenario) int {
		return cmp.Compare(harmOf(p, b.P, b.Quantity), harmOf(p, a.P, a.Quantity))
	})
	return found, nil
}

// intactPoint returns the point at which nothing has failed.
func intactPoint(p *problem.Problem) (x model.Point) {
	for _, c := range p.Joint() {
		x = append(x, uint16(names.Working(c.States)))
	}
	return x
}

// restrict makes the scenarios those of a part of the distribution, which has these points.
func (s *Scenarios) restrict(p *problem.Problem, points []outcome) {
	s.Rest, s.mean = new(big.Rat), new(big.Rat)
	for _, o := range points {
		s.Rest.Add(s.Rest, o.P)
		s.mean.Add(s.mean, number.Mul(o.P, o.quantity))
	}
	if s.Part = excessName(p); p.Given != nil {
		s.Part = strings.TrimPrefix(s.Part+", where the condition holds", ", ")
	}
}

// outcome is a point of a witness with the quantity there.
type outcome struct {
	model.Mass
	quantity *big.Rat
	harm, p  float64
}

// harmOf returns what a point adds to the feared outcome.
// Floats are enough to order a display, and exact comparisons of long fractions are slow.
func harmOf(p *problem.Problem, mass, quantity *big.Rat) float64 {
	return number.Ratio(mass.Num(), mass.Denom(), 0) * number.Float(harm(p, quantity))
}

// rank returns the points that have any probability, the most harmful first.
func rank(p *problem.Problem, evaluate pointQuantity, masses []model.Mass) (all []outcome) {
	for _, mass := range masses {
		if quantity := evaluate(mass.At); mass.P.Sign() > 0 && quantity != nil {
			all = append(all, outcome{mass, quantity, harmOf(p, mass.P, quantity), number.Ratio(mass.P.Num(), mass.P.Denom(), 0)})
		}
	}
	slices.SortFunc(all, func(a, b outcome) int {
		return cmp.Or(cmp.Compare(b.harm, a.harm), cmp.Compare(b.p, a.p), slices.Compare(b.At, a.At))
	})
	return all
}

// merge takes in the points that have the scenario's outcome and all the failures of its core,
// and returns the others.
func (s *Scenario) merge(core, intact model.Point, all []outcome) []outcome {
	return slices.DeleteFunc(all, func(o outcome) bool {
		for i, wanted := range core {
			if wanted != intact[i] && wanted != o.At[i] {
				return false
			}
		}
		if o.quantity.Cmp(s.Quantity) != 0 {
			return false
		}
		s.P, s.Failed = number.Add(s.P, o.P), s.Failed[:s.Decisive]
		s.Merged++
		return true
	})
}

// describe returns the scenario of a point, and its core: the point without its bystanders.
func describe(p *problem.Problem, evaluate pointQuantity, intact model.Point, mass outcome) (s Scenario, core model.Point) {
	s = Scenario{P: mass.P, Quantity: mass.quantity}
	var failed []int
	for i, state := range mass.At {
		if state != intact[i] {
			failed = append(failed, i)
		}
	}
	core = slices.Clone(mass.At)
	repair(core, intact, failed, func() bool {
		quantity := evaluate(core)
		return quantity != nil && quantity.Cmp(s.Quantity) == 0
	})
	var bystanders []string
	joint := p.Joint()
	for _, i := range failed {
		name := failure(&joint[i], mass.At[i])
		if core[i] != intact[i] {
			s.Failed = append(s.Failed, name)
		} else {
			bystanders = append(bystanders, name)
		}
	}
	s.Decisive, s.Failed = len(s.Failed), append(s.Failed, bystanders...)
	return s, core
}

// repair puts as many of the components back into their working state as leaves same true.
// It tries them by halves, so a few decisive ones among hundreds cost few trials.
func repair(x, intact model.Point, components []int, same func() bool) {
	before := make([]uint16, len(components))
	for k, i := range components {
		before[k], x[i] = x[i], intact[i]
	}
	if same() {
		return
	}
	for k, i := range components {
		x[i] = before[k]
	}
	if half := len(components) / 2; half > 0 {
		repair(x, intact, components[half:], same)
		repair(x, intact, components[:half], same)
	}
}

// Names lists what has failed in about width characters. If all the names do not fit, it gives
// the decisive ones as far as they fit, and counts the others.
func (s *Scenario) Names(width int) string {
	if s.Merged == 0 {
		return s.names(width)
	}
	merged := fmt.Sprintf(" (%s merged)", number.Count(s.Merged+1, "point"))
	return s.names(width-len(merged)) + merged
}

func (s *Scenario) names(width int) string {
	if len(s.Failed) == 0 {
		return "nothing"
	}
	if all := strings.Join(s.Failed, ", "); utf8.RuneCountInString(all) <= width || len(s.Failed) == 1 {
		return all
	}
	shown, used := 1, utf8.RuneCountInString(s.Failed[0])+len(", … (100 more)")
	for ; shown < len(s.Failed)-1 && shown != s.Decisive; shown++ {
		if used += utf8.RuneCountInString(s.Failed[shown]) + len(", "); used > width {
			break
		}
	}
	listed, hidden := strings.Join(s.Failed[:shown], ", "), len(s.Failed)-shown
	if shown == s.Decisive {
		return fmt.Sprintf("%s (and %s)", listed, number.Count(hidden, "bystander"))
	}
	return fmt.Sprintf("%s, … (%d more)", listed, hidden)
}

// Keep moves all but the first n scenarios into the rest.
func (s *Scenarios) Keep(n int) {
	n = min(n, len(s.Listed))
	for _, dropped := range s.Listed[n:] {
		s.Rest.Add(s.Rest, dropped.P)
	}
	s.Listed = s.Listed[:n]
}

// Others divides the rest by outcome, the feared one first, leaving out one that has no
// probability. Where the quantity is more than 0 or 1 at a point, the rest is one scenario
// without a Quantity.
func (s *Scenarios) Others(m *model.Model) []Scenario {
	others := []Scenario{{P: s.Rest}}
	if p := problem.Of(m); p.IsEvent() && p.Dependent() == nil {
		holds := new(big.Rat).Set(s.mean)
		for _, listed := range s.Listed {
			holds.Sub(holds, number.Mul(listed.P, listed.Quantity))
		}
		others = []Scenario{{P: holds, Quantity: number.Int(1)}, {P: number.Sub(s.Rest, holds), Quantity: number.Int(0)}}
		if p.Quantity == problem.System {
			slices.Reverse(others)
		}
	}
	return slices.DeleteFunc(others, func(other Scenario) bool { return other.P.Sign() == 0 })
}
