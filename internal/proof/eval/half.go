package eval

import (
	"context"
	"encoding/binary"
	"math/big"

	"github.com/relbound/relbound/internal/core/problem"
)

// half is one side of a cut diagram, as a network through which probability flows to the cut:
// down from the roots, or up from True. Node 0 is the source, and holds den.
// The others follow level by level, so a change of state leaves all that come before its level.
type half struct {
	den   *big.Int // the product of the denominators of this side's independent components
	nodes []flowNode
	cut   []int       // the nodes that stand for those of the cut
	axes  []int       // this side's part of the group, the furthest from the cut first
	sizes []int       // their numbers of states
	first map[int]int // for each of them, the first node with an inflow that it opens

	sweeps   int
	state    problem.Point // for which the nodes were last computed
	rows     map[string]*row
	distinct map[string]*row
}

// flowNode holds Σ weight·value(from) / divisor, over those inflows whose condition holds.
// The divisor is the denominator of a component that no inflow's value depends on yet, so it is
// still a factor of each, and the division is exact.
type flowNode struct {
	inflows []inflow
	divisor *big.Int
	value   *big.Int // nil until first computed
	changed int      // the last sweep that changed the value
}

type inflow struct {
	from   int
	weight *big.Int
	axis   int // the inflow is open when this axis is in the state; −1 for always
	state  uint16
}

// row holds the values along the cut for one state of a side. Equal rows are stored once.
type row struct {
	values []*big.Int
}

func (h *half) states() float64 {
	count := 1.0
	for _, size := range h.sizes {
		count *= float64(size)
	}
	return count
}

// prepare visits every state, changing most often the axes on which the fewest nodes depend.
func (h *half) prepare(ctx context.Context, x problem.Point, depth int) {
	if depth == len(h.axes) {
		h.at(x)
		return
	}
	for state := 0; state < h.sizes[depth] && ctx.Err() == nil; state++ {
		x[h.axes[depth]] = uint16(state)
		h.prepare(ctx, x, depth+1)
	}
}

func (h *half) at(x problem.Point) *row {
	part := make(problem.Point, len(h.axes))
	for k, axis := range h.axes {
		part[k] = x[axis]
	}
	key := problem.Key(part)
	if h.rows[key] == nil {
		h.update(x)
		h.rows[key] = h.snapshot()
	}
	return h.rows[key]
}

// update recomputes the nodes that the change from the last state can affect.
func (h *half) update(x problem.Point) {
	var sum, term, rest big.Int
	h.sweeps++
	for n := h.firstAffected(x); n < len(h.nodes); n++ {
		node := &h.nodes[n]
		if node.value != nil && !h.affected(node, x) {
			continue
		}
		sum.SetInt64(0)
		for _, in := range node.inflows {
			if in.axis < 0 || x[in.axis] == in.state {
				sum.Add(&sum, term.Mul(h.nodes[in.from].value, in.weight))
			}
		}
		term.QuoRem(&sum, node.divisor, &rest)
		if node.value == nil {
			node.value = new(big.Int).Set(&term)
		} else if node.value.Cmp(&term) != 0 {
			node.value, node.changed = node.value.Set(&term), h.sweeps
		}
	}
	h.state = append(h.state[:0], x...)
}

func (h *half) firstAffected(x problem.Point) int {
	if h.sweeps == 1 {
		return 1
	}
	start := len(h.nodes)
	for axis, n := range h.first {
		if x[axis] != h.state[axis] {
			start = min(start, n)
		}
	}
	return start
}

// add appends a node and returns its number.
func (h *half) add(node flowNode) int {
	for _, in := range node.inflows {
		if in.axis >= 0 && h.first[in.axis] == 0 {
			h.first[in.axis] = len(h.nodes)
		}
	}
	h.nodes = append(h.nodes, node)
	return len(h.nodes) - 1
}

func (h *half) affected(node *flowNode, x problem.Point) bool {
	for _, in := range node.inflows {
		if h.nodes[in.from].changed == h.sweeps || in.axis >= 0 && x[in.axis] != h.state[in.axis] {
			return true
		}
	}
	return false
}

func (h *half) snapshot() *row {
	r, key := new(row), []byte(nil)
	for _, n := range h.cut {
		value := new(big.Int).Set(h.nodes[n].value)
		digits := value.Bytes()
		r.values, key = append(r.values, value), append(binary.AppendVarint(key, int64(value.Sign()*len(digits))), digits...)
	}
	if h.distinct[string(key)] == nil {
		h.distinct[string(key)] = r
	}
	return h.distinct[string(key)]
}
