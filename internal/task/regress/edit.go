package regress

import (
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
	"github.com/relbound/relbound/internal/read/input"
)

// replaceNumbers changes only the numbers that differ, if the same keys stay pinned.
func (e editor) replaceNumbers(old *document.Node, expect *problem.Expect) (edits []input.Edit, ok bool) {
	if old.Kind != document.Mapping || expect.Infeasible {
		return nil, false
	}
	for _, v := range values(expect) {
		at := slices.IndexFunc(old.Entries, func(entry document.Entry) bool { return entry.Key.Is(v.key) && !entry.Value.IsNull() })
		if (at < 0) != (v.number == nil) {
			return nil, false
		}
		if at < 0 {
			continue
		}
		n := old.Entries[at].Value
		if written, err := number.Parse(n.Text); err == nil && same(written, v.number) {
			continue
		}
		from, to, ok := e.span(n)
		if !ok {
			return nil, false
		}
		text := e.word(v.number.RatString())
		if n.Quoted {
			text = e.text[from:from+1] + v.number.RatString() + e.text[from:from+1]
		}
		edits = append(edits, input.Edit{From: from, To: to, Text: text})
	}
	slices.SortFunc(edits, func(a, b input.Edit) int { return a.From - b.From })
	return edits, inOrder(edits)
}

// replaceBlock puts text after the key, and removes the lines under it but for their comments.
func (e editor) replaceBlock(old document.Entry, text string) (edits []input.Edit, ok bool) {
	first, ok := e.afterColon(old.Key, text)
	edits = append(edits, first)
	for _, entry := range old.Value.Entries {
		_, to, found := e.span(entry.Value)
		from := e.offset(entry.Key)
		line, _, _ := strings.Cut(e.text[to:], "\n")
		comment := strings.TrimLeft(line, " \t")
		if to += len(line) - len(comment); comment == "" {
			from = max(strings.LastIndexByte(e.text[:from], '\n'), 0)
		}
		edits, ok = append(edits, input.Edit{From: from, To: to}), ok && found
	}
	return edits, ok && inOrder(edits)
}

// inOrder fails where an alias has made a node seem to stand elsewhere.
func inOrder(edits []input.Edit) bool {
	end := 0
	for _, edit := range edits {
		if edit.From < end || edit.To < edit.From {
			return false
		}
		end = edit.To
	}
	return true
}

func (e editor) afterColon(key *document.Node, text string) (input.Edit, bool) {
	_, end, ok := e.span(key)
	end += strings.IndexByte(e.text[end:], ':') + 1
	return input.Edit{From: end, To: end, Text: " " + text}, ok
}

// appendKey adds an entry as the last of the model, indented like the others.
func (e editor) appendKey(entry string) input.Edit {
	lastKey := e.offset(e.root.Entries[len(e.root.Entries)-1].Key)
	lineStart := strings.LastIndexByte(e.text[:lastKey], '\n') + 1
	indent := e.text[lineStart:lastKey]
	if e.root.Flow {
		separator := ",\n" + indent
		if strings.TrimSpace(indent) != "" {
			separator = ", "
		}
		end := len(strings.TrimRight(e.text[:max(strings.LastIndexByte(e.text, '}'), 0)], " \t\n"))
		return input.Edit{From: end, To: end, Text: separator + entry}
	}
	end := lineStart
	for line := range strings.Lines(e.text[lineStart:]) {
		if strings.HasPrefix(line, "...") || strings.HasPrefix(line, "---") {
			break
		}
		end += len(line)
	}
	if !strings.HasSuffix(e.text[:end], "\n") {
		indent = "\n" + indent
	}
	return input.Edit{From: end, To: end, Text: indent + entry + "\n"}
}

func (e editor) offset(n *document.Node) int { return document.Offset(e.text, n.Pos()) }

// span returns where a scalar on one line, or a mapping of such in braces, begins and ends.
func (e editor) span(n *document.Node) (from, to int, ok bool) {
	from = e.offset(n)
	rest := e.text[from:]
	if n.Kind == document.Mapping {
		width := 0
		for line := range strings.Lines(rest) {
			code, _, _ := strings.Cut(line, "#")
			if brace := strings.IndexByte(code, '}'); brace >= 0 {
				return from, from + width + brace + 1, rest[0] == '{'
			}
			width += len(line)
		}
		return from, from, false
	}
	written := n.Text
	if n.Quoted && rest != "" {
		written = rest[:1] + written + rest[:1]
	}
	if !strings.HasPrefix(rest, written) {
		return from, from, false
	}
	return from, from + len(written), true
}
