package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// These keep the result on one screen, however large the model.
const (
	wholeWitness   = 10 // a witness with no more points is shown whole
	worstScenarios = 5
	bestScenarios  = 3
	shownWeights   = 5
	namesWidth     = 56
)

// writeDecision opens the output for a model that has a target.
func writeDecision(w io.Writer, m *model.Model, r *lp.Result) {
	if decision := summary.Decision(m, r); decision != "" {
		output.Line(w, "%s", decision)
		fmt.Fprintln(w)
	}
}

// writeHeading names the model and its quantity, and says what the bounds range over.
func writeHeading(w io.Writer, m *model.Model) {
	if m.Name() != "" {
		output.Line(w, "%s", m.Name())
	}
	output.Line(w, "%s: %s", m.Quantity(), summary.Scope(m))
	fmt.Fprintln(w)
}

func writeValues(w io.Writer, m *model.Model, r *lp.Result) {
	header, rows := summary.Values(m, r)
	output.Table(w, header, rows)
}

// writeScenarios writes the distribution that attains a bound, or the part of it that matters.
func writeScenarios(ctx context.Context, w io.Writer, m *model.Model, r *lp.Result, sense model.Sense) error {
	side := r.Certificate.Side(sense)
	if side.Attained == nil {
		return nil
	}
	found, err := summary.FindScenarios(ctx, m, r.Certificate, sense, wholeWitness)
	if err != nil {
		return err
	}
	switch {
	case found.Rest.Sign() == 0:
	case sense == m.Worst():
		found.Keep(worstScenarios)
	default:
		found.Keep(bestScenarios)
	}
	var rows [][]string
	for _, s := range found.Listed {
		rows = append(rows, []string{summary.Brief(s.P), summary.Outcome(m, s.Quantity), s.Names(namesWidth)})
	}
	for _, s := range found.Others(m) {
		rows = append(rows, []string{summary.Brief(s.P), summary.Outcome(m, s.Quantity), "(other scenarios)"})
	}
	title := "A distribution that attains the %s case"
	if !side.Exact() {
		title = "The %s distribution found"
	}
	fmt.Fprintln(w)
	output.Line(w, title, answer.Case(m, sense))
	output.Table(w, []string{"Probability", summary.OutcomeHeading(m), "What fails"}, rows)
	return nil
}

// writeWeights writes the largest terms in the proof of the worst case.
func writeWeights(w io.Writer, m *model.Model, r *lp.Result) {
	weights := summary.Weights(m, r.Certificate, m.Worst())
	if len(weights) == 0 {
		return
	}
	var rows [][]string
	for _, weight := range weights[:min(len(weights), shownWeights)] {
		rows = append(rows, []string{weight.Of, number.Decimal(weight.Weight), number.Decimal(weight.Times), number.Decimal(weight.Term())})
	}
	title := "Weights in the proof of the worst case"
	if len(weights) > shownWeights {
		title += fmt.Sprintf(" (the %d largest terms of %d)", shownWeights, len(weights))
	}
	fmt.Fprintln(w)
	output.Line(w, "%s", title)
	output.Table(w, []string{"", "Weight", "Probability", "Term"}, rows)
}
