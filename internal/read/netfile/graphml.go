package netfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// GraphML reads that format. Nested graphs are flattened, and hyperedges refused.
type GraphML struct{}

// Format implements reader.Reader.
func (GraphML) Format() reader.Format {
	return reader.Format{Name: "GraphML", Extensions: []string{".graphml"}}
}

var graphMLStart = regexp.MustCompile(`(?s)\A\s*((<!--([^-]|-[^-])*-->|<[?!][^>]*>)\s*)*<(\w+:)?graphml[\s>]`)

// Recognises implements reader.Reader.
func (GraphML) Recognises(data []byte) bool { return graphMLStart.MatchString(input.Head(data)) }

// Read implements reader.Reader.
func (GraphML) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	return read(files, options, parseGraphML)
}

// graphMLKey declares an attribute.
type graphMLKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Default string `xml:"default"`
}

// graphMLData is the value of one. The editor yEd keeps a vertex's label within its shape.
type graphMLData struct {
	Key    string `xml:"key,attr"`
	Text   string `xml:",chardata"`
	Shapes []struct {
		Labels []string `xml:"NodeLabel"`
	} `xml:",any"`
}

type graphMLParser struct {
	*graph
	decoder *xml.Decoder
	keys    map[string]graphMLKey
	whole   *part          // the outermost graph
	groups  map[*part]bool // the nodes that hold a graph
	depth   int
}

func parseGraphML(g *graph, f input.File) error {
	text, err := input.Decode(f.Name, f.Data)
	if err != nil {
		return err
	}
	p := &graphMLParser{graph: g, decoder: xml.NewDecoder(strings.NewReader(text)), keys: map[string]graphMLKey{}, groups: map[*part]bool{}}
	p.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := p.children(nil, false); !errors.Is(err, io.EOF) {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return diag.Errorf(p.pos(), "this is not well-formed XML: %s", syntax.Msg)
		}
		if _, placed := errors.AsType[*diag.Error](err); placed || errors.Is(err, diag.ErrLimit) {
			return err
		}
		return diag.Errorf(p.pos(), "this is not GraphML: %v", err)
	}
	if p.whole == nil {
		return diag.Errorf(g.file, "the file has no <graph>")
	}
	g.title = cmp.Or(nameOf(p.whole), labelOf(p.whole))
	p.dropGroups()
	return p.applyDefaults()
}

func (p *graphMLParser) pos() diag.Pos {
	line, _ := p.decoder.InputPos()
	return diag.Pos{File: p.file.File, Line: line}
}

// children reads up to the end of an element, whose data belong to the owner.
func (p *graphMLParser) children(owner *part, directed bool) error {
	if p.depth++; p.depth > maxNesting {
		return diag.At(p.pos(), diag.Limitf("elements are nested more than %d deep", maxNesting))
	}
	defer func() { p.depth-- }()
	for {
		token, err := p.decoder.Token()
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			err = p.element(token, owner, directed)
		}
		if err != nil {
			return err
		}
	}
}

func (p *graphMLParser) element(start xml.StartElement, owner *part, directed bool) (err error) {
	attribute := func(name string) string {
		if i := slices.IndexFunc(start.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return strings.TrimSpace(start.Attr[i].Value)
		}
		return ""
	}
	self := newPart(p.pos())
	self.id = attribute("id")
	switch start.Name.Local {
	case "graphml":
	case "key":
		var key graphMLKey
		err = p.decoder.DecodeElement(&key, &start)
		key.Name = cmp.Or(key.Name, key.ID)
		p.keys[key.ID] = key
		return err
	case "data":
		return p.data(start, cmp.Or(owner, self))
	case "graph":
		if p.whole != nil && p.depth <= 2 {
			return secondGraph(self.pos)
		}
		p.whole, p.groups[owner] = cmp.Or(p.whole, self), true
		directed, err = isDirected(self.pos, attribute("edgedefault"), directed)
	case "node":
		err = p.add(&p.vertices, self)
	case "edge":
		self.ends = [2]string{attribute("source"), attribute("target")}
		self.directed, err = isDirected(self.pos, attribute("directed"), directed)
		err = cmp.Or(err, p.add(&p.edges, self))
	case "hyperedge", "locator":
		return diag.Errorf(self.pos, "<%s> is not read", start.Name.Local).Advise("write the graph with nodes and edges alone")
	default:
		return p.decoder.Skip()
	}
	if err != nil {
		return err
	}
	return p.children(self, directed)
}

func (p *graphMLParser) data(start xml.StartElement, owner *part) error {
	var data graphMLData
	err := p.decoder.DecodeElement(&data, &start)
	owner.set(cmp.Or(p.keys[data.Key].Name, data.Key), data.Text)
	for _, shape := range data.Shapes {
		if len(shape.Labels) > 0 && labelOf(owner) == "" {
			owner.set("label", shape.Labels[0])
		}
	}
	return err
}

// dropGroups removes the nodes that only hold others, so that they are not among all the terminals.
func (p *graphMLParser) dropGroups() {
	used := map[string]bool{}
	for _, e := range p.edges {
		used[e.ends[0]], used[e.ends[1]] = true, true
	}
	p.vertices = slices.DeleteFunc(p.vertices, func(v *part) bool { return p.groups[v] && !used[v.id] })
}

// maxDefaults bounds the keys that have a default, each of which may be copied to every part.
const maxDefaults = 100

func (p *graphMLParser) applyDefaults() error {
	defaults := 0
	for _, id := range slices.Sorted(maps.Keys(p.keys)) {
		key := p.keys[id]
		if strings.TrimSpace(key.Default) == "" {
			continue
		}
		if defaults++; defaults > maxDefaults {
			return diag.At(p.file, diag.Limitf("at most %d keys may have a default", maxDefaults))
		}
		for kind, parts := range map[string][]*part{"node": p.vertices, "edge": p.edges} {
			for _, owner := range parts {
				if (key.For == kind || key.For == "all" || key.For == "") && owner.attributes[names.Fold(key.Name)] == "" {
					owner.set(key.Name, key.Default)
				}
			}
		}
	}
	return nil
}
