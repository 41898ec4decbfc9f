package netfile

import (
	"cmp"
	"html"
	"regexp"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/reader"
)

// maxNesting bounds the depth of lists and elements. Drawing programs use under ten levels.
const maxNesting = 100

// GML reads the Graph Modelling Language: lists of keys, each with a number, a string or a [list].
type GML struct{}

// Format implements reader.Reader.
func (GML) Format() reader.Format { return reader.Format{Name: "GML", Extensions: []string{".gml"}} }

var gmlStart = regexp.MustCompile(`(?i)\A(\s*(#|creator\s|version\s|comment\s).*\n)*\s*graph\s*\[`)

// Recognises implements reader.Reader.
func (GML) Recognises(data []byte) bool { return gmlStart.MatchString(input.Head(data)) }

// Read implements reader.Reader.
func (GML) Read(files []input.File, options reader.Options) (*reader.Model, error) {
	return read(files, options, parseGML)
}

func parseGML(g *graph, f input.File) error {
	text, err := input.Decode(f.Name, f.Data)
	if err != nil {
		return err
	}
	s, graphs := &gmlScanner{text: text, pos: diag.Pos{File: g.file.File, Line: 1}}, 0
	err = s.list(nil, func(key string) error {
		if key != "graph" {
			return s.skip(key)
		}
		if graphs++; graphs > 1 {
			return secondGraph(s.pos)
		}
		return s.graph(g)
	})
	if err == nil && graphs == 0 {
		return diag.Errorf(g.file, "the file has no graph").Advise("GML holds one as graph [ node [ id 1 ] … ]")
	}
	return err
}

func secondGraph(pos diag.Pos) error {
	return diag.Errorf(pos, "this is a second graph").Advise("keep one in the file")
}

type gmlScanner struct {
	text  string
	pos   diag.Pos
	depth int
}

func (s *gmlScanner) graph(g *graph) error {
	whole := newPart(s.pos)
	err := s.list(whole, func(key string) error {
		if key != "node" && key != "edge" {
			return s.skip(key)
		}
		p := newPart(s.pos)
		if err := s.list(p, s.skip); err != nil {
			return err
		}
		p.id = p.take("id")
		if key == "node" {
			return g.add(&g.vertices, p)
		}
		p.ends = [2]string{p.take("source"), p.take("target")}
		return g.add(&g.edges, p)
	})
	if err != nil {
		return err
	}
	directed, err := isDirected(whole.pos, whole.attributes["directed"], false)
	for _, p := range g.edges {
		p.directed = directed
	}
	g.title = cmp.Or(nameOf(whole), labelOf(whole))
	return err
}

func (p *part) take(key string) string {
	defer delete(p.attributes, key)
	return p.attributes[key]
}

func isDirected(pos diag.Pos, text string, otherwise bool) (bool, error) {
	switch strings.ToLower(text) {
	case "":
		return otherwise, nil
	case "1", "true", "yes", "directed":
		return true, nil
	case "0", "false", "no", "undirected":
		return false, nil
	}
	return false, diag.Errorf(pos, "%s does not say whether edges are directed", diag.Quote(text)).Advise("write 1 or 0")
}

func (s *gmlScanner) skip(string) error { return s.list(nil, s.skip) }

// list reads up to the end of a list, or of the file. Plain values become attributes of p, unless
// that is nil, and inner reads each inner list.
func (s *gmlScanner) list(p *part, inner func(key string) error) error {
	start := s.pos
	if s.depth++; s.depth > maxNesting {
		return diag.At(start, diag.Limitf("lists are nested more than %d deep", maxNesting))
	}
	defer func() { s.depth-- }()
	for {
		key := strings.ToLower(s.next())
		switch {
		case key == "" && s.depth == 1, key == "]" && s.depth > 1:
			return nil
		case key == "":
			return diag.Errorf(start, "this list is never closed").Advise("add its ], unless the file is cut short")
		case key[0] != '_' && (key[0] < 'a' || key[0] > 'z'):
			return diag.Errorf(s.pos, "%s stands where a key should", diag.Quote(key)).Advise("give each key one value, with text in quotes")
		}
		if err := s.value(p, key, inner); err != nil {
			return err
		}
	}
}

func (s *gmlScanner) value(p *part, key string, inner func(key string) error) error {
	switch value := s.next(); {
	case value == "[":
		return inner(key)
	case value == "" || value == "]":
		return diag.Errorf(s.pos, "%s has no value", diag.Quote(key)).Advise("give each key one value, with text in quotes")
	case value == `"`:
		return diag.Errorf(s.pos, "this quote is never closed")
	case p != nil && p.attributes[key] != "" && (key == "id" || key == "source" || key == "target"):
		return diag.Errorf(s.pos, "this is a second %s", key).Advise("keep one")
	case p != nil:
		p.set(key, html.UnescapeString(strings.Trim(value, `"`)))
	}
	return nil
}

// next returns a bracket, a word, a string with its quotes, or "" at the end.
func (s *gmlScanner) next() string {
	for s.advance(len(s.text) - len(strings.TrimLeftFunc(s.text, unicode.IsSpace))); strings.HasPrefix(s.text, "#"); {
		_, rest, _ := strings.Cut(s.text, "\n")
		s.advance(len(s.text) - len(strings.TrimLeftFunc(rest, unicode.IsSpace)))
	}
	length := strings.IndexFunc(s.text, func(r rune) bool { return unicode.IsSpace(r) || r == '[' || r == ']' || r == '"' })
	switch {
	case length < 0:
		length = len(s.text)
	case s.text[0] == '"':
		length = strings.IndexByte(s.text[1:], '"') + len(`""`)
	}
	return s.advance(min(max(length, 1), len(s.text)))
}

func (s *gmlScanner) advance(length int) (passed string) {
	passed, s.text = s.text[:length], s.text[length:]
	s.pos.Line += strings.Count(passed, "\n")
	return passed
}
