package openpsa

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/reader"
)

// sequenceGoals returns what the options ask for: each sequence, or the union of some.
func sequenceGoals(c *catalog, values *evaluator, all *flavours, options reader.Options) ([]goal, error) {
	p, err := newPlant(c)
	if err != nil {
		return nil, err
	}
	f := &sequenceFinder{
		pathFinder:  pathFinder{plant: p, values: values, flavours: all, open: map[*element]bool{}},
		frequencies: map[*initiator]*big.Rat{}, factors: map[*collected]*big.Rat{},
	}
	outcomes, err := f.everyOutcome()
	if err != nil {
		return nil, err
	}
	if len(options.Sequences) > 0 {
		if outcomes, err = p.choose(outcomes, options.Sequences); err != nil {
			return nil, err
		}
	} else {
		f.noteUnreached(outcomes)
		outcomes = slices.DeleteFunc(outcomes, func(o *outcome) bool { return !o.ends })
	}
	switch {
	case len(outcomes) == 0:
		return nil, c.errorf("no initiator leads to a sequence").Advise("check the links between the event trees, and the groups of consequences")
	case options.AllSequences:
		return f.each(outcomes)
	}
	union, err := f.union(outcomes)
	given := "The figures are probabilities given the initiator " + union.Initiator
	if union.Frequency != nil {
		given += ", whose frequency is " + brief(union.Frequency)
	}
	values.remark(given + ".")
	return []goal{union}, err
}

// sequenceFinder turns the paths of event trees into goals.
type sequenceFinder struct {
	pathFinder
	frequencies map[*initiator]*big.Rat
	factors     map[*collected]*big.Rat
}

func (f *sequenceFinder) everyOutcome() (all []*outcome, err error) {
	for _, i := range f.initiators {
		frequency, event, err := f.origin(i, f.values)
		if err != nil {
			return nil, err
		}
		if f.frequencies[i] = frequency; event != nil {
			f.values.remark("An initiator that is an event of the fault trees is taken to have occurred; all other events keep their probabilities.")
		}
		outcomes, err := f.walk(i, event, frequency)
		if err != nil {
			return nil, err
		}
		all = append(all, outcomes...)
	}
	return all, nil
}

func (f *sequenceFinder) noteUnreached(outcomes []*outcome) {
	reached := map[*sequence]bool{}
	for _, o := range outcomes {
		reached[o.sequence] = true
	}
	var unreached []string
	for name, sequences := range f.sequences {
		if slices.ContainsFunc(sequences, func(s *sequence) bool { return !reached[s] }) {
			unreached = append(unreached, name)
		}
	}
	if slices.Sort(unreached); unreached != nil {
		f.values.remark(fmt.Sprintf("Sequences in which no path ends are left out (%s).", names.Join(unreached, briefList)))
	}
}

// each returns a goal for each outcome. One whose path changes probabilities cannot share the
// model's components, and is left for a reading of its own.
func (f *sequenceFinder) each(outcomes []*outcome) (goals []goal, err error) {
	goals = make([]goal, len(outcomes))
	for i, o := range outcomes {
		if goals[i], err = f.union([]*outcome{o}); err != nil {
			return nil, err
		}
		if goals[i].changesValues() {
			goals[i].Apart, goals[i].sums = true, []sum{{weight: number.Int(1)}}
		}
	}
	return goals, nil
}

// union returns the goal that any of the outcomes occurs.
//
// Paths that part after their last collected expression are told apart by formulas, so they make
// one event. Paths that part before it are alternatives whose probabilities add up.
func (f *sequenceFinder) union(outcomes []*outcome) (goal, error) {
	first := outcomes[0]
	g := goal{NamedQuantity: problem.NamedQuantity{
		Name:     first.initiator.name + ", sequence " + joined(outcomes, func(o *outcome) string { return o.name }),
		Quantity: problem.Failure, Initiator: first.initiator.name, Frequency: f.frequencies[first.initiator], Sequence: first.name,
	}}
	if len(outcomes) > 1 {
		g.Name, g.Sequence = first.initiator.name+", any of the sequences "+joined(outcomes, func(o *outcome) string { return o.name }), ""
	}
	places := map[string]int{}
	for _, o := range outcomes {
		for _, items := range o.paths {
			weight, last, err := f.weightOf(items)
			if err != nil {
				return g, err
			}
			key := ""
			if last != nil && len(outcomes) > 1 {
				return g, last.instruction.errorf("weights a path to %s, so that is no event and has no union with others", o.name).
					Advise("bound each sequence apart")
			} else if last != nil {
				key = fmt.Sprint(last.serial, weight)
			}
			if _, ok := places[key]; !ok {
				places[key], g.sums = len(g.sums), append(g.sums, sum{weight: weight})
			}
			s := &g.sums[places[key]]
			s.paths = append(s.paths, slices.DeleteFunc(slices.Clone(items), func(c *collected) bool { return !c.isFormula() }))
		}
	}
	return g, nil
}

// weightOf returns the product of the expressions that a path collects, and the last of them.
func (f *sequenceFinder) weightOf(items []*collected) (weight *big.Rat, last *collected, err error) {
	product := value{x: number.Int(1)}
	for _, item := range items {
		if item.isFormula() {
			continue
		}
		if last = item; f.factors[item] == nil {
			if f.factors[item], err = f.factor(item); err != nil {
				return nil, nil, err
			}
		}
		if product, err = bounded(value{x: number.Mul(product.x, f.factors[item]), rounded: product.rounded}); err != nil {
			return nil, nil, err
		}
		if err := f.spend(item.instruction, 1+product.x.Denom().BitLen()/16); err != nil { // long fractions take longer
			return nil, nil, err
		}
	}
	return f.values.settled(product), last, nil
}
