package frontier

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// step decides the edge between two slots or, if they are one, the vertex there.
type step struct {
	a, b     int
	up, down float64
	arriving uint16 // the slots of the terminals that come to the frontier before it
	leaving  uint16 // the slots that are free after it
	allMet   bool   // every terminal has come, and is decided
	width    int    // the vertices on the frontier before it
}

// outcomes returns the states in which the step's part works and fails.
func (s *step) outcomes(x state) (up, down state) {
	x.marked |= s.arriving
	up, down = x, x
	if s.a == s.b {
		down.failed |= 1 << s.a
	} else if x.failed&(1<<s.a|1<<s.b) == 0 {
		up.join(s.a, s.b)
	}
	return up, down
}

// plan returns the steps of a sweep, or nil if the frontier has more vertices than there are slots.
func plan(p *problem.Problem, parts *logic.Parts) []step {
	n := parts.Network
	order := slices.DeleteFunc(varorder.Heuristics{}.Edges(n), func(e int) bool { return n.Edges[e][0] == n.Edges[e][1] })
	last, terminal := make([]int, n.Vertices), make([]bool, n.Vertices)
	for _, e := range order {
		last[n.Edges[e][0]], last[n.Edges[e][1]] = e, e
	}
	for _, t := range n.Terminals {
		terminal[t] = true
	}
	var steps []step
	var taken uint16
	slot, missing := map[int]int{}, len(n.Terminals)
	for _, e := range order {
		s, ends := newStep(allHold(p, parts.Edges[e]), taken), n.Edges[e]
		for _, v := range ends {
			if _, arrived := slot[v]; !arrived {
				if slot[v] = bits.TrailingZeros16(^taken); slot[v] == slots {
					return nil
				}
				if parts.Vertices[v] != nil {
					own := newStep(allHold(p, parts.Vertices[v]), taken)
					own.a, own.b = slot[v], slot[v]
					steps = append(steps, own)
				}
				if taken |= 1 << slot[v]; terminal[v] {
					s.arriving |= 1 << slot[v]
					missing--
				}
			}
			if last[v] == e {
				s.leaving |= 1 << slot[v]
			}
		}
		s.a, s.b, s.allMet = slot[ends[0]], slot[ends[1]], missing == 0
		steps, taken = append(steps, s), taken&^s.leaving
	}
	return steps
}

func newStep(works *big.Rat, taken uint16) step {
	return step{up: number.Float(works), down: number.Float(number.Complement(works)), width: bits.OnesCount16(taken)}
}

// allHold returns the probability that tests of different components all hold.
func allHold(p *problem.Problem, tests []logic.Ref) *big.Rat {
	product := number.Int(1)
	for _, r := range tests {
		test := p.Circuit.Node(r.Index())
		holds := p.Components[test.Component].Lo[test.State]
		if r.Negated() {
			holds = number.Complement(holds)
		}
		product = number.Mul(product, holds)
	}
	return product
}
