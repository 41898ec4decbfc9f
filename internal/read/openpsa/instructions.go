package openpsa

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
)

// runAll follows instructions. Links is nil except in the definition of a sequence, where it
// receives the trees in which the path goes on.
func (f *pathFinder) runAll(instructions []*element, at *position, links *[]*eventTree) error {
	f.depth++
	defer func() { f.depth-- }()
	for _, e := range instructions {
		if err := f.spend(e, 1); err != nil {
			return err
		}
		if err := f.run(e, at, links); err != nil {
			return err
		}
	}
	return nil
}

func (f *pathFinder) run(e *element, at *position, links *[]*eventTree) error {
	switch e.tag {
	case "collect-formula", "collect-expression":
		at.collected = &collected{instruction: e, serial: f.steps, at: *at}
		return e.takes(1)
	case "set-gate", "set-house-event", "set-basic-event", "set-parameter":
		return f.set(e, at)
	case "block":
		return f.runAll(e.children, at, links)
	case "if":
		taken, err := f.branchOfIf(e, at)
		return cmp.Or(err, f.runAll(taken, at, links))
	case "rule":
		rule, err := definitionOf(f.defined, e)
		if err != nil {
			return err
		}
		return f.inside(rule, func() error { return f.runAll(rule.children, at, links) })
	case "event-tree":
		if links == nil {
			return e.errorf("links trees only in <define-sequence>").Advise("move it into the sequence in which this path ends")
		}
		*links = append(*links, f.trees[e.name()])
		_, err := definitionOf(f.defined, e)
		return err
	}
	return e.errorf("is not an instruction").Advise("expected collect-formula, collect-expression, set-house-event, if, block, rule or the like")
}

// branchOfIf returns the instruction that a conditional chooses, if any.
func (f *pathFinder) branchOfIf(e *element, at *position) ([]*element, error) {
	if err := e.takes(2, 3); err != nil {
		return nil, err
	}
	condition, err := f.valuesAt(at).evaluate(e.children[0], f.catalog.root)
	switch {
	case err != nil:
		return nil, err
	case condition.x.Sign() != 0:
		return e.children[1:2], nil
	}
	return e.children[2:], nil
}

// valuesAt returns an evaluator that answers the tests of a position.
func (f *pathFinder) valuesAt(at *position) *evaluator {
	v := f.values.under(at.values)
	v.test = func(e *element) (bool, error) { return f.test(e, at) }
	return v
}

// test decides test-initiating-event or test-functional-event. In a linked tree, a functional event
// of an earlier tree keeps its state, unless the linked tree defines one of that name.
func (f *pathFinder) test(e *element, at *position) (bool, error) {
	name, err := e.required("name")
	if err := cmp.Or(err, e.takes(0)); err != nil {
		return false, err
	}
	if e.tag == "test-initiating-event" {
		if f.defined[plantKey{"initiating-event", name}] == nil {
			return false, e.errorf("names no initiating event").Advise("define it, or also name the file that does")
		}
		return name == at.initiator.name, nil
	}
	if !f.functional[name] {
		return false, e.errorf("names no functional event").Advise("add <define-functional-event>")
	}
	state, err := e.required("state")
	for t := at.turns; t != nil && (t.tree == at.tree || !at.tree.has(name)); t = t.before {
		if f.steps++; t.event == name {
			return t.state == state, err
		}
	}
	return false, err
}

// set changes a definition for what is collected after it, before it, or both.
func (f *pathFinder) set(e *element, at *position) error {
	d, s, err := f.settingOf(e, at)
	if err != nil {
		return err
	}
	apply := func(at *position) {
		if s.formula != nil {
			at.logic = f.flavours.with(at.logic, d, s)
		} else {
			at.values = f.flavours.with(at.values, d, s)
		}
	}
	written, _ := e.attribute("direction")
	direction := cmp.Or(strings.ToLower(written), "forward")
	if direction != "forward" && direction != "backward" && direction != "both" {
		return e.errorf("has direction=%s", diag.Quote(written)).Advise("write forward, backward or both")
	}
	if direction != "backward" {
		apply(at)
	}
	if direction == "forward" {
		return nil
	}
	items := at.items()
	at.collected = nil
	for _, item := range items {
		changed := *item
		apply(&changed.at)
		changed.at.collected, at.collected = at.collected, &changed
		if err := f.spend(e, 1); err != nil {
			return err
		}
	}
	return nil
}

// settingOf returns what an instruction sets, and to what. An expression is evaluated at once,
// so it may use the value that it replaces.
func (f *pathFinder) settingOf(e *element, at *position) (*definition, setting, error) {
	if err := e.takes(1); err != nil {
		return nil, setting{}, err
	}
	reference := &element{tag: strings.TrimPrefix(e.tag, "set-"), spelling: e.spelling, attributes: e.attributes, pos: e.pos}
	d, err := f.catalog.resolve(reference, f.catalog.root)
	if err != nil {
		return nil, setting{}, err
	}
	var result value
	switch body := e.children[0]; {
	case d.kind == basicEvent:
		result.x, err = f.valuesAt(at).share(e, body, f.catalog.root)
	case d.kind == parameter:
		if result, err = f.valuesAt(at).evaluate(body, f.catalog.root); err == nil {
			result, err = declared(d.element, result)
		}
	case isConstant(body):
		body.connective, err = connectiveOf(body)
		return d, formulaSetting(body), err
	case d.kind == houseEvent:
		err = notConstant(body)
	default:
		return d, formulaSetting(body), nil
	}
	if err != nil {
		return nil, setting{}, err
	}
	return d, valueSetting(result), nil
}

// factor returns the value of a collected expression.
func (f *pathFinder) factor(item *collected) (*big.Rat, error) {
	e, v := item.instruction, f.valuesAt(&item.at)
	result, err := v.evaluate(e.children[0], f.catalog.root)
	if err := cmp.Or(err, checkPure(e, result.unit), f.spend(e, 1)); err != nil {
		return nil, err
	}
	if !probability.admits(result.x) {
		return nil, e.errorf("has the value %s", brief(result.x)).Advise("it must lie between 0 and 1; a frequency belongs to the initiating event")
	}
	return v.settled(result), nil
}
