package report

import (
	"cmp"
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
)

// view is how all charts of a page show the quantity.
type view struct {
	axis       plot.Axis
	complement bool
}

// view shows a probability by its distance from 1 if that is where all the digits are.
func (r *Report) view() view {
	v := view{axis: plot.Axis{Title: answer.Label(r.Model), Scale: plot.Auto}}
	if problem.Of(r.Model).Quantity == problem.Value {
		v.axis.Scale = plot.Linear
		return v
	}
	const rare = 0.01
	typical := cmp.Or(r.Result.Independent, r.Result.Min)
	if number.Float(typical) >= 1-rare {
		v.axis.Title, v.complement = "1 − "+v.axis.Title, true
	}
	if at := v.of(typical); at > 0 && at <= rare {
		v.axis.Scale = plot.Log
	}
	return v
}

// of returns where a value is drawn, or NaN for nil.
func (v view) of(x *big.Rat) float64 {
	switch {
	case x == nil:
		return math.NaN()
	case v.complement:
		x = number.Complement(x)
	}
	return number.Float(x)
}

// span is the range of a result's bounds, marked at its independent value.
func (v view) span(name string, result *lp.Result) plot.Range {
	return plot.Range{Name: name, Low: v.of(result.Min), High: v.of(result.Max), Mark: v.of(result.Independent)}
}

// point marks one value.
func (v view) point(name string, x *big.Rat) plot.Range {
	return plot.Range{Name: name, Low: math.NaN(), High: math.NaN(), Mark: v.of(x)}
}
