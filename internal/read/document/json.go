package document

import (
	"encoding/json"
	"fmt"
	"strings"
)

// jsonReader builds the tree of a text that is known to be valid JSON.
type jsonReader struct {
	file         *file
	decoder      *json.Decoder
	offset       int // line and column are those of this byte
	line, column int32
}

func parseJSON(f *file) (*Node, error) {
	r := &jsonReader{file: f, decoder: json.NewDecoder(strings.NewReader(f.text)), line: 1, column: 1}
	r.decoder.UseNumber()
	return r.value(1)
}

func (r *jsonReader) value(depth int) (*Node, error) {
	n := r.begin()
	if depth > MaxDepth {
		return nil, tooDeep(n.Pos())
	}
	token, err := r.decoder.Token()
	if err != nil {
		return nil, n.Errorf("this is not valid JSON: %v", err)
	}
	switch token := token.(type) {
	case json.Delim:
		return n, r.collection(n, token == '{', depth)
	case string:
		n.Text, n.Quoted = token, true
	case nil:
		n.Text = "null"
	default:
		n.Text = fmt.Sprint(token)
	}
	return n, nil
}

func (r *jsonReader) collection(n *Node, mapping bool, depth int) error {
	var items []*Node
	for r.decoder.More() {
		item, err := r.value(depth + 1)
		if err != nil {
			return err
		}
		items = append(items, item)
	}
	if _, err := r.decoder.Token(); err != nil {
		return n.Errorf("this is not valid JSON: %v", err)
	}
	n.Flow = true
	if !mapping {
		n.Kind, n.Items = List, items
		return nil
	}
	n.Kind = Mapping
	for i := 0; i < len(items); i += 2 {
		n.Entries = append(n.Entries, Entry{Key: items[i], Value: items[i+1]})
	}
	return checkKeys(n.Entries)
}

// begin returns an empty node at the place of the next token.
func (r *jsonReader) begin() *Node {
	text := r.file.text
	start := len(text) - len(strings.TrimLeft(text[r.decoder.InputOffset():], " \t\r\n,:"))
	for _, c := range text[r.offset:start] {
		if r.column++; c == '\n' {
			r.line, r.column = r.line+1, 1
		}
	}
	r.offset = start
	return &Node{file: r.file, line: r.line, column: r.column}
}
