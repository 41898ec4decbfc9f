package openpsa

import (
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// maxRedone bounds the formulas that are compiled again under some flavour, at about a second.
const maxRedone = 3_000_000

// compiler turns formulas that a walker has checked into a circuit.
type compiler struct {
	circuit  *logic.Circuit
	events   map[variant]logic.Ref
	named    map[string]logic.Ref // the events as they are defined
	labels   map[string]string    // of those
	formulas map[flavoured]logic.Ref
	set      map[*definition]bool // those that some flavour sets
	varies   map[*definition]bool // whether an event depends on one of those, once that is known
	redone   int                  // past maxRedone, what is compiled is wrong
}

type variant struct {
	event   *definition
	flavour *flavour
}

func newCompiler(basics []*definition, set map[*definition]bool) *compiler {
	c := &compiler{
		circuit: logic.New(slices.Repeat([]int{2}, len(basics))),
		events:  make(map[variant]logic.Ref, 2*len(basics)),
		named:   map[string]logic.Ref{}, labels: map[string]string{}, formulas: map[flavoured]logic.Ref{}, set: set, varies: map[*definition]bool{},
	}
	const down = 1
	for i, event := range basics {
		c.events[variant{event, nil}] = c.circuit.Is(i, down)
	}
	return c
}

func (c *compiler) collected(item *collected) logic.Ref {
	k := flavoured{instruction: item.instruction, logic: item.at.logic}
	if _, known := c.formulas[k]; !known {
		c.formulas[k] = c.formula(item.instruction.children[0], item.at.logic)
	}
	return c.formulas[k]
}

func (c *compiler) event(d *definition, f *flavour) logic.Ref {
	body := d.body
	if s, ok := f.get(d); ok {
		body = s.formula
	} else if f != nil && (d.kind != gate || !c.mayVary(d)) {
		f = nil
	}
	occurs, known := c.events[variant{d, f}]
	if known {
		return occurs
	}
	occurs = logic.False // a house event without a value
	if body != nil {
		occurs = c.formula(body, f)
	}
	if c.events[variant{d, f}] = occurs; f == nil {
		c.named[d.id()], c.labels[d.id()] = occurs, d.label()
	}
	return occurs
}

// mayVary reports whether any flavour can change an event. The others are compiled once.
func (c *compiler) mayVary(d *definition) bool {
	if c.set[d] || d.kind != gate {
		return c.set[d]
	}
	if _, known := c.varies[d]; !known {
		c.varies[d] = c.formulaMayVary(d.body)
	}
	return c.varies[d]
}

func (c *compiler) formulaMayVary(e *element) bool {
	if e.target != nil {
		return c.mayVary(e.target)
	}
	return slices.ContainsFunc(e.children, c.formulaMayVary)
}

func (c *compiler) formula(e *element, f *flavour) logic.Ref {
	if f != nil {
		if c.redone++; c.redone > maxRedone {
			return logic.False
		}
	}
	if e.target != nil {
		return c.event(e.target, f)
	}
	args := make([]logic.Ref, len(e.children))
	for i, argument := range e.children {
		args[i] = c.formula(argument, f)
	}
	return e.connective(c.circuit, args)
}
