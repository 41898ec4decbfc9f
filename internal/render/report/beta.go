package report

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/margin"
)

// beta gives the margin of a model with a target, and draws the worst case against beta.
func (w *writer) beta(ctx context.Context, s *section) error {
	p := w.problem
	if err := margin.Applies(w.Model); err != nil {
		return unavailable(s, "No curve against beta", err)
	}
	if p.Groups != nil && !slices.ContainsFunc(p.Groups, func(g problem.Group) bool { return !g.Implied && g.Beta == nil && len(g.Members) > 0 }) {
		s.text("No curve against beta is given: the model has no group whose beta is left open.")
		return nil
	}
	meaning := "Beta is the share of probability that dependence may rearrange: 0 is independence, and 1 allows any dependence."
	if slices.ContainsFunc(p.Groups, func(g problem.Group) bool { return g.Beta != nil }) {
		meaning += " A group with a beta of its own keeps it."
	}
	s.text("%s", meaning)
	found := new(margin.Margin)
	if p.Target != nil {
		var err error
		if found, err = margin.Find(ctx, w.Model, w.hurried()); err != nil {
			return unavailable(s, "No margin", err)
		}
		s.add(block{Finding: marginInWords(found)})
		if found.Safe != nil {
			w.find(marginInWords(found) + " Beta is the share of probability that dependence may rearrange.")
		}
	}
	logarithmic := w.view.axis.Scale == plot.Log || found.Safe != nil && found.Safe.Sign() > 0 && found.Safe.Cmp(big.NewRat(1, 20)) < 0
	points, err := w.curve(ctx, betas(logarithmic, p.Beta, found.Safe, found.Least), found)
	return cmp.Or(w.drawCurve(s, points, found, logarithmic), unavailable(s, "No curve against beta", err))
}

// curve solves at those betas that neither the report nor the search for its margin has.
// At an error it returns the points that it has.
func (w *writer) curve(ctx context.Context, betas []*big.Rat, found *margin.Margin) ([]margin.Point, error) {
	worst := w.Result.Certificate.Side(w.Model.Worst())
	known := []margin.Point{{Beta: cmp.Or(w.problem.Beta, number.Int(1)), Bound: worst.Bound, Attained: worst.Attained}}
	var wanted []*big.Rat
	for _, beta := range betas {
		switch point := found.At(beta); {
		case beta.Cmp(known[0].Beta) == 0:
		case point != nil:
			known = append(known, *point)
		default:
			wanted = append(wanted, beta)
		}
	}
	options := w.Solver
	options.Timeout = 0 // a point that a time limit loosened would bend the curve
	points, err := margin.Curve(ctx, w.Model, wanted, options)
	return slices.SortedFunc(slices.Values(append(points, known...)), func(a, b margin.Point) int { return a.Beta.Cmp(b.Beta) }), err
}

func marginInWords(found *margin.Margin) (text string) {
	write := func(beta *big.Rat, rounding number.Rounding) string {
		text, _ := decimal(beta, rounding, fewDigits)
		return text
	}
	switch {
	case found.Exact():
		text = fmt.Sprintf("The target is met up to beta = %s, and missed above it.", write(found.Safe, number.Down))
		if _, exact := decimal(found.Safe, number.Down, fewDigits); !exact && fraction(found.Safe) != "" {
			text = fmt.Sprintf("The target is met up to beta = %s (%s), and missed above it.", fraction(found.Safe), brief(found.Safe))
		} else if !exact {
			text = fmt.Sprintf("The target is met up to beta = %s, and missed from %s.", write(found.Safe, number.Down), write(found.Safe, number.Up))
		}
	case found.Safe != nil && found.Unsafe != nil:
		text = fmt.Sprintf("The target is met up to beta = %s, and missed from %s.", write(found.Safe, number.Down), write(found.Unsafe, number.Up))
	case found.Limit == "" && found.Safe != nil:
		text = "The target is met at every beta, up to 1."
	case found.Limit == "":
		text = "The target is missed at every beta."
	case found.Safe != nil:
		text = fmt.Sprintf("The target is met up to beta = %s. A limit left it undecided above that.", write(found.Safe, number.Down))
	case found.Unsafe != nil:
		text = fmt.Sprintf("The target is missed from beta = %s. A limit left it undecided below that.", write(found.Unsafe, number.Up))
	default:
		text = "A limit left the target undecided at every beta."
	}
	if found.Restricted() {
		text += fmt.Sprintf(" What is known rules out every beta below %s.", write(found.Least, number.Down))
	}
	return text
}

// betas returns round ones from 0 to 1, with those of the others that are not nil.
func betas(logarithmic bool, others ...*big.Rat) []*big.Rat {
	list := slices.DeleteFunc(others, func(beta *big.Rat) bool { return beta == nil })
	if logarithmic {
		const mostDecades = 5
		decades := 3
		for decades < mostDecades && slices.ContainsFunc(list, func(beta *big.Rat) bool { return beta.Sign() > 0 && beta.Cmp(number.TenTo(-decades)) < 0 }) {
			decades++
		}
		for power := -decades; power < 0; power++ {
			list = append(list, number.TenTo(power), number.Mul(number.Int(3), number.TenTo(power)))
		}
	}
	for tenths := range int64(11) {
		if !logarithmic || tenths%10 == 0 {
			list = append(list, big.NewRat(tenths, 10))
		}
	}
	slices.SortFunc(list, (*big.Rat).Cmp)
	return slices.CompactFunc(list, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

func (w *writer) drawCurve(s *section, points []margin.Point, found *margin.Margin, logarithmic bool) error {
	const height = 210
	v := w.view
	picture := &plot.Chart{X: plot.Axis{Title: "beta"}, Y: v.axis, Limit: v.target(), Height: height}
	if logarithmic {
		picture.X.Scale = plot.Log
	}
	curve := plot.Line{Name: "worst case"}
	assumed := cmp.Or(w.problem.Beta, number.Int(1))
	var rows [][]string
	var safe []plot.Mark
	for _, point := range points {
		if point.Infeasible() {
			continue
		}
		x, y := number.Float(point.Beta), v.of(point.Bound)
		curve.X, curve.Y = append(curve.X, x), append(curve.Y, y)
		rows = append(rows, []string{brief(point.Beta), v.bound(point.Bound, point.Attained, w.Model.Worst()), string(v.verdict(point.Bound, point.Attained))})
		if point.Beta.Cmp(assumed) == 0 {
			picture.Marks = append(picture.Marks, plot.Mark{Name: "assumed in this report", X: x, Y: y})
		}
		if found.Safe != nil && found.Unsafe != nil && point.Beta.Cmp(found.Safe) == 0 {
			safe = []plot.Mark{{Name: "largest beta that meets it", X: x, Y: y}}
		}
	}
	if len(rows) < 2 {
		return nil
	}
	picture.Lines, picture.Marks = []plot.Line{curve}, append(picture.Marks, safe...)
	w.appendix("betas", "The worst case at each beta").table([]string{"Beta", "Worst " + v.label, "Target"}, rows)
	caption := "The worst case against beta; higher on the page is worse. Each dot is a verified bound, and the line only joins them."
	if len(rows) < len(points) {
		caption += " What is known rules out the smaller betas."
	}
	return s.figure(picture, caption)
}
