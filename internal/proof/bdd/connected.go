package bdd

import "github.com/relbound/relbound/internal/core/logic"

// walk translates one network by deciding its edges in turn. Two ways to decide the first few
// edges that leave the same frontier have the same future, so each frontier is followed once.
type walk struct {
	plan  *plan
	known []map[string]edge // by step, then by frontier: the event that the rest joins the terminals
	size  int               // the entries of known
	trail []frontier        // by step: the frontier being followed
	key   []byte
}

// connected returns the event that the edges that work join the network's terminals.
// The walk outlives a halt, so no work is repeated under the next budget.
func (b *builder) connected(network *logic.Network, works []edge) edge {
	if b.walk == nil {
		p := newPlan(network, b.edgeOrder(network))
		if p == nil {
			b.halted = true
			return never
		}
		b.walk = &walk{plan: p, known: make([]map[string]edge, len(p.steps)), trail: make([]frontier, len(p.steps)+1)}
		for k := range b.walk.known {
			b.walk.known[k] = map[string]edge{}
		}
		b.walk.trail[0].from = make([]slots, p.width)
	}
	joined := b.follow(0, works)
	if !b.halted {
		b.walk = nil
	}
	return joined
}

// follow returns the event that the edges from step k on join the terminals, given trail[k].
func (b *builder) follow(k int, works []edge) edge {
	w := b.walk
	w.key = w.trail[k].appendKey(w.key[:0])
	if joined, ok := w.known[k][string(w.key)]; ok {
		return joined
	}
	// Frontiers count against the budget as nodes do, for many may come to one node.
	if b.steps++; w.size*nodesPerFrontier >= b.budget || b.steps%stepsPerCheck == 0 && b.ctx.Err() != nil {
		b.halted = true
	}
	key, step := string(w.key), &w.plan.steps[k]
	branch := func(working bool) edge {
		if b.halted || works[step.edge] == always && !working || works[step.edge] == never && working {
			return never
		}
		w.trail[k+1].set(&w.trail[k])
		if verdict, decided := w.trail[k+1].cross(step, working); decided {
			return verdict
		}
		return b.follow(k+1, works)
	}
	joined := b.choose(works[step.edge], branch(true), branch(false))
	if !b.halted {
		w.known[k][key] = joined
		w.size++
	}
	return joined
}

// nodesPerFrontier is about how many nodes take the memory and time of one remembered frontier.
const nodesPerFrontier = 3

// edgeOrder lists each edge of a network once.
func (b *builder) edgeOrder(network *logic.Network) []int {
	edges := make([]int, len(network.Edges))
	for e := range edges {
		edges[e] = e
	}
	if b.orders == nil {
		return edges
	}
	return arrange(b.orders.Edges(network), edges)
}
