package report

import (
	"context"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func (w *writer) conclusion(ctx context.Context, s *section) error {
	m, r, v := w.Model, w.Result, w.view
	s.add(block{Banner: w.banner()})
	if r.Status == lp.Infeasible {
		return nil
	}
	cards := []card{w.boundCard(-m.Worst()), {"If independent", v.independent(r), w.detail(r.Independent)}, w.boundCard(m.Worst())}
	picture := v.ranges("The bounds around the independent value", v.span("", r))
	caption := "The bar covers every value that the assumptions allow."
	if r.Independent != nil {
		caption += " The diamond is the value under independence."
	} else {
		cards = slices.Delete(cards, 1, 2)
	}
	own, err := modelled.Of(ctx, w.problem, w.hurried().Timeout)
	if own.X != nil {
		cards = slices.Insert(cards, len(cards)-1, card{"As modelled", v.estimate(own.X, own.Approximate), "with the file's common-cause factors"})
		picture.Rows = []plot.Range{v.span("Bounds", r), v.point("As modelled", own.X)}
	}
	s.add(block{Cards: cards})
	if err := s.figure(picture, caption); err != nil {
		return err
	}
	w.remark(own)
	if answer.Vacuous(m, r) {
		s.note("%s", answer.NoWitness)
	}
	if r.Status == lp.Enclosed {
		s.note("The search was cut short (%s). The bounds hold, but the true range may be narrower.", limitInWords(r.Limit))
	}
	return err
}

func (w *writer) banner() *banner {
	m, r, v := w.Model, w.Result, w.view
	if r.Status == lp.Infeasible {
		return &banner{"infeasible", "The assumptions conflict", "No joint distribution fits all that was assumed. There are no bounds, and no target is shown to be met."}
	}
	limit, reach := "at most", "as high as"
	if v.side(m.Worst()) == model.Min {
		limit, reach = "at least", "as low as"
	}
	proved := fmt.Sprintf("the %s is %s %s", v.noun, limit, v.limit(answer.Bound(r, m.Worst()), m.Worst()))
	if m.Target() == nil {
		return &banner{"untargeted", "Worst-case " + v.noun + ": " + v.boundOf(r, m.Worst()),
			"This holds under the assumptions below. No target was set, so the report neither passes nor fails it."}
	}
	target := "against a target of " + stated(v.shown(m.Target()))
	if v.complement {
		target += " (a reliability of " + stated(m.Target()) + ")"
	}
	switch answer.Decide(m, r) {
	case answer.Met:
		return &banner{"met", "Target met", fmt.Sprintf("Under the assumptions below, %s, %s.", proved, target)}
	case answer.Missed:
		found := answer.WorstFound(m, r)
		text := v.limit(found, -m.Worst())
		if found.Cmp(answer.Bound(r, m.Worst())) == 0 {
			// Rounded as on its card, it may be a little worse than anything that is allowed.
			if v.limit(found, m.Worst()) != text {
				text = "about " + v.limit(found, m.Worst())
			}
		}
		return &banner{"missed", "Target missed", fmt.Sprintf("The assumptions below allow the %s to be %s %s, %s.", v.noun, reach, text, target)}
	}
	return &banner{"undecided", "Target undecided", fmt.Sprintf("Under the assumptions below, %s, %s. Nothing proves that the target is met, nor that it can be missed.", proved, target)}
}

func (w *writer) boundCard(sense model.Sense) card {
	side := w.Result.Certificate.Side(sense)
	detail := w.detail(side.Bound)
	if !side.Exact() {
		if detail = w.view.label; side.Attained != nil {
			detail += "; found: " + w.view.value(side.Attained)
		}
	}
	return card{capital(answer.Case(w.Model, sense)) + " case", w.view.boundOf(w.Result, sense), detail}
}

// detail names the quantity under a figure, with the fraction of one whose decimal is rounded.
func (w *writer) detail(x *big.Rat) string {
	if x == nil || !strings.HasPrefix(w.view.value(x), "≈") || fraction(w.view.shown(x)) == "" {
		return w.view.label
	}
	return w.view.label + " = " + fraction(w.view.shown(x))
}

// remark says how the worst case stands to the other values.
func (w *writer) remark(own modelled.Value) {
	m, r := w.Model, w.Result
	comparison := w.riskFactor()
	switch {
	case r.Independent == nil || answer.Decide(m, r) != answer.Missed || r.Approximate && w.view.complement:
	case w.view.verdict(r.Independent, r.Independent) == answer.Met:
		comparison += " An analysis that assumes independence would find the target met."
	default:
		comparison += " The target is missed under independence too."
	}
	w.find(strings.TrimSpace(comparison))
	w.find(summary.IndependenceNote(m, r))
	w.find(own.Missing)
	if own.X != nil && !own.Approximate && (own.X.Cmp(r.Min) < 0 || own.X.Cmp(r.Max) > 0) {
		w.find("The modelled value lies outside the bounds: the file's common causes do not fit the assumptions below.")
	}
	if sequence := w.sequence(); sequence != nil && sequence.Frequency != nil && w.problem.Given == nil {
		most, _ := decimal(number.Mul(sequence.Frequency, r.Max), number.Up, fewDigits)
		w.find(fmt.Sprintf("With the initiator's frequency of %s, that of the sequence is at most %s.", stated(sequence.Frequency), most))
	}
}

// riskFactor says how many times likelier dependence can make the feared outcome, where that has a meaning.
func (w *writer) riskFactor() string {
	r, found := w.Result, answer.WorstFound(w.Model, w.Result)
	if w.problem.Quantity == problem.Value || r.Independent == nil || found == nil || r.Status == lp.Enclosed {
		return ""
	}
	usual := w.risk(r.Independent)
	if usual.Sign() <= 0 || w.risk(found).Cmp(usual) <= 0 || w.problem.Quantity == problem.System && r.Approximate {
		return "" // the complement of an approximate value near 1 has no right digit
	}
	return fmt.Sprintf("In the worst case, %s is about %s times as likely as under independence.", w.feared(), factor(new(big.Rat).Quo(w.risk(found), usual)))
}

// feared names the outcome whose probability is the risk.
func (w *writer) feared() string {
	switch {
	case w.problem.Quantity == problem.Event:
		return "the event"
	case w.sequence() != nil:
		return "the sequence"
	}
	return "failure"
}

// risk returns the probability of the feared outcome, given a value of a quantity that is a probability.
func (w *writer) risk(x *big.Rat) *big.Rat {
	if w.problem.Quantity == problem.System {
		return number.Complement(x)
	}
	return x
}

func (w *writer) conflict(ctx context.Context, s *section) error {
	for _, cause := range answer.Causes(w.Model, w.Result) {
		s.note("%s", cause)
	}
	conflict, err := lp.Explain(ctx, w.Model, w.Solver)
	if err != nil {
		return err
	}
	s.text("The following cannot all hold, though any fewer of them can.")
	var stated, marginals [][]string
	for _, c := range conflict {
		row := []string{c.Text, "", fmt.Sprintf("%s:%d", filepath.Base(c.File), c.Line)}
		if c.Min != nil && c.Max != nil {
			row[1] = brief(c.Min) + " to " + brief(c.Max)
		}
		if c.Kind == "marginal" {
			marginals = append(marginals, row)
		} else {
			stated = append(stated, row)
		}
	}
	w.longTable(s, "conflicts", "All the statements that conflict", []string{"Statement", "The others allow", "Where"}, append(stated, marginals...))
	return nil
}
