package batch

import (
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// maxPlotted bounds the rows of a plot, which are all held in memory.
const maxPlotted = 1_000_000

// Axis is the one direction in which a sweep varies its model.
type Axis struct {
	Column
	Model    *model.Model
	At       func(row int) float64 // the varied value, or the scenario's number
	SetsBeta bool
}

// AxisOf returns the axis of a source that is to be plotted.
func AxisOf(source Source) (*Axis, error) {
	s, ok := source.(*Sweep)
	switch {
	case !ok || len(s.ranges) > 1 || len(s.ranges) == 1 && s.scenarios != nil:
		return nil, diag.Errorf(diag.Pos{}, "--plot draws a sweep along one axis").Advise("give one --vary, or else --scenarios")
	case s.rows > maxPlotted:
		return nil, diag.Limitf("a plot may have at most %d rows; take larger steps", maxPlotted)
	}
	at := func(row int) float64 { return float64(row + 1) }
	if s.scenarios == nil {
		at = func(row int) float64 { return number.Float(s.ranges[0].at(row)) }
	}
	setsBeta := slices.ContainsFunc(s.targets, func(t target) bool { return t.parameter == problem.Beta })
	return &Axis{s.Columns()[0], problem.Seal[model.Model](s.base), at, setsBeta}, nil
}
