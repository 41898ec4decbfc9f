package openpsa

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
)

// Named branches and links let a short file have more paths than can be walked. The largest
// public models have a few thousand, of some twenty steps each.
const (
	maxPaths    = 200_000
	maxSteps    = 5_000_000 // instructions, forks and what they evaluate, over all paths
	maxSettings = 500_000   // in all flavours
)

// position is the state of a walk along one path. Copies share their lists, which only grow at the head.
type position struct {
	initiator *initiator
	tree      *eventTree
	logic     *flavour // of gates and house events
	values    *flavour // of basic events and parameters
	turns     *turn
	collected *collected
}

// turn is the state in which a path left a fork.
type turn struct {
	before       *turn
	tree         *eventTree
	event, state string
}

// collected is a formula or an expression of a path, with the position at which it counts.
type collected struct {
	instruction *element
	serial      int // tells apart the times that one instruction was followed
	at          position
}

func (c *collected) isFormula() bool { return c.instruction.tag == "collect-formula" }

// items returns what has been collected, first to last.
func (at *position) items() (items []*collected) {
	for c := at.collected; c != nil; c = c.at.collected {
		items = append(items, c)
	}
	slices.Reverse(items)
	return items
}

// outcome is a sequence as one initiator reaches it.
type outcome struct {
	initiator *initiator
	sequence  *sequence
	name      string // of the sequence, after that of its tree if the initiator reaches two of that name
	paths     [][]*collected
	ends      bool // some path ends here, and does not go on in a linked tree
}

// pathFinder follows the instructions of event trees along every path.
type pathFinder struct {
	*plant
	values   *evaluator
	flavours *flavours
	outcomes map[*sequence]*outcome // of the initiator in hand
	open     map[*element]bool      // the named branches, rules and trees on the path
	depth    int
	paths    int
	steps    int
}

// walk returns the sequences that an initiator reaches, in the order of their definitions.
// If the initiator is an event of the fault trees, it has occurred.
func (f *pathFinder) walk(i *initiator, event *definition, frequency *big.Rat) ([]*outcome, error) {
	f.outcomes = map[*sequence]*outcome{}
	at := position{initiator: i}
	switch {
	case event == nil:
	case frequency != nil && !probability.admits(frequency):
		// The event stays a component, so it needs a probability in place of its frequency.
		at.values = f.flavours.with(nil, event, valueSetting(value{x: number.Int(1)}))
	default:
		occurred := newElement("true", event.element.pos)
		occurred.connective, _ = connectiveOf(occurred) // a constant with a value has no error
		at.logic = f.flavours.with(nil, event, formulaSetting(occurred))
	}
	if err := f.enterTree(i.tree, at); err != nil {
		return nil, err
	}
	var found []*outcome
	count := map[string]int{}
	for s, o := range f.outcomes {
		found = append(found, o)
		count[s.name()]++
	}
	for _, o := range found {
		if o.name = o.sequence.name(); count[o.name] > 1 {
			o.name = o.sequence.tree.name() + "." + o.name
		}
	}
	slices.SortFunc(found, func(a, b *outcome) int { return cmp.Compare(a.sequence.serial, b.sequence.serial) })
	return found, nil
}

func (f *pathFinder) spend(e *element, steps int) error {
	if f.steps += steps; f.paths > maxPaths || f.steps+f.values.steps > maxSteps || f.flavours.size > maxSettings {
		return diag.Limitf("%s: the event trees have more than %d paths, %d steps along them or %d settings in force", e.pos, maxPaths, maxSteps, maxSettings)
	}
	if f.depth > maxNesting {
		return diag.Limitf("%s: a path goes through more than %d forks, branches, rules and links", e.pos, maxNesting)
	}
	return nil
}

// inside runs a part of the walk with a definition open, and refuses a loop.
func (f *pathFinder) inside(definition *element, run func() error) error {
	if f.open[definition] {
		return definition.errorf("leads back to itself").Advise("break the loop")
	}
	f.open[definition] = true
	f.depth++
	err := run()
	f.depth--
	delete(f.open, definition)
	return err
}

func (f *pathFinder) enterTree(tree *eventTree, at position) error {
	at.tree = tree
	return f.inside(tree.element, func() error { return f.branch(tree.initial, at) })
}

// branch follows the instructions of an element, and then its last child.
func (f *pathFinder) branch(e *element, at position) error {
	last := len(e.children) - 1
	if last < 0 || !slices.Contains([]string{"fork", "sequence", "branch"}, e.children[last].tag) {
		return e.errorf("leads nowhere").Advise("end it with <fork>, <sequence> or <branch>")
	}
	if err := cmp.Or(f.spend(e, 1), f.runAll(e.children[:last], &at, nil)); err != nil {
		return err
	}
	switch end := e.children[last]; end.tag {
	case "fork":
		return f.inside(end, func() error { return f.fork(end, at) })
	case "sequence":
		return f.finish(end, at)
	default:
		named, err := definitionOf(at.tree.defined, end)
		if err != nil {
			return err
		}
		return f.inside(named, func() error { return f.branch(named, at) })
	}
}

func (f *pathFinder) fork(e *element, at position) error {
	event, err := e.required("functional-event")
	if err := cmp.Or(err, e.takes()); err != nil {
		return err
	}
	if !at.tree.has(event) {
		return e.errorf("is on %s, which %s does not define", diag.Quote(event), at.tree).Advise("add <define-functional-event>")
	}
	before, states := at.turns, map[string]bool{}
	for _, path := range e.children {
		state, err := path.required("state")
		switch {
		case path.tag != "path":
			return path.errorf("is out of place in a <fork>").Advise("expected <path>")
		case err != nil:
			return err
		case states[state]:
			return path.errorf("repeats the state %s of its fork", diag.Quote(state)).Advise("give each path a state of its own")
		case strings.EqualFold(state, "success") && len(path.children) == 1 && slices.ContainsFunc(e.children, collectsFormula):
			f.values.remark("A success path collects no formula, so it does not exclude the failure beside it. To exclude that, collect its negation.")
		}
		states[state], at.turns = true, &turn{before, at.tree, event, state}
		if err := f.branch(path, at); err != nil {
			return err
		}
	}
	return nil
}

func collectsFormula(path *element) bool {
	return slices.ContainsFunc(path.children, func(e *element) bool { return e.tag == "collect-formula" })
}

func (t *eventTree) has(functionalEvent string) bool {
	return t.defined[plantKey{"functional-event", functionalEvent}] != nil
}

// finish records a path that has come to a sequence, and goes on in the trees that this links to.
func (f *pathFinder) finish(reference *element, at position) error {
	s, err := f.sequenceAt(reference, at.tree)
	if err != nil {
		return err
	}
	var links []*eventTree
	if err := f.runAll(s.children, &at, &links); err != nil {
		return err
	}
	if f.outcomes[s] == nil {
		f.outcomes[s] = &outcome{initiator: at.initiator, sequence: s}
	}
	o, items := f.outcomes[s], at.items()
	o.paths, o.ends = append(o.paths, items), o.ends || links == nil
	f.paths++
	if err := f.spend(reference, len(items)); err != nil {
		return err
	}
	for _, tree := range links {
		if err := f.enterTree(tree, at); err != nil {
			return err
		}
	}
	return nil
}
