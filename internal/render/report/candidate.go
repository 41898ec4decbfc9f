package report

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/crosscheck"
)

// Candidate is the analyst's own result, and the verdict on it.
type Candidate struct {
	*crosscheck.Verdict
	Headline string   // the verdict in a sentence
	Findings []string // what else is known of it, line by line
}

func (r *Report) candidate(_ context.Context, s *section) error {
	c := r.Candidate
	if c.Status == crosscheck.Optimal {
		s.text("%s", c.Headline)
	} else {
		s.note("%s", c.Headline)
	}
	if len(c.Problems) > 0 {
		rows := make([][]string, len(c.Problems))
		for i, problem := range c.Problems {
			rows[i] = []string{problem}
		}
		s.table([]string{"Problem"}, rows)
	}
	var cards []card
	add := func(name string, x *big.Rat) {
		if x != nil {
			cards = append(cards, card{name, number.Decimal(x), number.Fraction(x)})
		}
	}
	add("Candidate", c.Value)
	add(capital(answer.Case(r.Model, c.Sense))+" case", c.Optimum)
	add("Gap", c.Gap)
	s.add(block{Cards: cards})
	if c.Status != crosscheck.Invalid {
		v := r.view()
		picture := &plot.Ranges{Title: "The candidate among the bounds", Axis: v.axis,
			Rows: []plot.Range{v.span("Bounds", r.Result), v.point("Candidate", c.Value)}}
		if err := s.figure(picture, "The candidate's value below the bounds, whose diamond is the value under independence."); err != nil {
			return err
		}
	}
	s.add(block{Lines: c.Findings})
	return nil
}
