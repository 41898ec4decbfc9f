package packing

import (
	"cmp"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// formula is an event with its negations pushed down to the leaves, on which cubes are found and
// shortened without a diagram. A cube belongs to the event if its literals make the root hold.
// The converse can fail, so a formula only ever guesses.
type formula struct {
	literals  []Literal // the first nodes; the rest are gates, arguments first
	numbers   [][]int32 // by component and state: the literal's node, or −1 if it never helps
	contested [][]int32 // the literals of each component that has several
	nodes     []node
	root      int32

	costs   []float64 // by node, from estimate
	counts  []int32   // by node: how many arguments hold
	holds   []bool
	vital   []bool // by node: the root is known to fall with it, so a change need go no higher
	fallen  int    // vital nodes that do not hold
	scratch []int32
}

// node holds if need of its arguments do, or, for a network, as test says.
type node struct {
	need          int32
	args, parents []int32
	test          func() bool
}

func newFormula(c *logic.Circuit, event logic.Ref) *formula {
	f := &formula{}
	for i, helps := range c.Helps(event) {
		numbers := slices.Repeat([]int32{-1}, len(helps))
		for s := range helps {
			if helps[s] {
				numbers[s], f.literals = f.add(node{need: 1}), append(f.literals, Literal{Component: i, State: s})
			}
		}
		f.numbers = append(f.numbers, numbers)
		if rivals := slices.DeleteFunc(slices.Clone(numbers), func(l int32) bool { return l < 0 }); len(rivals) > 1 {
			f.contested = append(f.contested, rivals)
		}
	}
	f.root = f.translate(c, event, map[logic.Ref]int32{})
	f.costs, f.counts, f.holds = make([]float64, len(f.nodes)), make([]int32, len(f.nodes)), make([]bool, len(f.nodes))
	f.vital = make([]bool, len(f.nodes))
	return f
}

func (f *formula) add(n node) int32 {
	number := int32(len(f.nodes))
	for _, a := range n.args {
		f.nodes[a].parents = append(f.nodes[a].parents, number)
	}
	f.nodes = append(f.nodes, n)
	return number
}

func (f *formula) translate(c *logic.Circuit, r logic.Ref, known map[logic.Ref]int32) int32 {
	if number, ok := known[r]; ok {
		return number
	}
	gate, n := c.Node(r.Index()), node{need: 1}
	for _, a := range gate.Args {
		n.args = append(n.args, f.translate(c, a^r&1, known))
	}
	switch gate.Op {
	case logic.OpFalse:
		n.need = int32(r ^ logic.True)
	case logic.OpIs:
		for s, number := range f.numbers[gate.Component] {
			if (s == gate.State) != r.Negated() {
				n.args = append(n.args, number)
			}
		}
		if len(n.args) == 1 {
			return n.args[0]
		}
	case logic.OpAtLeast:
		if n.need = int32(gate.K); r.Negated() {
			n.need = int32(len(n.args) - gate.K + 1)
		}
	case logic.OpConnected:
		n.test = func() bool {
			return gate.Network.Joined(func(edge int) bool { return f.holds[n.args[edge]] != r.Negated() }) != r.Negated()
		}
	}
	known[r] = f.add(n)
	return known[r]
}

// estimate prices each node as if no two arguments shared a literal, which can only overcharge.
func (f *formula) estimate(prices []float64) {
	copy(f.costs, prices)
	for i := len(f.literals); i < len(f.nodes); i++ {
		n, cost := &f.nodes[i], 0.0
		if n.need == 1 && n.test == nil {
			cost = math.Inf(1)
			for _, a := range n.args {
				if f.costs[a] < cost {
					cost = f.costs[a]
				}
			}
		} else {
			for _, a := range f.cheapest(n) {
				cost += f.costs[a]
			}
		}
		f.costs[i] = cost
	}
}

// cheapest returns the arguments through which a gate is best made to hold. The result is valid
// until the next call. A network takes all that can hold, and leaves the choice to shorten.
func (f *formula) cheapest(n *node) []int32 {
	byCost := func(a, b int32) int { return cmp.Compare(f.costs[a], f.costs[b]) }
	switch {
	case n.test != nil:
		f.scratch = append(f.scratch[:0], n.args...)
		return slices.DeleteFunc(f.scratch, func(a int32) bool { return math.IsInf(f.costs[a], 1) })
	case int(n.need) == len(n.args):
		return n.args
	case n.need == 1:
		f.scratch = append(f.scratch[:0], slices.MinFunc(n.args, byCost))
	default:
		f.scratch = append(f.scratch[:0], n.args...)
		slices.SortFunc(f.scratch, byCost)
	}
	return f.scratch[:n.need]
}

// descend returns the literals that estimate finds cheapest, if the root can hold at a finite
// price. They may include two states of one component.
func (f *formula) descend(prices []float64) (chosen []int32, ok bool) {
	if f.estimate(prices); math.IsInf(f.costs[f.root], 1) {
		return nil, false
	}
	clear(f.holds)
	for stack := []int32{f.root}; len(stack) > 0; {
		i := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; f.holds[i] {
			continue
		}
		if f.holds[i] = true; int(i) < len(f.literals) {
			chosen = append(chosen, i)
		} else {
			stack = append(stack, f.cheapest(&f.nodes[i])...)
		}
	}
	return chosen, true
}

// shorten returns the chosen literals less each that the root can do without, dearest first, and
// whether the root holds with them. It reuses the storage of chosen.
//
// With swap, each contested component first takes its cheapest state where the root allows. That
// mostly gives a cheaper cube, but unlike dropping literals it may give a dearer one.
func (f *formula) shorten(chosen []int32, prices []float64, swap bool) ([]int32, bool) {
	clear(f.holds)
	clear(f.counts)
	clear(f.vital)
	f.vital[f.root], f.fallen = true, 1
	if f.nodes[f.root].need == 0 {
		return nil, true
	}
	for _, l := range chosen {
		f.set(l, true)
	}
	dearestFirst := func(a, b int32) int { return cmp.Or(cmp.Compare(prices[b], prices[a]), int(a-b)) }
	if swap {
		chosen = f.swapRivals(chosen, dearestFirst)
	}
	if !f.holds[f.root] {
		return chosen, false
	}
	slices.SortFunc(chosen, dearestFirst)
	f.markVital(f.root)
	return slices.DeleteFunc(chosen, func(l int32) bool { return f.replace(l, -1) }), true
}

// markVital marks a node, and below it the arguments of each gate that has none to spare.
// They stay vital as long as no literal is added.
func (f *formula) markVital(i int32) {
	f.vital[i] = true
	if n := &f.nodes[i]; n.test == nil && f.counts[i] == n.need {
		for _, a := range n.args {
			if f.holds[a] && !f.vital[a] {
				f.markVital(a)
			}
		}
	}
}

// swapRivals gives a state to each contested component, the cheapest if the root allows.
func (f *formula) swapRivals(chosen []int32, dearestFirst func(a, b int32) int) []int32 {
	var swaps [][2]int32
	for _, rivals := range f.contested {
		cheapest := slices.MaxFunc(rivals, dearestFirst)
		if k := slices.IndexFunc(rivals, func(l int32) bool { return f.holds[l] }); k < 0 {
			f.set(cheapest, true)
			chosen = append(chosen, cheapest)
		} else if rivals[k] != cheapest {
			swaps = append(swaps, [2]int32{rivals[k], cheapest})
		}
	}
	slices.SortFunc(swaps, func(a, b [2]int32) int { return dearestFirst(a[0], b[0]) })
	for _, swap := range swaps {
		if f.replace(swap[0], swap[1]) {
			chosen = append(chosen, swap[1])
		}
	}
	return slices.DeleteFunc(chosen, func(l int32) bool { return !f.holds[l] })
}

// replace gives up a literal for another, or for none at −1, if the root then holds.
func (f *formula) replace(out, in int32) bool {
	if in >= 0 {
		f.set(in, true)
	}
	if f.set(out, false); f.fallen == 0 {
		return true
	}
	if f.set(out, true); in >= 0 {
		f.set(in, false)
	}
	return false
}

// set changes whether a node holds, and passes the change up.
func (f *formula) set(i int32, holds bool) {
	f.holds[i] = holds
	step := int32(-1)
	if holds {
		step = 1
	}
	if f.vital[i] {
		f.fallen -= int(step)
		return
	}
	for _, parent := range f.nodes[i].parents {
		f.counts[parent] += step
		n := &f.nodes[parent]
		if f.holds[parent] == holds {
			continue
		}
		if n.test == nil && (f.counts[parent] >= n.need) == holds || n.test != nil && n.test() == holds {
			f.set(parent, holds)
		}
	}
}

// byLiteral returns the price of each literal.
func (f *formula) byLiteral(price func(l Literal) float64) []float64 {
	prices := make([]float64, len(f.literals))
	for k, l := range f.literals {
		prices[k] = price(l)
	}
	return prices
}

func (f *formula) cube(chosen []int32) Cube {
	cube := make(Cube, len(chosen))
	for k, l := range chosen {
		cube[k] = f.literals[l]
	}
	return cube
}
