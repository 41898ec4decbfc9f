package netfile

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/reader"
)

// model returns the probability that the terminals are joined. Its components are the edges and
// then the vertices, of those that can fail.
func (g *graph) model(options reader.Network) (*reader.Model, error) {
	ends, err := g.ends()
	if err != nil {
		return nil, err
	}
	edges, err := g.chance(g.edges, "edge", "--", options.Up, options.Down)
	if err != nil {
		return nil, err
	}
	vertices, err := g.chance(g.vertices, "vertex", "--node-", options.NodeUp, options.NodeDown)
	if err != nil {
		return nil, err
	}
	g.nameParts(ends, vertices != nil)
	network := &logic.Network{Vertices: len(g.vertices), Edges: ends}
	for _, vertex := range g.vertices {
		network.Names = append(network.Names, vertex.name)
	}
	if network.Terminals, err = g.terminals(options.Terminals); err != nil {
		return nil, err
	}
	if edges == nil && vertices == nil {
		return nil, diag.Errorf(g.file, "the network has no probabilities").Advise("give one for all edges, as in --up 0.99%s", offer(g.edges))
	}
	m := &reader.Model{}
	failing, err := g.components(m, edges, vertices)
	if err != nil {
		return nil, err
	}
	m.Circuit = logic.New(slices.Repeat([]int{2}, len(failing)))
	works := []problem.Term{{When: g.joined(m.Circuit, network, failing), Gives: number.Int(1)}}
	if works[0].When == logic.False {
		g.notices = append(g.notices, "The terminals are not joined even when nothing fails.")
	}
	m.Quantities, m.Notices = []problem.NamedQuantity{{Name: g.title, Quantity: problem.System, Terms: works}}, g.notices
	return m, nil
}

// chance says where the probabilities of the edges, or of the vertices, come from.
type chance struct {
	text  string   // a probability, or the folded name of an attribute
	fixed *big.Rat // nil for an attribute
	down  bool
}

// chance reads a pair of options. Without either, an attribute "up" or "down" serves; without those, it returns nil.
func (g *graph) chance(parts []*part, noun, prefix, up, down string) (*chance, error) {
	attributes := attributesOf(parts)
	if up == "" && down == "" {
		if slices.Contains(attributes, "up") {
			up = "up"
		}
		if slices.Contains(attributes, "down") {
			down = "down"
		}
	}
	c := &chance{text: names.Fold(cmp.Or(up, down)), down: down != ""}
	switch {
	case up != "" && down != "":
		return nil, diag.Errorf(g.file, "each %s is given both an up and a down", noun).Advise("choose one, with %sup or %sdown", prefix, prefix)
	case c.text == "":
		return nil, nil
	}
	_, err := number.ParseDecimalComma(c.text)
	switch {
	case err == nil:
		c.fixed, err = number.ParseProbability(c.text)
		return c, diag.At(g.file, err)
	case slices.Contains(attributes, c.text):
		return c, nil
	}
	return nil, diag.Errorf(g.file, "%s is neither a probability nor given for any %s", diag.Quote(cmp.Or(up, down)), noun).Advise("write a number from 0 to 1%s", offer(parts))
}

// offer ends an advice with the attributes that hold numbers.
func offer(parts []*part) string {
	numeric := slices.DeleteFunc(attributesOf(parts), func(key string) bool {
		holder := parts[slices.IndexFunc(parts, func(p *part) bool { return p.attributes[key] != "" })]
		_, err := number.ParseProbability(holder.attributes[key])
		return err != nil
	})
	if len(numeric) == 0 {
		return ""
	}
	return ", or name one of " + names.List(numeric)
}

// components adds the parts that can fail to the model, and returns the number of each. An edge
// must have the attribute that was named; a vertex without it never fails.
func (g *graph) components(m *reader.Model, edges, vertices *chance) (map[*part]int, error) {
	failing, states := map[*part]int{}, []string{"up", "down"}
	var sound []string
	for i, p := range slices.Concat(g.edges, g.vertices) {
		c, isVertex := edges, i >= len(g.edges)
		if isVertex {
			c = vertices
		}
		switch {
		case c == nil:
		case c.fixed != nil || p.attributes[c.text] != "":
			component, err := c.component(p, states)
			if err != nil {
				return nil, err
			}
			failing[p], m.Components = len(failing), append(m.Components, component)
		case isVertex:
			sound = append(sound, p.name)
		default:
			return nil, diag.Errorf(p.pos, "the edge %s has no %s", diag.Quote(p.name), diag.Quote(c.text)).Advise("give every edge a probability")
		}
	}
	if sound != nil {
		const examples = 5
		g.notices = append(g.notices, fmt.Sprintf("Vertices without %s were taken never to fail (%s).", diag.Quote(vertices.text), names.Join(sound, examples)))
	}
	return failing, nil
}

func (c *chance) component(p *part, states []string) (problem.Component, error) {
	probability, text := c.fixed, c.text
	if probability == nil {
		var err error
		text = p.attributes[c.text]
		if probability, err = number.ParseProbability(text); err != nil {
			return problem.Component{}, diag.At(p.pos, err)
		}
	}
	marginal := []*big.Rat{probability, number.Complement(probability)}
	if c.down {
		slices.Reverse(marginal)
	}
	component := problem.Component{Name: p.name, States: states, Lo: marginal, Hi: marginal, Source: problem.Source{Pos: p.pos, Text: text}}
	if c.down {
		component.Kind = problem.ByDown
	}
	if label := labelOf(p); label != p.name {
		component.Label = label
	}
	return component, nil
}

// joined builds the event. Where only some edges are directed, each of the others runs both ways.
func (g *graph) joined(c *logic.Circuit, network *logic.Network, failing map[*part]int) logic.Ref {
	events := func(parts []*part) []logic.Ref {
		works := slices.Repeat([]logic.Ref{logic.True}, len(parts))
		for k, p := range parts {
			if i, ok := failing[p]; ok {
				works[k] = c.Is(i, 0)
			}
		}
		return works
	}
	works := events(g.edges)
	network.Directed = slices.ContainsFunc(g.edges, func(p *part) bool { return p.directed })
	if network.Directed {
		g.notices = append(g.notices, fmt.Sprintf("The network is directed: %s must reach the other terminals.", diag.Quote(g.vertices[network.Terminals[0]].name)))
		for e, p := range g.edges {
			if ends := network.Edges[e]; !p.directed {
				network.Edges, works = append(network.Edges, [2]int{ends[1], ends[0]}), append(works, works[e])
			}
		}
	}
	return c.ConnectedThrough(network, works, events(g.vertices))
}
