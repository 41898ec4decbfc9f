// Package gatetree builds a model from named gates and basic events, for the readers of fault
// trees that are a flat list of those.
//
// A plant's file holds many trees, some unfinished. So only what lies under the chosen gate, or
// under a name that the model mentions, must be defined, free of loops, and have a probability.
package gatetree

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/bigmath"
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

const (
	// maxDefinitions bounds the gates and basic events. The largest plant models have a few 100,000.
	maxDefinitions = 2_000_000
	// maxDepth keeps recursion within a modest stack; real trees stay under a thousand.
	maxDepth = 100_000
)

// All is the K of an "and" gate.
const All = -1

// Gate occurs when at least K of its inputs do or, if Negated, when fewer do.
type Gate struct {
	Name    string
	Pos     diag.Pos
	K       int
	Negated bool
	Inputs  []string
	Of      int // how many inputs a vote says that it has, or 0
}

// Event is a basic event.
type Event struct {
	Name, Label string
	Source      problem.Source
	// Down returns its probability. It is called only if the event is a component.
	Down func() (*big.Rat, error)
	// Remark, if the event is a component, becomes a notice. It has a %s for the events that share it.
	Remark string
	Timed  bool // its probability depends on the mission time
}

// Tree collects the definitions of one model. Where a gate and an event have one name, the gate is meant.
type Tree struct {
	Files      []string
	Top        string // the gate that the files name as their top, if they do
	Negations  string // the signs that, before a name, stand for its complement
	IgnoreCase bool   // names that differ only in letter case are one
	Undefined  string // the advice for a name that is not defined

	gates, events []*node
	byName        map[key]*node
}

type key struct {
	name string
	gate bool
}

// node is a gate or a basic event.
type node struct {
	gate  *Gate
	event *Event
	marks
}

func (n *node) name() string {
	if n.gate != nil {
		return n.gate.Name
	}
	return n.event.Name
}

func (t *Tree) key(name string, gate bool) key {
	if t.IgnoreCase {
		name = names.Fold(name)
	}
	return key{name, gate}
}

// AddGate defines a gate. It may be defined again in the same way, as where files overlap.
func (t *Tree) AddGate(g Gate) error {
	k := t.key(g.Name, true)
	first := t.byName[k]
	switch {
	case first == nil:
		return t.add(k, &t.gates, &node{gate: &g}, g.Pos)
	case first.gate.K == g.K && first.gate.Negated == g.Negated && slices.Equal(first.gate.Inputs, g.Inputs):
		return nil
	}
	return Redefined(g.Name, g.Pos, first.gate.Pos)
}

// AddEvent defines a basic event. If it is defined again, the two probabilities must be equal.
func (t *Tree) AddEvent(e Event) error {
	k := t.key(e.Name, false)
	first := t.byName[k]
	if first == nil {
		return t.add(k, &t.events, &node{event: &e}, e.Source.Pos)
	}
	earlier, err := first.event.Down()
	if err != nil {
		return nil //nolint:nilerr // it is reported if the event is used
	}
	if later, err := e.Down(); err != nil || later.Cmp(earlier) != 0 {
		first.event.Down = Refuse(Redefined(e.Name, e.Source.Pos, first.event.Source.Pos))
	}
	return nil
}

func (t *Tree) add(k key, list *[]*node, n *node, pos diag.Pos) error {
	if len(t.byName) == maxDefinitions {
		return diag.At(pos, diag.Limitf("a model may define at most %s gates and events", number.Grouped(maxDefinitions)))
	}
	if t.byName == nil {
		t.byName = map[key]*node{}
	}
	t.byName[k], *list = n, append(*list, n)
	return nil
}

// HasEvents reports whether any basic event is defined.
func (t *Tree) HasEvents() bool { return len(t.events) > 0 }

// Redefined is the error for a second definition that contradicts the first.
func Redefined(name string, second, first diag.Pos) error {
	return diag.Errorf(second, "%s is defined otherwise at %s", diag.Quote(name), first).Advise("keep one of the two")
}

// Refuse returns the Down of an event that cannot be used.
func Refuse(err error) func() (*big.Rat, error) {
	return func() (*big.Rat, error) { return nil, err }
}

// Stated returns an event whose probability is written as text. An initiator's is a frequency.
func Stated(name, text string, initiator bool, source problem.Source) Event {
	e := Event{Name: name, Source: source}
	if initiator {
		e.Remark = "Initiators were taken as probabilities, though they are frequencies (%s)."
	}
	e.Down = func() (*big.Rat, error) {
		p, err := number.ParseDecimalComma(text)
		switch {
		case err != nil:
			return nil, diag.At(source.Pos, err)
		case p.Sign() >= 0 && p.Cmp(number.Int(1)) <= 0:
			return p, nil
		case initiator && p.Sign() > 0:
			return nil, diag.Errorf(source.Pos, "the initiator %s has the frequency %s, which is no probability", diag.Quote(name), number.Decimal(p)).
				Advise("choose a gate without it by --top, or set it to 1 and multiply the results by its frequency")
		}
		return nil, diag.Errorf(source.Pos, "%s has the value %s, which is no probability", diag.Quote(name), number.Decimal(p)).
			Advise("give it one from 0 to 1, or choose a gate without it by --top")
	}
	return e
}

// Exponential returns the probability of failing within a time at a constant rate, which is written as text.
func Exponential(pos diag.Pos, rate string, time *big.Rat) (*big.Rat, error) {
	lambda, err := number.Parse(rate)
	if err != nil {
		return nil, diag.At(pos, err)
	}
	if lambda.Sign() < 0 || time.Sign() < 0 {
		return nil, diag.Errorf(pos, "neither a failure rate nor a time can be negative")
	}
	_, fails, err := bigmath.Tails(bigmath.Float(number.Mul(lambda, time)))
	return fails, diag.At(pos, err)
}
