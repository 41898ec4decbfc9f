package openpsa

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/input"
)

const (
	// maxNesting is the deepest that elements may nest. Real models stay under a hundred.
	maxNesting = 10_000
	// maxElements keeps a file within about 1 GiB of memory. A tree of 10,000 gates has 100,000.
	maxElements = 2_000_000
)

const (
	rootTag    = "opsa-mef"
	joinAdvice = "name all files of the model on the command line"
)

// xftaTags gives the format's own tag for each that XFTA spells otherwise.
var xftaTags = map[string]string{"open-psa": rootTag, "mission-time": "system-mission-time", "true": "constant", "false": "constant"}

// document is a parsed file.
type document struct {
	root      *element
	including []*element // those that have an include among their children
	elements  int
}

// parser turns the tokens of one file into elements.
type parser struct {
	document
	file      string
	decoder   *xml.Decoder
	isPart    bool     // the file is included, so its root may be any element
	deferring *element // the open element whose flaws count only if it is used, or nil
	open      []*element
	opaque    int // depth of the outermost open element whose content is dropped, or 0
}

// parse reads nothing but the one file.
func parse(file input.File, isPart bool) (*document, error) {
	text, err := decode(file)
	if err != nil {
		return nil, err
	}
	// Counting signs refuses a file in a moment, where building its elements would take seconds.
	if strings.Count(text, "<")-strings.Count(text, "</")-strings.Count(text, "<!") > maxElements {
		return nil, diag.Limitf("%s has more than %d elements", input.Label(file.Name), maxElements)
	}
	p := &parser{isPart: isPart, file: input.Label(file.Name), decoder: xml.NewDecoder(strings.NewReader(text))}
	// The text is UTF-8 by now, whatever its declaration says.
	p.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		pos := p.pos()
		token, err := p.decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF):
			return p.finish()
		case err != nil:
			return nil, p.syntaxError(err)
		}
		if err := p.take(token, pos); err != nil {
			return nil, err
		}
	}
}

func (p *parser) pos() diag.Pos {
	line, column := p.decoder.InputPos()
	return diag.Pos{File: p.file, Line: line, Column: column}
}

func (p *parser) take(token xml.Token, pos diag.Pos) error {
	switch t := token.(type) {
	case xml.StartElement:
		return p.start(t, pos)
	case xml.EndElement:
		return p.end(t, pos)
	case xml.CharData:
		if depth := len(p.open); depth >= 2 && p.open[depth-1].tag == "label" {
			owner := p.open[depth-2]
			owner.label = append(owner.label, t...)
		}
		if text := bytes.TrimSpace(t); len(text) > 0 && p.opaque == 0 {
			space, _, _ := bytes.Cut(t, text)
			pos.Line, pos.Column = pos.Line+bytes.Count(space, []byte("\n")), 0
			return p.flaw(diag.Errorf(pos, "stray text %s", diag.Quote(string(text))).
				Advise(`Open-PSA keeps values in attributes, as in <float value="0.01"/>, and text in <label>`))
		}
	case xml.Directive:
		if bytes.Contains(t, []byte("<!ATTLIST")) {
			return diag.Errorf(pos, "<!ATTLIST> could give attributes default values, which are not applied").
				Advise("write the attributes out and remove it")
		}
	}
	return nil
}

// flaw returns an error, or keeps it for later if it lies in the event-tree layer, which has no
// bearing on a gate.
func (p *parser) flaw(err error) error {
	if p.deferring == nil {
		return err
	}
	p.deferring.flaw = cmp.Or(p.deferring.flaw, err)
	return nil
}

func newElement(spelling string, pos diag.Pos) *element {
	tag := strings.ToLower(spelling)
	e := &element{tag: cmp.Or(xftaTags[tag], tag), spelling: spelling, pos: pos}
	if tag == "true" || tag == "false" {
		e.attributes = []attribute{{"value", tag}}
	}
	return e
}

func (p *parser) start(t xml.StartElement, pos diag.Pos) error {
	e := newElement(t.Name.Local, pos)
	depth := len(p.open)
	switch {
	case depth == maxNesting:
		return diag.Limitf("%s: elements nest more than %d deep", pos, maxNesting)
	case depth == 0 && p.root != nil:
		return e.errorf("comes after the end of the model").Advise("keep each <opsa-mef> in a file of its own")
	case depth == 0 && e.tag == "xfta":
		return e.errorf("begins a script of XFTA, not a model").Advise("name the file that it loads")
	case depth == 0 && e.tag != rootTag && !p.isPart:
		return e.errorf("is not the root of an Open-PSA model").Advise("the file must begin with <opsa-mef>")
	}
	p.open = append(p.open, e)
	if p.opaque != 0 {
		return nil
	}
	if p.elements++; p.deferring == nil && treatmentOf(e.tag) == deferred {
		p.deferring = e
	}
	if isOpaque(e.tag) {
		p.opaque = len(p.open)
	}
	switch {
	case depth == 0:
		p.root = e
	case e.tag != "label" && e.tag != "attributes":
		parent := p.open[depth-1]
		parent.children = append(parent.children, e)
		if e.tag == "include" && !parent.includes {
			p.including, parent.includes = append(p.including, parent), true
		}
	}
	return p.flaw(p.attach(e, t.Attr))
}

// isOpaque reports whether the elements inside such an element are never read.
func isOpaque(tag string) bool {
	switch tag {
	case "label", "attributes", "include":
		return true
	}
	return treatmentOf(tag) == passedOver || treatmentOf(tag) == refused
}

func (p *parser) attach(e *element, attributes []xml.Attr) error {
	for _, a := range attributes {
		key := strings.ToLower(a.Name.Local)
		if a.Name.Space != "" || key == "xmlns" || key != "name" && (p.opaque != 0 && e.tag != "include" || e.tag == rootTag) {
			continue
		}
		value := strings.TrimSpace(a.Value)
		switch _, repeated := e.attribute(key); {
		case repeated:
			return e.errorf("has the attribute %s twice", key).Advise("keep one")
		case !e.allows(key):
			return e.errorf("has an attribute %s, which Open-PSA does not give it", diag.Quote(a.Name.Local)).Advise("remove it")
		case strings.ContainsFunc(value, unicode.IsControl):
			return e.errorf("has a control character in %s=%s", key, diag.Quote(value)).Advise("remove it")
		}
		e.attributes = append(e.attributes, attribute{key, value})
	}
	return nil
}

func (p *parser) end(t xml.EndElement, pos diag.Pos) error {
	if len(p.open) == 0 {
		return diag.Errorf(pos, "</%s> closes nothing", t.Name.Local)
	}
	e := p.open[len(p.open)-1]
	if !strings.EqualFold(t.Name.Local, e.spelling) {
		return diag.Errorf(pos, "</%s> does not match %s of line %d", t.Name.Local, e, e.pos.Line).
			Advise("close that first, with </%s> or by ending its tag in />", e.spelling)
	}
	if p.opaque == len(p.open) {
		p.opaque = 0
	}
	if p.deferring == e {
		p.deferring = nil
	}
	p.open = p.open[:len(p.open)-1]
	return nil
}

func (p *parser) finish() (*document, error) {
	if len(p.open) > 0 {
		return nil, p.open[len(p.open)-1].errorf("is never closed").Advise("check that the file was saved whole")
	}
	if p.root == nil {
		return nil, diag.Errorf(diag.Pos{File: p.file}, "the file holds no <opsa-mef> element")
	}
	return &p.document, nil
}

func (p *parser) syntaxError(err error) error {
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	malformed := diag.Errorf(p.pos(), "the XML is malformed: %s", diag.Quote(cause))
	switch {
	case strings.Contains(cause, "no semicolon"):
		return malformed.Advise("write & as &amp;")
	case strings.Contains(cause, "entity"):
		return malformed.Advise("entities are neither expanded nor fetched: write the text in place or, for a file, use <include file=…/>")
	case strings.Contains(cause, "EOF"):
		return malformed.Advise("check that the file was saved whole")
	}
	return malformed
}
