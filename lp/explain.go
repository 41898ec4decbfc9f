package lp

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Constraint is one statement of a model, as it was written.
type Constraint struct {
	Kind string // "marginal", "fact" or "points"
	File string
	Line int
	Text string
	// For a fact, Min and Max are the range that its probability could take, given the rest of
	// the model or, if that conflicts too, the rest of this conflict. They are nil for other
	// kinds, past the first 20 facts of a conflict, and where a limit was reached.
	Min, Max *big.Rat
}

// maxRanges bounds the work on ranges, each of which takes two solves or more.
const maxRanges = 20

// Explain returns statements of an infeasible model that conflict, while any fewer of them do not.
// Both halves of that claim are verified. For a feasible model it returns none.
// Options.Timeout bounds the whole call, and gives an error that wraps model.ErrLimit.
func Explain(ctx context.Context, m *model.Model, options Options) ([]Constraint, error) {
	e := &explainer{ctx: ctx, options: Options{Engine: options.Engine}}
	if options.Progress != nil {
		options.Progress("looking for the conflict")
	}
	if options.Timeout > 0 {
		var cancel func()
		e.ctx, cancel = context.WithTimeout(ctx, options.Timeout)
		defer cancel()
	}
	var conflict []statement
	var err error
	// The groups are independent, so a conflict lies within one.
	for p, g := problem.Of(m), 0; g < max(1, len(p.Groups)) && conflict == nil && err == nil; g++ {
		e.problem = p.Local(g)
		conflict, err = e.minimalConflict()
	}
	if ctx.Err() == nil && errors.Is(err, context.DeadlineExceeded) {
		return nil, timeLimit(options.Timeout)
	}
	if err != nil {
		return nil, err
	}
	return e.quote(conflict)
}

// The kinds of statement.
const (
	marginalKind = "marginal"
	factKind     = "fact"
	ruleKind     = "points"
)

// statement is a marginal of a joint component, a fact or a rule, by its number among those.
type statement struct {
	kind  string
	index int
}

type explainer struct {
	ctx     context.Context
	problem *problem.Problem
	options Options
}

// statements lists the marginals first. They are tried for removal first, so that a conflict among
// facts alone is not blamed on them.
func (e *explainer) statements() (all []statement) {
	for axis := range e.problem.Joint() {
		all = append(all, statement{marginalKind, axis})
	}
	for k := range e.problem.Facts {
		all = append(all, statement{factKind, k})
	}
	for k := range e.problem.Rules {
		all = append(all, statement{ruleKind, k})
	}
	return all
}

// minimalConflict removes runs of statements, of ever shorter length, for as long as the rest
// still conflicts. After the runs of one, each statement that is left was shown to be needed.
func (e *explainer) minimalConflict() ([]statement, error) {
	conflict, err := e.conflictWithin(e.statements())
	for run := max(len(conflict)/4, 1); run > 0 && err == nil; run /= 2 {
		for needed := 0; needed < len(conflict) && err == nil; {
			var smaller []statement
			smaller, err = e.conflictWithin(slices.Concat(conflict[:needed], conflict[min(needed+run, len(conflict)):]))
			if smaller == nil {
				needed += run
			} else {
				conflict = smaller
			}
		}
	}
	return conflict, err
}

// conflictWithin returns nil if the statements can all hold, and else those that the proof uses.
func (e *explainer) conflictWithin(statements []statement) ([]statement, error) {
	outcome, err := e.optimise(e.restricted(statements, []problem.Term{{When: logic.False, Gives: number.Int(1)}}), model.Min)
	if err != nil || outcome.Infeasible == nil {
		return nil, err
	}
	dual, facts := outcome.Infeasible.Dual, 0
	if dual == nil {
		dual = new(verify.Dual)
	}
	used := func(multiplier *big.Rat) bool { return multiplier != nil && multiplier.Sign() != 0 }
	return slices.DeleteFunc(statements, func(s statement) bool {
		switch s.kind {
		case marginalKind:
			return s.index >= len(dual.States) || !slices.ContainsFunc(dual.States[s.index], used)
		case factKind:
			facts++
			return facts > len(dual.Known) || !used(dual.Known[facts-1])
		}
		return false
	}), nil
}

// restricted returns the problem with only some statements, and another quantity.
func (e *explainer) restricted(statements []statement, terms []problem.Term) *model.Model {
	p, joint := *e.problem, e.problem.JointIndices()
	p.Quantity, p.Terms = problem.Event, terms
	if len(terms) > 1 {
		p.Quantity = problem.Value
	}
	p.Components, p.Facts, p.Rules = slices.Clone(p.Components), nil, nil
	for _, i := range joint {
		p.Components[i] = p.Components[i].Lift()
	}
	for _, s := range statements {
		switch s.kind {
		case marginalKind:
			p.Components[joint[s.index]] = e.problem.Components[joint[s.index]]
		case factKind:
			p.Facts = append(p.Facts, e.problem.Facts[s.index])
		default:
			p.Rules = append(p.Rules, e.problem.Rules[s.index])
		}
	}
	return problem.Seal[model.Model](&p)
}

// optimise returns one exact side or a proof of infeasibility, verified.
func (e *explainer) optimise(m *model.Model, sense model.Sense) (finding, error) {
	s, err := newSearch(e.ctx, m, e.options)
	if err != nil {
		return finding{}, err
	}
	defer s.stop()
	f := s.bound(sense)
	return f, cmp.Or(f.err, f.limit)
}

func (e *explainer) quote(conflict []statement) (constraints []Constraint, err error) {
	ranges := 0
	for _, s := range conflict {
		c := Constraint{Kind: s.kind}
		var source problem.Source
		switch s.kind {
		case marginalKind:
			source = e.problem.Joint()[s.index].Source
		case ruleKind:
			source = e.problem.Rules[s.index].Source
		default:
			source = e.problem.Facts[s.index].Source
			if ranges++; ranges <= maxRanges {
				if c.Min, c.Max, err = e.reach(s, conflict); err != nil && !isLimit(err) {
					return nil, err
				}
			}
		}
		c.File, c.Line, c.Text = source.Pos.File, source.Pos.Line, source.Text
		constraints = append(constraints, c)
	}
	return constraints, nil
}
