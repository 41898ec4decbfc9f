package modules

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

// simplifyRounds bounds the rewriting, whose later rounds gain little.
const simplifyRounds = 6

// Fold returns the events with constants in place of the components that are in a certain state.
// Plant models use those as switches, and their diagrams cannot be built with them left in.
func Fold(c *logic.Circuit, certain []int, events []logic.Ref) (*logic.Circuit, []logic.Ref) {
	if c, events = c.Fix(certain, events...); len(events) == 1 {
		c, events[0] = simplify(c, events[0])
	}
	return c, events
}

// simplify returns an equal event with fewer repeated arguments, which has more modules and a
// smaller diagram.
func simplify(c *logic.Circuit, event logic.Ref) (*logic.Circuit, logic.Ref) {
	before := 0
	for range simplifyRounds {
		size := 0
		c, event, size = factor(c, event)
		if size == before {
			break
		}
		before = size
	}
	return gather(c, event)
}

// conjuncts returns the events whose conjunction r is, or nil if r is no conjunction.
func conjuncts(c *logic.Circuit, r logic.Ref) []logic.Ref {
	switch n := c.Node(r.Index()); {
	case n.Op != logic.OpAtLeast:
	case n.K == len(n.Args) && !r.Negated():
		return n.Args
	case n.K == 1 && r.Negated():
		return negate(n.Args)
	}
	return nil
}

func negate(refs []logic.Ref) []logic.Ref {
	out := make([]logic.Ref, len(refs))
	for k, r := range refs {
		out[k] = r.Not()
	}
	return out
}

// rewriter copies an event into a new circuit, writing "and" and "or" alike as conjunctions.
type rewriter struct {
	from, to *logic.Circuit
	images   map[int]logic.Ref
	and      func(args []logic.Ref) logic.Ref // takes events of from, and returns one of to
}

func newRewriter(c *logic.Circuit) *rewriter {
	return &rewriter{from: c, to: logic.New(c.Sizes()), images: map[int]logic.Ref{0: logic.False}}
}

func (w *rewriter) image(r logic.Ref) logic.Ref {
	image, ok := w.images[r.Index()]
	if !ok {
		image = w.gate(logic.RefTo(r.Index()))
		w.images[r.Index()] = image
	}
	return image ^ r&1
}

func (w *rewriter) gate(r logic.Ref) logic.Ref {
	if args := conjuncts(w.from, r); args != nil {
		return w.and(args)
	}
	if args := conjuncts(w.from, r.Not()); args != nil {
		return w.and(args).Not()
	}
	return w.to.Copy(w.from.Node(r.Index()), w.image)
}

// factor merges each conjunction that has one parent into a parent of its own kind, and takes
// common arguments out of clauses. It also returns how many arguments the event had.
func factor(c *logic.Circuit, event logic.Ref) (_ *logic.Circuit, _ logic.Ref, size int) {
	parents := map[int]int{}
	for _, i := range c.Cone(event) {
		for _, a := range c.Node(i).Args {
			parents[a.Index()]++
			size++
		}
	}
	w := newRewriter(c)
	var flatten func(out, args []logic.Ref) []logic.Ref
	flatten = func(out, args []logic.Ref) []logic.Ref {
		for _, a := range args {
			if inner := conjuncts(c, a); inner != nil && parents[a.Index()] == 1 {
				out = flatten(out, inner)
			} else {
				out = append(out, a)
			}
		}
		return out
	}
	w.and = func(args []logic.Ref) logic.Ref {
		var clauses [][]logic.Ref
		for _, a := range flatten(nil, args) {
			clause := []logic.Ref{w.image(a)}
			if inner := conjuncts(w.to, clause[0].Not()); inner != nil && parents[a.Index()] == 1 {
				clause = negate(inner)
			}
			clauses = append(clauses, clause)
		}
		return conjoin(w.to, clauses)
	}
	return w.to, w.image(event), size
}

// conjoin returns the conjunction of clauses, using (a or b) and (a or c) = a or (b and c)
// for the most frequent arguments first.
func conjoin(c *logic.Circuit, clauses [][]logic.Ref) logic.Ref {
	places := map[logic.Ref][]int{}
	var repeated []logic.Ref
	for k, clause := range clauses {
		for _, a := range clause {
			if places[a] = append(places[a], k); len(places[a]) == 2 {
				repeated = append(repeated, a)
			}
		}
	}
	slices.SortStableFunc(repeated, func(a, b logic.Ref) int { return cmp.Compare(len(places[b]), len(places[a])) })
	var args []logic.Ref
	taken := make([]bool, len(clauses))
	for _, a := range repeated {
		group := slices.DeleteFunc(places[a], func(k int) bool { return taken[k] })
		if len(group) < 2 {
			continue
		}
		counts := map[logic.Ref]int{}
		for _, k := range group {
			taken[k] = true
			for _, b := range clauses[k] {
				counts[b]++
			}
		}
		var rests [][]logic.Ref
		for _, k := range group {
			rests = append(rests, slices.DeleteFunc(slices.Clone(clauses[k]), func(b logic.Ref) bool { return counts[b] == len(group) }))
		}
		common := slices.DeleteFunc(slices.Clone(clauses[group[0]]), func(b logic.Ref) bool { return counts[b] < len(group) })
		args = append(args, sortedAnd(c, negate(append(common, conjoin(c, rests)))).Not())
	}
	for k, clause := range clauses {
		if !taken[k] {
			args = append(args, sortedAnd(c, negate(clause)).Not())
		}
	}
	return sortedAnd(c, args)
}

// sortedAnd makes conjunctions of the same arguments the same node. It reorders args.
func sortedAnd(c *logic.Circuit, args []logic.Ref) logic.Ref {
	slices.Sort(args)
	return c.And(args...)
}

// gather gives a gate of their own to arguments that occur in the same conjunctions and nowhere
// else. Where they are modules, so is that gate.
func gather(c *logic.Circuit, event logic.Ref) (*logic.Circuit, logic.Ref) {
	places := map[int][]byte{} // by node: whether it is a leaf, and the gates that it is in
	for _, i := range c.Cone(event) {
		if c.Node(i).Op == logic.OpIs {
			places[i] = []byte{0}
		}
		for _, a := range c.Node(i).Args {
			places[a.Index()] = binary.AppendUvarint(places[a.Index()], uint64(logic.RefTo(i)^a&1))
		}
	}
	w := newRewriter(c)
	w.and = func(args []logic.Ref) logic.Ref {
		var groups [][]logic.Ref
		numbers := map[string]int{}
		for _, a := range args {
			key := string(places[a.Index()])
			if _, ok := numbers[key]; !ok {
				numbers[key], groups = len(groups), append(groups, nil)
			}
			groups[numbers[key]] = append(groups[numbers[key]], w.image(a))
		}
		var gates []logic.Ref
		for _, group := range groups {
			gates = append(gates, sortedAnd(w.to, group))
		}
		return w.to.And(gates...)
	}
	return w.to, w.image(event)
}
