package document

import (
	"errors"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/relbound/relbound/internal/base/diag"
)

// yamlReader turns the library's tree into ours. The library only parses: its decoder, which
// would round numbers and expand aliases, never runs.
type yamlReader struct {
	file    *file
	anchors map[*yaml.Node]measured // finished nodes only, so an alias inside its anchor is missing
}

type measured struct {
	node *Node
	size size
}

func parseYAML(f *file) (*Node, error) {
	// Text pasted from a web page is indented with no-break spaces. Neither step moves a character.
	text := hideDirectives(strings.ReplaceAll(f.text, "\u00a0", " "))
	loader, err := yaml.NewLoader(strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	r := &yamlReader{file: f, anchors: map[*yaml.Node]measured{}}
	root := &Node{file: f}
	for {
		var doc yaml.Node
		if err := loader.Load(&doc); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, syntaxError(f, err)
		}
		next, err := r.convert(doc.Content[0])
		switch {
		case err != nil:
			return nil, err
		case next.node.IsNull(): // nothing follows a "---"
		case !root.IsNull():
			return nil, next.node.Errorf("a second document begins here").Advise("keep one model in each file")
		default:
			root = next.node
		}
	}
}

// hideDirectives turns the directives before the document into comments. The library refuses all
// but "%YAML 1.1", though versions differ only in the types of scalars, all of them text here, and
// though the specification has unknown directives passed over. A tag is refused where it is used.
func hideDirectives(text string) string {
	var prologue []byte
	for line := range strings.Lines(text) {
		if rest, isDirective := strings.CutPrefix(line, "%"); isDirective {
			line = "#" + rest
		} else if trimmed := strings.TrimSpace(line); trimmed != "" && trimmed[0] != '#' {
			break
		}
		prologue = append(prologue, line...)
	}
	return string(prologue) + text[len(prologue):]
}

func (r *yamlReader) convert(y *yaml.Node) (measured, error) {
	n := &Node{file: r.file, line: int32(y.Line), column: int32(y.Column), Flow: y.Style&yaml.FlowStyle != 0}
	if y.Kind == yaml.AliasNode {
		target, ok := r.anchors[y.Alias]
		if !ok {
			return target, n.Errorf("the alias %s stands inside the value that it names", diag.Quote("*"+y.Value))
		}
		return target, nil
	}
	// YAML would drop the "!A" of "!A and B" as a tag, and leave "and B".
	if y.Style&yaml.TaggedStyle != 0 && !isPlainType(y.Tag) || y.Tag == "!" {
		return measured{}, n.Errorf("YAML takes %s for a tag", diag.Quote(y.Tag)).Advise(`write "not" for a negation`)
	}
	m := measured{node: n, size: size{values: 1, bytes: len(y.Value), depth: 1}}
	children := make([]*Node, len(y.Content))
	for i, c := range y.Content {
		child, err := r.convert(c)
		if err != nil {
			return m, err
		}
		children[i] = child.node
		m.size = size{m.size.values + child.size.values, m.size.bytes + child.size.bytes, max(m.size.depth, child.size.depth+1)}
		if err := m.size.check(n.Pos()); err != nil {
			return m, err
		}
	}
	if y.Anchor != "" {
		r.anchors[y] = m
	}
	return m, fill(n, y, children)
}

// isPlainType reports whether a tag names a type that leaves the meaning of the text as it is.
func isPlainType(tag string) bool {
	return slices.Contains([]string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map", "!!merge"}, tag)
}

func fill(n *Node, y *yaml.Node, children []*Node) error {
	if n.Flow {
		if err := checkSplit(children, y.Kind == yaml.MappingNode); err != nil {
			return err
		}
	}
	switch y.Kind {
	case yaml.SequenceNode:
		n.Kind, n.Items = List, children
	case yaml.MappingNode:
		return fillMapping(n, children)
	default:
		n.Text, n.Quoted = y.Value, y.Style&^yaml.TaggedStyle != 0
	}
	return nil
}

func fillMapping(n *Node, children []*Node) error {
	n.Kind, n.Entries = Mapping, make([]Entry, len(children)/2)
	merges := false
	for i := range n.Entries {
		key := children[2*i]
		if key.Kind != Scalar {
			return key.Errorf("%s cannot be a key", diag.Quote(key.String())).Advise("use a name, in quotes if it has brackets")
		}
		if strings.HasPrefix(key.Text, "//") && !key.Quoted {
			return key.Errorf(`"//" does not begin a comment`).Advise(`remove comments, or begin them with "#"`)
		}
		n.Entries[i] = Entry{Key: key, Value: children[2*i+1]}
		merges = merges || isMerge(key)
	}
	if err := checkKeys(n.Entries); err != nil || !merges {
		return err
	}
	return merge(n)
}

func isMerge(key *Node) bool { return key.Text == "<<" && !key.Quoted }

// merge replaces "<<" by the entries that it names. The order of components and states has a
// meaning, and the place of "<<" has none, so merged keys always come first. A key that the mapping
// has itself wins, and keeps the merged key's position.
func merge(n *Node) error {
	at := slices.IndexFunc(n.Entries, func(e Entry) bool { return isMerge(e.Key) })
	key, sources := n.Entries[at].Key, []*Node{n.Entries[at].Value}
	if sources[0].Kind == List {
		sources = sources[0].Items
	}
	var entries []Entry
	position := map[string]int{}
	add := func(e Entry, own bool) {
		if at, ok := position[e.Key.Text]; !ok {
			position[e.Key.Text] = len(entries)
			entries = append(entries, e)
		} else if own {
			entries[at] = e
		}
	}
	for _, source := range sources {
		if source.Kind != Mapping {
			return key.Errorf(`"<<" merges mappings, and %s is not one`, diag.Quote(source.String()))
		}
		for _, merged := range source.Entries {
			add(merged, false)
		}
	}
	for _, e := range slices.Delete(n.Entries, at, at+1) {
		add(e, true)
	}
	n.Entries = entries
	return nil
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
