package classiccmd

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/render/plot"
)

// chart draws unreliability against p: a curve for each machine and m, and a dashed one for each floor.
func (r *flehingerResult) chart(linear bool) *plot.Chart {
	chart := &plot.Chart{
		Title: "Unreliability by level of redundancy",
		X:     plot.Axis{Title: "units in series, p", Scale: plot.Log},
		Y:     plot.Axis{Title: "unreliability", Scale: plot.Log},
	}
	if linear {
		chart.X.Scale, chart.Y.Scale = plot.Whole, plot.Linear
	}
	for _, sheet := range r.Machines {
		prefix := ""
		if len(r.Machines) > 1 {
			prefix = fmt.Sprintf("Fo = %s, ", sheet.Unreliability)
		} else {
			chart.Title += fmt.Sprintf(", Fo = %s", sheet.Unreliability)
		}
		for column, first := range sheet.rows[:sheet.columns] {
			name := fmt.Sprintf("%sm = %d", prefix, first.Copies)
			chart.Lines = append(chart.Lines, sheet.curve(name, column, func(row flehingerRow) figure { return row.Failure }))
		}
		if sheet.rows[0].Floor.Rat.Sign() > 0 {
			floor := sheet.curve(prefix+"floor 1 − Sc^p", 0, func(row flehingerRow) figure { return row.Floor })
			floor.Dashed = true
			chart.Lines = append(chart.Lines, floor)
		}
	}
	return chart
}

// curve joins the figures of one column in order of p, which the user may have listed in any order.
func (s *machineSheet) curve(name string, column int, y func(flehingerRow) figure) plot.Line {
	lines := slices.SortedFunc(slices.Chunk(s.rows, s.columns), func(a, b []flehingerRow) int { return cmp.Compare(a[0].Units, b[0].Units) })
	curve := plot.Line{Name: name}
	for _, rows := range lines {
		curve.X, curve.Y = append(curve.X, float64(rows[column].Units)), append(curve.Y, number.Float(y(rows[column]).Rat))
	}
	return curve
}
