package lp

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// reach returns the range of the probability that a fact of a conflict speaks of.
func (e *explainer) reach(s statement, conflict []statement) (lo, hi *big.Rat, err error) {
	without := func(statements []statement) []statement {
		return slices.DeleteFunc(slices.Clone(statements), func(other statement) bool { return other == s })
	}
	given, fact := without(e.statements()), e.problem.Facts[s.index]
	if other, err := e.conflictWithin(slices.Clone(given)); err != nil {
		return nil, nil, err
	} else if other != nil {
		given = without(conflict)
	}
	if lo, err = e.extreme(given, fact, model.Min); err != nil {
		return nil, nil, err
	}
	if hi, err = e.extreme(given, fact, model.Max); err != nil {
		return nil, nil, err
	}
	return lo, hi, nil
}

// extreme returns the least or the greatest P(e | g), by Dinkelbach's method. The extreme is the t
// at which P(e and g) − t·P(g) can be 0 and no better. Starting from the far end, each t is the
// ratio at the optimum for the one before, a better vertex every time.
func (e *explainer) extreme(given []statement, fact problem.Fact, sense model.Sense) (*big.Rat, error) {
	if !fact.Conditional {
		f, err := e.optimise(e.restricted(given, fact.Terms()), sense)
		if err != nil {
			return nil, err
		}
		return f.Side.Bound, nil
	}
	for fact.P = number.Int(int64(max(sense, 0))); ; {
		m := e.restricted(given, fact.Terms())
		f, err := e.optimise(m, sense)
		if err != nil {
			return nil, err
		}
		if f.Side.Bound.Sign() != -int(sense) {
			return fact.P, nil
		}
		condition, err := e.probability(m, f.Side, sense, fact.Given)
		if err != nil {
			return nil, err
		}
		fact.P = number.Add(fact.P, condition.Quo(f.Side.Bound, condition))
	}
}

// probability returns that of an event under the witness of a side.
func (e *explainer) probability(m *model.Model, side *verify.Side, sense model.Sense, event logic.Ref) (*big.Rat, error) {
	masses, err := verify.Distribution(e.ctx, m, &verify.Certificate{Min: side, Max: side}, sense)
	if err != nil {
		return nil, err
	}
	p := *problem.Of(m)
	p.Terms, p.Facts = []problem.Term{{When: event, Gives: number.Int(1)}}, nil
	at, err := eval.New(e.ctx, &p)
	if err != nil {
		return nil, err
	}
	sum := new(big.Rat)
	for _, mass := range masses {
		sum.Add(sum, number.Mul(mass.P, at.Quantity(mass.At)))
	}
	return sum, nil
}
