package groups

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math/big"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/method"
)

const (
	// workPerNode makes the budget of a side from the limit on nodes. By default it lasts about 20 s.
	workPerNode = 16
	// freeWork is spent on an exact answer even where the gap is met: about a quarter of a second.
	freeWork = 1 << 21
	// lead is how many times more work the search with the better bound gets than the other.
	lead = 4
)

var errBudget = diag.Limitf("the budget of work on the groups; raise --max-nodes or --gap")

// search is branch and bound from one root.
type search struct {
	*side
	task  method.Task
	width *big.Rat
	began time.Time
	free  int64 // the work up to which it goes on though the task is met
	top   *node
	open  queue
	cases int
}

// closeGap searches without anchors for as long as one case with them would take. Then both kinds of
// search take turns. It returns a limit error if it stops short of what the task asks.
func (s *side) closeGap(ctx context.Context, task method.Task, width *big.Rat) error {
	plain := search{side: s, task: task, width: width, began: time.Now(), free: s.work, top: s.root, open: queue{s.root}}
	if s.Digits == 0 {
		plain.free += freeWork
	}
	budget := workPerNode * int64(s.problem.Limits.Nodes)
	end := s.work + budget
	if err := plain.branch(ctx, min(end, plain.free)); task.Glance || !errors.Is(err, errBudget) {
		return err
	}
	plan := s.planAnchors(task.Search, plain.slack(), budget/2)
	if plan == nil {
		return plain.branch(ctx, end)
	}
	if err := plain.branch(ctx, min(end, s.work+plan.work/2)); !errors.Is(err, errBudget) {
		return err
	}
	anchored := plain
	anchored.top = &node{polytopes: s.whole, plan: plan, near: s.best}
	if err := s.explore(task.Search, anchored.top); errors.Is(err, diag.ErrLimit) {
		return plain.branch(ctx, end) // some small group has too many facts to list its vertices
	} else if err != nil {
		return err
	}
	anchored.open = queue{anchored.top}
	return s.takeTurns(ctx, &anchored, &plain, end)
}

// takeTurns runs two searches until one meets the task or the work reaches its end, and keeps the
// root of the better.
func (s *side) takeTurns(ctx context.Context, first, second *search, end int64) error {
	rank := func() {
		if second.top.proved().Cmp(first.top.proved()) > 0 {
			first, second = second, first
		}
		s.root = first.top
	}
	defer rank()
	for turn := int64(freeWork); ; turn *= 2 {
		rank()
		err := first.branch(ctx, min(end, s.work+lead*turn))
		if errors.Is(err, errBudget) {
			err = second.branch(ctx, min(end, s.work+turn))
		}
		if !errors.Is(err, errBudget) || s.work > end || turn > end {
			return err
		}
	}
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
