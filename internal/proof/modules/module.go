package modules

import (
	"github.com/relbound/relbound/internal/core/logic"
)

// module is a gate none of whose components is mentioned outside it. It is independent of the
// rest of the event, so to its parents it is a single two-state input.
type module struct {
	circuit *logic.Circuit // its components are the inputs
	event   logic.Ref
	inputs  []input
}

// input is a component of the model, or else an earlier module, which holds in its second state.
type input struct{ component, module int }

// none is the field of an input that does not apply.
const none = -1

// span is the time of the first and the last visit to something, in a depth-first walk.
type span struct{ first, last int }

func (s span) with(t span) span { return span{min(s.first, t.first), max(s.last, t.last)} }

// findModules marks the gates whose descendants are visited only while the walk is inside the
// gate for the first time. This is the test of Dutuit and Rauzy, and takes linear time.
func findModules(c *logic.Circuit, event logic.Ref) []bool {
	visits, inside := make([]span, c.Len()), make([]span, c.Len())
	components := map[int]span{}
	clock := 0
	var visit func(i int)
	visit = func(i int) {
		clock++
		if visits[i].first == 0 {
			visits[i].first = clock
			for _, a := range c.Node(i).Args {
				visit(a.Index())
			}
			inside[i] = span{visits[i].first, clock}
		}
		visits[i].last = clock
		if n := c.Node(i); n.Op == logic.OpIs {
			if seen, ok := components[n.Component]; ok {
				visits[i] = visits[i].with(seen)
			}
			components[n.Component] = visits[i]
		}
	}
	visit(event.Index())
	isModule := make([]bool, c.Len())
	for _, i := range c.Cone(event) { // widens each visit to those of all descendants
		n := c.Node(i)
		if n.Op == logic.OpIs {
			visits[i] = components[n.Component]
			continue
		}
		below := inside[i]
		for _, a := range n.Args {
			below = below.with(visits[a.Index()])
		}
		isModule[i], visits[i] = below == inside[i], visits[i].with(below)
	}
	return isModule
}

// split cuts an event into modules, inner ones first. The last is the event itself.
func split(c *logic.Circuit, event logic.Ref) []module {
	s := splitter{circuit: c, isModule: findModules(c, event)}
	s.extract(event)
	return s.modules
}

type splitter struct {
	circuit  *logic.Circuit
	isModule []bool
	modules  []module
}

// extract appends the module under top, after those inside it, and returns its number.
func (s *splitter) extract(top logic.Ref) int {
	var m module
	var sizes, gates []int
	numbers := map[input]int{}
	leaves := map[int][2]int{} // by node: the input that it tests, and for which state
	leaf := func(i int, in input, size, state int) {
		if _, ok := numbers[in]; !ok {
			numbers[in], m.inputs, sizes = len(sizes), append(m.inputs, in), append(sizes, size)
		}
		leaves[i] = [2]int{numbers[in], state}
	}
	images := map[int]logic.Ref{}
	var visit func(i int)
	visit = func(i int) {
		if _, ok := images[i]; ok {
			return
		}
		images[i] = logic.False
		switch n := s.circuit.Node(i); {
		case n.Op == logic.OpIs:
			leaf(i, input{n.Component, none}, s.circuit.Sizes()[n.Component], n.State)
		case s.isModule[i] && i != top.Index():
			leaf(i, input{none, s.extract(logic.RefTo(i))}, 2, 1)
		default:
			for _, a := range n.Args {
				visit(a.Index())
			}
		}
		gates = append(gates, i)
	}
	visit(top.Index())
	m.circuit = logic.New(sizes)
	for _, i := range gates {
		if test, ok := leaves[i]; ok {
			images[i] = m.circuit.Is(test[0], test[1])
		} else {
			images[i] = m.circuit.Copy(s.circuit.Node(i), func(a logic.Ref) logic.Ref { return images[a.Index()] ^ a&1 })
		}
	}
	m.event = images[top.Index()] ^ top&1
	s.modules = append(s.modules, m)
	return len(s.modules) - 1
}
