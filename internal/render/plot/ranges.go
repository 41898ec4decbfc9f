package plot

import "io"

// Ranges is a stack of intervals along one axis.
type Ranges struct {
	Title string // not drawn: it names the picture for those who cannot see it
	Axis  Axis
	Ends  [2]string // words for the left and the right end of the axis
	Limit *Limit
	Rows  []Range
	// Headings name the columns of Range.Values, which stand to the right of the bars.
	Headings []string
}

// Range is an interval with a marked value. Any of them may be NaN, and is then not drawn.
type Range struct {
	Name, Detail    string // the detail goes under the name, in smaller type
	Low, High, Mark float64
	Values          []string
}

const (
	rowHeight = 28
	barHeight = 14
	// maxNameWidth leaves the larger part of the picture to the bars.
	maxNameWidth = 0.36 * width
	detailLines  = 2
)

// WriteSVG draws the ranges.
func (r *Ranges) WriteSVG(w io.Writer) error {
	along := r.ruler()
	var picture canvas
	f := frame{left: r.nameWidth() + margin, top: lineHeight + 2}
	columns := r.columnEdges()
	overhang := along.widestLabel()/2 + 2
	f.left, f.right, f.bottom = max(f.left, overhang), min(columns[0]-charWidth, width-overhang), f.top
	for _, row := range r.Rows {
		f.bottom += row.height()
	}
	if r.Limit != nil {
		picture.rectangle(frame{f.x(along.share(r.Limit.At)), f.top, f.right, f.bottom}, limitFill, "none")
	}
	picture.drawX(f, r.Axis, along)
	picture.write(small, f.left, f.bottom+1.9*lineHeight, "start", faint, r.Ends[0])
	picture.write(small, f.right, f.bottom+1.9*lineHeight, "end", faint, r.Ends[1])
	for k, heading := range r.Headings {
		picture.write(smallBold, columns[k+1], lineHeight/2, "end", faint, heading)
	}
	top := f.top
	for _, row := range r.Rows {
		y := top + row.height()/2
		row.draw(&picture, f, along, y)
		for k, value := range row.Values {
			picture.text(columns[k+1], y, "end", ink, value)
		}
		top += row.height()
	}
	if r.Limit != nil {
		x, half := f.x(along.share(r.Limit.At)), usual.width(r.Limit.Name)/2
		picture.printf(`<path d="M%.1f %.1fV%.1f" %s/>`, x, f.top-3, f.bottom, limitStroke)
		picture.text(min(max(x, half), f.right+charWidth-half), lineHeight/2, "middle", limitInk, r.Limit.Name)
	}
	return picture.writeTo(w, f.bottom+xAxisHeight-margin/2, r.Title)
}

func (r *Ranges) ruler() ruler {
	var values []float64
	for _, row := range r.Rows {
		values = append(values, row.Low, row.High, row.Mark)
	}
	return r.Axis.fitPast(values, r.Limit)
}

func (r *Ranges) nameWidth() (widest float64) {
	for _, row := range r.Rows {
		widest = max(widest, usual.width(row.Name), small.width(row.Detail))
	}
	return min(widest, maxNameWidth)
}

// columnEdges returns where the columns of values begin, and then where each ends.
func (r *Ranges) columnEdges() []float64 {
	edges := make([]float64, len(r.Headings)+1)
	edges[len(r.Headings)] = width - 1
	for k := len(r.Headings) - 1; k >= 0; k-- {
		widest := smallBold.width(r.Headings[k])
		for _, row := range r.Rows {
			if k < len(row.Values) {
				widest = max(widest, usual.width(row.Values[k]))
			}
		}
		edges[k] = edges[k+1] - widest - margin
	}
	return edges
}

func (row *Range) details() []string { return small.wrap(row.Detail, maxNameWidth, detailLines) }

func (row *Range) height() float64 {
	if row.Detail == "" {
		return rowHeight
	}
	return lineHeight + 2 + float64(len(row.details()))*smallLine
}

// draw sets the name and the bar around the height y.
func (row *Range) draw(picture *canvas, f frame, along ruler, y float64) {
	details := row.details()
	first := y - float64(len(details))*smallLine/2
	picture.text(0, first, "start", ink, usual.shorten(row.Name, maxNameWidth))
	for k, line := range details {
		picture.write(small, 0, first+float64(k+1)*smallLine+1, "start", faint, line)
	}
	if finite(row.Low) && finite(row.High) {
		// A path, unlike a rectangle, still shows when the interval is a single value.
		from, to := f.x(along.share(row.Low)), f.x(along.share(row.High))
		picture.printf(`<path d="M%.1f %.1fH%.1fv%dH%.1fz" fill="%s" stroke="%s" stroke-width="1.2"/>`,
			from, y-barHeight/2, to, barHeight, from, bandFill, bandInk)
	}
	if finite(row.Mark) {
		picture.printf(`<path d="M%.1f %.1fm0-6l6 6-6 6-6-6z" fill="%s" stroke="#fff"/>`, f.x(along.share(row.Mark)), y, ink)
	}
}
