package report

import (
	"context"
	"fmt"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

const listedMoves = 100

func (w *writer) paths(ctx context.Context, s *section) error {
	s.text("A θ-move takes probability from two joint states and gives it to two others, in such a way that no component's own probability changes. " +
		"A path of such moves shows that dependence alone leads from the independent value to a bound.")
	for _, sense := range []model.Sense{w.Model.Worst(), -w.Model.Worst()} {
		s.heading("To the %s case", answer.Case(w.Model, sense))
		if w.Result.Certificate.Side(sense).Attained == nil {
			s.text("No distribution was found to lead to.")
		} else if err := w.path(ctx, s, sense); err != nil {
			return err
		}
	}
	if w.problem.Several() {
		s.text("A point has the states of one group's members.")
	} else {
		s.text("%s", pathprint.Legend(w.Model.Components()))
	}
	return nil
}

// path replays the path to one bound, and lists its moves. A value beyond the bounds is one that
// the assumptions rule out, and is withheld lest it be taken for a worse case.
func (w *writer) path(ctx context.Context, s *section, sense model.Sense) error {
	path, err := pathprint.ToWitness(ctx, w.Model, w.Result.Certificate, sense)
	if err != nil {
		return err
	}
	last, err := path.StartValue(ctx)
	if err != nil {
		return err
	}
	var rows [][]string
	losses := 0
	err = path.Each(ctx, func(move theta.Move) error {
		if last != nil && move.Value != nil && move.Value.Cmp(last) == int(sense) {
			losses++
		}
		last = move.Value
		if len(rows) == listedMoves {
			return nil
		}
		value := "–" // while a condition has no probability
		if move.Value != nil {
			if value = w.view.value(move.Value); move.Value.Cmp(w.Result.Min) < 0 || move.Value.Cmp(w.Result.Max) > 0 {
				value = "outside the assumptions"
			}
		}
		components, group := path.Group(len(rows) + 1)
		rows = append(rows, []string{fmt.Sprint(len(rows) + 1), group, pathprint.Pair(components, move.From), pathprint.Pair(components, move.To), brief(move.Theta), value})
		return nil
	})
	if err != nil {
		return err
	}
	remarks := []string{fmt.Sprintf("From %s: %s, each replayed and verified.", path.Origin(), pathprint.Length(path.Assessment))}
	if path.Moves > listedMoves {
		remarks = append(remarks, fmt.Sprintf("The first %d are listed.", listedMoves))
	}
	if losses > 0 {
		remarks = append(remarks, fmt.Sprintf("It loses ground in %s; the command relbound path says why.", number.Count(losses, "move")))
	}
	if path.LeftFacts != nil || path.LeftBounds != nil {
		remarks = append(remarks, "Its end fits the assumptions, but not every step on the way does.")
	}
	s.text("%s", strings.Join(remarks, " "))
	s.table([]string{"Move", "Group", "From", "To", "θ", w.view.label}, rows)
	return nil
}
