package input

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// Edit replaces the bytes from From up to To of a text by Text.
type Edit struct {
	From, To int
	Text     string
}

// Splice applies edits, whose offsets increase and refer to the text that Decode returns, to the
// file as it is stored. Every other byte stays: the encoding, its mark and the line ends.
func Splice(raw []byte, edits []Edit) ([]byte, error) {
	enc := wideEncoding(raw)
	if enc == nil {
		if enc = encoding.Nop; !utf8.Valid(raw) {
			enc = charmap.Windows1252
		}
	}
	stored, err := enc.NewDecoder().String(string(raw))
	if err != nil {
		return nil, err
	}
	lineEnd := "\n"
	if at := strings.IndexAny(stored, "\r\n"); at >= 0 {
		lineEnd = stored[at : at+characterWidth(stored[at:])]
	}
	rest := strings.TrimLeft(stored, byteOrderMark)
	var out strings.Builder
	out.WriteString(stored[:len(stored)-len(rest)])
	offset := 0
	take := func(until int) (taken string) {
		width := 0
		for ; offset < until; offset++ {
			width += characterWidth(rest[width:])
		}
		taken, rest = rest[:width], rest[width:]
		return taken
	}
	for _, e := range edits {
		out.WriteString(take(e.From))
		out.WriteString(strings.ReplaceAll(e.Text, "\n", lineEnd))
		take(e.To)
	}
	return enc.NewEncoder().Bytes([]byte(out.String() + rest))
}

// characterWidth returns how many bytes at the start of stored text Decode turns into one.
func characterWidth(stored string) int {
	for _, lineEnd := range [...]string{"\r\r\n", "\r\n"} {
		if strings.HasPrefix(stored, lineEnd) {
			return len(lineEnd)
		}
	}
	return 1
}
