package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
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
	shownTogether  = 12
	shownWeights   = 5
	namesWidth     = 56 // twice that for labels
)

// evidence is what solve shows of the witnesses and the proof, in the table and in JSON alike.
type evidence struct {
	scenarios map[model.Sense]*summary.Scenarios

	together     []summary.Together // in place of scenarios, for a witness with a part for each group
	togetherPart string

	weights []summary.Weight // all those of the worst case
}

func findEvidence(ctx context.Context, m *model.Model, r *lp.Result) (e evidence, err error) {
	e = evidence{scenarios: map[model.Sense]*summary.Scenarios{}, weights: summary.Weights(m, r.Certificate, m.Worst())}
	for sense, kept := range map[model.Sense]int{m.Worst(): worstScenarios, -m.Worst(): bestScenarios} {
		switch side := r.Certificate.Side(sense); {
		case side.Attained == nil, problem.Of(m).Groups != nil && summary.Groups(m) == nil: // or all are independent
		case !summary.ByGroup(m, side):
			if e.scenarios[sense], err = summary.FindScenarios(ctx, m, r.Certificate, sense, wholeWitness); err == nil && e.scenarios[sense].Rest.Sign() != 0 {
				e.scenarios[sense].Keep(kept)
			}
		case sense == m.Worst():
			e.together, e.togetherPart, err = summary.FindTogether(ctx, m, r.Certificate)
		}
		if err != nil {
			return evidence{}, err
		}
	}
	return e, nil
}

func (e *evidence) write(w io.Writer, m *model.Model, r *lp.Result) {
	labels := summary.NewLabels(m)
	failed := func(s summary.Scenario) string {
		if len(labels) == 0 {
			return s.Names(namesWidth)
		}
		s.Failed = labels.All(s.Failed)
		return s.Names(2 * namesWidth)
	}
	for _, sense := range []model.Sense{m.Worst(), -m.Worst()} {
		if found := e.scenarios[sense]; found != nil {
			writeScenarios(w, m, witnessTitle(m, r, sense), found, failed)
		}
	}
	e.writeTogether(w, m, failed)
	e.writeWeights(w, labels)
}

func witnessTitle(m *model.Model, r *lp.Result, sense model.Sense) string {
	if r.Certificate.Side(sense).Exact() {
		return "A distribution that attains the " + answer.Case(m, sense) + " case"
	}
	return "The " + answer.Case(m, sense) + " distribution found"
}

// writeSection writes a table that has rows, under its title and a remark in parentheses.
func writeSection(w io.Writer, title, remark string, header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	if remark != "" {
		title += " (" + remark + ")"
	}
	output.Line(w, "%s", title)
	output.Table(w, header, rows)
	fmt.Fprintln(w)
}

func writeScenarios(w io.Writer, m *model.Model, title string, found *summary.Scenarios, failed func(summary.Scenario) string) {
	var rows [][]string
	for _, s := range found.Listed {
		rows = append(rows, []string{summary.Brief(s.P), summary.Outcome(m, s.Quantity), failed(s)})
	}
	for _, s := range found.Others(m) {
		rows = append(rows, []string{summary.Brief(s.P), summary.Outcome(m, s.Quantity), "(other scenarios)"})
	}
	writeSection(w, title, found.Part, []string{"Probability", summary.OutcomeHeading(m), "What fails"}, rows)
}

func (e *evidence) writeTogether(w io.Writer, m *model.Model, failed func(summary.Scenario) string) {
	const then = 2 // the column
	table := [][]string{{"Group", "Probability", "Then " + answer.Label(m), "What fails"}}
	for _, t := range summary.Foremost(e.together, shownTogether) {
		row := []string{t.Group, summary.Brief(t.P), summary.Outcome(m, t.Quantity), failed(t.Scenario)}
		if t.Quantity != nil && t.Rounded {
			row[then] = number.About(number.Nearest.Round(t.Quantity, 4))
		}
		table = append(table, row)
	}
	if more := len(e.together) - shownTogether; more > 0 {
		table = append(table, []string{"", "", "", fmt.Sprintf("(and %d more, which JSON lists)", more)})
	}
	for i := 0; len(e.together) > 0 && e.together[0].Quantity == nil && i < len(table); i++ {
		table[i] = slices.Delete(table[i], then, then+1)
	}
	writeSection(w, "What fails together in the worst case", e.togetherPart, table[0], table[1:])
}

func (e *evidence) largestWeights() []summary.Weight {
	return e.weights[:min(len(e.weights), shownWeights)]
}

func (e *evidence) writeWeights(w io.Writer, labels summary.Labels) {
	var rows [][]string
	for _, weight := range e.largestWeights() {
		of := cmp.Or(labels[weight.Of], weight.Of)
		rows = append(rows, []string{of, number.Decimal(weight.Weight), number.Decimal(weight.Times), number.Decimal(weight.Term())})
	}
	remark := ""
	if len(e.weights) > shownWeights {
		remark = fmt.Sprintf("the %d largest terms of %d", shownWeights, len(e.weights))
	}
	writeSection(w, "Weights in the proof of the worst case", remark, []string{"", "Weight", "Probability", "Term"}, rows)
}

type evidenceJSON struct {
	Groups    []groupJSON               `json:"groups,omitempty"`
	Scenarios map[string][]scenarioJSON `json:"scenarios,omitempty"`
	Part      string                    `json:"scenarios_part,omitempty"`
	Weights   []weightJSON              `json:"weights,omitempty"`
}

type groupJSON struct {
	Name    string         `json:"name"`
	Members []string       `json:"members"`
	Beta    *output.Number `json:"beta"`
}

type scenarioJSON struct {
	Group       string         `json:"group,omitempty"`
	Failed      []string       `json:"failed"` // nil for all the scenarios that are not listed
	Probability *output.Number `json:"probability"`
	Value       *output.Number `json:"value"`
	Points      int            `json:"merged_points,omitempty"`
}

type weightJSON struct {
	Of          string         `json:"of"`
	Weight      *output.Number `json:"weight"`
	Probability *output.Number `json:"probability"`
	Term        *output.Number `json:"term"`
}

func (e *evidence) json(m *model.Model) evidenceJSON {
	out := evidenceJSON{Scenarios: map[string][]scenarioJSON{}, Part: e.togetherPart}
	add := func(sense model.Sense, s scenarioJSON) {
		out.Scenarios[sense.String()] = append(out.Scenarios[sense.String()], s)
	}
	for _, g := range summary.Groups(m) {
		out.Groups = append(out.Groups, groupJSON{g.Name, g.Members, output.Exact(g.Beta)})
	}
	for sense, found := range e.scenarios {
		out.Part = found.Part
		for _, s := range found.Listed {
			listed := scenarioJSON{Failed: append([]string{}, s.Failed...), Probability: output.Exact(s.P), Value: output.Exact(s.Quantity)}
			if s.Merged > 0 {
				listed.Points = s.Merged + 1
			}
			add(sense, listed)
		}
		for _, s := range found.Others(m) {
			add(sense, scenarioJSON{Probability: output.Exact(s.P), Value: output.Exact(s.Quantity)})
		}
	}
	for _, t := range e.together {
		value := output.Exact(t.Quantity)
		if t.Rounded {
			value = output.Approximate(t.Quantity)
		}
		add(m.Worst(), scenarioJSON{Group: t.Group, Failed: t.Failed, Probability: output.Exact(t.P), Value: value})
	}
	for _, w := range e.largestWeights() {
		out.Weights = append(out.Weights, weightJSON{w.Of, output.Exact(w.Weight), output.Exact(w.Times), output.Exact(w.Term())})
	}
	return out
}
