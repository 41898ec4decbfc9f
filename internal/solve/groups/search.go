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
	"github.com/relbound/relbound/internal/solve/method"
)

const (
	// workPerNode makes the budget of a side from the limit on nodes. By default it lasts about 20 s.
	workPerNode = 16
	// freeWork is spent on an exact answer even where the gap is met: about a quarter of a second.
	freeWork = 1 << 21
	// firstTurn is the work of a search before the next has its turn. It doubles each round.
	firstTurn = 1 << 18
	// lead is how many times more work the search with the best bound gets than each other.
	lead = 4
)

var errBudget = diag.Limitf("the budget of work on the groups; raise --max-nodes or --gap")

// search is branch and bound from the root of a side.
type search struct {
	*side
	*aim
	open  queue
	cases int
}

// aim is what the searches for one bound must reach, and by when.
type aim struct {
	task     method.Task
	width    *big.Rat
	began    time.Time
	budget   int64
	searches []*search
}

// closeGap returns the side whose cases prove most, and a limit error if that is short of what the
// task asks. Where the sweeps are exact, a little work first goes into leaving no gap at all.
func (s *side) closeGap(ctx context.Context, task method.Task, width *big.Rat) (*side, error) {
	a, budget := &aim{task: task, width: new(big.Rat), began: time.Now()}, workPerNode*int64(s.problem.Limits.Nodes)
	if s.Digits == 0 {
		a.budget = min(budget, freeWork)
	}
	plain := a.join(s)
	err := a.widen(ctx, plain)
	a.width, a.budget = width, budget
	leader := a.leader()
	if leader.enough(leader.root.proved()) && !errors.Is(err, context.Canceled) {
		return leader.side, nil
	}
	if task.Glance || !errors.Is(err, errBudget) {
		return leader.side, err
	}
	a.searches = slices.Compact([]*search{plain, leader})
	err = a.widen(ctx, plain)
	return a.leader().side, err
}

// widen lets searches join a plain one in turn: with anchors, and both kinds on another diagram.
// Like branch, it returns errBudget if there is more to do.
func (a *aim) widen(ctx context.Context, plain *search) error {
	start := plain.work
	err := plain.branch(ctx, 0)
	for _, stage := range []func() error{
		func() error { return a.addAnchored(ctx, plain) },
		func() error { return a.takeTurns(ctx, plain.work+a.budget/32) },
		func() error { return a.addReordered(ctx, plain.side) },
		func() error { return a.takeTurns(ctx, start+a.budget) },
	} {
		if errors.Is(err, errBudget) && a.budget > 0 {
			err = stage()
		}
	}
	return err
}

func (a *aim) join(s *side) *search {
	a.searches = append(a.searches, &search{side: s, aim: a, open: queue{s.root}})
	return a.searches[len(a.searches)-1]
}

// leader returns the first of the searches that prove most.
func (a *aim) leader() *search {
	return slices.MaxFunc(a.searches, func(s, t *search) int { return s.root.proved().Cmp(t.root.proved()) })
}

// addAnchored lets a plain search go on for half the work of a case with anchors, and then adds a
// search with them.
func (a *aim) addAnchored(ctx context.Context, plain *search) error {
	plan := plain.planAnchors(a.task.Search, plain.slack(), a.budget/2)
	if plan == nil {
		return plain.branch(ctx, 0)
	}
	if err := plain.branch(ctx, plain.work+plan.work/2); !errors.Is(err, errBudget) {
		return err
	}
	s := *plain.side
	s.root = &node{polytopes: s.whole, plan: plan, near: s.best}
	if err := s.explore(a.task.Search, s.root); errors.Is(err, diag.ErrLimit) {
		return errBudget // some small group has too many facts to list its vertices
	} else if err != nil {
		return err
	}
	return a.join(&s).branch(ctx, 0)
}

// addReordered adds searches on a diagram whose root proves more than that of s, if it finds one.
func (a *aim) addReordered(ctx context.Context, s *side) error {
	better, err := s.reorder(a.task.Search, s.work+a.budget/8)
	if err != nil || better == s {
		return cmp.Or(err, errBudget)
	}
	return a.addAnchored(ctx, a.join(better))
}

// takeTurns runs the searches until one meets the task or the work reaches its end.
func (a *aim) takeTurns(ctx context.Context, end int64) error {
	for turn := int64(firstTurn); ; turn *= 2 {
		leader := a.leader()
		err := leader.branch(ctx, min(end, leader.work+lead*turn))
		for _, s := range a.searches {
			if s != leader && errors.Is(err, errBudget) {
				err = s.branch(ctx, min(end, s.work+turn))
			}
		}
		if !errors.Is(err, errBudget) || leader.work > end || turn > end {
			return err
		}
	}
}

// branch splits the case with the weakest bound, again and again, until the work passes a budget.
func (s *search) branch(ctx context.Context, budget int64) error {
	for {
		n := s.open[0]
		if s.enough(n.inherited) {
			return nil
		}
		if n.split == nil || n.inherited.Cmp(s.best.value) >= 0 || s.work > budget {
			return errBudget
		}
		// Checking the cases takes up to half as long as finding them did.
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < time.Since(s.began)*2/3 {
			return context.DeadlineExceeded
		}
		if err := s.divide(s.task.Search, n); err != nil {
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
