package independent

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// shelf keeps the plans last made for a circuit, or the limit that stopped them. It keeps no more,
// so that memory does not grow with the number of models in a batch.
type shelf struct {
	mu    sync.Mutex
	key   shelfKey
	plans []plan
	err   error
}

// shelfKey holds all that plans depend on besides the circuit.
type shelfKey struct {
	roots   []logic.Ref
	certain []int // by component: its state of probability 1, or logic.Open
	nodes   int
}

type memoKey struct{}

// plansOf returns a plan for each term, in which components whose state is certain are constants.
func plansOf(ctx context.Context, p *problem.Problem) ([]plan, error) {
	nodes, err := varorder.Worth(p.Circuit, problem.Roots(p.Terms), p.Limits.Nodes)
	if err != nil {
		return nil, err
	}
	key := shelfKey{roots: problem.Roots(p.Terms), certain: certain(p), nodes: nodes}
	s, err := problem.Remember(p.Memo, memoKey{}, func() (*shelf, error) { return new(shelf), nil })
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.key.nodes == nodes && slices.Equal(s.key.roots, key.roots) && slices.Equal(s.key.certain, key.certain) {
		return s.plans, s.err
	}
	plans, err := key.build(ctx, p.Circuit)
	if err == nil || errors.Is(err, diag.ErrLimit) {
		s.key, s.plans, s.err = key, plans, err
	}
	return plans, err
}

func (key shelfKey) build(ctx context.Context, c *logic.Circuit) ([]plan, error) {
	c, roots := c.Fix(key.certain, key.roots...)
	plans := make([]plan, len(roots))
	for k, root := range roots {
		var err error
		if plans[k], err = newPlan(ctx, c, root, key.nodes); err != nil {
			return nil, err
		}
	}
	return plans, nil
}

func certain(p *problem.Problem) []int {
	states := slices.Repeat([]int{logic.Open}, len(p.Components))
	for i := range states {
		for s, probability := range p.Components[i].Lo {
			if probability.IsInt() && probability.Sign() > 0 {
				states[i] = s
			}
		}
	}
	return states
}
