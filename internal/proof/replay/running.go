package replay

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
)

// running holds the expectations that are followed along a path. Each is summed over the ledger
// when it is first needed, and from then on changes by what each move adds.
type running struct {
	length   int // of the cells that quantity takes
	quantity func(problem.Point) *big.Rat
	value    *big.Rat   // nil while it is not followed
	facts    []*big.Rat // nil before the first move
}

// follow brings the running sums to what they will be after the move, which is yet to be made.
func (r *replay) follow(move claim.Move, wanted bool) error {
	r.followFacts(move)
	run := &r.running
	if run.length != r.length {
		run.value = nil
	}
	if run.value == nil {
		if move.Value == nil && (!wanted || r.length < len(r.joint)) {
			return nil
		}
		quantity, err := r.quantityOfCells()
		if err != nil {
			return err
		}
		run.length, run.quantity, run.value = r.length, quantity, r.expect(quantity)
	}
	run.value = after(run.value, move, run.quantity)
	if move.Value != nil {
		r.report(r.atMove(r.outside(move.Value, run.value, run.value, nil, func() string { return "the value stated" })))
	}
	return nil
}

// quantityOfCells returns the expectation of the quantity given a cell. The components after a
// block's prefix are independent, just as those outside a dependent group are.
func (r *replay) quantityOfCells() (func(problem.Point) *big.Rat, error) {
	if r.length == len(r.joint) {
		return r.measure.Quantity, nil
	}
	indices, marginals := r.problem.JointIndices(), map[int][]*big.Rat{}
	for k, i := range indices {
		marginals[i] = r.marginals[k]
	}
	p := r.problem.WithMarginals(marginals).WithGroup(indices[:r.length])
	p.Facts, p.Rules, p.Memo = nil, nil, nil
	m, err := eval.New(r.ctx, p)
	if err != nil {
		return nil, err
	}
	return m.Quantity, nil
}

// followFacts looks for the first place at which a fact is broken.
func (r *replay) followFacts(move claim.Move) {
	if r.Blocks > 0 {
		return
	}
	run := &r.running
	for k := len(run.facts); k < len(r.problem.Facts) && r.LeftFacts == nil; k++ {
		run.facts = append(run.facts, r.factRow(k))
		r.LeftFacts = r.judgeFact(k, run.facts[k])
	}
	for k := 0; k < len(run.facts) && r.LeftFacts == nil; k++ {
		row := after(run.facts[k], move, func(x problem.Point) *big.Rat { return r.measure.Fact(k, x) })
		if row != run.facts[k] {
			run.facts[k], r.LeftFacts = row, r.atMove(r.judgeFact(k, row))
		}
	}
}

// after returns the expectation of f after a move. If the move does not change it, that is before
// itself.
func after(before *big.Rat, move claim.Move, f func(problem.Point) *big.Rat) *big.Rat {
	change := number.Change(f(move.From[0]), f(move.From[1]), f(move.To[0]), f(move.To[1]))
	if change == nil {
		return before
	}
	return change.Add(before, change.Mul(change, move.Theta))
}
