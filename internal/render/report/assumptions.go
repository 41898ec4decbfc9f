package report

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/lp"
)

func (r *Report) assumptions(_ context.Context, s *section) error {
	p := problem.Of(r.Model)
	s.text("The result holds for every joint distribution that fits what is listed here and the logic in the model file. " +
		"It is no better than these inputs.")
	header := []string{"Component", "Probability of each state"}
	if p.Dependent() != nil {
		header = append(header, "Dependence")
	}
	dependence := slices.Repeat([]string{"independent of all others"}, len(p.Components))
	for _, i := range p.Dependent() {
		dependence[i] = "any, within the group"
	}
	rows := make([][]string, len(p.Components))
	for i := range p.Components {
		rows[i] = []string{labelled(&p.Components[i]), marginal(&p.Components[i]), dependence[i]}[:len(header)]
	}
	s.table(header, rows)

	var facts, rules [][]string
	for _, fact := range p.Facts {
		facts = append(facts, quoted(fact.Source))
	}
	for _, rule := range p.Rules {
		rules = append(rules, quoted(rule.Source))
	}
	if facts != nil {
		s.table([]string{"Known fact", "Line"}, facts)
	}
	if rules != nil {
		s.table([]string{"Bound on points", "Line"}, rules)
	}
	return nil
}

// labelled names a component together with what its file says it is.
func labelled(c *problem.Component) string {
	if c.Label == "" {
		return c.Name
	}
	return c.Name + " (" + c.Label + ")"
}

func marginal(c *problem.Component) string {
	states := make([]string, len(c.States))
	for s, state := range c.States {
		states[s] = state + " " + summary.Brief(c.Lo[s])
		if c.Lo[s].Cmp(c.Hi[s]) != 0 {
			states[s] = state + " " + number.Decimal(c.Lo[s]) + " to " + number.Decimal(c.Hi[s])
		}
	}
	return strings.Join(states, ", ")
}

// quoted returns the text of a part of the model, and its line.
func quoted(source problem.Source) []string {
	return []string{source.Text, fmt.Sprint(source.Pos.Line)}
}

func (r *Report) conflict(ctx context.Context, s *section) error {
	s.text("No joint distribution fits all that was assumed, so there are no bounds.")
	conflict, err := lp.Explain(ctx, r.Model, r.Solver)
	if err != nil {
		return err
	}
	s.text("The following cannot all hold, though any fewer of them can.")
	rows := make([][]string, len(conflict))
	for i, c := range conflict {
		text := c.Text
		if c.Min != nil && c.Max != nil {
			text += fmt.Sprintf(" (this probability could be from %s to %s)", summary.Brief(c.Min), summary.Brief(c.Max))
		}
		rows[i] = []string{text, fmt.Sprintf("%s:%d", filepath.Base(c.File), c.Line)}
	}
	s.table([]string{"Assumption", "Where"}, rows)
	return nil
}
