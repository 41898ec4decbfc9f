// Package netfile reads networks from GML, GraphML and tables of edges.
//
// Each format is parsed into a graph with attributes (gml.go, graphml.go, table.go). The options then
// say which vertices are terminals and where the probabilities are (model.go, naming.go).
package netfile

import (
	"maps"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// maxParts bounds the vertices and edges together. It is far past what can be solved.
const maxParts = 1_000_000

// graph is a network as its file has it.
type graph struct {
	file            diag.Pos
	title           string
	vertices, edges []*part
	notices         []string
}

// part is a vertex or an edge.
type part struct {
	pos        diag.Pos
	id         string
	attributes map[string]string // by folded name; none is empty
	ends       [2]string         // of an edge: the ids of its vertices
	directed   bool

	name string // see naming.go
}

func newPart(pos diag.Pos) *part { return &part{pos: pos, attributes: map[string]string{}} }

func (p *part) set(key, value string) {
	if value = strings.Join(strings.Fields(value), " "); value != "" {
		p.attributes[names.Fold(key)] = value
	}
}

func (g *graph) add(list *[]*part, p *part) error {
	if len(g.vertices)+len(g.edges) == maxParts {
		return diag.At(p.pos, diag.Limitf("a network may have at most %s vertices and edges", number.Grouped(maxParts)))
	}
	*list = append(*list, p)
	return nil
}

// attributesOf lists the attributes that any of the parts has.
func attributesOf(parts []*part) []string {
	keys := map[string]string{}
	for _, p := range parts {
		maps.Copy(keys, p.attributes)
	}
	return slices.Sorted(maps.Keys(keys))
}

// read is reader.Reader's Read for any of the formats.
func read(files []input.File, options reader.Options, parse func(*graph, input.File) error) (*reader.Model, error) {
	g := &graph{file: diag.Pos{File: input.Label(files[0].Name)}}
	switch {
	case len(files) > 1:
		return nil, diag.Errorf(diag.Pos{File: input.Label(files[1].Name)}, "a network is read from one file").Advise("use batch for several")
	case options.Top != "" || options.AllSequences || len(options.Sequences) > 0:
		return nil, diag.Errorf(g.file, "a network has neither gates nor sequences").Advise("choose what to bound with --terminals")
	}
	if err := parse(g, files[0]); err != nil {
		return nil, err
	}
	if len(g.edges) == 0 {
		return nil, diag.Errorf(g.file, "the network has no edges")
	}
	if options.Time != nil {
		g.notices = append(g.notices, "The mission time was not used: no probability of a network file depends on it.")
	}
	m, err := g.model(options.Network)
	if err == nil {
		m.Files = []string{files[0].Name}
	}
	return m, err
}
