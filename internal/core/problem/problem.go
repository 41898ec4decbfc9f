// Package problem is the compiled form of a model: what the readers produce, and what the
// solver and the checker both work from.
//
// A Problem and all that it points to are read-only once built. To vary one, copy the struct
// and replace whole fields.
package problem

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
)

// Quantity names what a model bounds.
type Quantity string

// The quantities, spelled as in files and output.
const (
	System  Quantity = "system"
	Failure Quantity = "failure"
	Value   Quantity = "value"
	Event   Quantity = "event"
)

// Problem asks for the extremes of E[c(x)], where c(x) is the sum of the terms that hold at x.
type Problem struct {
	Name         string
	Files        []string // every file that was read, imports included
	Quantity     Quantity
	Asked        string // the expression of a quantity that is Event
	Components   []Component
	Circuit      *logic.Circuit
	Terms        []Term          // one term that gives 1, unless Quantity is Value or a sequence has weights
	Quantities   []NamedQuantity // those that the files name, for WithQuantity
	Gates        []Gate          // the events that the files name, for drawings
	Facts        []Fact
	Rules        []Rule
	Groups       []Group       // nil stands for one group of all components
	Beta         *big.Rat      // of each group without its own, or nil; set it by WithBeta
	Given        *Condition    // nil unless the quantity is conditional
	Target       *big.Rat      // what the worst case must not pass, or nil
	CommonCauses []CommonCause // the files' own model of dependence, which the bounds do not use
	MissionTime  *big.Rat      // of the lifetimes, or nil; only to be shown, since their cells hold it
	Notices      []string      // what every output should tell: rounding, parts of a file passed over
	Rounding     *big.Rat      // the most by which reading may have moved a marginal, or nil
	Expect       *Expect
	Limits       Limits
	Orders       logic.Orders // nil stands for the order in which things are written
	Memo         *Memo
	Recompile    func(Settings) (*Problem, error) // for WithParameters; nil unless it was read from files
}

// Gate is an event that has a name, and perhaps a label.
type Gate struct {
	Name, Label string
	Event       logic.Ref
}

// NamedQuantity is one of several quantities over the same circuit, such as a top gate.
type NamedQuantity struct {
	Name     string // the title of its results
	Quantity Quantity
	Terms    []Term

	// Of an event-tree sequence: its initiator, and the frequency of that if it has one.
	Initiator string
	Frequency *big.Rat
	Sequence  string // its name among the initiator's sequences; empty for a union
	// Apart marks a sequence whose paths change probabilities. Its terms are not filled in, and it
	// must be read on its own, by the name "Initiator.Sequence".
	Apart bool
}

// Condition is the event on which a quantity is conditional.
type Condition struct {
	Event  logic.Ref
	Source Source
}

// CommonCause is a common-cause group. Each set of k of its Size members fails by a cause of its
// own, with the probability Levels[k−1], and these causes are independent.
type CommonCause struct {
	Name    string
	Size    int
	Members []int // those that are components
	Levels  []*big.Rat
	Total   *big.Rat // each member's P(down) in the file; the levels do not fit a marginal that was changed
}

// WithQuantity returns a copy of p that bounds another quantity over its circuit.
// The copy shares the memo, and drops the answer that p expects.
func (p *Problem) WithQuantity(named NamedQuantity) *Problem {
	q := *p
	q.Name, q.Quantity, q.Terms, q.Expect = named.Name, named.Quantity, named.Terms, nil
	return &q
}

// IsEvent reports whether the quantity is the probability of one event, that of its only term.
func (p *Problem) IsEvent() bool {
	return p.Quantity != Value && len(p.Terms) == 1 && p.Terms[0].Gives.Cmp(big.NewRat(1, 1)) == 0
}

// Source says where a part of a model was written, so that it can be quoted.
type Source struct {
	Pos  diag.Pos
	Text string
}

// Kind says how a component was defined.
type Kind uint8

// The kinds of component.
const (
	Discrete   Kind = iota // by P(up), or by the probabilities of its states
	BasicEvent             // by P(down), as in a fault tree
	Lifetime               // by a distribution, whose cells are its states
	ByDown                 // by P(down), outside a fault tree
)

// Component is a part with mutually exclusive states. Lo[s] ≤ P(state s) ≤ Hi[s], and the two
// are equal unless the marginal is an interval. The intervals admit a sum of 1, and those of a
// two-state component mirror each other.
type Component struct {
	Name   string
	Kind   Kind
	Label  string // what its file says it is, for people; may be empty
	States []string
	Lo, Hi []*big.Rat
	Source Source

	stated []*big.Rat // after Lift: ratios to independence still refer to this
}

// Term adds Gives to the quantity at each point where When holds.
type Term struct {
	When  logic.Ref
	Gives *big.Rat
}

// Relation compares the two sides of a fact.
type Relation int8

// The relations. Each value is the sign that left − right may take besides 0.
const (
	AtMost  Relation = -1
	Equal   Relation = 0
	AtLeast Relation = 1
)

// Fact is one row E[a(x)] ⋈ b. A plain fact has a = 1[Event] and b = P.
// A conditional one, P(e | g), has Event = "e and g", a = 1[Event] − P·1[Given] and b = 0.
type Fact struct {
	Group       int // the group whose distribution it constrains
	Event       logic.Ref
	Conditional bool
	Given       logic.Ref // logic.True unless Conditional
	Relation    Relation
	P           *big.Rat
	Shift       *big.Rat // added to b, or nil; only a solver sets it
	Pair        []int    // for a fact on two components being down together: SetPairs derives P from their marginals
	Correlation *big.Rat // with Pair, the correlation that P stands for; nil is 0
	Source      Source
}

// Rule bounds the probability of each point where Where holds. Absent bounds are nil.
// Ratios are to the point's probability under independence.
type Rule struct {
	Group                        int  // the group whose points it bounds; Where mentions only its members
	IsBeta                       bool // it stands for the group's beta
	Where                        logic.Ref
	Min, Max, MinRatio, MaxRatio *big.Rat
	Source                       Source
}

// Expect is the answer that a model pins for regression tests. Absent values are nil.
type Expect struct {
	Infeasible            bool
	Min, Independent, Max *big.Rat
}

// Exact reports whether the component's marginal is known exactly.
func (c *Component) Exact() bool {
	for s := range c.Lo {
		if c.Lo[s].Cmp(c.Hi[s]) != 0 {
			return false
		}
	}
	return true
}

// HasIntervals reports whether any marginal is known only to an interval.
func (p *Problem) HasIntervals() bool {
	for i := range p.Components {
		if !p.Components[i].Exact() {
			return true
		}
	}
	return false
}

// Bound returns b, the right-hand side of the fact's row.
func (f *Fact) Bound() *big.Rat {
	b := f.P
	if f.Conditional {
		b = new(big.Rat)
	}
	if f.Shift != nil {
		return new(big.Rat).Add(b, f.Shift)
	}
	return b
}

// Range returns the least and the most that E[a(x)] may be; nil is no bound.
func (f *Fact) Range() (lo, hi *big.Rat) {
	if f.Relation != AtMost {
		lo = f.Bound()
	}
	if f.Relation != AtLeast {
		hi = f.Bound()
	}
	return lo, hi
}

// Terms returns a(x), the left-hand side of the fact's row, as a sum of terms.
func (f *Fact) Terms() []Term {
	terms := []Term{{When: f.Event, Gives: big.NewRat(1, 1)}}
	if f.Conditional {
		terms = append(terms, Term{When: f.Given, Gives: new(big.Rat).Neg(f.P)})
	}
	return terms
}

// Roots returns the events of the terms.
func Roots(terms []Term) []logic.Ref {
	roots := make([]logic.Ref, len(terms))
	for i, t := range terms {
		roots[i] = t.When
	}
	return roots
}

// Weights returns what the terms give.
func Weights(terms []Term) []*big.Rat {
	weights := make([]*big.Rat, len(terms))
	for i, t := range terms {
		weights[i] = t.Gives
	}
	return weights
}

// Sums returns the terms of each fact's a_k(x), and last those of the quantity c(x).
func (p *Problem) Sums() [][]Term {
	sums := make([][]Term, 0, len(p.Facts)+1)
	for k := range p.Facts {
		sums = append(sums, p.Facts[k].Terms())
	}
	return append(sums, p.Terms)
}

// EventFields returns the fields that hold the events of the quantity, the facts, the rules and
// the condition. They may be set only while p is being built.
func (p *Problem) EventFields() []*logic.Ref {
	var events []*logic.Ref
	for k := range p.Terms {
		events = append(events, &p.Terms[k].When)
	}
	for k := range p.Facts {
		events = append(events, &p.Facts[k].Event, &p.Facts[k].Given)
	}
	for k := range p.Rules {
		events = append(events, &p.Rules[k].Where)
	}
	if p.Given != nil {
		events = append(events, &p.Given.Event)
	}
	return events
}

// Events returns the values of EventFields.
func (p *Problem) Events() (events []logic.Ref) {
	for _, field := range p.EventFields() {
		events = append(events, *field)
	}
	return events
}

// Names returns the names of the components.
func Names(components []Component) []string {
	names := make([]string, len(components))
	for i := range components {
		names[i] = components[i].Name
	}
	return names
}

// HasRatios reports whether any point bound refers to the independent distribution.
func (p *Problem) HasRatios() bool {
	return slices.ContainsFunc(p.Rules, func(r Rule) bool { return r.MinRatio != nil || r.MaxRatio != nil })
}

// Stated returns the exact marginal that the model states, also after Lift.
func (c *Component) Stated() []*big.Rat {
	if c.stated != nil {
		return c.stated
	}
	return c.Lo
}

// Lift returns the component without the constraint of its marginal.
func (c *Component) Lift() Component {
	lifted := *c
	lifted.stated = c.Stated()
	lifted.Lo = slices.Repeat([]*big.Rat{new(big.Rat)}, len(c.States))
	lifted.Hi = slices.Repeat([]*big.Rat{big.NewRat(1, 1)}, len(c.States))
	return lifted
}
