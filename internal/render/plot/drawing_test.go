package plot

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomEvent(random *rand.Rand, depth int, count *int) *Event {
	*count++
	e := &Event{Name: fmt.Sprint(*count, strings.Repeat(" word", random.IntN(12)))}
	for k := random.IntN(7); depth > 0 && k > 1; k-- {
		e.Symbol, e.Inputs = Or, append(e.Inputs, randomEvent(random, random.IntN(depth), count))
	}
	return e
}

func TestBoxesOfATreeStayApartAndInside(t *testing.T) {
	random, drawn := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		events := 0
		tree := &Tree{Top: randomEvent(random, 4, &events)}
		if !tree.Fits() {
			continue
		}
		drawn++
		picture := draw(t, tree)
		boxes := picture.Boxes[1:] // after the background
		if len(boxes) != events {
			t.Fatalf("%d boxes for %d events", len(boxes), events)
		}
		for i, box := range boxes {
			a := box.frame()
			if a.left < 0 || a.right > width || a.top < 0 || a.bottom > picture.Height {
				t.Fatalf("%v leaves a picture of height %g", a, picture.Height)
			}
			for _, other := range boxes[:i] {
				if a.overlaps(other.frame()) {
					t.Fatalf("%v covers %v", a, other.frame())
				}
			}
		}
	}
	if drawn < 100 {
		t.Errorf("only %d trees fit", drawn)
	}
}

func TestVerticesStayApartAndInside(t *testing.T) {
	for name, edges := range map[string][]Edge{
		"parallel edges and a loop":      {{From: 0, To: 1}, {From: 1, To: 0}, {From: 1, To: 1}},
		"a line":                         {{From: 0, To: 2}, {From: 2, To: 3}, {From: 3, To: 1}},
		"three with the same neighbours": {{From: 0, To: 2}, {From: 0, To: 3}, {From: 0, To: 4}, {From: 2, To: 1}, {From: 3, To: 1}, {From: 4, To: 1}},
		"two parts":                      {{From: 0, To: 1}, {From: 2, To: 3}},
	} {
		g := &Graph{Vertices: []Vertex{{Terminal: true}, {Terminal: true}}, Edges: edges, Directed: true}
		for _, e := range edges {
			for len(g.Vertices) <= max(e.From, e.To) {
				g.Vertices = append(g.Vertices, Vertex{})
			}
		}
		draw(t, g)
		places, height := g.places()
		if real(places[0]) >= real(places[1]) {
			t.Errorf("%s: the first terminal is not on the left in %v", name, places)
		}
		for v, at := range places {
			if !around(at, 0, 0).overlaps(frame{0, 0, width, height}) {
				t.Errorf("%s: %v is outside", name, at)
			}
			for _, other := range places[:v] {
				if cmplx.Abs(at-other) < 30 {
					t.Errorf("%s: %v is too near %v", name, at, other)
				}
			}
		}
	}
}

func TestWrap(t *testing.T) {
	for text, want := range map[string]string{
		"short":                    "short",
		"the tank is empty now":    "the tank is|empty now",
		"AFW-MDP-FS-A-TRAIN":       "AFW-MDP-FS-|A-TRAIN",
		strings.Repeat("насос", 9): "насоснасосн|асоснасосн…",
	} {
		if got := strings.Join(small.wrap(text, 90, 2), "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
