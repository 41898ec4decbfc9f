// Package plot draws SVG: curves and bands over two axes (chart.go), ranges along one (ranges.go),
// fault trees (tree.go) and networks (graph.go). A picture refers to nothing outside itself, so it
// can stand alone as a file or inside a page, and the same data always gives the same bytes.
//
// Plotting libraries load fonts and image codecs when the program starts, which every command
// would pay for. These pictures need neither.
package plot

import (
	"bytes"
	"fmt"
	"io"
)

// Sizes, in pixels.
const (
	width      = 760
	fontSize   = 13
	lineHeight = 20
	margin     = 16
	charWidth  = 7.4 // of a digit
)

const (
	ink       = "#1f2933"
	faint     = "#52606d"
	gridInk   = "#e1e5ea"
	bandInk   = "#0072b2"
	bandFill  = "#cfe4f3"
	markInk   = "#d55e00"
	limitInk  = "#b3261e"
	limitFill = "#fbeeed"
)

// canvas collects the elements of one picture.
type canvas struct{ bytes.Buffer }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c *canvas) line(x1, y1, x2, y2 float64, colour string) {
	c.printf(`<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="%s"/>`, x1, y1, x2, y2, colour)
}

// text sets a line in the usual face, as write does.
func (c *canvas) text(x, y float64, anchor, colour, text string) {
	c.write(usual, x, y, anchor, colour, text)
}

// write sets a line of text whose middle is at the height y. The anchor is start, middle or end.
func (c *canvas) write(f face, x, y float64, anchor, colour, text string) {
	if text != "" {
		c.printf(`<text x="%.1f" y="%.1f" dy="0.35em" text-anchor="%s" fill="%s"%s>%s</text>`, x, y, anchor, colour, f.attributes(), escape(text))
	}
}

// writeTo writes the whole picture, with a name for those who cannot see it.
func (c *canvas) writeTo(w io.Writer, height float64, name string) error {
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%.0[2]f" viewBox="0 0 %[1]d %.0[2]f" role="img"`+
		` font-family="Helvetica, Arial, sans-serif" font-size="%[3]d">`+"\n<title>%s</title>\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n", width, height, fontSize, escape(name), c.Bytes())
	return err
}
