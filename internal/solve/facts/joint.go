package facts

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// maxPartNodes bounds the diagrams of the events themselves, with their intermediate gates.
const maxPartNodes = 1 << 18

// joint is the product of the diagrams of some events. Every path from its node 0 to its last node
// sets each of their components once, and so decides them all.
type joint struct {
	order []int
	nodes int
	arcs  []arc // in the order of the nodes that they leave, then of states
}

type arc struct {
	from, to int
	bdd.Literal
	holding []int32 // the events that it makes hold
}

// cursor is the node that the diagram of an undecided event has come to.
type cursor struct {
	event int32
	node  bdd.Node
}

// newJoint returns nil if the diagram has more arcs than two for each node of the limit, or the context ends.
func newJoint(ctx context.Context, p *problem.Problem, events []logic.Ref, limit int) *joint {
	options := bdd.OptionsOf(p)
	options.Nodes = min(options.Nodes, maxPartNodes)
	d, err := bdd.Build(ctx, p.Circuit, events, options)
	if err != nil {
		return nil
	}
	starting := make([][]cursor, len(p.Components))
	for j, root := range d.Roots {
		if root > bdd.True {
			starting[d.Component(root)] = append(starting[d.Component(root)], cursor{int32(j), root})
		}
	}
	j, level := &joint{order: d.Order, nodes: 1}, [][]cursor{nil}
	for _, i := range d.Order {
		states := p.Circuit.Sizes()[i]
		if len(j.arcs)+states*len(level) > 2*limit || ctx.Err() != nil {
			return nil
		}
		level = j.addLevel(d, level, starting[i], i, states)
	}
	return j
}

// addLevel leaves the newest nodes, which have these cursors, by each state of a component.
// It returns the cursors of the nodes that it comes to.
func (j *joint) addLevel(d *bdd.Diagram, level [][]cursor, starting []cursor, component, states int) (next [][]cursor) {
	numbers, first := map[string]int{}, j.nodes-len(level)
	for k, cursors := range level {
		for state := range states {
			a := arc{from: first + k, Literal: bdd.Literal{Component: component, State: state}}
			var open []cursor
			var key []byte
			for _, c := range slices.Concat(cursors, starting) {
				if d.Component(c.node) == component {
					c.node = d.Children(c.node)[state]
				}
				if c.node == bdd.True {
					a.holding = append(a.holding, c.event)
				} else if c.node != bdd.False {
					open, key = append(open, c), binary.AppendUvarint(binary.AppendUvarint(key, uint64(c.event)), uint64(c.node))
				}
			}
			if a.to = numbers[string(key)]; a.to == 0 {
				a.to, numbers[string(key)], next = j.nodes, j.nodes, append(next, open)
				j.nodes++
			}
			j.arcs = append(j.arcs, a)
		}
	}
	return next
}
