package eval

import (
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// cutter splits a diagram into two halves. Levels number its order from the top; the leaves are
// on the level after the last.
type cutter struct {
	*bdd.Diagram
	levels  []level
	levelOf map[int]int  // by component
	byLevel [][]bdd.Node // all nodes but False
}

// level is a component of the group, whose weights are all 1, or an independent one.
type level struct {
	axis    int // −1 outside the group
	weights []*big.Int
	den     *big.Int
}

func newCutter(p *problem.Problem, d *bdd.Diagram) *cutter {
	c, one := &cutter{Diagram: d, levelOf: map[int]int{-1: len(d.Order)}}, big.NewInt(1)
	for depth, i := range d.Order {
		axis, inGroup := slices.BinarySearch(p.Dependent(), i)
		l := level{axis, slices.Repeat([]*big.Int{one}, len(p.Components[i].States)), one}
		if !inGroup {
			l.axis = -1
			l.weights, l.den = number.Scale(p.Components[i].Lo)
		}
		c.levels, c.levelOf[i] = append(c.levels, l), depth
	}
	c.byLevel = make([][]bdd.Node, len(c.levels)+1)
	for n := bdd.True; int(n) < c.Len(); n++ {
		c.byLevel[c.depth(n)] = append(c.byLevel[c.depth(n)], n)
	}
	return c
}

func (c *cutter) depth(n bdd.Node) int { return c.levelOf[c.Component(n)] }

// halves returns the parts above and below the best level. The roots count with these weights.
func (c *cutter) halves(gives []*big.Int) (above, below *half) {
	at := c.bestLevel()
	above, below = newHalf(c.levels[:at], false), newHalf(c.levels[at:], true)
	// The place of each node in the half above, which includes the cut, and in the half below.
	upper, lower := make([]int, c.Len()), make([]int, c.Len())
	downwards := slices.Concat(c.byLevel...)
	for _, n := range slices.Backward(downwards[:len(downwards)-1]) {
		if depth := c.depth(n); depth >= at {
			node := flowNode{divisor: c.levels[depth].den}
			c.eachBranch(n, func(child bdd.Node, in inflow) {
				in.from = lower[child]
				node.inflows = append(node.inflows, in)
			})
			lower[n] = below.add(node)
		}
	}
	inflows := make([][]inflow, c.Len())
	for k, root := range c.Roots {
		inflows[root] = append(inflows[root], inflow{weight: gives[k], axis: -1})
	}
	for _, n := range downwards {
		if inflows[n] == nil {
			continue
		}
		node := flowNode{inflows: inflows[n], divisor: big.NewInt(1)}
		if upper[n] = len(above.nodes); c.depth(n) >= at {
			above.cut, below.cut = append(above.cut, upper[n]), append(below.cut, lower[n])
		} else {
			node.divisor = c.levels[c.depth(n)].den
			c.eachBranch(n, func(child bdd.Node, in inflow) {
				in.from = upper[n]
				inflows[child] = append(inflows[child], in)
			})
		}
		above.add(node)
	}
	return above, below
}

// eachBranch visits the ways on from a node that can still end in True.
func (c *cutter) eachBranch(n bdd.Node, visit func(child bdd.Node, in inflow)) {
	l := &c.levels[c.depth(n)]
	for s, child := range c.Children(n) {
		if child != bdd.False {
			visit(child, inflow{weight: l.weights[s], axis: l.axis, state: uint16(s)})
		}
	}
}

func newHalf(levels []level, upwards bool) *half {
	h := &half{den: big.NewInt(1), first: map[int]int{}, rows: map[string]*row{}, distinct: map[string]*row{}}
	for _, l := range levels {
		if h.den.Mul(h.den, l.den); l.axis >= 0 {
			h.axes, h.sizes = append(h.axes, l.axis), append(h.sizes, len(l.weights))
		}
	}
	if upwards {
		slices.Reverse(h.axes)
		slices.Reverse(h.sizes)
	}
	h.nodes = []flowNode{{value: h.den}}
	return h
}

// bestLevel estimates the work for a cut above each level, taking a node and a product at the cut
// to cost the same. Any level gives the same values.
func (c *cutter) bestLevel() int {
	widthChange := c.widthChanges()
	states := []float64{1} // of the part of the group above each level
	for depth, l := range c.levels {
		if states = append(states, states[depth]); l.axis >= 0 {
			states[depth+1] = min(states[depth]*float64(len(l.weights)), math.MaxFloat32)
		}
	}
	all, sweepsBelow := states[len(c.levels)], make([]float64, len(states))
	for depth := len(c.levels) - 1; depth >= 0; depth-- {
		sweepsBelow[depth] = sweepsBelow[depth+1] + float64(len(c.byLevel[depth]))*all/states[depth]
	}
	best, bestCost, sweepsAbove, width := 0, math.Inf(1), 0.0, 0.0
	for depth := range states {
		width += widthChange[depth]
		if cost := sweepsAbove + sweepsBelow[depth] + width*all; cost < bestCost {
			best, bestCost = depth, cost
		}
		sweepsAbove += float64(len(c.byLevel[depth])) * states[depth]
	}
	return best
}

// widthChanges returns how much wider the cut above each level is than the one before.
func (c *cutter) widthChanges() []float64 {
	widthChange := make([]float64, len(c.levels)+2)
	enters := slices.Repeat([]int{len(c.levels) + 1}, c.Len()) // the first cut that holds each node
	for _, root := range c.Roots {
		enters[root] = 0
	}
	for n := bdd.Node(c.Len() - 1); n >= bdd.True; n-- {
		depth := c.depth(n)
		widthChange[enters[n]]++
		widthChange[depth+1]--
		if n > bdd.True {
			for _, child := range c.Children(n) {
				enters[child] = min(enters[child], depth+1)
			}
		}
	}
	return widthChange
}
