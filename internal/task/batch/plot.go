package batch

import (
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/model"
)

const (
	// maxPlotted bounds the rows of a plot, which are all held in memory.
	maxPlotted = 1_000_000
	// When even the lowest reliability stays above this, the band would hug the top of the plot.
	nearlyCertain = 0.99
)

// Plot gathers the rows of a sweep, and draws the band between their bounds.
type Plot struct {
	sweep               *Sweep
	x                   []float64
	values, complements curves
}

type curves struct{ min, independent, max []float64 }

// NewPlot prepares to draw a source, which must be a sweep along one axis.
func NewPlot(source Source) (*Plot, error) {
	s, ok := source.(*Sweep)
	switch {
	case !ok || len(s.ranges) > 1 || len(s.ranges) == 1 && s.scenarios != nil:
		return nil, diag.Errorf(diag.Pos{}, "--plot draws a sweep along one axis").Advise("give one --vary, or else --scenarios")
	case s.rows > maxPlotted:
		return nil, diag.Limitf("a plot may have at most %d rows; take larger steps", maxPlotted)
	}
	return &Plot{sweep: s}, nil
}

// Add takes the next row. One without bounds leaves a gap.
func (p *Plot) Add(row Row) {
	x := float64(row.Index + 1)
	if p.sweep.scenarios == nil {
		x = number.Float(p.sweep.ranges[0].at(row.Index))
	}
	p.x = append(p.x, x)
	band := row.Band
	p.values.add(band, func(x *big.Rat) *big.Rat { return x })
	p.complements.add(Band{band.Max, band.Independent, band.Min}, number.Complement)
}

func (c *curves) add(band Band, of func(*big.Rat) *big.Rat) {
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
	m := problem.Seal[model.Model](p.sweep.base)
	drawn, y := p.values, plot.Axis{Title: summary.Label(m), Scale: plot.Auto}
	if p.sweep.base.Quantity == problem.System {
		y.Scale = plot.Linear
		if !slices.ContainsFunc(drawn.min, func(lowest float64) bool { return lowest < nearlyCertain }) {
			drawn, y = p.complements, plot.Axis{Title: "1 − " + y.Title, Scale: plot.Auto}
		}
	}
	x := plot.Axis{Title: "scenario", Scale: plot.Whole}
	if p.sweep.scenarios == nil {
		x = plot.Axis{Title: p.sweep.targets[0].heading, Scale: plot.Linear}
	}
	chart := plot.Chart{
		Title: m.Name(), X: x, Y: y,
		Bands: []plot.Band{{Name: "any dependence", X: p.x, Low: drawn.min, High: drawn.max}},
	}
	if slices.ContainsFunc(drawn.independent, func(value float64) bool { return !math.IsNaN(value) }) {
		chart.Lines = []plot.Line{{Name: "independent", X: p.x, Y: drawn.independent}}
	}
	return chart.WriteSVG(w)
}
