package lp

import (
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/ratio"
	"github.com/relbound/relbound/model"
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

// extreme returns the least or the greatest P(e | g), or nil if g cannot occur.
func (e *explainer) extreme(given []statement, fact problem.Fact, sense model.Sense) (*big.Rat, error) {
	p := problem.Of(e.restricted(given, []problem.Term{{When: fact.Event, Gives: number.Int(1)}}))
	if fact.Conditional {
		p.Given = &problem.Condition{Event: fact.Given}
	}
	f, err := e.optimise(problem.Seal[model.Model](p), sense)
	if errors.As(err, new(ratio.ImpossibleError)) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return f.Side.Bound, nil
}
