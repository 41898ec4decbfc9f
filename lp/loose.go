package lp

import (
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/facts"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/model"
)

// loose returns a verified side that no enclosure should be worse than, or nil: the bound from the
// marginals alone, or a classical one from facts on pairs. Its check ignores groups and point bounds.
func (s *search) loose(sense model.Sense) *claim.Side {
	p := problem.Of(s.model)
	if len(p.Facts)+len(p.Groups)+len(p.Rules) == 0 {
		return nil
	}
	// The other half is for the check.
	searching, stop := method.Share(s.proving, 0.5)
	defer stop()
	best, marginals := method.Crude(p.Pooled(), sense), p.Pooled()
	marginals.Facts = nil
	if m, err := chooseMethod(marginals); err == nil {
		task := method.Task{Sense: sense, Engine: simplex.Builtin{}, Search: searching, Progress: func(string) {}, Gap: kernel.GapOr(s.options.Gap)}
		outcome, _ := m.Bound(s.proving, task) // at a limit, it still gives the best that it has
		best = method.Better(sense, best, outcome.Side)
	}
	if p.Given == nil {
		best = facts.Classical(searching, p.Pooled(), sense, best)
	}
	side := s.better(sense, nil, best)
	if s.verify(s.proving, sense, method.Outcome{Side: side}) != nil {
		return nil
	}
	return side
}

// tighten returns the better of two verified sides, with the witness of the first if there is time
// to check the two together.
func (s *search) tighten(sense model.Sense, own, loose *claim.Side) *claim.Side {
	both := s.better(sense, own, loose)
	if both == own || both.Attained != nil && s.verify(s.proving, sense, method.Outcome{Side: both}) == nil {
		return both
	}
	return loose
}

// better is method.Better, in format 2 only if the model needs that for a dual of Problem.Pooled.
func (s *search) better(sense model.Sense, side, pooled *claim.Side) *claim.Side {
	if p := problem.Of(s.model); len(p.Groups)+len(p.Rules) > 0 || p.Given != nil {
		return method.BetterPooled(sense, side, pooled)
	}
	return method.Better(sense, side, pooled)
}
