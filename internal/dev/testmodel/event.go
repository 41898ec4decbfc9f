package testmodel

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
)

// event is an expression and, written separately, what it means.
type event struct {
	text  string
	holds func(x []uint16) bool
}

func (s *sample) writeQuantity() {
	if s.Value && s.oneIn(2) {
		s.writeValue()
		return
	}
	key, e := "system", s.structure()
	if s.oneIn(3) && e.text[0] != '{' {
		key, e = "failure", negate(e)
	}
	s.printf("%s: %s\n", key, e.text)
	s.quantity = func(x []uint16) *big.Rat {
		if e.holds(x) {
			return number.Int(1)
		}
		return number.Int(0)
	}
}

func (s *sample) writeValue() {
	var events []event
	var gives []*big.Rat
	s.printf("value:\n")
	for k := range 1 + s.rand.IntN(3) {
		events, gives = append(events, s.expression(2)), append(gives, big.NewRat(s.rand.Int64N(25)-6, 1+s.rand.Int64N(3)))
		s.printf("  - {when: %q, gives: %s}\n", events[k].text, gives[k].RatString())
	}
	s.quantity = func(x []uint16) *big.Rat {
		sum := new(big.Rat)
		for k, e := range events {
			if e.holds(x) {
				sum.Add(sum, gives[k])
			}
		}
		return sum
	}
}

func (s *sample) structure() event {
	switch {
	case s.Networks && s.oneIn(2):
		return s.network()
	case s.NonMonotone && s.oneIn(8):
		return s.listedStates()
	case s.oneIn(6):
		return s.sets()
	}
	return s.gate(2 + s.rand.IntN(2))
}

func (s *sample) is(component, state int) event {
	text := name(component) + "=" + s.states[component][state]
	if state == 0 && s.oneIn(2) {
		text = name(component)
	}
	return event{text, func(x []uint16) bool { return int(x[component]) == state }}
}

func negate(e event) event {
	return event{"not " + e.text, func(x []uint16) bool { return !e.holds(x) }}
}

// expression returns an operand: a test, a call, or something in parentheses.
func (s *sample) expression(depth int) event {
	var e event
	if i := s.rand.IntN(len(s.states)); depth > 0 && s.oneIn(2) {
		e = s.gate(depth)
	} else if s.NonMonotone {
		e = s.is(i, s.rand.IntN(len(s.states[i])))
	} else {
		e = s.is(i, 0)
	}
	if s.NonMonotone && s.oneIn(5) {
		return negate(e)
	}
	return e
}

func (s *sample) gate(depth int) event {
	args := make([]event, 2+s.rand.IntN(3))
	for a := range args {
		args[a] = s.expression(depth - 1)
	}
	switch k := 1 + s.rand.IntN(len(args)); {
	case k == 1 && s.oneIn(4):
		return atLeast(k, args, "parallel(", ", ", ")")
	case k == 1:
		return atLeast(k, args, "(", " or ", ")")
	case k == len(args) && s.oneIn(4):
		return atLeast(k, args, "series(", ", ", ")")
	case k == len(args):
		return atLeast(k, args, "(", " and ", ")")
	default:
		return atLeast(k, args, fmt.Sprintf("atleast(%d, ", k), ", ", ")")
	}
}

func atLeast(k int, args []event, before, between, after string) event {
	var texts []string
	for _, a := range args {
		texts = append(texts, a.text)
	}
	return event{before + strings.Join(texts, between) + after, func(x []uint16) bool {
		count := 0
		for _, a := range args {
			if a.holds(x) {
				count++
			}
		}
		return count >= k
	}}
}

// sets returns a system that is given by its paths or by its cuts.
func (s *sample) sets() event {
	form, state := "paths", "up"
	if s.oneIn(2) {
		form, state = "cuts", "down"
	}
	var sets []event
	for range 1 + s.rand.IntN(4) {
		var members []event
		for _, i := range s.someComponents(1) {
			members = append(members, event{name(i), s.is(i, slices.Index(s.states[i], state)).holds})
		}
		sets = append(sets, atLeast(len(members), members, "[", ", ", "]"))
	}
	some := atLeast(1, sets, "{"+form+": [", ", ", "]}")
	if form == "cuts" {
		return event{some.text, negate(some).holds}
	}
	return some
}

// someComponents returns up to three distinct components, and no fewer than least.
func (s *sample) someComponents(least int) []int {
	return s.rand.Perm(len(s.states))[:min(least+s.rand.IntN(4-least), len(s.states))]
}

func (s *sample) listedStates() event {
	points := make([]event, 1+s.rand.IntN(6))
	for k := range points {
		points[k] = s.point()
	}
	return atLeast(1, points, "{states: [", ", ", "]}")
}

// point returns the event of one point, written as a list or as a mapping.
func (s *sample) point() event {
	var at []uint16
	var listed, mapped []string
	for i, states := range s.states {
		state := s.rand.IntN(len(states))
		at, listed = append(at, uint16(state)), append(listed, states[state])
		if state != 0 {
			mapped = append(mapped, name(i)+": "+states[state])
		}
	}
	text := "[" + strings.Join(listed, ", ") + "]"
	if s.oneIn(2) {
		text = "{" + strings.Join(mapped, ", ") + "}"
	}
	return event{text, func(x []uint16) bool { return slices.Equal(x, at) }}
}

// network makes each component an edge. The first edges form a tree, so that it is connected;
// the others fall anywhere, loops and parallel edges among them.
func (s *sample) network() event {
	vertices := 2 + s.rand.IntN(max(1, 2*len(s.states)/3))
	var edges [][2]int
	var written []string
	for i := range s.states {
		edge := [2]int{s.rand.IntN(vertices), s.rand.IntN(vertices)}
		if i+1 < vertices {
			edge = [2]int{s.rand.IntN(i + 1), i + 1}
		}
		edges, written = append(edges, edge), append(written, fmt.Sprintf("%s: [v%d, v%d]", name(i), edge[0], edge[1]))
	}
	terminals, listed := []int{0}, "[v0"
	for _, v := range s.rand.Perm(vertices - 1)[:max(1, s.rand.IntN(vertices+1)-s.rand.IntN(2)*vertices-1)] {
		terminals, listed = append(terminals, v+1), fmt.Sprintf("%s, v%d", listed, v+1)
	}
	if listed += "]"; len(terminals) == vertices && s.oneIn(2) {
		listed = "all"
	}
	directed := s.oneIn(3)
	text := fmt.Sprintf("{network: {edges: {%s}, terminals: %s, directed: %t}}", strings.Join(written, ", "), listed, directed)
	return event{text, func(x []uint16) bool {
		reached := map[int]bool{0: true}
		for range vertices {
			for i, e := range edges {
				if x[i] == 0 && (reached[e[0]] || reached[e[1]] && !directed) {
					reached[e[0]], reached[e[1]] = true, true
				}
			}
		}
		return !slices.ContainsFunc(terminals, func(v int) bool { return !reached[v] })
	}}
}
