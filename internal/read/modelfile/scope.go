package modelfile

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/expr"
)

// namedEvent is an entry of "events", or a gate of an imported tree. It is compiled when it is
// first met, so that events can be defined in any order.
type namedEvent struct {
	name, label string
	definition  *document.Node // nil once ref is set
	ref         logic.Ref
	inProgress  bool
	bare        *problem.Component // as compiler.bare, for its definition
}

// readEvents makes the names of the model known, and compiles its events.
func (c *compiler) readEvents() error {
	symbols := problem.Names(c.problem.Components)
	for _, component := range c.problem.Components {
		c.states = append(c.states, names.NewIndex(component.States))
	}
	c.components = names.NewIndex(slices.Clip(symbols))
	for _, gate := range c.events {
		symbols = append(symbols, gate.name)
	}
	defined, err := c.defineEvents(symbols)
	if err != nil {
		return err
	}
	if c.symbols = c.components; len(c.events) > 0 {
		c.symbols = names.NewIndex(append(symbols, defined...))
	}
	c.expr = expr.Compiler{Circuit: c.problem.Circuit, Scope: c}
	for i := range c.events {
		e := &c.events[i]
		if _, err := c.named(e); err != nil {
			return err
		}
		c.problem.Gates = append(c.problem.Gates, problem.Gate{Name: e.name, Label: e.label, Event: e.ref})
	}
	return nil
}

func (c *compiler) defineEvents(taken []string) ([]string, error) {
	n := c.sections.value("events")
	if n == nil {
		return nil, nil
	}
	if n.Kind != document.Mapping {
		return nil, wrongShape(n, `"events"`, "a mapping", "{fatal: A=down and B=down}")
	}
	defined, err := defineNames(n.Entries, "an event")
	if err != nil {
		return nil, err
	}
	index := names.NewIndex(taken)
	for i, name := range defined {
		if at, ok := index.Find(name); ok && taken[at] == name {
			return nil, n.Entries[i].Key.Errorf("%s is already the name of a component or a gate", diag.Quote(name)).Advise("rename the event")
		}
		c.events = append(c.events, namedEvent{name: name, definition: n.Entries[i].Value})
	}
	return defined, nil
}

func (c *compiler) named(e *namedEvent) (logic.Ref, error) {
	if e.definition == nil {
		c.bare = cmp.Or(e.bare, c.bare)
		return e.ref, nil
	}
	if e.inProgress {
		cycle := c.pending[slices.Index(c.pending, e.name):]
		return 0, diag.Errorf(diag.Pos{}, "the event %s is defined by itself: %s", diag.Quote(e.name),
			diag.Quote(strings.Join(cycle, " → ")+" → "+e.name))
	}
	e.inProgress, c.pending = true, append(c.pending, e.name)
	outer := c.bare
	c.bare = nil
	ref, err := c.event(e.definition)
	e.bare, c.bare = c.bare, cmp.Or(c.bare, outer)
	e.ref, e.definition, c.pending = ref, nil, c.pending[:len(c.pending)-1]
	return ref, err
}

// event compiles the expression that a node holds.
func (c *compiler) event(n *document.Node) (logic.Ref, error) {
	if n.Kind != document.Scalar || strings.TrimSpace(n.Text) == "" {
		return 0, wrongShape(n, "an event", "an expression", "A and (B or C=down)")
	}
	return c.expr.Event(n.Text, n.PosAt)
}

// Bare implements expr.Scope.
func (c *compiler) Bare(name string) (logic.Ref, error) {
	i, ok := c.symbols.Find(name)
	switch {
	case ok && i < len(c.problem.Components):
		c.noteBare(&c.problem.Components[i])
		return c.inState(i, up)
	case ok:
		return c.named(&c.events[i-len(c.problem.Components)])
	case strings.EqualFold(name, "true"), strings.EqualFold(name, "false"):
		return logic.Constant(strings.EqualFold(name, "true")), nil
	case strings.EqualFold(name, string(c.problem.Quantity)) && c.problem.IsEvent() && !c.options.AllSequences:
		return c.problem.Terms[0].When, nil
	}
	_, err := c.symbols.Resolve(diag.Pos{}, "component or event", name)
	return 0, err
}

// InState implements expr.Scope.
func (c *compiler) InState(component, state string) (logic.Ref, error) {
	i, err := c.component(component)
	if err != nil {
		return 0, err
	}
	return c.inState(i, state)
}

// Exceeds implements expr.Scope.
func (c *compiler) Exceeds(component string, threshold *big.Rat) (logic.Ref, error) {
	i, err := c.component(component)
	if err != nil {
		return 0, err
	}
	if c.lifetimes[i] == nil {
		return 0, diag.Errorf(diag.Pos{}, "%s has states, not a distribution, so it cannot be compared with a number", diag.Quote(component)).
			Advise("test one of %s", names.List(c.problem.Components[i].States))
	}
	if threshold == nil {
		return c.inCell(i, up)
	}
	return c.exceeds(i, threshold)
}

// component returns the number of a component. Its error has no place.
func (c *compiler) component(name string) (int, error) {
	i, err := c.components.Resolve(diag.Pos{}, "component", name)
	if err == nil {
		return i, nil
	}
	if _, isEvent := c.symbols.Find(name); isEvent {
		return 0, diag.Errorf(diag.Pos{}, "%s is an event, where a component is needed", diag.Quote(name)).
			Advise(`an event has no states: in an expression, write its name alone or after "not"`)
	}
	return 0, err
}

// componentAt returns the number of the component that a node names.
func (c *compiler) componentAt(n *document.Node) (int, error) {
	name, err := readName(n, "a component")
	if err != nil {
		return 0, err
	}
	i, err := c.component(name)
	return i, diag.At(n.Pos(), err)
}

// inState returns the event that a component is in a named state. Its error has no place.
func (c *compiler) inState(component int, state string) (logic.Ref, error) {
	if c.lifetimes[component] != nil {
		return c.inCell(component, state)
	}
	if s, ok := c.findState(component, state); ok {
		return c.problem.Circuit.Is(component, s), nil
	}
	named := &c.problem.Components[component]
	if state == up || state == down {
		return 0, diag.Errorf(diag.Pos{}, "%s has no state %q", diag.Quote(named.Name), state).
			Advise("write an expression that tests one of %s, like %s", names.List(named.States),
				diag.Quote(expr.Name(named.Name)+"="+expr.Name(named.States[0])))
	}
	_, err := c.states[component].Resolve(diag.Pos{}, "state of "+diag.Quote(named.Name), state)
	return 0, err
}

// findState finds a state by its name, or else by a usual word such as "failed".
func (c *compiler) findState(component int, state string) (int, bool) {
	if s, ok := c.states[component].Find(state); ok {
		return s, true
	}
	return names.BySide(c.problem.Components[component].States, state)
}

// listedInState returns the event that the component which a node names is in a state.
func (c *compiler) listedInState(n *document.Node, state string) (logic.Ref, error) {
	i, err := c.componentAt(n)
	if err != nil {
		return 0, err
	}
	event, err := c.inState(i, state)
	return event, diag.At(n.Pos(), err)
}
