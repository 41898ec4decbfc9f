package openpsa

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
)

// plant is the event-tree layer of a model.
type plant struct {
	catalog    *catalog
	defined    map[plantKey]*element
	trees      map[string]*eventTree
	sequences  map[string][]*sequence // by name, in all trees
	functional map[string]bool        // of all trees
	initiators []*initiator           // those that have a tree
}

// plantKey is a name, and the tag that refers to what it names.
type plantKey struct{ tag, name string }

type eventTree struct {
	*element
	defined map[plantKey]*element
	initial *element
}

// sequence is an end state of an event tree.
type sequence struct {
	*element
	tree   *eventTree
	serial int
}

type initiator struct {
	name    string
	element *element // nil for a tree that stands alone
	tree    *eventTree
}

// define records a definition under the tag that refers to it.
func define(defined map[plantKey]*element, e *element) error {
	name, err := e.required("name")
	if err := cmp.Or(e.flaw, err); err != nil {
		return err
	}
	k := plantKey{e.tag[len("define-"):], name}
	if earlier := defined[k]; earlier != nil {
		return e.errorf("is defined already, at %s", earlier.pos).Advise("remove or rename one")
	}
	defined[k] = e
	return nil
}

// definitionOf returns what a reference of the event-tree layer names.
func definitionOf(defined map[plantKey]*element, reference *element) (*element, error) {
	name, err := reference.required("name")
	if err := cmp.Or(err, reference.takes(0)); err != nil {
		return nil, err
	}
	if e := defined[plantKey{reference.tag, name}]; e != nil {
		return e, nil
	}
	return nil, reference.errorf("is not defined").Advise("add <define-%s>, or also name the file that has it", reference.tag)
}

func newPlant(c *catalog) (*plant, error) {
	p := &plant{
		catalog: c, defined: map[plantKey]*element{}, trees: map[string]*eventTree{},
		sequences: map[string][]*sequence{}, functional: map[string]bool{},
	}
	serial := 0
	for _, e := range c.deferred {
		err := define(p.defined, e)
		if err == nil && e.tag == "define-event-tree" {
			err = p.declareTree(e, &serial)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(p.trees) == 0 {
		return nil, c.errorf("the model has no event tree, and so no sequence").Advise("also name the file that holds it")
	}
	return p, p.findInitiators()
}

func (p *plant) declareTree(e *element, serial *int) error {
	tree := &eventTree{element: e, defined: map[plantKey]*element{}}
	for _, part := range e.children {
		switch {
		case part.tag == "initial-state" && tree.initial == nil:
			tree.initial = part
			continue
		case part.tag == "define-sequence":
			p.sequences[part.name()] = append(p.sequences[part.name()], &sequence{part, tree, *serial})
			*serial++
		case part.tag == "define-functional-event":
			p.functional[part.name()] = true
		case part.tag != "define-branch":
			return part.errorf("is out of place in %s", e).Advise("a tree has functional events, sequences, branches and one <initial-state>")
		}
		if err := define(tree.defined, part); err != nil {
			return err
		}
	}
	if tree.initial == nil {
		return e.errorf("has no <initial-state>")
	}
	p.trees[e.name()] = tree
	return nil
}

// findInitiators gives each initiating event the tree that it names, or else that of its group.
// A tree that nothing leads to stands for its own initiator.
func (p *plant) findInitiators() error {
	treeOf := map[*element]*eventTree{}
	for _, e := range p.catalog.deferred {
		name, ok := e.attribute("event-tree")
		if !ok {
			continue
		}
		if p.trees[name] == nil {
			return e.errorf("names the event tree %s, which is not defined", diag.Quote(name)).Advise("define it, or also name the file that does")
		}
		if err := p.assign(e, p.trees[name], treeOf); err != nil {
			return err
		}
	}
	reached := map[string]bool{}
	for _, e := range p.catalog.deferred {
		if tree := treeOf[e]; tree != nil && e.tag == "define-initiating-event" {
			p.initiators, reached[tree.name()] = append(p.initiators, &initiator{e.name(), e, tree}), true
		}
		markLinks(e, reached)
	}
	for _, e := range p.catalog.deferred {
		if e.tag == "define-event-tree" && !reached[e.name()] {
			p.initiators = append(p.initiators, &initiator{name: e.name(), tree: p.trees[e.name()]})
		}
	}
	return nil
}

func (p *plant) assign(e *element, tree *eventTree, treeOf map[*element]*eventTree) error {
	switch earlier := treeOf[e]; {
	case earlier == tree:
		return nil
	case earlier != nil:
		return e.errorf("leads to both %s and %s", earlier.name(), tree.name()).Advise("an initiating event has one tree")
	}
	if treeOf[e] = tree; e.tag == "define-initiating-event" {
		return nil
	}
	for _, reference := range e.children {
		if reference.tag != "initiating-event" && reference.tag != "initiating-event-group" {
			return reference.errorf("is out of place in %s", e).Advise("expected <initiating-event>")
		}
		member, err := definitionOf(p.defined, reference)
		if err == nil {
			err = p.assign(member, tree, treeOf)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func markLinks(e *element, linked map[string]bool) {
	if e.tag == "event-tree" {
		linked[e.name()] = true
	}
	for _, child := range e.children {
		markLinks(child, linked)
	}
}

// sequenceAt returns the sequence that a tree ends in: its own, or the only one of that name.
func (p *plant) sequenceAt(reference *element, tree *eventTree) (*sequence, error) {
	found := p.sequences[reference.name()]
	if own := slices.IndexFunc(found, func(s *sequence) bool { return s.tree == tree }); own >= 0 {
		return found[own], reference.takes(0)
	}
	if len(found) == 1 {
		return found[0], reference.takes(0)
	}
	_, err := definitionOf(tree.defined, reference)
	return nil, err
}

// origin returns the frequency of an initiator, and the event of the fault trees that it is.
// Either may be nil.
func (p *plant) origin(i *initiator, values *evaluator) (frequency *big.Rat, event *definition, err error) {
	if i.element == nil || len(i.element.children) == 0 {
		return nil, nil, nil
	}
	if err := i.element.takes(1); err != nil {
		return nil, nil, err
	}
	expression, from := i.element.children[0], p.catalog.root
	switch {
	case expression.tag == "consequence", expression.tag == "consequence-group":
		return nil, nil, nil
	case expression.tag == "frequency":
		if err := expression.takes(1); err != nil {
			return nil, nil, err
		}
		expression = expression.children[0]
	case isEventReference(expression.tag):
		if event, err = p.catalog.resolve(expression, from); err != nil || event.kind != basicEvent || event.body == nil {
			return nil, event, err
		}
		expression, from = event.body, event.scope
	}
	result, err := values.evaluate(expression, from)
	if err == nil && result.x.Sign() < 0 {
		err = i.element.errorf("has the frequency %s", brief(result.x)).Advise("it must be 0 or more")
	}
	return result.x, event, err
}

// offerSequences returns advice to add to a message on the choice of a gate.
func (c *catalog) offerSequences() string {
	var all []string
	for _, e := range c.deferred {
		for _, part := range e.children {
			if part.tag == "define-sequence" {
				all = append(all, part.name())
			}
		}
	}
	if all == nil {
		return ""
	}
	return ", or a sequence with --sequence: " + names.Join(all, fullList) + `; "relbound sequences" bounds them all`
}
