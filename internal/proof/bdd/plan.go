package bdd

import (
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// plan says what happens to the frontier of a network as each edge is decided.
type plan struct {
	steps []step
	width int // the slots in use, with that of rooted
}

// step is the turn of one edge.
type step struct {
	edge       int
	tail, head int // slots
	directed   bool
	arrivals   []arrival
	lastIn     slots // the vertices that no later edge enters
	lastOut    slots // and those that no later edge leaves
	allMet     bool  // every terminal has arrived
	rootMet    bool  // the network is directed, and its first terminal has arrived
}

// arrival brings a vertex to the frontier.
type arrival struct {
	slot   int
	self   slots // what reaches it at first
	needed bool
}

// newPlan returns nil if the frontier has more vertices than there are slots. A diagram of such a
// network would be far past any limit.
func newPlan(network *logic.Network, order []int) *plan {
	lastIn, lastOut := lastUses(network, order)
	terminal := make([]bool, network.Vertices)
	for _, t := range network.Terminals {
		terminal[t] = true
	}
	p, taken, missing, rootMet := &plan{}, rooted, len(network.Terminals), false
	slot := make([]int, network.Vertices) // 0 until the vertex arrives
	for k, e := range order {
		ends := network.Edges[e]
		s := step{edge: e, directed: network.Directed}
		for _, v := range ends {
			if slot[v] != 0 {
				continue
			}
			if taken == ^slots(0) {
				return nil
			}
			slot[v] = bits.TrailingZeros64(uint64(^taken))
			taken, p.width = taken|1<<slot[v], max(p.width, slot[v]+1)
			a := arrival{slot: slot[v], self: 1 << slot[v], needed: terminal[v]}
			if network.Directed && v == network.Terminals[0] {
				a.self, rootMet = rooted, true
			}
			if s.arrivals = append(s.arrivals, a); a.needed {
				missing--
			}
		}
		s.tail, s.head, s.allMet, s.rootMet = slot[ends[0]], slot[ends[1]], missing == 0, rootMet
		for _, v := range ends {
			if lastIn[v] <= k {
				s.lastIn |= 1 << slot[v]
			}
			if lastOut[v] <= k {
				s.lastOut |= 1 << slot[v]
			}
		}
		taken &^= s.lastIn & s.lastOut
		p.steps = append(p.steps, s)
	}
	return p
}

// lastUses returns for each vertex the last step whose edge enters it, and leaves it; or −1.
func lastUses(network *logic.Network, order []int) (lastIn, lastOut []int) {
	lastIn = slices.Repeat([]int{-1}, network.Vertices)
	if lastOut = lastIn; network.Directed {
		lastOut = slices.Clone(lastIn)
	}
	for k, e := range order {
		lastOut[network.Edges[e][0]], lastIn[network.Edges[e][1]] = k, k
	}
	return lastIn, lastOut
}
