package output

import (
	"bufio"
	"io"
	"os"
	"strconv"
	"strings"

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
// begin with hanging. A width of 0 leaves it whole.
func Wrap(text string, width int, hanging string) []string {
	var lines []string
	for width > 0 && runewidth.StringWidth(text) > width {
		fits := runewidth.Truncate(text, width, "")
		indent := len(text) - len(strings.TrimLeft(text, " "))
		end := lastBreak(text, len(fits))
		if end <= indent {
			end = len(fits)
		}
		if end <= indent {
			break // not even one character has room
		}
		lines = append(lines, strings.TrimRight(text[:end], " "))
		text = hanging + strings.TrimLeft(text[end:], " ")
	}
	return append(lines, text)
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
