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

const (
	shownScenarios = 8
	// both joins components that fail together. In a fault tree a plus would mean "or".
	both = " & "
)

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
		text += " Shown is only " + part + ", so the rows need not add up to the whole."
	}
	return text
}

// witness lists the points of a side's witness that add to the feared outcome.
func (w *writer) witness(ctx context.Context, s *section, sense model.Sense) error {
	found, err := summary.FindScenarios(ctx, w.Model, w.Result.Certificate, sense, shownScenarios)
	if err != nil {
		return err
	}
	then, whole := "Then "+w.view.label, w.Result.Certificate.Side(sense).Attained
	if w.problem.Quantity == problem.Value {
		then = "Value"
		slices.SortStableFunc(found.Listed, func(a, b summary.Scenario) int { return a.Quantity.Cmp(b.Quantity) })
	}
	var rows [][]string
	for _, scenario := range w.harmful(found.Listed) {
		if rows == nil && sense == w.Model.Worst() {
			w.firstScenario = scenario.Failed[:scenario.Decisive]
		}
		rows = append(rows, w.scenarioRow(w.decisive(scenario), scenario, whole))
	}
	for _, rest := range w.harmful(found.Others(w.Model)) {
		rows = append(rows, w.scenarioRow("all other scenarios", rest, whole))
	}
	if rows == nil {
		s.text("No scenario in %s leads to %s.", cmp.Or(found.Part, "the distribution that was found"), w.feared())
		return nil
	}
	s.text("%s A row names the failures that decide the outcome; other components may be down as well.", w.introduce(sense, found.Part))
	s.table([]string{"What fails", "Probability", then, "Share of the risk"}, rows)
	return nil
}

// harmful leaves out the scenarios in which the feared outcome cannot occur.
func (w *writer) harmful(scenarios []summary.Scenario) []summary.Scenario {
	return slices.DeleteFunc(slices.Clone(scenarios), func(s summary.Scenario) bool {
		return s.Quantity != nil && w.problem.Quantity != problem.Value && w.risk(s.Quantity).Sign() == 0
	})
}

func (w *writer) decisive(s summary.Scenario) string {
	switch {
	case s.Decisive > 0:
		return w.some(s.Failed[:s.Decisive], both)
	case w.problem.Dependent() != nil:
		return "nothing decisive in the group"
	}
	return "nothing decisive"
}

// scenarioRow leaves a cell empty where it would say nothing. The whole witness has the value whole.
func (w *writer) scenarioRow(name string, s summary.Scenario, whole *big.Rat) []string {
	p, row := w.problem, []string{name, brief(s.P), "", ""}
	if s.Quantity == nil {
		return row
	}
	if p.Quantity == problem.Value || !p.IsEvent() || p.Dependent() != nil {
		row[2] = w.view.value(s.Quantity)
	}
	if p.Quantity != problem.Value && p.Given == nil {
		row[3] = share(number.Mul(s.P, w.risk(s.Quantity)), w.risk(whole))
	}
	return row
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
		row := []string{w.some(t.Failed, both), t.Group, brief(t.P), ""}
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
