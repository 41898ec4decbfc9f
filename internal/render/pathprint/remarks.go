package pathprint

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// trend is how the value runs along a path.
type trend struct {
	sense                 model.Sense
	start, last, farthest *big.Rat // the farthest is that from the bound
	moves                 int
	losses, firstLoss     int
	milestones            map[int]*big.Rat // the value at the start, and after the last move of each leg
	known                 bool             // the start and every move have a value
}

func (t *trend) add(value *big.Rat) {
	if t.moves++; value == nil || !t.known {
		t.known = false
		return
	}
	if value.Cmp(t.last) == int(t.sense) {
		t.losses, t.firstLoss = t.losses+1, cmp.Or(t.firstLoss, t.moves)
	}
	if t.last = value; value.Cmp(t.farthest) == int(t.sense) {
		t.farthest = value
	}
}

// Remarks says in whole sentences whether the path loses on its way, and whether it keeps to the
// point bounds and the facts.
func (v *Verified) Remarks(ctx context.Context) ([]string, error) {
	if v.trend == nil {
		if err := v.Each(ctx, func(theta.Move) error { return nil }); err != nil {
			return nil, err
		}
	}
	detours := Detours(v.model, v.Assessment)
	switch {
	case !v.trend.known || v.Moves == 0:
		return detours, nil
	case v.trend.losses == 0:
		return append([]string{"No move loses ground."}, detours...), nil
	}
	return append([]string{v.loss(ctx)}, detours...), nil
}

// WriteRemarks writes the remarks, one on a line.
func (v *Verified) WriteRemarks(ctx context.Context, w io.Writer) error {
	remarks, err := v.Remarks(ctx)
	for _, sentence := range remarks {
		output.Line(w, "%s", sentence)
	}
	return err
}

// loss says where the path loses, and why.
func (v *Verified) loss(ctx context.Context) string {
	t := v.trend
	text := fmt.Sprintf("The path loses ground at move %d", t.firstLoss)
	if t.losses > 1 {
		text += " and " + number.Count(t.losses-1, "other")
	}
	if t.farthest != t.start && t.farthest != t.last {
		text += ", back to " + number.Decimal(t.farthest)
	}
	return text + ": " + v.whyItLoses(ctx) + "."
}

func (v *Verified) whyItLoses(ctx context.Context) string {
	t := v.trend
	l := &v.legs[v.legOf(t.firstLoss)]
	switch {
	case t.last.Cmp(t.start) == int(t.sense):
		return fmt.Sprintf("it must, since its start, at %s, lies beyond its end", number.Decimal(t.start))
	case t.milestones[l.first+l.moves].Cmp(t.milestones[l.first]) == int(t.sense):
		return fmt.Sprintf("the groups move in turn, and the end of %s is a loss while those after it have not moved", l.title)
	case l.points() > problem.MaxSearchedPoints:
		return fmt.Sprintf("moves that climb are searched for only up to %s points", number.Grouped(problem.MaxSearchedPoints))
	case v.path.Points != nil:
		if move, err := theta.Improve(ctx, v.model, v.path.Points, t.sense, nil); move == nil && err == nil {
			return "no single move improves its start, and the search found no level way on from there"
		}
	}
	return "the search found no moves that avoid it, and there may be none"
}

// Detours says in whole sentences whether a path keeps to the point bounds and the facts on its
// way. It is empty for a model that has neither.
func Detours(m *model.Model, a *verify.Assessment) (sentences []string) {
	p := problem.Of(m)
	if len(p.Rules) > 0 {
		sentences = append(sentences, detour(a.LeftBounds, "the point bounds"))
	}
	switch {
	case len(p.Facts) == 0:
	case a.LeftFacts == nil && factsUnfollowed(p, a):
		sentences = append(sentences, "The facts are judged at the end of the path, and not followed through its blocks.")
	default:
		sentences = append(sentences, detour(a.LeftFacts, "the facts"))
	}
	return sentences
}

// factsUnfollowed reports whether the group of some fact moves by blocks.
func factsUnfollowed(p *problem.Problem, a *verify.Assessment) bool {
	return slices.ContainsFunc(p.Facts, func(f problem.Fact) bool {
		return a.Blocks > 0 && (a.Groups == nil || a.Groups[f.Group].Blocks > 0)
	})
}

func detour(left *verify.Violation, what string) string {
	switch {
	case left == nil:
		return "The path stays inside " + what + "."
	case left.Move == 0:
		return fmt.Sprintf("The path starts outside %s, which only its end must keep: %s.", what, left)
	}
	return fmt.Sprintf("The path leaves %s, which only its end must keep, first at %s.", what, left)
}
