package cli

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/internal/summary"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// These keep the result on one screen, however large the model.
const (
	wholeWitness   = 10 // a witness with no more points is shown whole
	worstScenarios = 6
	bestScenarios  = 3
	shownWeights   = 5
	namesWidth     = 48
)

// writeHeading names the model and its quantity, and says what the bounds range over.
func writeHeading(w io.Writer, m *model.Model) {
	p := problem.Of(m)
	if p.Name != "" {
		output.Line(w, "%s", p.Name)
	}
	scope := output.Count(len(p.Components), "component")
	if p.Dependent != nil {
		scope = fmt.Sprintf("%d of %s", len(p.Dependent), scope)
	}
	var known []string
	if p.HasIntervals() {
		known = append(known, "interval marginals")
	}
	if len(p.Facts) > 0 {
		known = append(known, output.Count(len(p.Facts), "fact"))
	}
	if len(p.Rules) > 0 {
		known = append(known, output.Count(len(p.Rules), "point rule"))
	}
	if known != nil {
		scope += ", given " + strings.Join(known, " and ")
	}
	output.Line(w, "%s: %s under any dependence among %s", p.Quantity, summary.Label(m), scope)
	fmt.Fprintln(w)
}

func writeNotices(w io.Writer, m *model.Model) {
	for _, notice := range m.Notices() {
		output.Line(w, "Note: %s", notice)
	}
}

// writeValues writes the bounds around the independent value, each beside its complement.
func writeValues(w io.Writer, m *model.Model, r *lp.Result) error {
	header := []string{"", summary.Label(m), "Exactly"}
	complement := problem.Of(m).Quantity != problem.Value
	if complement {
		header = append(header, "1 − "+summary.Label(m))
	}
	var rows [][]string
	add := func(name string, x *big.Rat, decimal func(*big.Rat) string, fraction, mark, opposite string) {
		row := []string{name, mark + decimal(x), fraction}
		if complement {
			row = append(row, opposite+decimal(number.Complement(x)))
		}
		rows = append(rows, row)
	}
	addBound := func(name string, sense model.Sense) {
		side := r.Certificate.Side(sense)
		add(name+" ("+summary.Case(m, sense)+")", side.Bound, output.Decimal, output.Fraction(side.Bound),
			summary.Unattained(side, sense), summary.Unattained(side, -sense))
		if !side.Exact() && side.Attained != nil {
			add(name+" found", side.Attained, output.Decimal, output.Fraction(side.Attained), "", "")
		}
	}
	addBound("lowest", model.Min)
	switch {
	case r.Independent == nil:
	case r.Approximate:
		add("independent", r.Independent, output.About, "", "", "")
	default:
		add("independent", r.Independent, output.Decimal, output.Fraction(r.Independent), "", "")
	}
	addBound("highest", model.Max)
	return output.Table(w, header, rows)
}

// independenceNote says why the independent value is missing or lies outside the bounds, if so.
func independenceNote(m *model.Model, r *lp.Result) string {
	switch {
	case r.Independent == nil && problem.Of(m).HasIntervals():
		return "With interval marginals, independence gives no single value."
	case r.Independent == nil:
		return "The independent value costs too much to compute."
	case !r.Approximate && (r.Independent.Cmp(r.Min) < 0 || r.Independent.Cmp(r.Max) > 0):
		return "The independent value lies outside the bounds: what is known rules independence out."
	}
	return ""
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
		rows = append(rows, []string{output.Value(s.P), summary.Outcome(m, s.Quantity), s.Names(namesWidth)})
	}
	if found.Rest.Sign() > 0 {
		rows = append(rows, []string{output.Decimal(found.Rest), "", "(all other scenarios)"})
	}
	title := "A distribution that attains the %s case"
	if !side.Exact() {
		title = "The %s distribution found"
	}
	fmt.Fprintln(w)
	output.Line(w, title, summary.Case(m, sense))
	return output.Table(w, []string{"Probability", summary.OutcomeHeading(m), "What fails"}, rows)
}

// writeWeights writes the largest terms in the proof of the worst case.
func writeWeights(w io.Writer, m *model.Model, r *lp.Result) error {
	weights := summary.Weights(m, r.Certificate, m.Worst())
	if len(weights) == 0 {
		return nil
	}
	var rows [][]string
	for _, weight := range weights[:min(len(weights), shownWeights)] {
		rows = append(rows, []string{weight.Of, output.Decimal(weight.Weight), output.Decimal(weight.Times), output.Decimal(weight.Term())})
	}
	title := "Weights in the proof of the worst case"
	if len(weights) > shownWeights {
		title += fmt.Sprintf(" (the %d largest terms of %d)", shownWeights, len(weights))
	}
	fmt.Fprintln(w)
	output.Line(w, "%s", title)
	return output.Table(w, []string{"", "Weight", "Probability", "Term"}, rows)
}

// verdict says what an accepted certificate proves.
func verdict(status lp.Status) string {
	switch status {
	case lp.Infeasible:
		return "Verified in exact arithmetic: the model is infeasible, no joint distribution fits it."
	case lp.Enclosed:
		return "Verified in exact arithmetic: no distribution passes a bound, but one marked ≥ or ≤ may not be attained."
	}
	return "Verified in exact arithmetic: each bound is attained, and no distribution passes it."
}
