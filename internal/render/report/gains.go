package report

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/gain"
)

const drawnGains = 15

func (r *Report) gains(ctx context.Context, s *section) error {
	holds := r.Holds
	if holds == nil {
		holds = downHolds(problem.Of(r.Model))
		s.note("For a component with named states, the option --state must say which of them means that it is absent.")
	}
	s.text("The model was solved and verified again without each component, by holding it in a failed state. " +
		"The gain is how much better the worst case is with the component than without it.")
	parts, err := gain.Components(ctx, r.Model, r.weightiest(holds), r.Solver)
	if all := len(problem.Of(r.Model).Components); len(parts) < all {
		s.note("This covers %d of %s; the others may gain more.", len(parts), number.Count(all, "component"))
	}
	return cmp.Or(r.showGains(s, parts), err)
}

func downHolds(p *problem.Problem) (holds []gain.Hold) {
	for i, c := range p.Components {
		if down := slices.Index(c.States, "down"); down >= 0 {
			holds = append(holds, gain.Hold{Component: i, State: down})
		}
	}
	return holds
}

// weightiest orders the holds by their components' terms in the dual of the worst case, so that
// those which matter are not the ones that a time limit cuts off.
func (r *Report) weightiest(holds []gain.Hold) []gain.Hold {
	p := problem.Of(r.Model)
	terms, joint := make([]float64, len(p.Components)), p.JointIndices()
	for k, multipliers := range r.Result.Certificate.Side(r.Model.Worst()).Dual.States {
		for state, multiplier := range multipliers {
			if i := joint[k]; multiplier != nil {
				terms[i] += math.Abs(number.Float(number.Mul(multiplier, p.Components[i].Hi[state])))
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(holds), func(a, b gain.Hold) int {
		return cmp.Compare(terms[b.Component], terms[a.Component])
	})
}

func (r *Report) showGains(s *section, parts []gain.Part) error {
	if len(parts) == 0 {
		return nil
	}
	m, v := r.Model, r.view()
	picture := &plot.Ranges{Title: "The bounds without each component", Axis: v.axis, Rows: []plot.Range{v.span("whole model", r.Result)}}
	parts = gain.Ranked(m, r.Result, parts)
	for _, part := range parts[:min(len(parts), drawnGains)] {
		picture.Rows = append(picture.Rows, v.span("without "+part.Label(), part.Without))
	}
	err := s.figure(picture, "Bounds and independent values, the largest gain first.")
	s.table(summary.Gains(m, r.Result, parts))
	return err
}
