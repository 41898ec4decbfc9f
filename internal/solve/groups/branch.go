package groups

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/internal/solve/method"
)

const (
	// workPerNode makes the budget of a side from the limit on nodes. By default it lasts about 20 s.
	workPerNode = 16
	// freeWork is spent on an exact answer even where the gap is met: about a quarter of a second.
	freeWork = 1 << 21
)

// node is a case: a polytope for each factor, and what one sweep proves of them.
type node struct {
	polytopes []*layers.Polytope
	bound     *big.Rat
	choices   []choice
	anchors   []int
	inherited *big.Rat     // the best of its bound and those of the cases that hold it
	split     *claim.Split // how to go on; nil if there is no way
	parts     [2]*node     // nil until it is split
	number    int
}

type choice struct {
	group  int
	vertex *vertex
}

// proved returns the best bound that a node proves, alone or by its parts.
func (n *node) proved() *big.Rat {
	if n.parts[1] == nil {
		return n.bound
	}
	return number.Max(n.bound, number.Min(n.parts[0].proved(), n.parts[1].proved()))
}

// chooser solves the programs of a sweep, and records their bases in a node.
func (s *side) chooser(ctx context.Context, n *node) layers.Chooser {
	return func(group int, f *layers.Fan, values []*big.Int) (layers.Priced, error) {
		v, priced, err := s.programsOf(s.Polytopes[group]).solve(ctx, f, values)
		n.choices = append(n.choices, choice{group, v})
		return priced, err
	}
}

// explore bounds a case, tries the witness that the bound suggests, and decides how to split it.
func (s *side) explore(ctx context.Context, n *node) error {
	s.Polytopes = n.polytopes
	relaxation, err := s.Relax(ctx, s.chooser(ctx, n))
	if err != nil {
		return err
	}
	s.swept(3)
	n.bound, n.inherited = relaxation.Bound, number.Max(relaxation.Bound, cmp.Or(n.inherited, relaxation.Bound))
	if s.best.value != nil && n.inherited.Cmp(s.best.value) >= 0 {
		return nil
	}
	regrets := &regrets{side: s, relaxation: relaxation, totals: map[*layers.Layer]float64{}}
	if n == s.root {
		s.rootRegrets = regrets.totals
	}
	w, err := s.forward(ctx, s.best, relaxation.Values, regrets.weigh)
	if err != nil {
		return err
	}
	if n.split, err = regrets.split(ctx); err != nil {
		return err
	}
	if s.best.value == nil || w.value.Cmp(s.best.value) < 0 {
		return s.descend(ctx, w, n.inherited)
	}
	return nil
}

// closeGap branches for as long as anchoring would take, then anchors, and then branches on.
// It returns a limit error if it stops short of what the task asks.
func (s *side) closeGap(ctx context.Context, task method.Task, width *big.Rat) error {
	search := &search{side: s, task: task, width: width, open: queue{s.root}, began: time.Now(), free: s.work}
	if s.Digits == 0 {
		search.free += freeWork
	}
	if task.Glance {
		return search.branch(ctx, search.free)
	}
	budget, start := workPerNode*int64(s.problem.Limits.Nodes), s.work
	if slack := search.slack(); slack.Sign() > 0 && !search.enough(s.root.bound) {
		plan := s.planAnchors(task.Search, slack, budget)
		if err := search.branch(ctx, max(search.free, start+plan.work/2)); !errors.Is(err, errBudget) {
			return err
		}
		if err := s.anchor(task.Search, plan); err != nil || s.anchored != nil && search.enough(s.anchored.bound) {
			return err
		}
	}
	return search.branch(ctx, start+budget)
}

var errBudget = diag.Limitf("the budget of work on the groups; raise --max-nodes or --gap")

// search is the state of branch and bound.
type search struct {
	*side
	task  method.Task
	width *big.Rat
	open  queue
	cases int
	began time.Time
	free  int64 // the work up to which it goes on though the task is met
}

// branch splits the case with the weakest bound, again and again, until the work passes a budget.
func (s *search) branch(ctx context.Context, budget int64) error {
	for {
		n := s.open[0]
		var short error
		if !s.enough(n.inherited) {
			short = errBudget
		}
		if n.split == nil || n.inherited.Cmp(s.best.value) >= 0 || s.work > budget || short == nil && (s.work >= s.free || s.task.Goal != nil) {
			return short
		}
		// Checking the cases takes up to half as long as finding them did.
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < time.Since(s.began)*2/3 {
			if short != nil {
				return context.DeadlineExceeded
			}
			return nil
		}
		if err := s.divide(s.task.Search, n); err != nil {
			if short == nil && !errors.Is(err, context.Canceled) {
				return nil
			}
			return err
		}
		heap.Pop(&s.open)
		for _, part := range n.parts {
			s.cases++
			part.number = s.cases
			heap.Push(&s.open, part)
		}
	}
}

// slack returns how far a bound may be from the best witness. With a goal, it is negative once
// that witness passes it.
func (s *search) slack() *big.Rat {
	if s.task.Goal != nil {
		return number.Sub(s.best.value, number.Mul(s.task.Goal, number.Int(int64(s.Sense))))
	}
	// A little is kept back for rounding the results.
	return number.Mul(number.Mul(s.task.Gap, s.width), big.NewRat(999, 1000))
}

// enough reports whether a bound, or the best witness, is all that the task asks for.
func (s *search) enough(bound *big.Rat) bool {
	slack := s.slack()
	return number.Sub(s.best.value, bound).Cmp(slack) <= 0 || number.Add(slack, s.noise()).Sign() < 0
}

// divide explores the two parts of a case.
func (s *side) divide(ctx context.Context, n *node) error {
	g, whole := n.split.Group, n.polytopes[n.split.Group]
	n.split.Vertices = whole.Vertices == nil && s.wantsVertices(ctx, g, whole)
	polytopes, err := whole.Split(ctx, n.split)
	var parts [2]*node
	for k := 0; k < len(parts) && err == nil; k++ {
		parts[k] = &node{polytopes: slices.Clone(n.polytopes), inherited: n.inherited}
		parts[k].polytopes[g] = polytopes[k]
		err = s.explore(ctx, parts[k])
	}
	if err == nil {
		n.parts, n.polytopes = parts, nil
	}
	return err
}

// queue is a heap of cases: the weakest bound first, and among equals the newest.
type queue []*node

func (q queue) Len() int { return len(q) }
func (q queue) Less(i, j int) bool {
	return cmp.Or(q[i].inherited.Cmp(q[j].inherited), q[j].number-q[i].number) < 0
}
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
