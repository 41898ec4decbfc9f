package plot

import "io"

// Ranges is a stack of intervals along one axis.
type Ranges struct {
	Title string // not drawn: it names the picture for those who cannot see it
	Axis  Axis
	Rows  []Range
}

// Range is an interval with a marked value. Any of them may be NaN, and is then not drawn.
type Range struct {
	Name            string
	Low, High, Mark float64
}

const (
	rowHeight = 28
	barHeight = 14
	// maxNameWidth leaves the larger part of the picture to the bars.
	maxNameWidth = 0.35 * width
)

// WriteSVG draws the ranges.
func (r *Ranges) WriteSVG(w io.Writer) error {
	var values []float64
	nameWidth := 0.0
	for _, row := range r.Rows {
		values = append(values, row.Low, row.High, row.Mark)
		nameWidth = max(nameWidth, min(textWidth(row.Name), maxNameWidth))
	}
	along := r.Axis.fit(values)
	overhang := max(margin, along.widestLabel()/2+charWidth)
	f := frame{left: max(nameWidth+1.5*margin, overhang), top: margin / 2, right: width - overhang}
	f.bottom = f.top + float64(len(r.Rows))*rowHeight + margin/2

	var picture canvas
	picture.drawX(f, r.Axis, along)
	for i, row := range r.Rows {
		y := f.top + (float64(i)+0.5)*rowHeight
		picture.text(f.left-margin, y, "end", ink, shorten(row.Name, maxNameWidth))
		if finite(row.Low) && finite(row.High) {
			// A path, unlike a rectangle, still shows when the interval is a single value.
			from, to := f.x(along.share(row.Low)), f.x(along.share(row.High))
			picture.printf(`<path d="M%.1f %.1fH%.1fv%dH%.1fz" fill="%s" stroke="%s" stroke-width="1.5"/>`,
				from, y-barHeight/2, to, barHeight, from, bandFill, bandInk)
		}
		if finite(row.Mark) {
			picture.printf(`<path d="M%.1f %.1fm0-6l6 6-6 6-6-6z" fill="%s" stroke="#fff"/>`, f.x(along.share(row.Mark)), y, markInk)
		}
	}
	return picture.writeTo(w, f.bottom+xAxisHeight, r.Title)
}
