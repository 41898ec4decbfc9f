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

// explore bounds a case, tries the witness that the bound suggests, and decides how to split it.
func (s *side) explore(ctx context.Context, n *node) error {
	s.Polytopes = n.polytopes
	relaxation, err := s.Relax(ctx, func(group int, f *layers.Fan, values []*big.Int) (layers.Priced, error) {
		v, priced, err := s.programsOf(s.Polytopes[group]).solve(ctx, f, values)
		n.choices = append(n.choices, choice{group, v})
		return priced, err
	})
	if err != nil {
		return err
	}
	s.swept(3)
	n.bound, n.inherited = relaxation.Bound, number.Max(relaxation.Bound, cmp.Or(n.inherited, relaxation.Bound))
	if s.best.value != nil && n.inherited.Cmp(s.best.value) >= 0 {
		return nil
	}
	regrets := &regrets{side: s, relaxation: relaxation}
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

// branch splits the case with the weakest bound, again and again. It returns a limit error if it
// stops short of what the task asks.
func (s *side) branch(ctx context.Context, task method.Task, width *big.Rat) error {
	began, budget := time.Now(), s.work+workPerNode*int64(s.problem.Limits.Nodes)
	free := s.work
	if s.Digits == 0 {
		free += freeWork
	}
	if task.Glance {
		budget = free
	}
	open := &queue{s.root}
	for count := 1; ; count += 2 {
		n := (*open)[0]
		var short error
		if !s.enough(task, width, n.inherited) {
			short = diag.Limitf("the budget of work on the groups; raise --max-nodes or --gap")
		}
		if n.split == nil || n.inherited.Cmp(s.best.value) >= 0 || s.work > budget || short == nil && (s.work >= free || task.Goal != nil) {
			return short
		}
		// Checking the cases takes up to half as long as finding them did.
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < time.Since(began)*2/3 {
			if short != nil {
				return context.DeadlineExceeded
			}
			return nil
		}
		if err := s.divide(task.Search, n); err != nil {
			if short == nil && !errors.Is(err, context.Canceled) {
				return nil
			}
			return err
		}
		heap.Pop(open)
		for k, part := range n.parts {
			part.number = count + k
			heap.Push(open, part)
		}
	}
}

// enough reports whether a bound, or the best witness, is all that the task asks for.
func (s *side) enough(task method.Task, width, bound *big.Rat) bool {
	if task.Goal != nil {
		goal := number.Mul(task.Goal, number.Int(int64(s.Sense)))
		return bound.Cmp(goal) >= 0 || number.Add(s.best.value, s.noise()).Cmp(goal) < 0
	}
	// A little is kept back for rounding the results.
	allowed := number.Mul(number.Mul(task.Gap, width), big.NewRat(999, 1000))
	return number.Sub(s.best.value, bound).Cmp(allowed) <= 0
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
