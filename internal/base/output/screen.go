package output

import (
	"bufio"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"
)

// Screen is a buffered writer whose lines and tables are made to fit so many columns.
type Screen struct {
	*bufio.Writer
	Columns int // 0 for any width
}

// narrowest is the least width that is obeyed. Below it, fitting would only scatter the words.
const narrowest = 40

// Width returns how many columns a line on w may take, or 0 for any number. On the standard
// streams that is the variable COLUMNS, or else the terminal's width: a pipe gets whole lines.
func Width(w io.Writer) int {
	switch w := w.(type) {
	case Screen:
		return w.Columns
	case *os.File:
		columns, err := strconv.Atoi(os.Getenv("COLUMNS"))
		if err != nil || columns <= 0 || w != os.Stdout && w != os.Stderr {
			columns = TerminalWidth(w)
		}
		if columns > 0 {
			return max(columns, narrowest)
		}
	}
	return 0
}

// TerminalWidth returns the number of columns of w, or 0 if it is no terminal.
func TerminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 1 {
		return width
	}
	return 80
}

// Wrap breaks text into lines of at most width columns, at spaces where it can. All but the first
// begin with hanging, which is spaces. A width of 0 leaves it whole.
func Wrap(text string, width int, hanging string) []string {
	// Only the start of the text is measured for each line, or a long one would take quadratic time.
	const columnBytes = 32 // room for a letter with many accents
	var lines []string
	margin := ""
	for width > 0 {
		seen := min(len(text), min(width, len(text))*columnBytes)
		for seen < len(text) && !utf8.RuneStart(text[seen]) {
			seen++
		}
		line := margin + text[:seen]
		fits := runewidth.Truncate(line, width, "")
		if fits == line && seen == len(text) {
			break
		}
		indent := len(line) - len(strings.TrimLeft(line, " "))
		end := lastBreak(line, len(fits))
		if end <= indent {
			end = len(fits)
		}
		if end <= indent {
			break // not even one character has room
		}
		lines = append(lines, strings.TrimRight(line[:end], " "))
		text, margin = strings.TrimLeft(text[end-len(margin):], " "), hanging
	}
	return append(lines, margin+text)
}

// Fold wraps each line of a text that is already laid out, and indents what it carries over.
func Fold(text string, width int) string {
	if width == 0 {
		return text
	}
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		lines = append(lines, Wrap(line, width, carried)...)
	}
	return strings.Join(lines, "\n")
}

// lastBreak returns the last space up to the index that is not inside a number such as
// "≥ 1 − 1e-20", or −1.
func lastBreak(text string, index int) int {
	for ; index >= 0; index-- {
		before, after := text[:index], text[index:]
		if strings.HasPrefix(after, " ") && !strings.HasPrefix(after, " − ") &&
			!strings.HasSuffix(before, "−") && !strings.HasSuffix(before, "≥") && !strings.HasSuffix(before, "≤") {
			break
		}
	}
	return index
}
