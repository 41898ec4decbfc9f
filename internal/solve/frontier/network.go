package frontier

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// network is a graph with the probability that each part works, which is nil for one that always does.
type network struct {
	*logic.Network
	edges, vertices []*big.Rat
	series          *big.Rat // that all else works which the event needs, such as the terminals
}

// networkOf undoes logic.Circuit.ConnectedThrough, on the event or its negation. A component that
// one edge needs belongs to that edge, and one that just the edges of a vertex need, to that vertex.
// It returns nil for an event of any other form.
func networkOf(p *problem.Problem, event logic.Ref) *network {
	c := p.Circuit
	series := conjuncts(c, logic.RefTo(event.Index()))
	at := slices.IndexFunc(series, func(r logic.Ref) bool { return !r.Negated() && c.Node(r.Index()).Op == logic.OpConnected })
	if at < 0 || c.Node(series[at].Index()).Network.Directed {
		return nil
	}
	gate := c.Node(series[at].Index())
	n := &network{Network: gate.Network, edges: make([]*big.Rat, len(gate.Args)), vertices: make([]*big.Rat, gate.Network.Vertices), series: number.Int(1)}
	users, incident := map[logic.Ref][]int{}, make([][]int, n.Vertices)
	for e, works := range gate.Args {
		for _, r := range conjuncts(c, works) {
			users[r] = append(users[r], e)
		}
		for _, v := range slices.Compact(slices.Clone(n.Edges[e][:])) {
			incident[v] = append(incident[v], e)
		}
	}
	for _, r := range slices.Delete(series, at, at+1) {
		users[r] = nil // it holds wherever the event does, so no edge need ask
	}
	seen := map[int]bool{}
	for r, edges := range users {
		test, part := c.Node(r.Index()), n.partOf(edges, incident)
		if test.Op != logic.OpIs || seen[test.Component] || part == nil {
			return nil
		}
		seen[test.Component] = true
		holds := p.Components[test.Component].Lo[test.State]
		if r.Negated() {
			holds = number.Complement(holds)
		}
		*part = number.Mul(cmp.Or(*part, number.Int(1)), holds)
	}
	return n
}

// partOf returns the probability of the part that takes just these edges with it, or nil if there is none.
func (n *network) partOf(edges []int, incident [][]int) **big.Rat {
	switch len(edges) {
	case 0:
		return &n.series
	case 1:
		return &n.edges[edges[0]]
	}
	for _, v := range n.Edges[edges[0]] {
		if slices.Equal(incident[v], edges) {
			return &n.vertices[v]
		}
	}
	return nil
}

// conjuncts returns the arguments of an "and", or else the event alone.
func conjuncts(c *logic.Circuit, event logic.Ref) []logic.Ref {
	if n := c.Node(event.Index()); !event.Negated() && n.Op == logic.OpAtLeast && n.K == len(n.Args) {
		return slices.Clone(n.Args)
	}
	return []logic.Ref{event}
}
