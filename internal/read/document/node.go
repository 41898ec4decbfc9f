// Package document reads YAML or JSON into one small tree of scalars, lists and mappings.
//
// The tree keeps what a general decoder discards and a model needs: the text of each number,
// the order of keys, and the place of every value for error messages.
package document

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
)

// Kind is the shape of a node.
type Kind uint8

// The kinds of node.
const (
	Scalar Kind = iota
	List
	Mapping
)

// Node is one value. An alias shares the node that it stands for, so nodes must not be changed.
// A program may build its own; those have no place.
type Node struct {
	Kind    Kind
	Quoted  bool // a scalar in quotes or in a block, which YAML takes as it stands
	Flow    bool // a list or mapping written with […] or {…}
	Text    string
	Items   []*Node
	Entries []Entry

	line, column int32
	file         *file
}

// Entry is a key of a mapping, which is a scalar, and its value.
type Entry struct{ Key, Value *Node }

type file struct{ name, text string }

// Text returns a scalar that has no place but a label, such as the flag that gave it.
func Text(label, text string) *Node {
	return &Node{Text: text, Quoted: true, file: &file{name: label}}
}

// Pos returns where the node begins.
func (n *Node) Pos() diag.Pos {
	if n.file == nil {
		return diag.Pos{}
	}
	return diag.Pos{File: n.file.name, Line: int(n.line), Column: int(n.column)}
}

// Errorf returns bad input at the node.
func (n *Node) Errorf(format string, args ...any) *diag.Error {
	return diag.Errorf(n.Pos(), format, args...)
}

// IsNull reports whether the node was left empty, or says null.
func (n *Node) IsNull() bool {
	return n.Kind == Scalar && !n.Quoted && (n.Text == "" || n.Text == "~" || strings.EqualFold(n.Text, "null"))
}

// Is reports whether the node is this keyword, in any letter case.
func (n *Node) Is(keyword string) bool {
	return n.Kind == Scalar && strings.EqualFold(n.Text, keyword)
}

// PosAt returns the place of the byte at offset in a scalar's text. Quoting and folding change
// only blanks, quotes and escapes, so the other characters are matched against the file in turn.
// It reads the file from its start, and is meant for errors.
func (n *Node) PosAt(offset int) diag.Pos {
	pos := n.Pos()
	if pos.Line == 0 {
		return pos
	}
	wanted := []rune(strings.Join(strings.Fields(n.Text[:offset]), ""))
	source := n.file.text[Offset(n.file.text, pos):]
	if n.Quoted && source != "" && strings.ContainsAny(source[:1], "|>") {
		_, source, _ = strings.Cut(source, "\n")
		pos.Line, pos.Column = pos.Line+1, 1
	}
	rest := []rune(strings.TrimSpace(n.Text[offset:]))
	if len(rest) > 0 {
		wanted = append(wanted, rest[0])
	}
	for _, r := range source {
		if len(wanted) == 0 {
			break
		}
		if r == wanted[0] {
			if wanted = wanted[1:]; len(wanted) == 0 && len(rest) > 0 {
				break
			}
		}
		if pos.Column++; r == '\n' {
			pos.Line, pos.Column = pos.Line+1, 1
		}
	}
	if len(wanted) > 0 {
		return n.Pos()
	}
	return pos
}

// Offset returns the offset in text of the byte at pos, or of the end if pos lies beyond it.
func Offset(text string, pos diag.Pos) int {
	line, column := 1, 1
	for offset, r := range text {
		if line > pos.Line || line == pos.Line && column >= pos.Column {
			return offset
		}
		if column++; r == '\n' {
			line, column = line+1, 1
		}
	}
	return len(text)
}

// String writes the node on one line, for quoting in a message.
func (n *Node) String() string {
	var b strings.Builder
	n.write(&b)
	return b.String()
}

func (n *Node) write(b *strings.Builder) {
	switch n.Kind {
	case Scalar:
		text := strings.Join(strings.Fields(n.Text), " ")
		if strings.ContainsFunc(text, unicode.IsControl) {
			text = strconv.Quote(text)
		}
		b.WriteString(text)
	case List:
		b.WriteByte('[')
		for i, item := range n.Items {
			if i > 0 {
				b.WriteString(", ")
			}
			item.write(b)
		}
		b.WriteByte(']')
	case Mapping:
		b.WriteByte('{')
		for i, e := range n.Entries {
			if i > 0 {
				b.WriteString(", ")
			}
			e.Key.write(b)
			b.WriteString(": ")
			e.Value.write(b)
		}
		b.WriteByte('}')
	}
}
