package cli

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/rank"
	"github.com/relbound/relbound/model"
)

const (
	shownMembers = 4 // the most members of a group that a table names
	limitDigits  = 7 // of a bound that may not be attained, as of any rounded number
)

// noun names what is ranked, and nouns several of them.
func (c *rankCommand) noun() (noun, nouns string) {
	if c.size == rank.MinSize {
		return c.by, c.by + "s"
	}
	return fmt.Sprint("set of ", c.size), fmt.Sprint("sets of ", c.size)
}

func (c *rankCommand) writeTable(w io.Writer, m *model.Model, r *rank.Ranking) {
	noun, _ := c.noun()
	if m.Name() != "" {
		output.Line(w, "%s", m.Name())
	}
	output.Line(w, "%s: the worst %s if just one %s is dependent", m.Quantity(), answer.Label(m), noun)
	fmt.Fprintln(w)
	header, rows := rankCells(m, r, c.by == "group")
	output.Table(w, header, rows)
	fmt.Fprintln(w)
	if r.Baseline != nil {
		output.Line(w, "%s", baselineSentence(m, r))
	}
	if r.Whole != nil {
		output.Line(w, "With all groups: %s. Without: with all but that one.", worstCell(m, r.Whole))
	}
	if m.Target() != nil {
		output.Line(w, "%s", targetSentence(m, r))
	}
	output.Line(w, "%s", c.coverage(r))
	output.Line(w, "%s", summary.Engine(r.Engine))
	output.Line(w, "Every row was verified in exact arithmetic.")
	if r.Limit != "" {
		output.Line(w, "Cut short: %s.", r.Limit)
	}
	output.Notes(w, r.Notices)
}

func rankCells(m *model.Model, r *rank.Ranking, groups bool) (header []string, rows [][]string) {
	labels, all := summary.NewLabels(m), problem.Names(problem.Of(m).Components)
	header = []string{"Dependent", "Worst case", "Factor", "Labels"}
	if groups {
		header = []string{"Group", "Alone", "Factor", "Without", "Members"}
	} else if len(labels) == 0 {
		header = header[:3]
	}
	for _, row := range r.Rows {
		var names []string
		for _, i := range row.Members[:min(len(row.Members), shownMembers)] {
			names = append(names, all[i])
		}
		labelled := strings.Join(labels.All(names), "; ")
		if more := len(row.Members) - len(names); more > 0 {
			labelled += fmt.Sprintf(" and %d more", more)
		}
		cells := []string{strings.Join(names, ", "), worstCell(m, &row.Worst), factorCell(row.Factor), labelled}
		if groups {
			cells = slices.Insert(cells, 3, worstCell(m, row.Without))
			cells[0] = row.Group
		}
		rows = append(rows, cells[:len(header)])
	}
	return header, rows
}

func worstCell(m *model.Model, w *rank.Worst) string {
	switch {
	case w == nil:
		return "–"
	case w.Exact():
		return number.Decimal(w.Bound)
	}
	return answer.Briefly(w.Bound, m.Worst(), limitDigits)
}

func factorCell(factor *big.Rat) string {
	if factor == nil {
		return "–"
	}
	const fewest, most = 4, 8 // digits; more are shown while the factor would read as 1
	text, exact := "1", false
	for digits := fewest; text == "1" && !exact && digits <= most; digits += 2 {
		text, exact = number.Digits(factor, digits)
	}
	return "×" + text
}

func baselineSentence(m *model.Model, r *rank.Ranking) string {
	opening, value := "Independent", number.Decimal(r.Baseline)
	if r.Approximate {
		value = number.About(r.Baseline)
	}
	if problem.Of(m).HasIntervals() {
		opening = "Independent, with the intervals at their worst"
	}
	switch {
	case r.Rows[0].Factor == nil:
		return fmt.Sprintf("%s: %s.", opening, value)
	case problem.Of(m).Quantity == problem.System:
		return fmt.Sprintf("%s: %s. The factor is on 1 − %s.", opening, value, answer.Label(m))
	}
	return fmt.Sprintf("%s: %s. The factor is over that.", opening, value)
}

// targetSentence counts the rows in which a witness misses the target.
func targetSentence(m *model.Model, r *rank.Ranking) string {
	missing := 0
	for _, row := range r.Rows {
		if row.Attained != nil && row.Attained.Cmp(m.Target()) == -int(m.Worst()) {
			missing++
		}
	}
	return fmt.Sprintf("Target %s: missed in %d of these %s.", number.Decimal(m.Target()), missing, number.Count(len(r.Rows), "row"))
}

// coverage says how the rows stand to those that are not shown.
func (c *rankCommand) coverage(r *rank.Ranking) string {
	_, nouns := c.noun()
	total := r.Candidates.String()
	if r.Candidates.BitLen() < 32 {
		total = number.Grouped(int(r.Candidates.Int64()))
	}
	switch {
	case !r.Exhaustive:
		return fmt.Sprintf("The search is not exhaustive: others of the %s %s may be worse.", total, nouns)
	case c.size > rank.MinSize:
		return fmt.Sprintf("The search is not exhaustive in general, but here it tried all %s %s.", total, nouns)
	}
	return fmt.Sprintf("Shown: the worst %d of all %s %s.", len(r.Rows), total, nouns)
}
