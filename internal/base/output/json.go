package output

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// lineWidth is the most bytes that an object or array may take and still stay on one line.
const lineWidth = 100

// JSON writes v as an indented document in which short objects and arrays stay on one line.
func JSON(w io.Writer, v any) error {
	compact, err := JSONLine(v)
	if err != nil {
		return err
	}
	_, err = w.Write(indent(compact))
	return err
}

// JSONLine returns v as one line of JSON, with its line break.
func JSONLine(v any) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		return nil, err
	}
	return SafeJSON(b.Bytes()), nil
}

// SafeJSON escapes the characters that a terminal obeys and that JSON's encoder lets through.
// They can stand only in strings, so the document means the same.
func SafeJSON(text []byte) []byte {
	obeyed := func(r rune) bool { return r > ' ' && unsafe(r) }
	if !bytes.ContainsFunc(text, obeyed) {
		return text
	}
	var escaped []byte
	for _, r := range string(text) {
		if obeyed(r) {
			escaped = fmt.Appendf(escaped, `\u%04x`, r)
		} else {
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return escaped
}

// indent lays out compact JSON. The outermost value always gets a line for each member.
func indent(compact []byte) []byte {
	out := make([]byte, 0, len(compact)*3/2)
	depth, inlineUntil := 0, -1
	newline := func() { out = append(append(out, '\n'), strings.Repeat("  ", depth)...) }
	for i := 0; i < len(compact); i++ {
		switch c, inline := compact[i], i <= inlineUntil; {
		case c == '"':
			end := i + stringEnd(compact[i:])
			out, i = append(out, compact[i:end+1]...), end
		case c == ':' || c == ',' && inline:
			out = append(out, c, ' ')
		case inline || !strings.ContainsRune("{[,]}", rune(c)):
			out = append(out, c)
		case c == ',':
			out = append(out, c)
			newline()
		case c == '}' || c == ']':
			depth--
			newline()
			out = append(out, c)
		default:
			out = append(out, c)
			if end := shortEnd(compact[i:]); end == 1 || end > 0 && depth > 0 {
				inlineUntil = i + end
			} else {
				depth++
				newline()
			}
		}
	}
	return out
}

// stringEnd returns the index of the quote that ends the string at the start of text,
// or a number past the end of text if there is none.
func stringEnd(text []byte) int {
	i := 1
	for ; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

// shortEnd returns the index of the bracket that closes the one at the start of text,
// or 0 if that is more than a line away.
func shortEnd(text []byte) int {
	text = text[:min(len(text), lineWidth)]
	for i, depth := 0, 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i += stringEnd(text[i:])
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return 0
}
