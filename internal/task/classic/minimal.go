package classic

import (
	"cmp"
	"context"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/proof/bdd"
)

const (
	// maxSteps bounds the pairs of nodes that one pass over a diagram may remember: about 200 MiB.
	maxSteps = 1 << 22
	// maxMembers bounds the total length of the minimal paths, and that of the minimal cuts.
	maxMembers = 1 << 22
)

// sweep is a recursion over pairs of nodes of a diagram with two-state components. Once err is
// set it unwinds at once, and its results mean nothing.
type sweep struct {
	ctx     context.Context
	diagram *bdd.Diagram
	level   map[int]int // of each component in the diagram's order
	steps   int
	err     error
}

func newSweep(ctx context.Context, d *bdd.Diagram) sweep {
	level := map[int]int{-1: len(d.Order)} // the leaves
	for at, component := range d.Order {
		level[component] = at
	}
	return sweep{ctx: ctx, diagram: d, level: level}
}

// step counts one new pair, and reports whether to go on.
func (s *sweep) step() bool {
	const checkEvery = 1 << 12
	switch s.steps++; {
	case s.err != nil:
	case s.steps > maxSteps:
		s.err = diag.Limitf("finding the minimal paths and cuts takes more than %s", number.Count(maxSteps, "step"))
	case s.steps%checkEvery == 0:
		s.err = s.ctx.Err()
	}
	return s.err == nil
}

func (s *sweep) levelOf(n bdd.Node) int { return s.level[s.diagram.Component(n)] }

// follow returns where n leads when the component at a level, not below n's own, is in a state.
func (s *sweep) follow(n bdd.Node, level, state int) bdd.Node {
	if s.levelOf(n) != level {
		return n
	}
	return s.diagram.Children(n)[state]
}

// harmful returns a component whose repair can make the root false, or −1 if the root is monotone:
// if at every node, the child for the second state implies the child for the first.
func harmful(ctx context.Context, d *bdd.Diagram) (int, error) {
	s := newSweep(ctx, d)
	proved := map[[2]bdd.Node]bool{}
	var implies func(a, b bdd.Node) bool
	implies = func(a, b bdd.Node) bool {
		switch pair := [2]bdd.Node{a, b}; {
		case a == b || a == bdd.False || b == bdd.True || proved[pair]:
			return true
		case a == bdd.True || b == bdd.False || !s.step():
			return false
		default:
			top := min(s.levelOf(a), s.levelOf(b))
			proved[pair] = implies(s.follow(a, top, up), s.follow(b, top, up)) &&
				implies(s.follow(a, top, down), s.follow(b, top, down))
			return proved[pair]
		}
	}
	for n := bdd.True + 1; int(n) < d.Len(); n++ {
		if children := d.Children(n); !implies(children[down], children[up]) {
			return d.Component(n), s.err
		}
	}
	return -1, nil
}

// The two states of a component.
const (
	up   = 0
	down = 1
)

// family numbers a set of sets of components, in a zero-suppressed diagram. Its sets can be counted
// without listing them, so a system with 10^30 cuts is refused as quickly as any.
type family int32

const (
	noSets   family = 0
	emptySet family = 1 // the family whose one set is empty
)

// branch splits a family by the component at a level.
type branch struct {
	level         int
	without, with family // the sets that lack it, and the rest of those that hold it
}

// minimizer finds the minimal sets of components that, by being in one state, force a monotone
// diagram to one leaf (Rauzy, 1993).
type minimizer struct {
	sweep
	state    int
	leaf     bdd.Node
	branches []branch
	counts   []int
	known    map[branch]family
	kept     map[[2]int32]family
}

// minimalSets returns the minimal paths of a monotone diagram if state is up, and its minimal cuts
// if it is down: short sets first, each in increasing order. More than limit is a limit error.
func minimalSets(ctx context.Context, d *bdd.Diagram, state, limit int) ([][]int, error) {
	m := &minimizer{
		sweep: newSweep(ctx, d), state: state, leaf: bdd.Leaf(state == up),
		branches: make([]branch, 2), counts: []int{0, 1},
		known: map[branch]family{}, kept: map[[2]int32]family{},
	}
	noun := [...]string{up: "minimal path", down: "minimal cut"}[state]
	minimal := make([]family, d.Len())
	minimal[m.leaf] = emptySet
	for n := bdd.True + 1; int(n) < d.Len(); n++ {
		// A minimal set holds n's component only if the rest of it does not suffice without.
		in, out := d.Children(n)[state], d.Children(n)[1-state]
		minimal[n] = m.join(branch{m.levelOf(n), minimal[out], m.insufficient(minimal[in], out)})
		if m.err != nil {
			return nil, m.err
		}
		// Fixing components never adds minimal sets, so the root has at least as many as n.
		if m.counts[minimal[n]] > limit {
			return nil, diag.Limitf("the system has more than %s; allow more with --max-sets", number.Count(limit, noun))
		}
	}
	sets, complete := m.list(minimal[d.Roots[0]])
	if !complete {
		return nil, diag.Limitf("the %ss hold more than %s in all", noun, number.Count(maxMembers, "component"))
	}
	return sets, nil
}

func (m *minimizer) join(b branch) family {
	if b.with == noSets {
		return b.without
	}
	f, ok := m.known[b]
	if !ok {
		f = family(len(m.branches))
		m.branches, m.counts = append(m.branches, b), append(m.counts, m.counts[b.without]+m.counts[b.with])
		m.known[b] = f
	}
	return f
}

// insufficient returns the sets of f that do not force n to the leaf.
func (m *minimizer) insufficient(f family, n bdd.Node) family {
	switch {
	case f == noSets || n == m.leaf:
		return noSets
	case f == emptySet || n <= bdd.True:
		return f
	}
	pair := [2]int32{int32(f), int32(n)}
	result, ok := m.kept[pair]
	if ok || !m.step() {
		return result
	}
	if b := m.branches[f]; m.levelOf(n) < b.level {
		result = m.insufficient(f, m.diagram.Children(n)[1-m.state])
	} else {
		without := m.insufficient(b.without, m.follow(n, b.level, 1-m.state))
		result = m.join(branch{b.level, without, m.insufficient(b.with, m.follow(n, b.level, m.state))})
	}
	m.kept[pair] = result
	return result
}

func (m *minimizer) list(root family) (sets [][]int, complete bool) {
	members := 0
	var visit func(f family, chosen []int)
	visit = func(f family, chosen []int) {
		for ; f > emptySet && members <= maxMembers; f = m.branches[f].without {
			visit(m.branches[f].with, append(chosen, m.diagram.Order[m.branches[f].level]))
		}
		if f == emptySet {
			members += len(chosen)
			sets = append(sets, slices.Sorted(slices.Values(chosen)))
		}
	}
	visit(root, make([]int, 0, len(m.diagram.Order)))
	slices.SortFunc(sets, func(a, b []int) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return sets, members <= maxMembers
}
