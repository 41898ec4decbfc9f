package report

import (
	"context"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
)

// unaskedGains is the largest model whose gains are found unasked. Each costs a solve.
const unaskedGains = 16

func (w *writer) gains(ctx context.Context, s *section) error {
	holds, all := w.Holds, len(w.problem.Components)
	s.text("The model was solved and verified again without each component, by holding it in a failed state. The largest loss comes first.")
	for i := 0; w.Holds == nil && i < all; i++ {
		if hold, err := gain.Holds(w.Model, []string{w.problem.Components[i].Name}, nil); err == nil {
			holds = append(holds, hold...)
		}
	}
	if w.Holds == nil && len(holds) < all {
		s.note("For a component with named states, the option --state must say which of them means that it is absent.")
	}
	parts, err := gain.Components(ctx, w.Model, holds, w.Solver)
	if len(parts) < all {
		s.note("This covers %d of %s; the others may gain more.", len(parts), number.Count(all, "component"))
	}
	row := func(name string, r *lp.Result) []string {
		if r.Status == lp.Infeasible {
			return []string{name + ": the assumptions then conflict", "", "", ""}
		}
		return []string{name, w.view.boundOf(r, -w.Model.Worst()), w.view.independent(r), w.view.boundOf(r, w.Model.Worst())}
	}
	rows := [][]string{row("(nothing)", w.Result)}
	for _, part := range gain.Ranked(w.Model, w.Result, parts) {
		rows = append(rows, row(w.labels.Beside(part.Label(), part.Name), part.Without))
	}
	s.table([]string{"Without", "Best " + w.view.label, "If independent", "Worst " + w.view.label}, rows)
	return unavailable(s, "No further gain", err)
}
