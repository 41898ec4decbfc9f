// Package sweepplot draws the band between the bounds of a sweep.
package sweepplot

import (
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/batch"
)

// When even the lowest reliability stays above this, the band is too close to 1 to be seen.
const nearlyCertain = 0.99

// Plot gathers the rows of a sweep along one axis.
type Plot struct {
	Axis                *batch.Axis
	x                   []float64
	values, complements curves
}

type curves struct{ min, independent, max []float64 }

// Add takes the next row. One without bounds leaves a gap.
func (p *Plot) Add(row batch.Row) {
	p.x = append(p.x, p.Axis.At(row.Index))
	band := row.Band
	p.values.add(band, func(x *big.Rat) *big.Rat { return x })
	p.complements.add(batch.Band{Min: band.Max, Independent: band.Independent, Max: band.Min}, number.Complement)
}

func (c *curves) add(band batch.Band, of func(*big.Rat) *big.Rat) {
	float := func(x *big.Rat) float64 {
		if x == nil {
			return math.NaN()
		}
		return number.Float(of(x))
	}
	c.min = append(c.min, float(band.Min))
	c.independent = append(c.independent, float(band.Independent))
	c.max = append(c.max, float(band.Max))
}

// WriteSVG draws the rows so far.
func (p *Plot) WriteSVG(w io.Writer) error {
	m := p.Axis.Model
	drawn, y := p.values, plot.Axis{Title: answer.Label(m), Scale: plot.Auto}
	target := problem.Of(m).Target
	if problem.Of(m).Quantity == problem.System {
		y.Scale = plot.Linear
		if !slices.ContainsFunc(drawn.min, func(lowest float64) bool { return lowest < nearlyCertain }) {
			drawn, y = p.complements, plot.Axis{Title: "1 − " + y.Title, Scale: plot.Auto}
			if target != nil {
				target = number.Complement(target)
			}
		}
	}
	x := plot.Axis{Title: p.Axis.Name, Scale: plot.Linear}
	if p.Axis.Text {
		x.Scale = plot.Whole
	}
	chart := plot.Chart{
		Title: m.Name(), X: x, Y: y,
		Bands: []plot.Band{{Name: p.bandName(), X: p.x, Low: drawn.min, High: drawn.max}},
	}
	if slices.ContainsFunc(drawn.independent, func(value float64) bool { return !math.IsNaN(value) }) {
		chart.Lines = []plot.Line{{Name: "independent", X: p.x, Y: drawn.independent}}
	}
	if target != nil {
		chart.Lines = append(chart.Lines, plot.Line{Name: "target", X: p.x, Y: slices.Repeat([]float64{number.Float(target)}, len(p.x)), Dashed: true})
	}
	return chart.WriteSVG(w)
}

// bandName says what the band ranges over.
func (p *Plot) bandName() string {
	switch q := problem.Of(p.Axis.Model); {
	case p.Axis.SetsBeta || slices.ContainsFunc(q.Rules, func(r problem.Rule) bool { return r.IsBeta }):
		return "dependence up to beta"
	case q.Dependent() != nil:
		return "dependence within groups"
	}
	return "any dependence"
}
