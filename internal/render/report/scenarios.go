package report

import (
	"context"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/model"
)

const (
	shownScenarios = 12
	shownWeights   = 10
	namesWidth     = 120 // two lines of a table's cell
)

func (r *Report) scenarios(ctx context.Context, s *section) error {
	s.text("Each table is a joint distribution that fits all that was assumed. Others may reach the same value. " +
		"A bystander is a component that has failed too, but does not decide the outcome. " +
		"In a long list, points that differ only in their bystanders are merged.")
	for _, sense := range r.senses() {
		if err := r.witness(ctx, s, sense); err != nil {
			return err
		}
	}
	r.weights(s)
	return nil
}

func (r *Report) witness(ctx context.Context, s *section, sense model.Sense) error {
	m, side := r.Model, r.Result.Certificate.Side(sense)
	switch {
	case side.Attained == nil:
		return nil
	case side.Exact():
		s.heading("%s case", capital(answer.Case(m, sense)))
	default:
		s.heading("The %s distribution found", answer.Case(m, sense))
	}
	found, err := summary.FindScenarios(ctx, m, r.Result.Certificate, sense, shownScenarios)
	if err != nil {
		return err
	}
	var rows [][]string
	decisive := map[string]bool{}
	for _, scenario := range found.Listed {
		for _, name := range scenario.Failed[:scenario.Decisive] {
			decisive[name] = true
		}
		rows = append(rows, []string{summary.Brief(scenario.P), summary.Outcome(m, scenario.Quantity), scenario.Names(namesWidth)})
	}
	for _, rest := range found.Others(m) {
		rows = append(rows, []string{number.Decimal(rest.P), summary.Outcome(m, rest.Quantity), "(other scenarios)"})
	}
	s.table([]string{"Probability", summary.OutcomeHeading(m), "What fails"}, rows)
	r.glossary(s, decisive)
	return nil
}

// glossary gives the labels of the named components, since the names in a fault tree are often codes.
func (r *Report) glossary(s *section, named map[string]bool) {
	var rows [][]string
	for _, c := range problem.Of(r.Model).Components {
		if c.Label != "" && named[c.Name] {
			rows = append(rows, []string{c.Name, c.Label})
		}
	}
	if rows != nil {
		s.add(block{Table: &htmlTable{Header: []string{"Component", "Label"}, Rows: rows, Folded: "Show what these components are"}})
	}
}

func (r *Report) weights(s *section) {
	weights := summary.Weights(r.Model, r.Result.Certificate, r.Model.Worst())
	if len(weights) == 0 {
		return
	}
	s.heading("What the worst case rests on")
	s.text("The proof of the worst case is a weighted sum of the probabilities that were given. " +
		"A weight is not a derivative: another proof of the same bound may have other weights.")
	var rows [][]string
	bound := answer.Bound(r.Result, r.Model.Worst())
	rest := bound
	for _, w := range weights[:min(len(weights), shownWeights)] {
		rows = append(rows, []string{w.Of, number.Decimal(w.Weight), number.Decimal(w.Times), number.Decimal(w.Term())})
		rest = number.Sub(rest, w.Term())
	}
	s.table([]string{"", "Weight", "Probability", "Term"}, append(rows,
		[]string{"(the constant and any other terms)", "", "", number.Decimal(rest)},
		[]string{"Sum: the bound", "", "", number.Decimal(bound)}))
}
