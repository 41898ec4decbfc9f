package model

import (
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/modelfile"
)

// Spec describes a model in Go, for New. Each field means what the key of that name means in a
// model file, and a zero field is an absent key.
//
// Numbers are text, such as "0.9", "1e-15" or "1/3", because a float64 cannot hold 0.9.
// The RatString method of a big.Rat gives such text.
type Spec struct {
	Name       string
	Components []Marginal
	Events     map[string]string // expressions, by name
	Time       string

	// The quantity: set exactly one of these.
	System  string
	Network *Network // a system that works when the network is joined
	Failure string
	Value   []Term

	Points    []Rule
	Known     []string
	Dependent []string // one group; nil stands for all components
	Groups    Groups   // several groups, in place of Dependent

	Beta, Given, Target string
}

// Marginal is a component and what is known of it alone. Set one of Up, States and Distribution.
type Marginal struct {
	Name   string
	Up     string // P(up) of a component whose states are up and down
	States []State

	Distribution string            // of a lifetime: "exponential", "weibull" or "uniform"
	Parameters   map[string]string // of the distribution, such as "rate"
}

// State is a state of a component. Its probability is P, which may be "rest"; or, if To is set,
// it lies between P and To.
type State struct{ Name, P, To string }

// Network is a graph whose edges work while their components are up.
type Network struct {
	Edges     []Edge
	Nodes     map[string]string // by component, the vertex that fails with it
	Terminals []string          // nil stands for all vertices
	Directed  bool              // the first terminal must reach the others
}

// Edge is a component that joins two vertices.
type Edge struct{ Component, From, To string }

// Term adds the number Gives to the value wherever the expression When holds.
type Term struct{ When, Gives string }

// Rule bounds the probability of the point At, of each point where the expression Where holds,
// or, with neither, of every point. The ratios are to its probability under independence.
type Rule struct {
	At                           []string // a state for each component
	Where                        string
	Min, Max, MinRatio, MaxRatio string
}

// New builds a model without a file. It checks all that Load checks, and keeps no part of spec.
func New(spec Spec) (*Model, error) {
	components := mapping()
	for _, c := range spec.Components {
		n, err := c.node()
		if err != nil {
			return nil, err
		}
		put(components, c.Name, n)
	}
	root := mapping()
	put(root, "components", components)
	putText(root, "name", spec.Name)
	putText(root, "time", spec.Time)
	putText(root, "system", spec.System)
	putText(root, "failure", spec.Failure)
	putText(root, "beta", spec.Beta)
	putText(root, "given", spec.Given)
	putText(root, "target", spec.Target)
	put(root, "events", sortedMapping(spec.Events))
	putList(root, "value", spec.Value, Term.node)
	putList(root, "points", spec.Points, Rule.node)
	putList(root, "known", spec.Known, text)
	putList(root, "dependent", spec.Dependent, text)
	if spec.Groups != nil {
		put(root, "dependent", spec.Groups.node())
	}
	if spec.Network != nil {
		system := mapping()
		put(system, "network", spec.Network.node())
		put(root, "system", system)
	}
	p, err := modelfile.Compile(root)
	if bad, ok := errors.AsType[*diag.Error](err); ok {
		// The label of a text is no file, so it moves from the place to the message.
		err = &diag.Error{Cause: bad.Error()}
	}
	return seal(p, err)
}

func (m Marginal) node() (*document.Node, error) {
	if m.Up != "" && len(m.States) > 0 || (m.Up != "" || len(m.States) > 0) == (m.Distribution != "") {
		return nil, diag.Errorf(diag.Pos{}, "the component %s needs exactly one of Up, States and Distribution", diag.Quote(m.Name))
	}
	if m.Up != "" {
		return text(m.Up), nil
	}
	n := mapping()
	if m.Distribution != "" {
		put(n, m.Distribution, sortedMapping(m.Parameters))
	}
	for _, s := range m.States {
		if s.To == "" {
			put(n, s.Name, text(s.P))
		} else {
			putList(n, s.Name, []string{s.P, s.To}, text)
		}
	}
	return n, nil
}

func (g *Network) node() *document.Node {
	n, edges := mapping(), mapping()
	for _, e := range g.Edges {
		putList(edges, e.Component, []string{e.From, e.To}, text)
	}
	put(n, "edges", edges)
	if len(g.Nodes) > 0 {
		put(n, "nodes", sortedMapping(g.Nodes))
	}
	putText(n, "directed", strconv.FormatBool(g.Directed))
	if putList(n, "terminals", g.Terminals, text); g.Terminals == nil {
		putText(n, "terminals", "all")
	}
	return n
}

func (t Term) node() *document.Node {
	return sortedMapping(map[string]string{"when": t.When, "gives": t.Gives})
}

func (r Rule) node() *document.Node {
	n := mapping()
	putList(n, "at", r.At, text)
	putText(n, "where", r.Where)
	putText(n, "min", r.Min)
	putText(n, "max", r.Max)
	putText(n, "min_ratio", r.MinRatio)
	putText(n, "max_ratio", r.MaxRatio)
	return n
}

// text labels an expression or a number with itself, for an error in it has no line to point at.
func text(s string) *document.Node { return document.Text("in "+diag.Quote(s), s) }

func mapping() *document.Node { return &document.Node{Kind: document.Mapping} }

func sortedMapping(values map[string]string) *document.Node {
	n := mapping()
	for _, key := range slices.Sorted(maps.Keys(values)) {
		put(n, key, text(values[key]))
	}
	return n
}

func put(n *document.Node, key string, value *document.Node) {
	n.Entries = append(n.Entries, document.Entry{Key: document.Text("", key), Value: value})
}

// putText passes over an empty value.
func putText(n *document.Node, key, value string) {
	if value != "" {
		put(n, key, text(value))
	}
}

// putList passes over a nil list.
func putList[T any](n *document.Node, key string, values []T, node func(T) *document.Node) {
	if values == nil {
		return
	}
	list := &document.Node{Kind: document.List}
	for _, value := range values {
		list.Items = append(list.Items, node(value))
	}
	put(n, key, list)
}
