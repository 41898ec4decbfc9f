package packing

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// tree solves a formula in which no two gates share a component, such as any nesting of series,
// parallel and k-out-of-n blocks. Its program can be large and dense, but has a closed form.
//
// The arguments of a gate can then be coupled at will. If their highest probabilities are
// q_1 ≥ q_2 ≥ …, that of "k of them" is the least of 1 and of (q_{j+1} + q_{j+2} + …)/(k − j) for
// j < k, since k − j of the arguments after the j-th must hold. It is attained by laying the
// arguments end to end and winding them k times round the stretch where the gate is to hold.
type tree struct {
	*formula
	problem *problem.Problem
	highest []*big.Rat // by node
	skipped []int      // by gate: the best j, or −1 if the bound is 1
}

// isTree reports whether the closed form applies. States of one component may only meet as
// alternatives, and only if their probabilities are known, so that they add up.
func (f *formula) isTree(p *problem.Problem) bool {
	if slices.ContainsFunc(f.nodes, func(n node) bool { return len(n.parents) > 1 || n.test != nil }) {
		return false
	}
	for _, rivals := range f.contested {
		gate := f.nodes[rivals[0]].parents[0]
		elsewhere := func(l int32) bool { return f.nodes[l].parents[0] != gate }
		if f.nodes[gate].need > 1 || slices.ContainsFunc(rivals, elsewhere) || !p.Components[f.literals[rivals[0]].Component].Exact() {
			return false
		}
	}
	return true
}

// solveTree returns the best use of the line and a cover of the same value. It reorders arguments.
func solveTree(p *problem.Problem, f *formula) (*line, Cover) {
	t := &tree{formula: f, problem: p, highest: make([]*big.Rat, len(f.nodes)), skipped: make([]int, len(f.nodes))}
	for i, l := range f.literals {
		component := &p.Components[l.Component]
		if t.highest[i] = component.Hi[l.State]; len(component.States) > 2 && !component.Exact() {
			t.highest[i] = room(component, make([]big.Rat, len(component.States)), l.State)
		}
	}
	for i := len(f.literals); i < len(f.nodes); i++ {
		t.rate(i)
	}
	l := &line{needs: make([][]need, len(p.Components))}
	t.place(l, f.root, []stretch{{new(big.Rat), t.highest[f.root]}}, t.highest[f.root])
	for _, needs := range l.needs {
		slices.SortFunc(needs, func(a, b need) int { return l.marks[a.from].Cmp(l.marks[b.from]) })
	}
	cover := Cover{Constant: new(big.Rat), Prices: make([][]*big.Rat, len(p.Components))}
	t.charge(&cover, f.root, number.Int(1))
	return l, cover
}

// rate finds the highest probability of a gate, and sorts its arguments by theirs.
func (t *tree) rate(gate int) {
	n := &t.nodes[gate]
	slices.SortStableFunc(n.args, func(a, b int32) int { return t.highest[b].Cmp(t.highest[a]) })
	t.highest[gate], t.skipped[gate] = number.Int(1), -1
	rest := new(big.Rat)
	for _, a := range n.args {
		rest.Add(rest, t.highest[a])
	}
	for j := range int(n.need) {
		if bound := number.Mul(rest, big.NewRat(1, int64(int(n.need)-j))); bound.Cmp(t.highest[gate]) < 0 {
			t.highest[gate], t.skipped[gate] = bound, j
		}
		if j < len(n.args) {
			rest.Sub(rest, t.highest[n.args[j]])
		}
	}
}

// charge adds prices under which every point where a node holds costs at least so much.
func (t *tree) charge(cover *Cover, i int32, cost *big.Rat) {
	switch n, j := &t.nodes[i], t.skipped[i]; {
	case int(i) < len(t.literals):
		l := t.literals[i]
		if cover.Prices[l.Component] == nil {
			cover.Prices[l.Component] = make([]*big.Rat, len(t.numbers[l.Component]))
		}
		cover.Prices[l.Component][l.State] = cost
	case j < 0:
		cover.Constant.Add(cover.Constant, cost)
	default:
		share := number.Mul(cost, big.NewRat(1, int64(int(n.need)-j)))
		for _, a := range n.args[j:] {
			t.charge(cover, a, share)
		}
	}
}

// stretch is a part of the line.
type stretch struct{ from, to *big.Rat }

// place makes a node hold on some stretches, whose length is no more than its highest probability.
func (t *tree) place(l *line, i int32, where []stretch, length *big.Rat) {
	if length.Sign() == 0 {
		return
	}
	if int(i) < len(t.literals) {
		literal := t.literals[i]
		for _, s := range where {
			l.needs[literal.Component] = append(l.needs[literal.Component], need{len(l.marks), len(l.marks) + 1, literal.State})
			l.marks = append(l.marks, s.from, s.to)
		}
		return
	}
	n := &t.nodes[i]
	left := number.Mul(length, number.Int(int64(n.need)))
	var lap []stretch // what is left of the present turn
	for _, a := range n.args {
		share := number.Min(number.Min(t.highest[a], length), left)
		left = number.Sub(left, share)
		var own []stretch
		for wanted := share; wanted.Sign() > 0; {
			if len(lap) == 0 {
				lap = slices.Clone(where)
			}
			piece := stretch{lap[0].from, number.Min(lap[0].to, number.Add(lap[0].from, wanted))}
			own, wanted = append(own, piece), number.Sub(wanted, number.Sub(piece.to, piece.from))
			if lap[0].from = piece.to; piece.to.Cmp(lap[0].to) == 0 {
				lap = lap[1:]
			}
		}
		t.place(l, a, own, share)
	}
}
