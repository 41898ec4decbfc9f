package report

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/gain"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/plot"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/internal/summary"
)

const (
	// gainsAtOnce is how many components are solved for together; a time limit loses no more than these.
	gainsAtOnce = 8
	drawnGains  = 20
)

func (r *Report) gains(ctx context.Context, s *section) error {
	if r.NoHolds != nil {
		s.note("Gains are not shown: %v.", r.NoHolds)
		return nil
	}
	s.text("The model was solved and verified again without each component, by holding it in a failed state. " +
		"The gain is how much better the worst case is with the component than without it.")
	holds := r.Holds
	if len(holds) > r.MaxGains {
		holds = r.weightiest()[:r.MaxGains]
		s.note("This covers %d of %s: those that weigh most in the proof of the worst case, then those likeliest to fail. "+
			"Others may gain more. The option --gains raises the number.", len(holds), output.Count(len(r.Holds), "component"))
	}
	var parts []gain.Part
	for some := range slices.Chunk(holds, gainsAtOnce) {
		solved, err := gain.Components(ctx, r.Model, some, r.Solver)
		if err != nil {
			return cmp.Or(r.showGains(s, parts), err)
		}
		parts = append(parts, solved...)
	}
	return r.showGains(s, parts)
}

// weightiest orders the holds by their components' terms in the dual of the worst case, and
// then by the probability of the state held.
func (r *Report) weightiest() []gain.Hold {
	p := problem.Of(r.Model)
	terms, joint := make([]float64, len(p.Components)), p.JointIndices()
	for k, multipliers := range r.Result.Certificate.Side(r.Model.Worst()).Dual.States {
		for state, multiplier := range multipliers {
			if i := joint[k]; multiplier != nil {
				terms[i] += math.Abs(number.Float(number.Mul(multiplier, p.Components[i].Hi[state])))
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(r.Holds), func(a, b gain.Hold) int {
		return cmp.Or(
			cmp.Compare(terms[b.Component], terms[a.Component]),
			p.Components[b.Component].Hi[b.State].Cmp(p.Components[a.Component].Hi[a.State]))
	})
}

func (r *Report) showGains(s *section, parts []gain.Part) error {
	if len(parts) == 0 {
		return nil
	}
	m, v := r.Model, r.view()
	picture := &plot.Ranges{Title: "The bounds without each component", Axis: v.axis, Rows: []plot.Range{v.span("whole model", r.Result)}}
	rows := [][]string{slices.Concat([]string{"(nothing)"}, summary.BoundsCells(r.Result), []string{""})}
	for _, part := range gain.Ranked(m, r.Result, parts) {
		name, gained := part.Name, "?"
		if part.State != "down" {
			name += " (held " + part.State + ")"
		}
		if x := part.Gain(m, r.Result, m.Worst()); x != nil {
			gained = output.Decimal(x)
		}
		rows = append(rows, slices.Concat([]string{name}, summary.BoundsCells(part.Without), []string{gained}))
		if len(picture.Rows) <= drawnGains {
			picture.Rows = append(picture.Rows, v.span("without "+name, part.Without))
		}
	}
	err := s.figure(picture, "Bounds and independent values, the largest gain first.")
	s.table("row", []string{"Without", "Lowest", "Independent", "Highest", "Gain"}, rows)
	return err
}
