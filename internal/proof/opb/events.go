package opb

import (
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// maxFlows bounds (terminals − 1)·edges for one network, which keeps its rows to about 50 MB.
const maxFlows = 250_000

// declareStates gives a component of two states one variable, and any other one for each state.
func (e *encoder) declareStates(components []problem.Component) {
	for _, c := range components {
		var states []literal
		if len(c.States) == 2 {
			second := e.variable("%q is %q, else %q", c.Name, c.States[1], c.States[0])
			states = []literal{second.not(), second}
		} else {
			for _, state := range c.States {
				states = append(states, e.variable("%q is %q", c.Name, state))
			}
			e.clause(states...)
			e.atLeast(-1, each(-1, states)...)
		}
		e.states = append(e.states, states)
	}
}

// declareGates gives a literal to each node that the roots depend on.
func (e *encoder) declareGates(circuit *logic.Circuit, roots []logic.Ref) error {
	for _, index := range circuit.Cone(roots...) {
		n := circuit.Node(index)
		args := make([]literal, len(n.Args))
		for k, arg := range n.Args {
			args[k] = e.event(arg)
		}
		switch n.Op {
		case logic.OpFalse:
			e.nodes[index] = never
		case logic.OpIs:
			e.nodes[index] = e.states[n.Component][n.State]
		case logic.OpAtLeast:
			e.nodes[index] = e.vote(n.K, args)
		case logic.OpConnected:
			if terminals := len(n.Network.Terminals); (terminals-1)*len(args) > maxFlows {
				return refuse("a network of %d terminals and %d edges needs a flow to each terminal over each edge, which is more than %s in all",
					terminals, len(args), number.Grouped(maxFlows))
			}
			e.nodes[index] = e.connected(n.Network, args)
		default:
			return refuse("the model has a kind of gate that has no encoding")
		}
	}
	return nil
}

// vote returns a variable that holds exactly when k or more of the arguments do.
func (e *encoder) vote(k int, args []literal) literal {
	gate := e.variable("at least %d of %v", k, args)
	e.atLeast(k, append(each(1, args), term{k, gate.not()})...)
	e.atLeast(1-k, append(each(-1, args), term{len(args) - k + 1, gate})...)
	return gate
}

// arc is a way along an edge.
type arc struct {
	from, to int
	works    literal
}

// connected returns a variable that holds exactly when the first terminal reaches all the others
// over edges that work.
func (e *encoder) connected(network *logic.Network, works []literal) literal {
	gate := e.variable("the edges below join the vertices %v", network.Terminals)
	var arcs []arc
	for k, edge := range network.Edges {
		arcs = append(arcs, arc{edge[0], edge[1], works[k]})
		if network.Directed {
			e.comment("  edge from %d to %d, if %s", edge[0], edge[1], works[k])
		} else {
			e.comment("  edge between %d and %d, if %s", edge[0], edge[1], works[k])
			arcs = append(arcs, arc{edge[1], edge[0], works[k]})
		}
	}
	e.requireCut(gate.not(), network, arcs)
	for _, terminal := range network.Terminals[1:] {
		e.requireFlow(gate, network, arcs, terminal)
	}
	return gate
}

// requireCut requires, where the condition holds, a set of vertices that has the first terminal,
// lacks another, and is left by no arc that works.
func (e *encoder) requireCut(condition literal, network *logic.Network, arcs []arc) {
	inside := make([]literal, network.Vertices)
	for v := range inside {
		inside[v] = e.variable("vertex %d is on the side of vertex %d", v, network.Terminals[0])
	}
	e.clause(inside[network.Terminals[0]])
	for _, a := range arcs {
		e.clause(inside[a.from].not(), a.works.not(), inside[a.to])
	}
	lacksOne := []literal{condition.not()}
	for _, terminal := range network.Terminals[1:] {
		lacksOne = append(lacksOne, inside[terminal].not())
	}
	e.clause(lacksOne...)
}

// requireFlow requires, where the condition holds, that a unit flow into the sink over arcs that
// work. Only the first terminal may send more than it receives, so the flow comes from there.
func (e *encoder) requireFlow(condition literal, network *logic.Network, arcs []arc, sink int) {
	surplus := make([][]term, network.Vertices)
	surplus[sink] = []term{{-1, condition}}
	for _, a := range arcs {
		flow := e.variable("the flow to vertex %d goes from %d to %d", sink, a.from, a.to)
		e.clause(flow.not(), a.works)
		surplus[a.from] = append(surplus[a.from], term{-1, flow})
		surplus[a.to] = append(surplus[a.to], term{1, flow})
	}
	for v, terms := range surplus {
		if v != network.Terminals[0] {
			e.atLeast(0, terms...)
		}
	}
}
