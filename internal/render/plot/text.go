package plot

import (
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// face is a size and a weight of the pictures' one font.
type face struct {
	size float64
	bold bool
}

var (
	usual     = face{size: fontSize}
	small     = face{size: 11}
	smallBold = face{size: 11, bold: true}
)

// smallLine is the height of a line of small text.
const smallLine = 13

func (f face) attributes() (attributes string) {
	if f.size != fontSize {
		attributes = fmt.Sprintf(` font-size="%g"`, f.size)
	}
	if f.bold {
		attributes += ` font-weight="bold"`
	}
	return attributes
}

// advance returns about the width of a character of Helvetica, erring on the wide side.
func (f face) advance(r rune) float64 {
	em := 0.57
	switch {
	case strings.ContainsRune(" -.,:;()/|!'fijlrtI", r):
		em = 0.33
	case strings.ContainsRune("mwMW%@…", r):
		em = 0.95
	case r > unicode.MaxLatin1:
		em = []float64{0, 0.72, 1.05}[min(runewidth.RuneWidth(r), 2)]
	case unicode.IsUpper(r):
		em = 0.72
	}
	if f.bold {
		em *= 1.07
	}
	return em * f.size
}

func (f face) width(text string) (sum float64) {
	for _, r := range text {
		sum += f.advance(r)
	}
	return sum
}

// fitting returns the length in bytes of the longest start of text that fits a width.
func (f face) fitting(text string, room float64) int {
	for i, r := range text {
		if room -= f.advance(r); room < -1e-6 {
			return i
		}
	}
	return len(text)
}

// shorten cuts text to fit a width.
func (f face) shorten(text string, room float64) string {
	if f.fitting(text, room) == len(text) {
		return text
	}
	return text[:f.fitting(text, room-f.width("…"))] + "…"
}

// wrap breaks text into at most so many lines: at a space if it can, or else after a sign that
// joins the parts of a name.
func (f face) wrap(text string, room float64, most int) (lines []string) {
	for text != "" {
		end := f.fitting(text, room)
		if end == len(text) || len(lines) == most-1 {
			return append(lines, f.shorten(text, room))
		}
		if space := strings.LastIndexByte(text[:end+1], ' '); space > end/3 {
			end = space
		} else if joint := strings.LastIndexAny(text[:end], "-_./"); joint > end/3 {
			end = joint + 1
		}
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
	return lines
}

// escape makes any text safe in XML, which has no way to write most control characters.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, text))
}
