package report

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func (r *Report) bounds(_ context.Context, s *section) error {
	m, result := r.Model, r.Result
	s.add(block{Cards: []card{
		r.boundCard(model.Min),
		{"If independent", answer.Independent(result), answer.Label(m)},
		r.boundCard(model.Max),
	}})
	if result.Status == lp.Enclosed {
		s.note("Only an enclosure: %s.", result.Limit)
	}
	v := r.view()
	picture := &plot.Ranges{Title: "The bounds around the independent value", Axis: v.axis, Rows: []plot.Range{v.span("", result)}}
	if err := s.figure(picture, "The bar runs from one bound to the other. The diamond is the value under independence."); err != nil {
		return err
	}
	header, rows := summary.Values(m, result)
	s.table(header, rows)
	if text := summary.IndependenceNote(m, result); text != "" {
		s.text("%s", text)
	}
	if factor := r.riskFactor(); factor != "" {
		s.text("In the worst case, %s is %s times what it is under independence.", riskLabel(m), factor)
	}
	for _, notice := range m.Notices() {
		s.note("%s", notice)
	}
	return nil
}

func (r *Report) boundCard(sense model.Sense) card {
	side, extreme := r.Result.Certificate.Side(sense), "lowest "
	if sense == model.Max {
		extreme = "highest "
	}
	return card{
		Name:   capital(answer.Case(r.Model, sense)) + " case",
		Value:  answer.Proves(side, sense),
		Detail: extreme + answer.Label(r.Model),
	}
}

func riskLabel(m *model.Model) string {
	if problem.Of(m).Quantity == problem.Event {
		return "the probability of the event"
	}
	return "the probability of failure"
}

// riskFactor says how many times likelier the feared outcome is in the worst case than under
// independence, or nothing where that has no exact meaning.
func (r *Report) riskFactor() string {
	quantity, worst := problem.Of(r.Model).Quantity, r.Result.Certificate.Side(r.Model.Worst())
	if quantity == problem.Value || r.Result.Independent == nil || !worst.Exact() {
		return ""
	}
	feared, usual := worst.Bound, r.Result.Independent
	if quantity == problem.System {
		feared, usual = number.Complement(feared), number.Complement(usual)
	}
	if usual.Sign() <= 0 || quantity == problem.System && r.Result.Approximate {
		return "" // the complement of an approximate value near 1 has no right digit
	}
	text, exact := number.Digits(new(big.Rat).Quo(feared, usual), 4)
	if !exact || r.Result.Approximate {
		return "about " + text
	}
	return text
}
