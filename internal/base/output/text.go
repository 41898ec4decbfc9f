package output

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe returns text as one line that a terminal only prints: control characters, line breaks,
// changes of writing direction and bytes that are not UTF-8 become escapes such as \x1b.
func Safe(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if unsafe(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(text[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

func unsafe(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Line formats one line, makes it Safe, and writes it with a line break, wrapped to the Width of w.
// Errors are left to w, which should keep the first as a bufio.Writer does.
func Line(w io.Writer, format string, args ...any) {
	text, width := Safe(fmt.Sprintf(format, args...)), Width(w)
	indent := len(text) - len(strings.TrimLeft(text, " "))
	for _, line := range Wrap(text, width, strings.Repeat(" ", min(indent+2, width/2))) {
		fmt.Fprintln(w, line)
	}
}

// Notes writes a line for each thing that the reader of a result should know.
func Notes(w io.Writer, notes []string) {
	for _, note := range notes {
		Line(w, "Note: %s", note)
	}
}
