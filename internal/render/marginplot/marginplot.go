// Package marginplot draws the worst case against beta.
package marginplot

import (
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/margin"
	"github.com/relbound/relbound/model"
)

// Chart returns the curve through some points, and the model's target if it has one. A reliability
// is drawn as the probability of failure, so that the curve of every probability rises.
func Chart(m *model.Model, points []margin.Point) *plot.Chart {
	title, risk := answer.Label(m), number.Float
	if problem.Of(m).Quantity == problem.System {
		title, risk = "1 − "+title, func(x *big.Rat) float64 { return number.Float(number.Complement(x)) }
	}
	worst := plot.Line{Name: "worst case"}
	for _, point := range points {
		y := math.NaN()
		if !point.Infeasible() {
			y = risk(point.Bound)
		}
		worst.X, worst.Y = append(worst.X, number.Float(point.Beta)), append(worst.Y, y)
	}
	chart := &plot.Chart{
		Title: m.Name(), X: plot.Axis{Title: "beta", Scale: plot.Auto}, Y: plot.Axis{Title: title, Scale: plot.Auto}, Lines: []plot.Line{worst},
	}
	if target := m.Target(); target != nil {
		chart.Lines = append(chart.Lines, plot.Line{Name: "target", X: worst.X, Y: slices.Repeat([]float64{risk(target)}, len(points)), Dashed: true})
	}
	return chart
}
