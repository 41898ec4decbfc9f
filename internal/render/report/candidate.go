package report

import (
	"context"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/task/crosscheck"
	"github.com/relbound/relbound/lp"
)

// Candidate is the analyst's own result, and the verdict on it.
type Candidate struct {
	*crosscheck.Verdict
	Headline string   // the verdict in a sentence
	Findings []string // what else is known of it, line by line
}

func (w *writer) candidate(_ context.Context, s *section) error {
	c, v := w.Candidate, w.view
	s.add(block{Finding: c.Headline})
	var problems [][]string
	for _, problem := range c.Problems {
		problems = append(problems, []string{problem})
	}
	w.longTable(s, "problems", "All problems of the candidate", []string{"Problem"}, problems)
	if c.Status != crosscheck.Invalid && c.Value != nil && w.Result.Status != lp.Infeasible {
		cards := []card{{"Candidate", v.value(c.Value), w.detail(c.Value)}, w.boundCard(c.Sense)}
		if c.Sense != w.Model.Worst() {
			slices.Reverse(cards)
		}
		if c.Gap != nil {
			cards = slices.Insert(cards, 1, card{"Gap", brief(c.Gap), fraction(c.Gap)})
		}
		s.add(block{Cards: cards})
		picture := v.ranges("The candidate among the bounds", v.span("Bounds", w.Result), v.point("Candidate", c.Value))
		if err := s.figure(picture, "The candidate's value below the bounds, whose diamond is the value under independence."); err != nil {
			return err
		}
	}
	var findings []item
	for _, finding := range c.Findings {
		if last := len(findings) - 1; last >= 0 && strings.HasPrefix(finding, " ") { // an indented line goes on
			findings[last].Text += " " + strings.TrimSpace(finding)
		} else {
			findings = append(findings, item{Text: finding})
		}
	}
	s.add(block{List: findings})
	return nil
}
