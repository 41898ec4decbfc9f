package testmodel

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

func valueAt(p *problem.Problem, terms []problem.Term, x []uint16) *big.Rat {
	e := p.Circuit.Evaluator(problem.Roots(terms)...)
	e.At(x)
	sum := new(big.Rat)
	for _, term := range terms {
		if e.Holds(term.When) {
			sum.Add(sum, term.Gives)
		}
	}
	return sum
}

// The generator evaluates what it writes without the readers, so each checks the other.
func TestModelsMeanWhatWasDrawn(t *testing.T) {
	options := Everything()
	options.Feasible, options.Components = true, 4
	seeds := 400
	if testing.Short() {
		seeds = 25
	}
	for seed := range seeds {
		s := draw(seed, options)
		p := problem.Of(Parse(t, s.text.String()))
		checkMarginals(t, s, p)
		checkFacts(t, s, p)
		for k, x := range s.points {
			if got, want := valueAt(p, p.Terms, x), s.quantity(x); got.Cmp(want) != 0 {
				t.Errorf("the quantity at %v is %v, want %v", x, got, want)
			}
			for _, rule := range p.Rules {
				if !obeys(p, rule, x, s.hidden[k], s.independent(x)) {
					t.Errorf("the hidden distribution breaks %s at %v", rule.Source.Text, x)
				}
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, &s.text)
		}
	}
}

func checkMarginals(t *testing.T, s *sample, p *problem.Problem) {
	for i, c := range p.Components {
		if grouped := slices.Contains(p.JointIndices(), i); grouped != s.dependent[i] {
			t.Errorf("%s is dependent: %t", c.Name, grouped)
		}
		for state := range c.States {
			if mass := s.probability(s.is(i, state)); mass.Cmp(c.Lo[state]) < 0 || mass.Cmp(c.Hi[state]) > 0 {
				t.Errorf("P(%s=%s) is %v, outside [%v, %v]", c.Name, c.States[state], mass, c.Lo[state], c.Hi[state])
			}
		}
	}
}

func checkFacts(t *testing.T, s *sample, p *problem.Problem) {
	for _, fact := range p.Facts {
		sum := new(big.Rat)
		for k, x := range s.points {
			sum.Add(sum, number.Mul(s.hidden[k], valueAt(p, fact.Terms(), x)))
		}
		if sign := sum.Cmp(fact.Bound()); sign != 0 && (sign != int(fact.Relation) || fact.Pair != nil) {
			t.Errorf("the hidden distribution breaks %s", fact.Source.Text)
		}
	}
}

func obeys(p *problem.Problem, rule problem.Rule, x []uint16, mass, independent *big.Rat) bool {
	one := number.Int(1)
	breaks := func(bound, scale *big.Rat, side int) bool {
		return bound != nil && mass.Cmp(number.Mul(bound, scale)) == side
	}
	return valueAt(p, []problem.Term{{When: rule.Where, Gives: one}}, x).Sign() == 0 ||
		!slices.Contains([]bool{
			breaks(rule.Min, one, -1), breaks(rule.Max, one, 1), breaks(rule.MinRatio, independent, -1), breaks(rule.MaxRatio, independent, 1),
		}, true)
}

func TestOptionsSwitchFeatures(t *testing.T) {
	texts := func(options Options) string {
		var all strings.Builder
		for seed := range 40 {
			all.WriteString(Random(seed, options))
		}
		return all.String()
	}
	plain := texts(Options{})
	if plain != texts(Options{}) {
		t.Error("the same seeds gave other models")
	}
	for mark, options := range map[string]Options{
		"worn": {MultiState: true}, "=down": {NonMonotone: true}, "1/3}": {Degenerate: true}, ": 0\n": {Certain: true},
		"00000000000000000000": {Rare: true}, "network": {Networks: true}, "max_ratio": {Rules: true}, " | ": {Facts: true},
		"down: [": {Intervals: true}, "dependent": {Dependent: true}, "gives": {Value: true},
	} {
		if strings.Contains(plain, mark) || !strings.Contains(texts(options), mark) {
			t.Errorf("%q does not come and go with %+v", mark, options)
		}
	}
}
