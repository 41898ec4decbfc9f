package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/rank"
)

const rankedRows = 8

// ranking ranks the groups of a model that has several, and else pairs of components.
func (w *writer) ranking(ctx context.Context, s *section) error {
	find, noun := rank.Sets, "pair"
	if len(w.groups) > 1 {
		find, noun = rank.Groups, "group"
	} else if len(w.problem.Components) < rank.MinSize {
		return nil
	}
	r, err := find(ctx, w.Model, rank.Options{Limit: rankedRows, Solver: w.hurried()})
	if err != nil {
		return unavailable(s, "No ranking", err)
	}
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row rank.Row) bool { return w.negligible(r, row) })
	text := fmt.Sprintf("Each bar ends at the worst case if just that %s is dependent and all else is independent.", noun)
	switch {
	case !r.Exhaustive:
		text += fmt.Sprintf(" Not all of the %s were tried, so others may be worse.", count(r.Candidates, noun))
	case len(rows) == 0:
		text = fmt.Sprintf("No single %s makes the %s any worse by its dependence alone.", noun, w.view.noun)
	case r.Candidates.Cmp(big.NewInt(int64(len(rows)))) > 0:
		text += fmt.Sprintf(" These are the worst of all %s.", count(r.Candidates, noun))
	}
	if noun == "pair" && w.problem.Dependent() != nil {
		text += " This asks what would follow if the assumed groups were wrong, so a bar may pass the worst case of the conclusion."
	} else if r.Exhaustive && len(rows) > 0 && r.Candidates.Cmp(big.NewInt(1)) > 0 {
		w.find(w.foremost(noun, rows))
	}
	for _, notice := range r.Notices {
		if !slices.Contains(w.Model.Notices(), notice) && !strings.Contains(notice, "--by") { // that one is said above
			text += " " + sentence(strings.Replace(notice, " set ", " "+noun+" ", 1))
		}
	}
	s.text("%s", text)
	if len(rows) > 0 {
		err = w.drawRanking(s, r, rows)
	}
	if r.Limit != "" {
		s.note("A limit was reached (%s), so some figures of the ranking are missing or less sharp. The bounds do not depend on it.", limitInWords(r.Limit))
	}
	return err
}

// negligible reports whether a row's bar would be too short to see beside the first.
func (w *writer) negligible(r *rank.Ranking, row rank.Row) bool {
	const shortest = 500 // times shorter
	if r.Baseline == nil {
		return false
	}
	rise, first := number.Sub(row.Bound, r.Baseline), number.Sub(r.Rows[0].Bound, r.Baseline)
	return rise.Sign() != -int(w.Model.Worst()) || number.Mul(rise.Abs(rise), number.Int(shortest)).Cmp(first.Abs(first)) < 0
}

// foremost names the first row, for the conclusion.
func (w *writer) foremost(noun string, rows []rank.Row) string {
	name := w.some(w.names(rows[0].Members), both)
	if rows[0].Group != "" {
		name = "group " + rows[0].Group + " (" + w.some(w.names(rows[0].Members), ", ") + ")"
	}
	if len(rows) > 1 && rows[1].Bound.Cmp(rows[0].Bound) == 0 {
		name += ", in a tie"
	}
	return fmt.Sprintf("Taken one %s at a time, dependence does most harm in %s.", noun, name)
}

// unavailable puts into a section why a task does not apply to the model, and returns any other error.
func unavailable(s *section, opening string, err error) error {
	if bad, ok := errors.AsType[*diag.Error](err); ok && !errors.Is(err, diag.ErrLimit) {
		s.text("%s is given: %s.", opening, bad.Cause)
		return nil
	}
	if errors.Is(err, rank.ErrInfeasible) {
		s.text("%s is given: what is known of the model rules out that so little is dependent.", opening)
		return nil
	}
	return err
}

func count(n *big.Int, noun string) string { return number.Count(int(n.Int64()), noun) }

func (w *writer) drawRanking(s *section, r *rank.Ranking, rows []rank.Row) error {
	v, worst := w.view, w.Model.Worst()
	picture := v.ranges("The worst case under each dependence alone")
	picture.Headings = []string{"Worst case"}
	caption := "Each bar starts at the value under independence. Every worst case was verified."
	if w.problem.HasIntervals() {
		caption = "Each bar starts at the worst value that independence and the intervals allow. Every worst case was verified."
	}
	// Lengths can be compared only on a linear scale, which a distant target would squeeze.
	picture.Axis.Scale = plot.Linear
	if start := v.of(r.Baseline); picture.Limit != nil && math.Abs(picture.Limit.At-start) > 2*math.Abs(v.of(rows[0].Bound)-start) {
		picture.Limit, caption = nil, caption+" The target lies off the scale."
	}
	factors := rows[0].Factor != nil && w.problem.Quantity != problem.Value
	if factors {
		picture.Headings = append(picture.Headings, "Factor")
		caption += " The factor is how many times likelier " + w.feared() + " becomes."
	}
	without := !slices.ContainsFunc(rows, func(row rank.Row) bool { return row.Without == nil })
	if without {
		picture.Headings = append(picture.Headings, "Without it")
		caption += " The last column is the worst case with all groups but that one."
	}
	for _, row := range rows {
		bar := w.rankedBar(row, r.Baseline)
		if factors {
			bar.Values = append(bar.Values, "×"+factor(row.Factor))
		}
		if without {
			bar.Values = append(bar.Values, v.bound(row.Without.Bound, row.Without.Attained, worst))
		}
		picture.Rows = append(picture.Rows, bar)
	}
	return s.figure(picture, caption)
}

func (w *writer) rankedBar(row rank.Row, baseline *big.Rat) plot.Range {
	names := w.names(row.Members)
	bar := w.view.point(strings.Join(names, both), row.Bound)
	if labelled := w.some(names, both); row.Group != "" {
		bar.Name, bar.Detail = "Group "+row.Group, w.some(names, ", ")
	} else if labelled != bar.Name {
		bar.Detail = labelled
	}
	if baseline != nil {
		bar.Low, bar.High, bar.Mark = w.view.of(baseline), bar.Mark, w.view.of(nil)
	}
	bar.Values = []string{w.view.bound(row.Bound, row.Attained, w.Model.Worst())}
	return bar
}
