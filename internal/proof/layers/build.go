package layers

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/modules"
)

// shelf keeps the layers last made for a circuit, which depend on no probability but 0 and 1.
type shelf struct {
	sync.Mutex
	inputs  string
	diagram *Diagram
}

type shelfKey struct{ circuit *logic.Circuit }

// Build returns the layers of p's quantity under an order of components. If that is nil, it is the
// best of those that propose returns. In any order, a group goes where its first member is.
func Build(ctx context.Context, p *problem.Problem, order []int, propose Proposer) (*Diagram, error) {
	constant, terms := positiveTerms(p.Terms)
	s, err := problem.Remember(p.Memo, shelfKey{p.Circuit}, func() (*shelf, error) { return new(shelf), nil })
	if err != nil {
		return nil, err
	}
	s.Lock()
	defer s.Unlock()
	inputs := fmt.Sprint(problem.Roots(terms), p.Certain(), p.GroupOf(), len(p.Groups), p.Limits)
	if s.inputs == inputs && order != nil && !slices.Equal(order, s.diagram.Order) {
		s = new(shelf) // what later callers get must not depend on which order was asked for last
	}
	if s.inputs != inputs {
		if order != nil || propose == nil {
			propose = func(*logic.Circuit, []logic.Ref) []func() []int { return []func() []int{func() []int { return order }} }
		}
		c, roots := modules.Fold(p.Circuit, p.Certain(), problem.Roots(terms))
		whole, err := bdd.Build(ctx, c, roots, bdd.Options{Nodes: p.Limits.Nodes, Orders: gathered{p, propose}})
		if err != nil {
			return nil, err
		}
		d, err := cut(ctx, p, whole)
		if err != nil {
			return nil, err
		}
		s.inputs, s.diagram = inputs, d
	}
	d := *s.diagram
	d.Order, d.Constant, d.Weights = append([]int{}, d.Order...), constant, problem.Weights(terms)
	return &d, nil
}

// positiveTerms rewrites a sum as a constant and terms whose weights are positive.
func positiveTerms(sum []problem.Term) (*big.Rat, []problem.Term) {
	constant, terms := problem.Collect(sum)
	for k, t := range terms {
		if t.Gives.Sign() < 0 {
			constant.Add(constant, t.Gives)
			terms[k] = problem.Term{When: t.When.Not(), Gives: number.Neg(t.Gives)}
		}
	}
	return constant, terms
}

// Proposer is the method Components of logic.Orders.
type Proposer func(c *logic.Circuit, events []logic.Ref) []func() []int

// gathered makes of any proposals orders of all components that keep each group together.
type gathered struct {
	problem *problem.Problem
	propose Proposer
}

func (g gathered) Components(c *logic.Circuit, events []logic.Ref) (rules []func() []int) {
	for _, rule := range g.propose(c, events) {
		rules = append(rules, func() []int { return g.gather(rule()) })
	}
	if rules == nil {
		return []func() []int{func() []int { return g.gather(nil) }}
	}
	return rules
}

func (g gathered) gather(proposal []int) (order []int) {
	groupOf, all := g.problem.GroupOf(), slices.Clone(proposal)
	for i := range groupOf {
		all = append(all, i)
	}
	var blocks [][]int
	placed, blockOf := make([]bool, len(groupOf)), map[int]int{}
	for _, i := range all {
		if i < 0 || i >= len(placed) || placed[i] {
			continue
		}
		block, met := blockOf[groupOf[i]]
		if placed[i] = true; !met || groupOf[i] < 0 {
			block, blockOf[groupOf[i]], blocks = len(blocks), len(blocks), append(blocks, nil)
		}
		blocks[block] = append(blocks[block], i)
	}
	return slices.Concat(blocks...)
}

func (g gathered) Edges(network *logic.Network) []int {
	if g.problem.Orders == nil {
		return nil
	}
	return g.problem.Orders.Edges(network)
}
