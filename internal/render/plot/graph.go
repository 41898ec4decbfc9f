package plot

import (
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"
)

// MaxVertices and MaxEdges are as much as one page can show of a graph.
const (
	MaxVertices = 250
	MaxEdges    = 1000
)

// Graph is a network. A name is left out where it would cover a vertex or another name.
type Graph struct {
	Title    string // not drawn
	Vertices []Vertex
	Edges    []Edge
	Directed bool
}

// Vertex is a dot, which is filled for a terminal.
type Vertex struct {
	Name             string
	Terminal, Marked bool
}

// Edge joins two vertices, by their numbers. A loop is not drawn.
type Edge struct {
	From, To int
	Name     string
	Marked   bool
}

const (
	graphWidth, graphHeight = width - 120, 440 // of the area for vertices
	maxEdgeLength           = 190
	// fewVertices is the most that are drawn large, and from the first terminal on the left to the second.
	fewVertices = 16
)

// WriteSVG draws the graph.
func (g *Graph) WriteSVG(w io.Writer) error {
	places, height := g.places()
	radius := 4.0
	if len(places) <= fewVertices {
		radius = 7
	}
	var picture canvas
	middles := g.drawEdges(&picture, places, radius)
	names := labeller{picture: &picture, height: height}
	for v, vertex := range g.Vertices {
		fill, stroke := "#fff", ink
		if vertex.Marked {
			stroke = markInk
		}
		if vertex.Terminal {
			fill = stroke
		}
		picture.printf(`<circle cx="%.1f" cy="%.1f" r="%g" fill="%s" stroke="%s" stroke-width="1.6"/>`, real(places[v]), imag(places[v]), radius, fill, stroke)
		names.taken = append(names.taken, around(places[v], radius, radius))
	}
	for _, foremost := range []bool{true, false} {
		for v, vertex := range g.Vertices {
			if (vertex.Terminal || vertex.Marked) == foremost {
				names.beside(vertex, places[v], g.openSide(v, places), radius)
			}
		}
	}
	for k, e := range g.Edges {
		if e.From != e.To {
			names.put(small, bandInk, e.Name, middles[k])
		}
	}
	return picture.writeTo(w, height, g.Title)
}

// places returns where the vertices go, and the height of the picture.
func (g *Graph) places() ([]complex128, float64) {
	const rim = 26
	places := spread(len(g.Vertices), g.Edges)
	places = turned(places, g.angle(places))
	box := extent(places)
	across := min(maxEdgeLength, graphWidth/(box.right-box.left))
	down := min(across, graphHeight/(box.bottom-box.top))
	// Names need more room across than down.
	across, down = min(across, 1.5*down), min(down, 0.7*maxEdgeLength)
	for v, at := range places {
		places[v] = complex(width/2+across*(real(at)-box.x(0.5)), rim+down*(imag(at)-box.top))
	}
	return places, 2*rim + down*(box.bottom-box.top)
}

// angle returns how far to turn a layout: so that it reads from terminal to terminal, or else is largest on the page.
func (g *Graph) angle(places []complex128) (best float64) {
	var terminals []complex128
	for v, vertex := range g.Vertices {
		if vertex.Terminal {
			terminals = append(terminals, places[v])
		}
	}
	if len(terminals) == 2 && len(places) <= fewVertices {
		return -cmplx.Phase(terminals[1] - terminals[0])
	}
	const steps = 360
	least := math.Inf(1)
	for k := range steps {
		angle := math.Pi * float64(k) / steps
		box := extent(turned(places, angle))
		if size := max((box.right-box.left)/graphWidth, (box.bottom-box.top)/graphHeight); size < least {
			best, least = angle, size
		}
	}
	return best
}

func turned(places []complex128, angle float64) []complex128 {
	places = slices.Clone(places)
	for v := range places {
		places[v] *= cmplx.Rect(1, angle)
	}
	return places
}

func extent(places []complex128) frame {
	f := around(places[0], 0, 0)
	for _, at := range places {
		f = frame{min(f.left, real(at)), min(f.top, imag(at)), max(f.right, real(at)), max(f.bottom, imag(at))}
	}
	return f
}

func around(at complex128, across, down float64) frame {
	return frame{real(at) - across, imag(at) - down, real(at) + across, imag(at) + down}
}

func unit(z complex128) complex128 { return cmplx.Rect(1, cmplx.Phase(z)) }

// drawEdges bends parallel edges apart, and returns the middle of each edge.
func (g *Graph) drawEdges(picture *canvas, places []complex128, radius float64) []complex128 {
	ends := func(e Edge) [2]int { return [2]int{min(e.From, e.To), max(e.From, e.To)} }
	parallel, drawn := map[[2]int]float64{}, map[[2]int]float64{}
	for _, e := range g.Edges {
		parallel[ends(e)]++
	}
	middles := make([]complex128, len(g.Edges))
	for k, e := range g.Edges {
		if e.From == e.To {
			continue
		}
		from, to, pair := places[e.From], places[e.To], ends(e)
		bend := (drawn[pair] - (parallel[pair]-1)/2) * min(4*radius, 6*radius/max(parallel[pair]-1, 1))
		aside := unit(places[pair[1]]-places[pair[0]]) * complex(0, bend)
		control := (from+to)/2 + 2*aside
		middles[k], drawn[pair] = (from+to)/2+aside, drawn[pair]+1
		colour, pen := "#8793a1", `stroke-width="1.3"`
		if e.Marked {
			colour, pen = markInk, `stroke-width="3" stroke-dasharray="6 3"`
		}
		picture.printf(`<path d="M%sQ%s %s" fill="none" stroke="%s" %s/>`, xy(from), xy(control), xy(to), colour, pen)
		if g.Directed {
			back := unit(control - to)
			tip := to + back*complex(radius+1, 0)
			picture.printf(`<path d="M%sL%sL%sz" fill="%s"/>`, xy(tip), xy(tip+back*(10+4i)), xy(tip+back*(10-4i)), colour)
		}
	}
	return middles
}

func xy(z complex128) string { return fmt.Sprintf("%.1f %.1f", real(z), imag(z)) }

// openSide returns the direction of the widest gap between the edges of a vertex.
func (g *Graph) openSide(v int, places []complex128) (direction float64) {
	var angles []float64
	for _, e := range g.Edges {
		if (e.From == v) != (e.To == v) {
			angles = append(angles, cmplx.Phase(places[e.From+e.To-v]-places[v]))
		}
	}
	slices.Sort(angles)
	widest := 0.0
	for k, angle := range angles {
		next := angles[0] + 2*math.Pi
		if k+1 < len(angles) {
			next = angles[k+1]
		}
		if next-angle > widest {
			direction, widest = (angle+next)/2, next-angle
		}
	}
	return direction
}

// labeller sets names where there is room.
type labeller struct {
	picture *canvas
	height  float64
	taken   []frame
}

const maxLabelWidth = 130

// beside tries places around a vertex, starting in one direction.
func (l *labeller) beside(vertex Vertex, at complex128, direction, radius float64) {
	f := small
	if vertex.Terminal {
		f = smallBold
	}
	across, down := min(f.width(vertex.Name), maxLabelWidth)/2+radius+4, smallLine/2+radius+2
	for _, eighths := range []float64{0, 1, -1, 2, -2, 3, -3, 4} {
		sin, cos := math.Sincos(direction + eighths*math.Pi/4)
		reach := max(math.Abs(sin), math.Abs(cos))
		if l.put(f, ink, vertex.Name, at+complex(across*cos/reach, down*sin/reach)) {
			return
		}
	}
}

// put centres a name on a place, and reports whether that was free.
func (l *labeller) put(f face, colour, name string, at complex128) bool {
	name = f.shorten(name, maxLabelWidth)
	box := around(at, f.width(name)/2+1, smallLine/2)
	if name == "" || box.left < 0 || box.right > width || box.top < 0 || box.bottom > l.height || slices.ContainsFunc(l.taken, box.overlaps) {
		return false
	}
	l.taken = append(l.taken, box)
	l.picture.rectangle(box, "#ffffffd8", "none")
	l.picture.write(f, real(at), imag(at), "middle", colour, name)
	return true
}
