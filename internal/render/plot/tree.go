package plot

import (
	"fmt"
	"io"
	"slices"
)

// Tree is a fault tree, drawn from the top down with the usual symbols. The inputs of a gate that
// have none of their own are stacked in columns, as far as the width of the page needs.
type Tree struct {
	Title string // not drawn
	Top   *Event
}

// Event is a box with a symbol under it. A gate without any text has no box.
type Event struct {
	Name   string
	Notes  []string // lines under the name
	Tint   int      // boxes with the same positive number have one colour
	Symbol Symbol
	Vote   string // written in a Vote gate
	Inputs []*Event
}

// Symbol says what kind of event a box stands for.
type Symbol int

// The symbols.
const (
	Basic    Symbol = iota
	Transfer        // a gate whose inputs are not drawn
	And
	Or
	Vote
)

const (
	maxColumns    = 6
	maxStack      = 6
	maxTreeHeight = 680
	maxBoxWidth   = 190
	nameLines     = 3
	boxPadding    = 4
	columnGap     = 14 // holds the rail of a stack
	gateHeight    = 28
	leafSymbol    = 15
	drop          = 9 // from a gate to its bus, and from there to an input
)

// tints are pale enough to write on.
var tints = []string{"#d6e9f8", "#fde6c4", "#d5efdf", "#f4dcec", "#fbf4bf", "#e0dcf5", "#f9d9d2", "#d2efef"}

// treeLayout holds the choices that fix all places.
type treeLayout struct {
	stack    int // the most leaves in a column
	boxWidth float64
}

// layout returns the layout with the lowest stacks that is narrow enough.
func (t *Tree) layout() (l treeLayout, fits bool) {
	for l.stack = 1; l.stack < maxStack && l.columns(t.Top) > maxColumns; {
		l.stack++
	}
	columns := l.columns(t.Top)
	l.boxWidth = min(maxBoxWidth, (width-columnGap/2)/float64(columns)-columnGap)
	return l, columns <= maxColumns && l.height(t.Top) <= maxTreeHeight
}

// Fits reports whether the tree can be drawn legibly on one page.
func (t *Tree) Fits() bool {
	_, fits := t.layout()
	return fits
}

// parts divides the inputs of a gate into stacks of leaves, of even heights, and single gates.
func (l treeLayout) parts(e *Event) (parts [][]*Event) {
	leaves := slices.DeleteFunc(slices.Clone(e.Inputs), func(input *Event) bool { return input.Inputs != nil })
	stacks := (len(leaves) + l.stack - 1) / l.stack
	open, wanted := 0, 0
	for _, input := range e.Inputs {
		switch {
		case input.Inputs != nil:
			parts = append(parts, []*Event{input})
		case wanted == 0:
			size := (len(leaves) + stacks - 1) / stacks
			open, wanted, leaves, stacks = len(parts), size-1, leaves[size:], stacks-1
			parts = append(parts, []*Event{input})
		default:
			parts[open], wanted = append(parts[open], input), wanted-1
		}
	}
	return parts
}

func (l treeLayout) columns(e *Event) (sum int) {
	for _, part := range l.parts(e) {
		sum += l.columns(part[0])
	}
	return max(sum, 1)
}

func (l treeLayout) lines(e *Event) (name, notes []string) {
	room := l.boxWidth - 2*boxPadding
	for _, note := range e.Notes {
		notes = append(notes, small.shorten(note, room))
	}
	return smallBold.wrap(e.Name, room, nameLines), notes
}

func (l treeLayout) boxHeight(e *Event) float64 {
	name, notes := l.lines(e)
	if len(name)+len(notes) == 0 {
		return 0
	}
	return float64(len(name)+len(notes))*smallLine + 2*boxPadding
}

// height returns that of an event with all that is under it.
func (l treeLayout) height(e *Event) float64 {
	if e.Inputs == nil {
		return l.boxHeight(e) + leafSymbol + boxPadding
	}
	tallest := 0.0
	for _, part := range l.parts(e) {
		sum := 0.0
		for _, input := range part {
			sum += l.height(input)
		}
		tallest = max(tallest, sum)
	}
	return l.boxHeight(e) + boxPadding + gateHeight + 2*drop + tallest
}

// WriteSVG draws the tree.
func (t *Tree) WriteSVG(w io.Writer) error {
	l, _ := t.layout()
	var picture canvas
	l.draw(&picture, t.Top, (width-float64(l.columns(t.Top))*(l.boxWidth+columnGap))/2, 2)
	return picture.writeTo(w, l.height(t.Top)+4, t.Title)
}

// draw fills the columns from left on, and returns the middle of the event's box.
func (l treeLayout) draw(picture *canvas, e *Event, left, top float64) (x float64) {
	pitch, under := l.boxWidth+columnGap, top+l.boxHeight(e)
	if x = left + pitch/2; e.Inputs != nil {
		bus := under + boxPadding + gateHeight + drop
		var taps, middles []float64
		for _, part := range l.parts(e) {
			middle, tap := l.drawPart(picture, part, left, bus)
			taps, middles, left = append(taps, tap), append(middles, middle), left+float64(l.columns(part[0]))*pitch
		}
		x = (middles[0] + middles[len(middles)-1]) / 2
		picture.line(taps[0], bus, max(x, taps[len(taps)-1]), bus, faint)
		picture.line(x, under, x, bus, faint)
	}
	l.drawBox(picture, e, x, top)
	picture.drawSymbol(e, x, under)
	return x
}

// drawPart hangs a gate or a stack from a bus, and returns its middle and where it meets the bus.
func (l treeLayout) drawPart(picture *canvas, part []*Event, left, bus float64) (middle, tap float64) {
	top := bus + drop
	if len(part) == 1 {
		middle = l.draw(picture, part[0], left, top)
		picture.line(middle, bus, middle, top, faint)
		return middle, middle
	}
	tap, from := left+1, bus
	for _, leaf := range part {
		middle = l.draw(picture, leaf, left, top)
		y := top + l.boxHeight(leaf)/2
		picture.printf(`<path d="M%.1f %.1fV%.1fH%.1f" fill="none" stroke="%s"/>`, tap, from, y, middle-l.boxWidth/2, faint)
		top, from = top+l.height(leaf), y
	}
	return middle, tap
}

func (l treeLayout) drawBox(picture *canvas, e *Event, x, top float64) {
	if l.boxHeight(e) == 0 {
		return
	}
	fill := "#fff"
	if e.Tint > 0 {
		fill = tints[(e.Tint-1)%len(tints)]
	} else if e.Symbol != Basic {
		fill = "#f1f3f6"
	}
	picture.rectangle(frame{x - l.boxWidth/2, top, x + l.boxWidth/2, top + l.boxHeight(e)}, fill, faint)
	name, notes := l.lines(e)
	for k, line := range slices.Concat(name, notes) {
		f := small
		if k < len(name) {
			f = smallBold
		}
		picture.write(f, x, top+boxPadding+(float64(k)+0.5)*smallLine, "middle", ink, line)
	}
}

func (c *canvas) drawSymbol(e *Event, x, top float64) {
	const or = "M0 4C10 7 17 16 17 32Q0 24-17 32C-17 16-10 7 0 4z"
	shape, word := or, e.Vote
	switch e.Symbol {
	case Basic:
		shape = "M0 0a5 5 0 0 0 0 10a5 5 0 0 0 0-10z"
	case Transfer:
		shape = "M0 0l6 10h-12z"
	case And:
		shape, word = "M-17 32V20a17 16 0 0 1 34 0V32z", "AND"
	case Or:
		word = "OR"
	case Vote:
		half := max(17, face{size: 10, bold: true}.width(word)/2+6)
		shape = fmt.Sprintf("M0 4L%.1f 13V27L0 32L%.1f 27V13z", half, -half)
	}
	c.printf(`<path transform="translate(%.1f %.1f)" d="%s" fill="#fff" stroke="%s" stroke-width="1.2"/>`, x, top, shape, ink)
	c.write(face{size: 10, bold: true}, x, top+20, "middle", ink, word)
}
