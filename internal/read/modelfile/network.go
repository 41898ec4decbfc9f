package modelfile

import (
	"slices"

	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/netfile"
)

// network returns the event that the edges which are up join the terminals.
func (c *compiler) network(n *document.Node) (logic.Ref, error) {
	f, err := readFields(n, "a network", "edges", "nodes", "terminals", "directed")
	if err != nil {
		return 0, err
	}
	if err := f.require(n, "the network", "edges", "terminals"); err != nil {
		return 0, err
	}
	g := &graph{number: map[string]int{}}
	if g.Directed, err = readFlag(f.value("directed"), `"directed"`); err != nil {
		return 0, err
	}
	edges := f.value("edges")
	if len(edges.Entries) == 0 {
		return 0, wrongShape(edges, `"edges"`, "a mapping of components to their two ends", "{A: [s, t]}")
	}
	var works []logic.Ref
	for _, e := range edges.Entries {
		event, err := c.listedInState(e.Key, up)
		if err != nil {
			return 0, err
		}
		if err := g.addEdge(e.Value); err != nil {
			return 0, err
		}
		works = append(works, event)
	}
	if err := g.setTerminals(f.value("terminals")); err != nil {
		return 0, err
	}
	g.Names = g.vertices
	c.problem.Notices = append(c.problem.Notices, netfile.AlikeVertices(g.vertices)...)
	if !f.has("nodes") {
		return c.problem.Circuit.Connected(&g.Network, works), nil
	}
	passes, err := c.passes(f.value("nodes"), g.vertices)
	if err != nil {
		return 0, err
	}
	return c.problem.Circuit.ConnectedThrough(&g.Network, works, passes), nil
}

// passes returns for each vertex the event that all the components there are up.
func (c *compiler) passes(nodes *document.Node, vertices []string) ([]logic.Ref, error) {
	if nodes.Kind != document.Mapping {
		return nil, wrongShape(nodes, `"nodes"`, "a mapping of components to their vertices", "{R: a}")
	}
	passes, index := slices.Repeat([]logic.Ref{logic.True}, len(vertices)), names.NewIndex(vertices)
	for _, e := range nodes.Entries {
		if err := checkColon(e); err != nil {
			return nil, err
		}
		isUp, err := c.listedInState(e.Key, up)
		if err != nil {
			return nil, err
		}
		v, err := vertexAt(e.Value, index)
		if err != nil {
			return nil, err
		}
		passes[v] = c.problem.Circuit.And(passes[v], isUp)
	}
	return passes, nil
}

// vertexAt returns the number of the vertex that a node names.
func vertexAt(n *document.Node, vertices *names.Index) (int, error) {
	name, err := readName(n, "a vertex")
	if err != nil {
		return 0, err
	}
	return vertices.Resolve(n.Pos(), "end of any edge", name)
}

// graph numbers the vertices of a network as its edges mention them.
type graph struct {
	logic.Network
	vertices []string
	number   map[string]int
}

func (g *graph) addEdge(n *document.Node) error {
	if len(n.Items) != 2 {
		return wrongShape(n, "an edge", "a list of two vertices", "[s, t]")
	}
	var ends [2]int
	for i, end := range n.Items {
		name, err := readName(end, "a vertex")
		if err != nil {
			return err
		}
		if _, known := g.number[name]; !known {
			g.number[name], g.vertices = g.Vertices, append(g.vertices, name)
			g.Vertices++
		}
		ends[i] = g.number[name]
	}
	g.Edges = append(g.Edges, ends)
	return nil
}

func (g *graph) setTerminals(n *document.Node) error {
	if n.Is("all") {
		for v := range g.Vertices {
			g.Terminals = append(g.Terminals, v)
		}
		return nil
	}
	if len(n.Items) < 2 {
		return wrongShape(n, `"terminals"`, `"all", or a list of two or more vertices`, "[s, t]")
	}
	index := names.NewIndex(g.vertices)
	listed := make([]*document.Node, g.Vertices)
	for _, terminal := range n.Items {
		v, err := vertexAt(terminal, index)
		if err != nil {
			return err
		}
		if listed[v] != nil {
			return givenTwice(terminal, listed[v])
		}
		listed[v], g.Terminals = terminal, append(g.Terminals, v)
	}
	return nil
}

func readFlag(n *document.Node, what string) (bool, error) {
	switch {
	case n == nil, n.Is("false"), n.Is("no"):
		return false, nil
	case n.Is("true"), n.Is("yes"):
		return true, nil
	}
	return false, n.Errorf("%s must be true or false, not %s", what, describe(n))
}
