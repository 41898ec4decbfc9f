package openpsa

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/reader"
)

// goal is a quantity before its terms are compiled: a top gate, or else sums over paths.
type goal struct {
	problem.NamedQuantity
	top  *definition
	sums []sum
}

// sum is a weight times the event that all formulas of any one path hold.
type sum struct {
	weight *big.Rat
	paths  [][]*collected
}

// formulas yields each formula that the paths of a goal collect.
func (g *goal) formulas(yield func(*collected) bool) {
	for _, s := range g.sums {
		for _, path := range s.paths {
			for _, item := range path {
				if !yield(item) {
					return
				}
			}
		}
	}
}

func (g *goal) changesValues() bool {
	for item := range g.formulas {
		if item.at.values != nil {
			return true
		}
	}
	return false
}

// builder makes a model of goals.
type builder struct {
	catalog  *catalog
	walker   *walker
	values   *evaluator
	flavours *flavours
	basics   []*definition // the components
	gates    *compiler
}

// flavoured is a collected formula, as one path has it.
type flavoured struct {
	instruction   *element
	logic, values *flavour
}

func (b *builder) build(goals []goal, mentionedNames []string) (*reader.Model, error) {
	mentioned, err := b.walker.mentioned(mentionedNames)
	if err != nil {
		return nil, err
	}
	if err := b.check(goals); err != nil {
		return nil, err
	}
	b.basics = b.walker.basics
	slices.SortFunc(b.basics, func(a, b *definition) int { return cmp.Compare(a.serial, b.serial) })
	b.gates = newCompiler(b.basics, b.flavours.set)
	m := &reader.Model{Files: b.catalog.files, Circuit: b.gates.circuit, Gates: b.gates.named, GateLabels: b.gates.labels, Others: b.walker.others()}
	for _, g := range goals {
		g.Terms = b.terms(&g)
		m.Quantities = append(m.Quantities, g.NamedQuantity)
	}
	for _, d := range mentioned {
		b.gates.event(d, nil)
	}
	if b.gates.redone > maxRedone {
		return nil, errTooManyFlavours
	}
	sources, err := b.sources(&goals[0])
	if err != nil {
		return nil, err
	}
	if m.Components, err = b.components(sources); err != nil {
		return nil, err
	}
	m.CommonCauses, err = b.commonCauses(sources)
	return m, err
}

var errTooManyFlavours = diag.Limitf("the settings on the paths make more than %d variants of formulas", maxRedone)

// check has the walker meet every formula that is collected. Where gates are set to other
// formulas, loops may come and go, so that takes a walk of its own.
func (b *builder) check(goals []goal) error {
	walkers, seen := map[*flavour]*walker{}, map[flavoured]bool{}
	for _, g := range goals {
		for item := range g.formulas {
			w, f := b.walker, item.at.logic
			if f != nil && f.hasFormulas {
				if walkers[f] == nil {
					walkers[f] = newWalker(b.catalog)
					walkers[f].flavour = f
				}
				if w = walkers[f]; len(walkers)*len(b.catalog.all) > 10*maxRedone {
					return errTooManyFlavours
				}
			}
			if seen[flavoured{item.instruction, w.flavour, nil}] {
				continue
			}
			seen[flavoured{item.instruction, w.flavour, nil}] = true
			if err := w.formula(item.instruction.children[0], b.catalog.root); err != nil {
				return err
			}
		}
	}
	for _, w := range walkers {
		for _, d := range w.basics {
			b.walker.meet(d)
		}
	}
	return nil
}

func (b *builder) terms(g *goal) (terms []problem.Term) {
	if g.top != nil {
		return []problem.Term{{When: b.gates.event(g.top, nil), Gives: number.Int(1)}}
	}
	places := map[logic.Ref]int{}
	for _, s := range g.sums {
		paths := make([]logic.Ref, len(s.paths))
		for k, path := range s.paths {
			formulas := make([]logic.Ref, len(path))
			for j, item := range path {
				formulas[j] = b.gates.collected(item)
			}
			paths[k] = b.gates.circuit.And(formulas...)
		}
		when := b.gates.circuit.Or(paths...)
		if k, ok := places[when]; ok {
			terms[k].Gives = number.Add(terms[k].Gives, s.weight)
		} else {
			places[when], terms = len(terms), append(terms, problem.Term{When: when, Gives: s.weight})
		}
	}
	return terms
}

// sources returns for each component the evaluator that gives its probability on the paths of a
// goal. An event is one component, so the paths must agree on it.
func (b *builder) sources(g *goal) ([]*evaluator, error) {
	sources := slices.Repeat([]*evaluator{b.values}, len(b.basics))
	if !g.changesValues() {
		return sources, nil
	}
	found, seen := make([]*big.Rat, len(b.basics)), map[flavoured]bool{}
	for item := range g.formulas {
		if seen[flavoured{item.instruction, item.at.logic, item.at.values}] {
			continue
		}
		seen[flavoured{item.instruction, item.at.logic, item.at.values}] = true
		if b.values.steps += b.gates.circuit.Len() / 16; b.values.steps > 2*maxSteps {
			return nil, errTooManyFlavours
		}
		values := b.values.under(item.at.values)
		for _, i := range b.gates.circuit.Support(b.gates.collected(item)) {
			p, err := values.probability(b.basics[i])
			if err != nil {
				return nil, err
			}
			if found[i] != nil && found[i].Cmp(p) != 0 {
				return nil, item.instruction.errorf("meets %s with the probability %s, but elsewhere on the way to the sequence that is %s",
					b.basics[i].id(), brief(p), brief(found[i])).Advise(`use two basic events, or set it with direction="both"`)
			}
			found[i], sources[i] = p, values
		}
	}
	return sources, nil
}

func (b *builder) components(sources []*evaluator) ([]problem.Component, error) {
	states := []string{"up", "down"}
	marginals := map[*big.Rat][]*big.Rat{} // most trees repeat a few values
	components := make([]problem.Component, len(b.basics))
	for i, event := range b.basics {
		down, err := sources[i].probability(event)
		if err != nil {
			return nil, err
		}
		marginal, ok := marginals[down]
		if !ok {
			marginal = []*big.Rat{number.Complement(down), down}
			marginals[down] = marginal
		}
		components[i] = problem.Component{
			Name: event.id(), Label: event.label(),
			Kind: problem.BasicEvent, States: states, Lo: marginal, Hi: marginal,
			Source: problem.Source{Pos: event.element.pos, Text: event.element.String()},
		}
	}
	return components, nil
}

// commonCauses returns the groups that have a member among the components.
func (b *builder) commonCauses(sources []*evaluator) (groups []problem.CommonCause, err error) {
	places := map[*ccfGroup]int{}
	for i, event := range b.basics {
		g := event.group
		if g == nil {
			continue
		}
		if _, ok := places[g]; !ok {
			found, err := sources[i].causesOf(g)
			if err != nil {
				return nil, err
			}
			places[g] = len(groups)
			groups = append(groups, problem.CommonCause{Name: g.name(), Size: g.size, Total: found.total, Levels: found.levels})
		}
		groups[places[g]].Members = append(groups[places[g]].Members, i)
	}
	return groups, nil
}
