package netfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// Table reads a table with a row for each edge.
type Table struct{}

// Format implements reader.Reader.
func (Table) Format() reader.Format {
	return reader.Format{Name: "a table of edges", Extensions: []string{".csv", ".tsv", ".xlsx"}}
}

var tableStart = regexp.MustCompile(`(?i)\A\s*([^\n:#{]*[,;\t] *)?"?from"? *[,;\t] *"?to"? *[,;\t\n]`)

// Recognises implements reader.Reader.
func (Table) Recognises(data []byte) bool { return tableStart.MatchString(input.Head(data)) }

// Read implements reader.Reader.
func (Table) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	return read(files, options, func(g *graph, f input.File) error { return parseTable(g, f, options.Network) })
}

// Row is a row of a table, with its cells by their headings.
type Row struct {
	Pos   diag.Pos
	Cells map[string]string
}

// ReadRows hands on the rows of the table that has most of the wanted headings, and all of the first two.
// It is nil unless package edgetable is linked, which keeps the xlsx library out of the public packages.
var ReadRows func(f input.File, wanted []string, use func(Row) error) (notices []string, err error)

// parseTable takes a row without "to" for a vertex, where a column of the vertices is asked for.
func parseTable(g *graph, f input.File, options reader.Network) error {
	if ReadRows == nil {
		return diag.Errorf(g.file, "a table of edges is read only by the relbound command").Advise("in a Go program, use GML, GraphML or Spec.Network")
	}
	ofVertices := names.Fold(cmp.Or(options.NodeUp, options.NodeDown))
	wanted := []string{"from", "to", "name", "id", "directed", "up", "down", names.Fold(cmp.Or(options.Up, options.Down)), ofVertices}
	t := &tableParser{graph: g, ofVertices: ofVertices, byName: map[string]*part{}, lines: map[string]int{}}
	notices, err := ReadRows(f, slices.DeleteFunc(wanted, func(heading string) bool { return heading == "" }), t.row)
	g.notices = slices.Concat(notices, AlikeVertices(g.listed(idOf)))
	return err
}

type tableParser struct {
	*graph
	ofVertices string
	byName     map[string]*part
	lines      map[string]int // where each edge's name stands
}

func (t *tableParser) row(r Row) error {
	p := newPart(r.Pos)
	for heading, cell := range r.Cells {
		p.set(heading, cell)
	}
	p.id, p.ends = p.attributes["id"], [2]string{p.take("from"), p.take("to")}
	name, value := nameOf(p), p.attributes[t.ofVertices]
	switch {
	case p.ends[0] != "" && p.ends[1] == "" && value != "":
		return t.describe(p.ends[0], value, r.Pos)
	case p.ends[0] == "" || p.ends[1] == "":
		return diag.Errorf(r.Pos, "this edge lacks an end").Advise(`fill in both "from" and "to"`)
	case t.lines[name] != 0 && name != "":
		return diag.Errorf(r.Pos, "the edge of line %d is called %s too", t.lines[name], diag.Quote(name)).Advise("give each its own name")
	}
	t.lines[name] = r.Pos.Line
	// Gephi writes the direction under "Type", where other tables have the kind of a link.
	directed, err := isDirected(r.Pos, p.take("directed"), strings.EqualFold(p.attributes["type"], "directed"))
	p.directed = directed
	return cmp.Or(err, t.meet(p.ends[0], r.Pos), t.meet(p.ends[1], r.Pos), t.add(&t.edges, p))
}

// meet adds a vertex when it is first mentioned.
func (t *tableParser) meet(name string, pos diag.Pos) error {
	if t.byName[name] != nil {
		return nil
	}
	p := newPart(pos)
	p.id, t.byName[name] = name, p
	return t.add(&t.vertices, p)
}

func (t *tableParser) describe(name, value string, pos diag.Pos) error {
	err := t.meet(name, pos)
	p := t.byName[name]
	if p.attributes[t.ofVertices] != "" {
		return diag.Errorf(pos, "line %d describes the vertex %s too", p.pos.Line, diag.Quote(name)).Advise("keep one")
	}
	p.pos, p.attributes[t.ofVertices] = pos, value
	return err
}

// AlikeVertices returns a notice if there is an "s" beside an "S". Where vertices are never
// declared, a wrong letter case makes a new one and disconnects the network.
func AlikeVertices(vertices []string) []string {
	seen := make(map[string]string, len(vertices))
	for _, name := range vertices {
		key := names.Fold(strings.TrimRight(norm.NFKC.String(name), "."))
		if other, ok := seen[key]; ok {
			difference := "letter case"
			if names.Fold(other) != names.Fold(name) {
				difference = "how they are typed"
			}
			return []string{fmt.Sprintf("The vertices %s and %s differ only in %s, and are taken as two.", diag.Quote(other), diag.Quote(name), difference)}
		}
		seen[key] = name
	}
	return nil
}
