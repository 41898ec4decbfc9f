package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

const (
	listedMoves = 200

	notDrawn = "The value along the path is not drawn for a large model with intervals, groups, a beta or a condition. The command relbound path lists the moves."
)

func (r *Report) paths(ctx context.Context, s *section) error {
	s.text("A θ-move takes probability from two points and gives it to two others, in such a way that no marginal changes. " +
		"A path of such moves shows that dependence alone leads from the independent value to each bound.")
	senses := slices.DeleteFunc(r.senses(), func(sense model.Sense) bool { return r.Result.Certificate.Side(sense).Attained == nil })
	switch p := problem.Of(r.Model); {
	case len(senses) == 0:
		s.note("No distribution was found to lead to.")
		return nil
	case p.Points() <= problem.MaxWholePoints:
		return r.singleMoves(ctx, s, senses)
	case p.HasIntervals() || p.Several() || p.Given != nil || p.LargeBeta() != nil && p.Points() > problem.MaxPathPoints:
		s.note(notDrawn)
		return nil
	}
	return r.blockMoves(ctx, s, senses)
}

func (r *Report) curveName(sense model.Sense) string {
	return "to the " + answer.Case(r.Model, sense) + " case"
}

// singleMoves replays each path, and draws the value after every move.
func (r *Report) singleMoves(ctx context.Context, s *section, senses []model.Sense) error {
	v := r.view()
	picture := &plot.Chart{X: plot.Axis{Title: "θ-moves made", Scale: plot.Whole}, Y: v.axis}
	var details section
	for _, sense := range senses {
		path, err := pathprint.ToWitness(ctx, r.Model, r.Result.Certificate, sense)
		if err != nil {
			return err
		}
		start, err := path.StartValue(ctx)
		if err != nil {
			return err
		}
		if start == nil {
			s.note(notDrawn)
			return nil
		}
		made := 0
		curve := plot.Line{Name: r.curveName(sense), X: []float64{0}, Y: []float64{v.of(start)}}
		moves := &htmlTable{Header: []string{"Move", "From", "To", "θ", answer.Label(r.Model)}}
		err = path.Each(ctx, func(move theta.Move) error {
			value := "–" // while a condition has no probability
			if made++; move.Value != nil {
				curve.X, curve.Y, value = append(curve.X, float64(made)), append(curve.Y, v.of(move.Value)), number.Decimal(move.Value)
			}
			if components, group := path.Group(made); made <= listedMoves {
				moves.Rows = append(moves.Rows, []string{
					strings.TrimSuffix(fmt.Sprint(made, ": ", group), ": "), pathprint.Pair(components, move.From), pathprint.Pair(components, move.To), number.Decimal(move.Theta), value,
				})
			}
			return nil
		})
		if err != nil {
			return err
		}
		picture.Lines = append(picture.Lines, curve)
		remarks, err := path.Remarks(ctx)
		if err != nil {
			return err
		}
		details.text("From %s %s: %s. %s", path.Origin(), r.curveName(sense), pathprint.Length(path.Assessment), strings.Join(remarks, " "))
		addMoves(&details, path, moves)
	}
	err := s.figure(picture, "The value after each move. Every move was replayed and verified.")
	s.Blocks = append(s.Blocks, details.Blocks...)
	if problem.Of(r.Model).Several() {
		s.text("A point has the states of one group's members.")
	} else {
		s.text("%s", pathprint.Legend(r.Model.Components()))
	}
	return err
}

func addMoves(s *section, path *pathprint.Verified, moves *htmlTable) {
	if moves.Folded = "Show the moves"; path.Moves > listedMoves {
		moves.Folded = fmt.Sprintf("Show the first %d moves", listedMoves)
	}
	if path.Moves > 0 {
		s.add(block{Table: moves})
	}
}
