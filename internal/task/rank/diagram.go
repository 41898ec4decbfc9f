package rank

import (
	"context"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// diagram is the decision diagram of a problem's terms, with its nodes numbered from the top down,
// level by level. The two leaves come last: False, then True.
type diagram struct {
	levels    []level
	children  []int32 // by arc
	roots     []int32 // by term
	nodes     int     // the leaves included
	marginals [][]wide
	chances   [][]float64 // the marginals again
	usual     []int       // by component, its likeliest state
}

// level holds the nodes from first to before end, which test one component. Their arcs follow each
// other from arc on, one for each state.
type level struct{ component, states, first, end, arc int }

func (l level) arcOf(node int) int { return l.arc + (node-l.first)*l.states }

func newDiagram(ctx context.Context, p *problem.Problem) (*diagram, error) {
	c, roots := p.Circuit.Fix(p.Certain(), problem.Roots(p.Terms)...)
	built, err := bdd.Build(ctx, c, roots, bdd.Options{Nodes: p.Limits.Nodes, Orders: varorder.Heuristics{}})
	if err != nil {
		return nil, err
	}
	d := levelled(built, c.Sizes())
	for _, component := range p.Components {
		var marginal []wide
		var chances []float64
		for _, chance := range component.Lo {
			marginal, chances = append(marginal, wideOf(chance)), append(chances, number.Float(chance))
		}
		d.marginals, d.chances = append(d.marginals, marginal), append(d.chances, chances)
		d.usual = append(d.usual, slices.Index(chances, slices.Max(chances)))
	}
	return d, nil
}

func levelled(built *bdd.Diagram, sizes []int) *diagram {
	d := &diagram{nodes: built.Len()}
	testing, place := make([][]bdd.Node, len(sizes)), make([]int32, d.nodes)
	for n := bdd.True + 1; int(n) < d.nodes; n++ {
		testing[built.Component(n)] = append(testing[built.Component(n)], n)
	}
	place[bdd.False], place[bdd.True] = int32(d.nodes-2), int32(d.nodes-1)
	first, arc := 0, 0
	for _, i := range built.Order {
		for k, n := range testing[i] {
			place[n] = int32(first + k)
		}
		d.levels = append(d.levels, level{i, sizes[i], first, first + len(testing[i]), arc})
		first, arc = first+len(testing[i]), arc+len(testing[i])*sizes[i]
	}
	for _, i := range built.Order {
		for _, n := range testing[i] {
			for _, child := range built.Children(n) {
				d.children = append(d.children, place[child])
			}
		}
	}
	for _, root := range built.Roots {
		d.roots = append(d.roots, place[root])
	}
	return d
}

// sweep is the diagram under some marginals. Each node has the chances that its event does not hold
// and that it does, and its unit is the power of two nearest to the smaller. Differences are taken on
// that smaller side and kept in that unit, so they neither cancel near 1 nor underflow near 0.
type sweep struct {
	*diagram
	outcomes [][2]wide // by node
	// By arc: its probability, times the child's unit over the node's; and its probability, times
	// how much likelier the event is along it than along the usual state's arc.
	flow, lift []float64
}

func (d *diagram) newSweep() *sweep {
	s := &sweep{diagram: d, outcomes: make([][2]wide, d.nodes), flow: make([]float64, len(d.children)), lift: make([]float64, len(d.children))}
	s.outcomes[d.nodes-2][0], s.outcomes[d.nodes-1][1] = certainty, certainty
	return s
}

// rarer returns the outcome of a node that has the smaller chance.
func (s *sweep) rarer(node int32) int {
	if o := &s.outcomes[node]; o[0].fraction == 0 || o[1].fraction != 0 && o[0].exponent < o[1].exponent {
		return 0
	}
	return 1
}

// unit returns 0 for a node whose outcome is certain.
func (s *sweep) unit(node int32) wide {
	chance := s.outcomes[node][s.rarer(node)]
	return wide{math.Ceil(chance.fraction), chance.exponent}
}

// under fills so many of the top levels, from the bottom up. The rest must be filled already.
func (s *sweep) under(marginals [][]wide, levels int) *sweep {
	for _, l := range slices.Backward(s.levels[:levels]) {
		marginal := marginals[l.component]
		for n := l.first; n < l.end; n++ {
			arc := l.arcOf(n)
			children := s.children[arc : arc+l.states]
			var sums [2]wide
			for state, child := range children {
				sums[0] = sums[0].plus(marginal[state].times(s.outcomes[child][0]))
				sums[1] = sums[1].plus(marginal[state].times(s.outcomes[child][1]))
			}
			s.outcomes[n] = sums
			side := s.rarer(int32(n))
			unit, usual := sums[side].exponent, s.outcomes[children[s.usual[l.component]]][side]
			for state, child := range children {
				s.flow[arc+state] = marginal[state].times(s.unit(child)).in(unit)
				s.lift[arc+state] = float64(2*side-1) * marginal[state].times(s.outcomes[child][side].minus(usual)).in(unit)
			}
		}
	}
	return s
}

// scale returns the exponent of the largest unit among the weighted roots.
func (s *sweep) scale(weights []wide) int {
	scale, found := 0, false
	for k, root := range s.roots {
		if unit := weights[k].times(s.unit(root)); unit.fraction != 0 && (!found || unit.exponent > scale) {
			scale, found = unit.exponent, true
		}
	}
	return scale
}

// reach returns the weighted chance of coming to each node, times the node's unit over 2^scale.
func (s *sweep) reach(weights []wide, scale int) []float64 {
	reach := make([]float64, s.nodes)
	for k, root := range s.roots {
		reach[root] += weights[k].times(s.unit(root)).in(scale)
	}
	for _, l := range s.levels {
		for n := l.first; n < l.end; n++ {
			for arc := l.arcOf(n); arc < l.arcOf(n+1); arc++ {
				reach[s.children[arc]] += reach[n] * s.flow[arc]
			}
		}
	}
	return reach
}
