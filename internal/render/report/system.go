package report

import (
	"context"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
)

func (w *writer) system(_ context.Context, s *section) error {
	draw := w.drawTree
	if w.network() != nil {
		draw = w.drawNetwork
	}
	if err := draw(s); err != nil || w.groups == nil {
		return err
	}
	s.heading("Groups")
	var rows [][]string
	for _, g := range w.groups {
		row := []string{g.Name, strings.Join(w.labels.All(g.Members), ", "), ""}
		if w.betasDiffer() {
			row[2] = stated(g.Beta)
		}
		rows = append(rows, row)
	}
	w.groupTable(s, rows)
	return nil
}

// groupTable shows all groups if they take under a page, and else the first few. Where it cuts
// anything, the appendix has the whole.
func (w *writer) groupTable(s *section, rows [][]string) {
	const lineLength, mostLines, mostOfOne = 90, 36, 4
	header := []string{"Group", "Members", "Beta"}
	var shown [][]string
	cut := false
	for lines := 0; lines < mostLines && len(shown) < len(rows); {
		row, members := slices.Clone(rows[len(shown)]), w.groups[len(shown)].Members
		if len(row[1]) > mostOfOne*lineLength && len(members) > shownNames {
			row[1], cut = w.some(members, ", "), true
		}
		shown, lines = append(shown, row), lines+1+len(row[1])/lineLength
	}
	if len(shown) < len(rows) {
		shown = shown[:min(len(shown), shownRows)]
	}
	if s.table(header, shown); len(shown) < len(rows) {
		s.text("These are the first %d of %s groups. The appendix has all of them.", len(shown), number.Grouped(len(rows)))
	}
	if cut || len(shown) < len(rows) {
		w.appendix("groups", "All groups and their members").table(header, rows)
	}
}

func (w *writer) names(components []int) (names []string) {
	for _, i := range components {
		names = append(names, w.problem.Components[i].Name)
	}
	return names
}

// some lists the first few components by their labels, and counts the others.
func (w *writer) some(names []string, separator string) string {
	if len(names) <= shownNames+1 {
		return strings.Join(w.labels.All(names), separator)
	}
	return strings.Join(w.labels.All(names[:shownNames]), separator) + separator + number.Count(len(names)-shownNames, "other")
}

// network returns the node of the network whose terminals the system must join, or nil if it is none.
func (w *writer) network() *logic.Node {
	p := w.problem
	if !p.IsEvent() || p.Quantity == problem.Event || p.Quantity == problem.Value {
		return nil
	}
	for _, index := range p.Circuit.Cone(p.Terms[0].When) {
		if node := p.Circuit.Node(index); node.Op == logic.OpConnected {
			return node
		}
	}
	return nil
}

// A drawing names every edge and every vertex only up to these numbers.
const namedEdges, namedVertices = 30, 60

func (w *writer) drawNetwork(s *section) error {
	node := w.network()
	n := node.Network
	need := "join the " + number.Count(len(n.Terminals), "terminal")
	switch {
	case n.Directed && n.Names != nil:
		need = "lead from " + n.Names[n.Terminals[0]] + " to every other terminal"
	case n.Directed:
		need = "lead from the first terminal to every other"
	case len(n.Terminals) == n.Vertices && n.Vertices > 2:
		need = "join all vertices"
	case len(n.Terminals) == 2 && n.Names != nil:
		need = "join " + n.Names[n.Terminals[0]] + " and " + n.Names[n.Terminals[1]]
	}
	s.text("The system is a network of %s vertices and %s. It works while the parts that are up %s.", number.Grouped(n.Vertices), number.Count(len(n.Edges), "edge"), need)
	if parts := w.problem.Circuit.PartsOf(w.problem.Terms[0].When); parts != nil && parts.Series != nil {
		s.text("The terminals can fail too, so these must be up as well: %s.", w.some(w.names(w.problem.Circuit.Support(parts.Series...)), ", "))
	}
	if n.Vertices > plot.MaxVertices || len(n.Edges) > plot.MaxEdges {
		s.text("It is too large to draw.")
		return nil
	}
	g := &plot.Graph{Title: "The network", Directed: n.Directed, Vertices: make([]plot.Vertex, n.Vertices)}
	for v, name := range n.Names {
		g.Vertices[v].Name = name
	}
	for _, v := range n.Terminals {
		g.Vertices[v].Terminal = true
	}
	for _, ends := range n.Edges {
		g.Edges = append(g.Edges, plot.Edge{From: ends[0], To: ends[1]})
	}
	caption := "Filled dots are terminals. The layout is schematic."
	if w.nameParts(g, node) {
		caption += " Orange marks what fails in the first of the worst scenarios."
	}
	if n.Vertices > namedVertices {
		keepFewNames(g, len(n.Terminals) <= shownNames)
	}
	return s.figure(g, caption)
}

// keepFewNames keeps those of the vertices at a marked part, and perhaps those of the terminals.
func keepFewNames(g *plot.Graph, terminals bool) {
	for v, vertex := range g.Vertices {
		touched := slices.ContainsFunc(g.Edges, func(e plot.Edge) bool { return e.Marked && (e.From == v || e.To == v) })
		if !touched && !vertex.Marked && (!terminals || !vertex.Terminal) {
			g.Vertices[v].Name = ""
		}
	}
}

// nameParts names and marks edges and vertices after their components, and reports whether it marked any.
func (w *writer) nameParts(g *plot.Graph, node *logic.Node) (marked bool) {
	p := w.problem
	describe := func(events ...logic.Ref) (name string, fails bool) {
		names := w.names(p.Circuit.Support(events...))
		fails = slices.ContainsFunc(names, func(name string) bool { return slices.Contains(w.firstScenario, name) })
		marked = marked || fails
		return strings.Join(names, ", "), fails
	}
	parts := p.Circuit.PartsOf(p.Terms[0].When)
	for k := range g.Edges {
		e, events := &g.Edges[k], node.Args[k:k+1]
		if parts != nil {
			events = parts.Edges[k]
		}
		e.Name, e.Marked = describe(events...)
		// An edge that is called after its ends needs no name of its own.
		if len(g.Edges) > namedEdges || strings.HasPrefix(e.Name, g.Vertices[e.From].Name+"-"+g.Vertices[e.To].Name) {
			e.Name = ""
		}
	}
	for v := 0; parts != nil && v < len(g.Vertices); v++ {
		vertex := &g.Vertices[v]
		name, fails := describe(parts.Vertices[v]...)
		if name != "" && name != vertex.Name {
			vertex.Name = strings.TrimSpace(vertex.Name + " (" + name + ")")
		}
		vertex.Marked = fails || slices.Contains(w.firstScenario, vertex.Name)
	}
	return marked
}
