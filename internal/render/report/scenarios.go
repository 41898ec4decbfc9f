package report

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/model"
)

const shownScenarios = 8

func (w *writer) scenarios(ctx context.Context, s *section) error {
	side := w.Result.Certificate.Side(w.Model.Worst())
	switch {
	case w.problem.Groups != nil && w.groups == nil:
		return nil // all are independent
	case side.Attained == nil:
		s.text("No distribution near the worst case was found within the limits.")
		return nil
	case summary.ByGroup(w.Model, side):
		return w.together(ctx, s)
	}
	return w.witness(ctx, s, w.Model.Worst())
}

func (w *writer) bestScenarios(ctx context.Context, s *section) error {
	side := w.Result.Certificate.Side(-w.Model.Worst())
	if side.Attained == nil || summary.ByGroup(w.Model, side) || w.problem.Groups != nil && w.groups == nil {
		return nil
	}
	return w.witness(ctx, s, -w.Model.Worst())
}

// introduce says where the scenarios of a side come from.
func (w *writer) introduce(sense model.Sense, part string) string {
	text := "These come from one joint distribution that fits the assumptions and attains the bound; others may do so too."
	if side := w.Result.Certificate.Side(sense); !side.Exact() {
		text = "These come from the most extreme joint distribution that was found to fit the assumptions, which gives " + w.view.value(side.Attained) + "."
	}
	if part != "" {
		text += " Shown is only " + part + "."
	}
	return text
}

// witness lists the points of a side's witness that add to the feared outcome.
func (w *writer) witness(ctx context.Context, s *section, sense model.Sense) error {
	m, p := w.Model, w.problem
	found, err := summary.FindScenarios(ctx, m, w.Result.Certificate, sense, shownScenarios)
	if err != nil {
		return err
	}
	whole := w.Result.Certificate.Side(sense).Attained
	isChance, decided := p.Quantity != problem.Value, p.IsEvent() && p.Dependent() == nil && p.Quantity != problem.Value
	var rows [][]string
	for k, scenario := range slices.Concat(found.Listed, found.Others(m)) {
		if scenario.Quantity == nil || isChance && w.risk(scenario.Quantity).Sign() == 0 {
			continue
		}
		failed := scenario.Failed[:scenario.Decisive]
		if rows == nil && sense == m.Worst() {
			w.firstScenario = failed
		}
		row := []string{cmp.Or(w.some(failed, " + "), "nothing that matters"), brief(scenario.P), "", ""}
		if k >= len(found.Listed) {
			row[0] = "all other scenarios"
		}
		if !decided {
			row[2] = w.view.value(scenario.Quantity)
		}
		if isChance && p.Given == nil {
			row[3] = share(number.Mul(scenario.P, w.risk(scenario.Quantity)), w.risk(whole))
		}
		rows = append(rows, row)
	}
	if rows == nil {
		s.text("In %s, the feared outcome does not occur.", cmp.Or(found.Part, "the distribution that was found"))
		return nil
	}
	s.text("%s A row names the failures that decide the outcome; other components may be down as well.", w.introduce(sense, found.Part))
	then := "Then " + w.view.label
	if !isChance {
		then = "Value"
	}
	s.table([]string{"What fails", "Probability", then, "Share of the risk"}, rows)
	return nil
}

func share(part, whole *big.Rat) string {
	if whole.Sign() <= 0 {
		return ""
	}
	percent := number.Mul(new(big.Rat).Quo(part, whole), number.Int(100))
	if percent.Cmp(big.NewRat(1, 10)) < 0 {
		return "< 0.1%"
	}
	return percent.FloatString(1) + "%"
}

// together lists what fails together within the groups.
func (w *writer) together(ctx context.Context, s *section) error {
	found, part, err := summary.FindTogether(ctx, w.Model, w.Result.Certificate)
	if err != nil {
		return err
	}
	if len(found) == 0 {
		s.text("In the worst distribution that was found, no members of a group fail together in a way that does harm.")
		return nil
	}
	var rows [][]string
	for _, t := range summary.Foremost(found, shownScenarios) {
		row := []string{w.some(t.Failed, " + "), t.Group, brief(t.P), ""}
		if t.Quantity != nil {
			row[3] = w.view.estimate(t.Quantity, t.Rounded)
		}
		rows = append(rows, row)
	}
	w.firstScenario = found[0].Failed
	s.text("%s Each row is a joint failure within one group, the most harmful first.", w.introduce(w.Model.Worst(), part))
	s.table([]string{"What fails together", "Group", "Probability", "Then " + w.view.label}, rows)
	return nil
}

func (w *writer) weights(_ context.Context, s *section) error {
	const shownWeights = 20
	m := w.Model
	var rows [][]string
	rest := w.Result.Certificate.Side(m.Worst()).Bound
	for _, weight := range summary.Weights(m, w.Result.Certificate, m.Worst()) {
		if weight.Term().Sign() == 0 || len(rows) == shownWeights {
			continue
		}
		rest = number.Sub(rest, weight.Term())
		if w.view.complement {
			weight.Weight = number.Neg(weight.Weight)
		}
		rows = append(rows, []string{cmp.Or(w.labels[weight.Of], weight.Of), brief(weight.Weight), brief(weight.Times), brief(weight.Term())})
	}
	if rows == nil {
		return nil
	}
	if w.view.shown(rest).Sign() != 0 {
		rows = append(rows, []string{"the constant and any other terms", "", "", w.view.value(rest)})
	}
	s.text("The proof of the worst case is a weighted sum of the probabilities that were given. " +
		"A weight is not a derivative: another proof of the same bound may have other weights.")
	s.table([]string{"Of", "Weight", "Probability", "Term"}, append(rows, []string{"Sum: the bound", "", "", w.view.boundOf(w.Result, m.Worst())}))
	return nil
}
