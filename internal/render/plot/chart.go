package plot

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Chart is a set of curves and bands over two axes.
type Chart struct {
	Title  string
	X, Y   Axis
	Bands  []Band
	Lines  []Line
	Marks  []Mark
	Limit  *Limit  // along Y
	Height float64 // of the area for the data, if not the usual
}

// Mark singles out one point, which the legend names. Two kinds can be told apart.
type Mark struct {
	Name string
	X, Y float64
}

// Limit is a value that must not be passed. The part of the axis that follows it is shaded.
type Limit struct {
	Name string
	At   float64
}

// Line joins the points (X[i], Y[i]) in order. A NaN leaves a gap.
type Line struct {
	Name   string // for the legend; without one, it is left out
	X, Y   []float64
	Dashed bool
}

// Band fills the area between Low[i] and High[i] over X[i]. A NaN leaves a gap.
type Band struct {
	Name         string
	X, Low, High []float64
}

const (
	plotHeight = 320
	// maxMarkers is the most points that a curve may have and still show each.
	maxMarkers = 30
	swatch     = 24
)

// stroke returns the attributes of the i-th line. The colours are Okabe and Ito's, which stay
// apart under colour blindness; when they run out, dots tell the next round.
func (c *Chart) stroke(i int) (colour, attributes string) {
	colours := []string{bandInk, markInk, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", ink}
	if len(c.Bands) > 0 {
		colours = colours[1:]
	}
	colour = colours[i%len(colours)]
	attributes = fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2" stroke-linejoin="round"`, colour)
	switch {
	case c.Lines[i].Dashed:
		attributes += ` stroke-dasharray="6 4"`
	case i/len(colours)%2 == 1:
		attributes += ` stroke-dasharray="2 3"`
	}
	return colour, attributes
}

// WriteSVG draws the chart. The slices of each line or band must be of one length.
func (c *Chart) WriteSVG(w io.Writer) error {
	var xs, ys []float64
	for _, b := range c.Bands {
		xs, ys = append(xs, b.X...), append(append(ys, b.Low...), b.High...)
	}
	for _, l := range c.Lines {
		xs, ys = append(xs, l.X...), append(ys, l.Y...)
	}
	p := plane{across: c.X.fit(xs), up: c.Y.fitPast(ys, c.Limit)}
	p.left = margin + lineHeight + p.up.widestLabel() + charWidth
	p.right = width - max(margin, p.across.widestLabel()/2+charWidth)

	var picture canvas
	p.top = margin
	if c.Title != "" {
		picture.printf(`<text x="%.1f" y="%d" font-size="15" font-weight="bold" fill="%s">%s</text>`,
			p.left, margin+fontSize/2, ink, escape(usual.shorten(c.Title, 0.85*(width-p.left))))
		p.top += lineHeight
	}
	p.top = c.drawLegend(&picture, p.left, p.top)
	p.bottom = p.top + cmp.Or(c.Height, plotHeight)
	if c.Limit != nil {
		picture.rectangle(frame{p.left, p.top, p.right, p.y(p.up.share(c.Limit.At))}, limitFill, "none")
	}
	picture.drawY(p.frame, c.Y, p.up)
	picture.drawX(p.frame, c.X, p.across)
	for _, b := range c.Bands {
		p.drawBand(&picture, b)
	}
	for i, l := range c.Lines {
		colour, attributes := c.stroke(i)
		p.drawLine(&picture, l, colour, attributes)
	}
	if c.Limit != nil {
		picture.printf(`<path d="M%.1f %.1fH%.1f" %s/>`, p.left, p.y(p.up.share(c.Limit.At)), p.right, limitStroke)
	}
	for i, m := range c.Marks {
		picture.printf(`<path transform="translate(%.1f %.1f)" %s/>`, p.x(p.across.share(m.X)), p.y(p.up.share(m.Y)), markShape(i, 0))
	}
	return picture.writeTo(w, p.bottom+xAxisHeight, cmp.Or(c.Title, c.Y.Title+" against "+c.X.Title))
}

// drawLegend sets the names in rows from the height top down, and returns the height below them.
func (c *Chart) drawLegend(picture *canvas, left, top float64) float64 {
	x, y := left, top
	entry := func(name, sample string) {
		if name == "" {
			return
		}
		name = usual.shorten(name, width-left-swatch-2*margin)
		room := swatch + charWidth + usual.width(name)
		if x+room > width {
			x, y = left, y+lineHeight
		}
		picture.printf(`<path transform="translate(%.1f %.1f)" %s/>`, x, y, sample)
		picture.text(x+swatch+charWidth, y, "start", ink, name)
		x += room + margin
	}
	for _, b := range c.Bands {
		entry(b.Name, fmt.Sprintf(`d="M0 -6h%dv12H0z" fill="%s" stroke="%s"`, swatch, bandFill, bandInk))
	}
	for i, l := range c.Lines {
		_, attributes := c.stroke(i)
		entry(l.Name, fmt.Sprintf(`d="M0 0h%d" %s`, swatch, attributes))
	}
	if c.Limit != nil {
		entry(c.Limit.Name, fmt.Sprintf(`d="M0 0h%d" %s`, swatch, limitStroke))
	}
	for i, m := range c.Marks {
		entry(m.Name, markShape(i, swatch-charWidth))
	}
	if x == left {
		return top
	}
	return y + lineHeight
}

// markShape returns the attributes of a path around the point (x, 0): a diamond or a square, by turns.
func markShape(i int, x float64) string {
	if i%2 == 0 {
		return fmt.Sprintf(`d="M%.1f-7l7 7-7 7-7-7z" fill="%s" stroke="#fff"`, x, markInk)
	}
	return fmt.Sprintf(`d="M%.1f-5h10v10h-10z" fill="none" stroke="%s" stroke-width="2"`, x-5, ink)
}

const limitStroke = `stroke="` + limitInk + `" stroke-width="1.5" stroke-dasharray="5 3"`

func (c *canvas) rectangle(f frame, fill, stroke string) {
	c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s" stroke="%s"/>`,
		f.left, f.top, max(f.right-f.left, 0), max(f.bottom-f.top, 0), fill, stroke)
}

// plane places data in a frame.
type plane struct {
	frame
	across, up ruler
}

type pixel struct{ x, y float64 }

func (p plane) place(xs, ys []float64) []pixel {
	pixels := make([]pixel, len(xs))
	for i := range xs {
		pixels[i] = pixel{p.x(p.across.share(xs[i])), p.y(p.up.share(ys[i]))}
	}
	return pixels
}

// runs returns the stretches [from, to) over which all columns are finite.
func runs(columns ...[]float64) (stretches [][2]int) {
	from := 0
	for i := 0; i <= len(columns[0]); i++ {
		if i < len(columns[0]) && !slices.ContainsFunc(columns, func(column []float64) bool { return !finite(column[i]) }) {
			continue
		}
		if from < i {
			stretches = append(stretches, [2]int{from, i})
		}
		from = i + 1
	}
	return stretches
}

func (p plane) drawLine(picture *canvas, l Line, colour, attributes string) {
	for _, run := range runs(l.X, l.Y) {
		pixels := p.place(l.X[run[0]:run[1]], l.Y[run[0]:run[1]])
		picture.printf(`<polyline points="%s" %s/>`, coordinates(pixels), attributes)
		if len(pixels) == 1 || len(l.X) <= maxMarkers && !l.Dashed {
			for _, at := range pixels {
				picture.printf(`<circle cx="%.1f" cy="%.1f" r="3" fill="%s"/>`, at.x, at.y, colour)
			}
		}
	}
}

func (p plane) drawBand(picture *canvas, b Band) {
	for _, run := range runs(b.X, b.Low, b.High) {
		xs := b.X[run[0]:run[1]]
		low, high := p.place(xs, b.Low[run[0]:run[1]]), p.place(xs, b.High[run[0]:run[1]])
		slices.Reverse(low)
		picture.printf(`<polygon points="%s %s" fill="%s" fill-opacity="0.7" stroke="%s" stroke-width="1.5" stroke-linejoin="round"/>`,
			coordinates(high), coordinates(low), bandFill, bandInk)
	}
}

// coordinates lists pixels for SVG. Of the many that may fall in one column it keeps the first,
// the extremes and the last, which draw the same picture in a file of bounded size.
func coordinates(pixels []pixel) string {
	var list []string
	byHeight := func(a, b pixel) int { return cmp.Compare(a.y, b.y) }
	for len(pixels) > 0 {
		n := 1
		for n < len(pixels) && int(pixels[n].x) == int(pixels[0].x) {
			n++
		}
		column := pixels[:n]
		if n > 4 {
			column = []pixel{column[0], slices.MinFunc(column, byHeight), slices.MaxFunc(column, byHeight), column[n-1]}
		}
		for _, at := range column {
			list = append(list, fmt.Sprintf("%.1f,%.1f", at.x, at.y))
		}
		pixels = pixels[n:]
	}
	return strings.Join(list, " ")
}
