// Package varorder proposes variable orders for decision diagrams, and says when a diagram is not
// worth building. It can change the time that a check takes, never its verdict.
package varorder

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// Heuristics implements logic.Orders.
type Heuristics struct{}

// Components returns up to five rules.
func (Heuristics) Components(c *logic.Circuit, events []logic.Ref) []func() []int {
	l := newLayout(c, events)
	if len(events) > min(manyRoots, max(someRoots, l.leaves/leavesPerRoot)) && l.leaves > 0 && !l.network {
		return append([]func() []int{l.byTies}, l.rules()...)
	}
	return l.rules()
}

// Edges keeps the frontier of a network narrow.
func (Heuristics) Edges(network *logic.Network) []int { return edgeOrder(network) }

// layout holds what the rules know of some events.
type layout struct {
	circuit *logic.Circuit
	roots   []logic.Ref
	cone    []int
	size    int // the arguments of all gates
	leaves  int
	network bool
}

const (
	// maxOrderWork bounds leaves × size for the rules that look at the whole circuit again after
	// each choice. It is about a tenth of a second.
	maxOrderWork = 1 << 25
	// forceRounds is enough for positions to settle on fault trees of a few thousand gates.
	forceRounds = 30
)

func newLayout(c *logic.Circuit, roots []logic.Ref) *layout {
	l := &layout{circuit: c, roots: roots, cone: c.Cone(roots...)}
	l.size = c.Arguments(l.cone)
	for _, i := range l.cone {
		n := c.Node(i)
		l.network = l.network || n.Op == logic.OpConnected
		if n.Op == logic.OpIs {
			l.leaves++
		}
	}
	return l
}

// rules returns ways to order the components, the cheapest first. On industrial fault trees each
// of them is at times ten times better than all the others.
func (l *layout) rules() []func() []int {
	heavyFirst := func() []int { return l.byWeight(-1) }
	switch {
	case l.network:
		return []func() []int{heavyFirst}
	case l.leaves > maxOrderWork/max(l.size, 1):
		return []func() []int{heavyFirst, l.byForce}
	}
	return []func() []int{heavyFirst, l.byForce, l.byInfluence, l.byOverlap}
}

// depthFirst lists components as a walk meets them, which keeps those of a gate together.
// Given the roots or the arguments of a gate, which it may reorder, each decides when to visit which.
func (l *layout) depthFirst(each func(args []logic.Ref, visit func(logic.Ref))) []int {
	var order []int
	seen := make([]bool, l.circuit.Len())
	var visit func(r logic.Ref)
	visit = func(r logic.Ref) {
		if seen[r.Index()] {
			return
		}
		seen[r.Index()] = true
		switch n := l.circuit.Node(r.Index()); n.Op {
		case logic.OpIs:
			order = append(order, n.Component)
		case logic.OpConnected:
			for _, e := range edgeOrder(n.Network) {
				visit(n.Args[e])
			}
		default:
			each(slices.Clone(n.Args), visit)
		}
	}
	each(slices.Clone(l.roots), visit)
	return order
}

// byWeight visits the smaller arguments first for a direction of 1, and the larger for −1.
func (l *layout) byWeight(direction int) []int {
	weights := make([]float64, l.circuit.Len()) // the nodes under each, counted as in a tree
	for _, i := range l.cone {
		weights[i] = 1
		for _, a := range l.circuit.Node(i).Args {
			weights[i] += weights[a.Index()]
		}
	}
	return l.depthFirst(func(args []logic.Ref, visit func(logic.Ref)) {
		slices.SortStableFunc(args, func(a, b logic.Ref) int {
			return direction * cmp.Compare(weights[a.Index()], weights[b.Index()])
		})
		for _, a := range args {
			visit(a)
		}
	})
}

// byOverlap visits next the argument that has the largest share of its components placed already.
func (l *layout) byOverlap() []int {
	supports := make([]big.Int, l.circuit.Len())
	for _, i := range l.cone {
		n := l.circuit.Node(i)
		if n.Op == logic.OpIs {
			supports[i].SetBit(&supports[i], n.Component, 1)
		}
		for _, a := range n.Args {
			supports[i].Or(&supports[i], &supports[a.Index()])
		}
	}
	var placed, fresh big.Int
	return l.depthFirst(func(args []logic.Ref, visit func(logic.Ref)) {
		for len(args) > 0 {
			best, bestFresh, bestAll := 0, 2, 1
			for k, a := range args[:min(len(args), overlapWindow)] {
				all, left := ones(&supports[a.Index()]), ones(fresh.AndNot(&supports[a.Index()], &placed))
				if cmp.Or(cmp.Compare(left*bestAll, bestFresh*all), cmp.Compare(all, bestAll)) < 0 {
					best, bestFresh, bestAll = k, left, all
				}
			}
			visit(args[best])
			placed.Or(&placed, &supports[args[best].Index()])
			args = slices.Delete(args, best, best+1)
		}
	})
}

// overlapWindow is how many arguments of a wide gate compete to be next.
const overlapWindow = 128

func ones(set *big.Int) int {
	count := 0
	for _, word := range set.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

// byInfluence is Minato's dynamic weight assignment: each gate shares its weight among its open
// arguments, the heaviest leaf comes next, and the weights are dealt again without it.
func (l *layout) byInfluence() []int {
	var order []int
	open, weights := make([]int, l.circuit.Len()), make([]float64, l.circuit.Len())
	for _, i := range l.cone {
		open[i] = 1
	}
	for range l.leaves {
		l.countOpen(open)
		clear(weights)
		for _, r := range l.roots {
			weights[r.Index()] = 1
		}
		best := -1
		for _, i := range slices.Backward(l.cone) {
			if open[i] == 0 {
				continue
			}
			n := l.circuit.Node(i)
			for _, a := range n.Args {
				weights[a.Index()] += weights[i] / float64(open[i])
			}
			if n.Op == logic.OpIs && (best < 0 || weights[i] >= weights[best]) {
				best = i
			}
		}
		open[best], order = 0, append(order, l.circuit.Node(best).Component)
	}
	return order
}

// countOpen sets, for each gate, how many of its arguments still have an open leaf below them.
func (l *layout) countOpen(open []int) {
	for _, i := range l.cone {
		if args := l.circuit.Node(i).Args; args != nil {
			open[i] = 0
			for _, a := range args {
				open[i] += min(open[a.Index()], 1)
			}
		}
	}
}

// byForce is the FORCE placement of Aloul, Markov and Sakallah: on a line, each node moves again
// and again to the mean of the centres of the gates that it is part of.
func (l *layout) byForce() []int {
	ranks := make([]int, len(l.circuit.Sizes()))
	for rank, component := range l.byWeight(1) {
		ranks[component] = rank
	}
	places := make([]float64, l.circuit.Len())
	for _, i := range l.cone {
		n := l.circuit.Node(i)
		if n.Op == logic.OpIs {
			places[i] = float64(ranks[n.Component])
		}
		for _, a := range n.Args {
			places[i] += places[a.Index()] / float64(len(n.Args))
		}
	}
	line := slices.Clone(l.cone)
	for range forceRounds {
		pulls := l.pulls(places)
		slices.SortStableFunc(line, func(i, j int) int { return cmp.Compare(pulls[i], pulls[j]) })
		for place, i := range line {
			places[i] = float64(place)
		}
	}
	var order []int
	for _, i := range line {
		if n := l.circuit.Node(i); n.Op == logic.OpIs {
			order = append(order, n.Component)
		}
	}
	return order
}

// pulls returns, by node, the mean of the centres of the gates that it is part of.
func (l *layout) pulls(places []float64) []float64 {
	pulls, gates := make([]float64, len(places)), make([]float64, len(places))
	for _, i := range l.cone {
		args := l.circuit.Node(i).Args
		if args == nil {
			continue
		}
		centre := places[i]
		for _, a := range args {
			centre += places[a.Index()]
		}
		centre /= float64(len(args) + 1)
		pulls[i], gates[i] = pulls[i]+centre, gates[i]+1
		for _, a := range args {
			pulls[a.Index()] += centre
			gates[a.Index()]++
		}
	}
	for _, i := range l.cone {
		pulls[i] /= max(gates[i], 1)
	}
	return pulls
}
