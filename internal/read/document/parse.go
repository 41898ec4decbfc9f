package document

import (
	"encoding/json"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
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
	if strings.HasPrefix(strings.TrimSpace(text), "{") && json.Valid([]byte(text)) {
		return parseJSON(f)
	}
	return parseYAML(f)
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

// checkKeys refuses a mapping in which a later key would silently replace an earlier one.
func checkKeys(entries []Entry) error {
	seen := make(map[string]*Node, len(entries))
	for _, e := range entries {
		if first, ok := seen[e.Key.Text]; ok {
			return e.Key.Errorf("%s is given twice, here and on line %d", diag.Quote(e.Key.Text), first.line).
				Advise("remove or rename one")
		}
		seen[e.Key.Text] = e.Key
	}
	return nil
}
