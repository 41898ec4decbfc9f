package document

import (
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/read/jsonscan"
)

const (
	// MaxBytes bounds the text of a document, with its aliases written out.
	// A model of 5,000 components takes about a hundredth of it.
	MaxBytes = 32 << 20

	// MaxValues bounds the nodes of a document, with its aliases written out. Each costs about
	// 300 bytes while it is read. A list of 65,536 points of 16 components takes half of it.
	MaxValues = 2 << 20

	// MaxDepth bounds the nesting of lists and mappings. A model needs five levels.
	MaxDepth = 100
)

// Parse reads decoded text, which holds one YAML or JSON document. Name labels it in messages.
// An empty document is a null node.
func Parse(name, text string) (*Node, error) {
	f := &file{name: name, text: text}
	// No value can be written without one of these signs, so this refuses before building.
	signs := 0
	for _, sign := range []string{",", ":", "- ", "-\n", "[", "?"} {
		signs += strings.Count(text, sign)
	}
	if err := (size{values: signs, bytes: len(text)}).check(diag.Pos{File: name}); err != nil {
		return nil, err
	}
	// JSON is nearly a part of YAML, but YAML parsers refuse some of its escapes and layouts.
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		if s, err := jsonscan.New(name, text); err == nil {
			return f.jsonValue(s, 1)
		}
	}
	return parseYAML(f)
}

// jsonValue builds the tree of the value that s stands before.
func (f *file) jsonValue(s *jsonscan.Scanner, depth int) (n *Node, err error) {
	pos := s.Next()
	n = &Node{file: f, line: int32(pos.Line), column: int32(pos.Column), Quoted: s.AtString(), Flow: s.AtList() || s.AtObject()}
	switch {
	case depth > MaxDepth:
		return nil, tooDeep(pos)
	case !n.Flow:
		n.Text, err = s.Text()
		return n, err
	}
	isList := s.AtList()
	var children []*Node // of an object, its keys and values in turn
	for range s.Items {
		child, err := f.jsonValue(s, depth+1)
		if err != nil {
			return nil, err
		}
		children = append(children, child)
	}
	if isList {
		n.Kind, n.Items = List, children
		return n, nil
	}
	return n, fillMapping(n, children)
}

// size measures a node as if its aliases were written out.
type size struct{ values, bytes, depth int }

func (s size) check(pos diag.Pos) error {
	switch {
	case s.bytes > MaxBytes:
		return diag.At(pos, diag.Limitf("a model may hold at most %d MiB of text, with its aliases written out", MaxBytes>>20))
	case s.values > MaxValues:
		return diag.At(pos, diag.Limitf("a model may hold at most %d values, with its aliases written out", MaxValues))
	case s.depth > MaxDepth:
		return tooDeep(pos)
	}
	return nil
}

func tooDeep(pos diag.Pos) error {
	return diag.At(pos, diag.Limitf("lists and mappings may be nested at most %d deep", MaxDepth))
}
