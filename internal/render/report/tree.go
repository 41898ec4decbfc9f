package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
)

// shownInputs is the most inputs of one gate that are drawn.
const shownInputs = 24

// treeMaker turns the top of a circuit into a drawing. Negations are pushed down to the components
// by De Morgan's laws, so that a system that is stated by when it works is drawn as a fault tree too.
type treeMaker struct {
	*writer
	gates   map[logic.Ref]problem.Gate
	groupOf []int
	closed  []closedGate
	partial bool // something is left out
}

// closedGate is a box whose inputs are not drawn yet.
type closedGate struct {
	box   *plot.Event
	event logic.Ref
}

// tree returns as much of the logic as fits a page, and whether that is only a part.
func (w *writer) tree() (tree *plot.Tree, partial bool) {
	t := &treeMaker{writer: w, gates: map[logic.Ref]problem.Gate{}, groupOf: w.problem.GroupOf()}
	// A gate of one input has that input's event. Of several names, the first serves.
	for _, gate := range slices.Backward(w.problem.Gates) {
		t.gates[gate.Event] = gate
	}
	tree = &plot.Tree{Title: "The logic of the system", Top: t.top()}
	for len(t.closed) > 0 { // level by level
		next := t.closed[0]
		t.closed = t.closed[1:]
		t.tryOpening(tree, next)
	}
	return tree, t.partial
}

func (w *writer) drawTree(s *section) error {
	tree, partial := w.tree()
	caption := "The logic of the system. A circle marks a component, whose box gives the probability of that state."
	if partial {
		caption = "The top levels of the logic. A triangle marks a gate whose inputs are not drawn, and a circle a component, whose box gives the probability of that state."
	}
	if tinted(tree.Top) {
		caption += " Members of a group share a colour."
	}
	return s.figure(tree, caption)
}

func tinted(e *plot.Event) bool { return e.Tint > 0 || slices.ContainsFunc(e.Inputs, tinted) }

// top returns the box of the quantity: the feared event, or a sum of terms.
func (t *treeMaker) top() *plot.Event {
	p := t.problem
	if p.IsEvent() && p.Quantity != problem.Value {
		event, name := p.Terms[0].When, "The system fails"
		switch {
		case p.Quantity == problem.System:
			event = event.Not()
		case p.Quantity == problem.Event:
			name = "The event occurs"
		case t.sequence() != nil:
			name = "The sequence occurs"
		}
		box := t.box(event)
		if len(t.closed) == 0 {
			return &plot.Event{Name: name, Symbol: plot.Or, Inputs: []*plot.Event{box}}
		}
		if box.Name == "" || p.Quantity == problem.System {
			box.Name = name
		}
		return box
	}
	top := &plot.Event{Name: capital(t.view.noun), Symbol: plot.Vote, Vote: "SUM"}
	for _, term := range p.Terms[:min(len(p.Terms), shownInputs)] {
		box := t.box(term.When)
		box.Notes = slices.Insert(box.Notes, 0, "adds "+stated(term.Gives))
		top.Inputs = append(top.Inputs, box)
	}
	t.addRest(top, len(p.Terms), "term")
	return top
}

func (t *treeMaker) addRest(gate *plot.Event, all int, noun string) {
	if more := all - len(gate.Inputs); more > 0 {
		gate.Inputs, t.partial = append(gate.Inputs, &plot.Event{Name: number.Count(more, "more "+noun), Symbol: plot.Transfer}), true
	}
}

// box returns that of a component, or of a gate, which it leaves closed.
func (t *treeMaker) box(event logic.Ref) *plot.Event {
	node := t.problem.Circuit.Node(event.Index())
	switch node.Op {
	case logic.OpFalse:
		return &plot.Event{Name: map[logic.Ref]string{logic.False: "never", logic.True: "always"}[event]}
	case logic.OpIs:
		return t.component(node, event.Negated())
	case logic.OpConnected:
		t.partial = true
		return &plot.Event{Name: map[bool]string{false: "The network is joined", true: "The network is cut"}[event.Negated()], Symbol: plot.Transfer}
	}
	box := &plot.Event{Symbol: plot.Transfer}
	if gate, named := t.gates[event]; named {
		box.Name = labelOr(gate.Label, gate.Name)
	} else if gate, named := t.gates[event.Not()]; named {
		box.Name = "not " + labelOr(gate.Label, gate.Name)
	}
	box.Notes = append(box.Notes, t.gist(event))
	t.closed = append(t.closed, closedGate{box, event})
	return box
}

// needs returns how many of its inputs a gate needs, and those inputs.
func (t *treeMaker) needs(event logic.Ref) (int, []logic.Ref) {
	node := t.problem.Circuit.Node(event.Index())
	if !event.Negated() {
		return node.K, node.Args
	}
	inputs := make([]logic.Ref, len(node.Args))
	for k, input := range node.Args {
		inputs[k] = input.Not()
	}
	return len(inputs) - node.K + 1, inputs
}

// gist says what kind a closed gate is, and how many components lie under it.
func (t *treeMaker) gist(event logic.Ref) string {
	k, inputs := t.needs(event)
	kind := fmt.Sprintf("%d of %d", k, len(inputs))
	switch k {
	case 1:
		kind = "OR"
	case len(inputs):
		kind = "AND"
	}
	return kind + ", " + number.Count(len(t.problem.Circuit.Support(event)), "event")
}

// tryOpening draws the inputs of a gate if there is room for them. The top is always opened.
func (t *treeMaker) tryOpening(tree *plot.Tree, gate closedGate) {
	box, before, waiting := gate.box, *gate.box, len(t.closed)
	k, inputs := t.needs(gate.event)
	box.Notes = box.Notes[:len(box.Notes)-1]
	switch k {
	case 1:
		box.Symbol = plot.Or
	case len(inputs):
		box.Symbol = plot.And
	default:
		box.Symbol, box.Vote = plot.Vote, fmt.Sprintf("%d/%d", k, len(inputs))
	}
	for _, input := range inputs[:min(len(inputs), shownInputs)] {
		box.Inputs = append(box.Inputs, t.box(input))
	}
	t.addRest(box, len(inputs), "input")
	if box != tree.Top && !tree.Fits() {
		*box, t.closed, t.partial = before, t.closed[:waiting], true
	}
}

func (t *treeMaker) component(test *logic.Node, negated bool) *plot.Event {
	c, state := t.problem.Components[test.Component], test.State
	box := &plot.Event{Name: labelOr(c.Label, c.Name)}
	if negated && len(c.States) == 2 {
		state, negated = 1-state, false
	}
	lo, hi, word := c.Lo[state], c.Hi[state], stateName(&c, state)
	if negated {
		lo, hi, word = number.Complement(hi), number.Complement(lo), "not "+word
	}
	if c.Kind == problem.BasicEvent && state == 0 {
		box.Name = "not " + box.Name
	}
	note := brief(lo)
	if lo.Cmp(hi) != 0 {
		note += " to " + brief(hi)
	}
	if c.Kind != problem.BasicEvent {
		note = word + ": " + note
	}
	box.Notes = []string{note}
	if g := t.groupOf[test.Component]; t.groupName(g) != "" {
		box.Tint, box.Notes = g+1, append(box.Notes, "group "+t.groupName(g))
	}
	return box
}

func labelOr(label, name string) string {
	if telling(label) {
		return strings.Join(strings.Fields(label), " ")
	}
	return name
}
