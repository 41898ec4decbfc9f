package modules

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Search steers the building of diagrams, as bdd.Options does. It need not be trusted.
type Search struct {
	Nodes  int
	Orders logic.Orders
	GiveUp func(c *logic.Circuit, roots []logic.Ref, nodes int) func(growth []int32, nodes int) bool // may be nil
}

// shelf keeps the sum last made for a circuit, or the limit that stopped it. It keeps no more,
// so that memory does not grow with the number of models in a batch.
type shelf struct {
	mu      sync.Mutex
	roots   []logic.Ref
	certain []int
	search  Search
	sum     *Sum
	err     error
}

type shelfKey struct{ circuit *logic.Circuit }

// Of returns the sum of p's terms, in which components whose state is certain are constants.
func Of(ctx context.Context, p *problem.Problem, search Search) (*Sum, error) {
	s, err := problem.Remember(p.Memo, shelfKey{p.Circuit}, func() (*shelf, error) { return new(shelf), nil })
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	roots, certain := problem.Roots(p.Terms), p.Certain()
	if slices.Equal(s.roots, roots) && slices.Equal(s.certain, certain) {
		if s.sum != nil && s.search.Nodes <= search.Nodes {
			return s.sum, nil
		}
		if s.err != nil && s.search.Nodes >= search.Nodes && (s.search.GiveUp == nil || search.GiveUp != nil) {
			return nil, s.err
		}
	}
	sum, err := newSum(ctx, p.Circuit, roots, certain, search)
	if err == nil || errors.Is(err, diag.ErrLimit) {
		s.roots, s.certain, s.search, s.sum, s.err = roots, certain, search, sum, err
	}
	return sum, err
}

func newSum(ctx context.Context, c *logic.Circuit, roots []logic.Ref, certain []int, search Search) (*Sum, error) {
	c, roots = c.Fix(certain, roots...)
	sum := &Sum{plans: make([]plan, len(roots))}
	for k, root := range roots {
		var err error
		if sum.plans[k], err = newPlan(ctx, c, root, search); err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// latest keeps one result, since the solver and both sides of a check ask for the same.
type latest struct {
	mu     sync.Mutex
	inputs []*big.Rat // copies
	lo, hi *big.Rat
}

// get returns copies of what compute gives for the weights and marginals of p.
func (l *latest) get(p *problem.Problem, compute func() (lo, hi *big.Rat, err error)) (lo, hi *big.Rat, err error) {
	inputs := problem.Weights(p.Terms)
	for i := range p.Components {
		inputs = append(inputs, p.Components[i].Stated()...)
	}
	same := func(a, b *big.Rat) bool { return a.Num().Cmp(b.Num()) == 0 && a.Denom().Cmp(b.Denom()) == 0 }
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lo == nil || !slices.EqualFunc(l.inputs, inputs, same) {
		if lo, hi, err = compute(); err != nil {
			return nil, nil, err
		}
		for k, x := range inputs {
			inputs[k] = new(big.Rat).Set(x)
		}
		l.inputs, l.lo, l.hi = inputs, lo, hi
	}
	return new(big.Rat).Set(l.lo), new(big.Rat).Set(l.hi), nil
}
