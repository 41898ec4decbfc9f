package rational

import (
	"context"
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// Program is a bounded linear program in rationals, of the form that package simplex describes.
// The methods that concern all columns let an implementation use their structure.
type Program interface {
	// Rows returns the bounds of each row's activity.
	Rows() []Range
	// Column returns column j.
	Column(j int) Column
	// Bounds returns the bounds of column j's variable. The lower one is never absent.
	Bounds(j int) Range
	// Float returns the program in floating point. Its Generate, if any, extends this one too.
	Float() *simplex.Program
	// Activity returns A·x, where each x_j sits at the bound that its status names, or 0 if basic.
	Activity(ctx context.Context, status []simplex.Status) ([]*big.Rat, error)
	// Signs returns the sign of each column's reduced cost.
	Signs(ctx context.Context, y Prices) ([]int8, error)
	// Widths sets out[j] to about 2^shift times the distance between the bounds of x_j, or Far.
	Widths(shift int, out []float64)
	// Extend appends columns of negative reduced cost to the program and the basis,
	// and reports whether there were any.
	Extend(ctx context.Context, y Prices) (bool, error)
}

// Far stands for any finite distance that magnification would take past it.
const Far = 1e30

// Range is an interval. One of its ends may be nil, for no bound.
type Range struct {
	Min, Max *big.Rat
}

// at returns the end where a nonbasic variable sits.
func (r Range) at(status simplex.Status) *big.Rat {
	if status == simplex.AtUpper {
		return r.Max
	}
	return r.Min
}

// Priced returns the end that a multiplier of this sign prices, or nil if it is 0 or there is none.
func (r Range) Priced(sign int) *big.Rat {
	if sign == 0 {
		return nil
	}
	return r.at(simplex.Status(sign))
}

func (r Range) fixed() bool { return r.Min != nil && r.Max != nil && r.Min.Cmp(r.Max) == 0 }

// Floats returns the ends in floating point.
func (r Range) Floats() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if r.Min != nil {
		lower = approximate(r.Min, 0)
	}
	if r.Max != nil {
		upper = approximate(r.Max, 0)
	}
	return lower, upper
}

// Column is one variable. Its numbers are shared and never changed.
type Column struct {
	Key    string     // equal keys mean equal columns; its maker may encode what it stands for here
	Rows   []int32    // where its entries are
	Values []*big.Rat // the entries; nil, as a whole or singly, means 1
	Cost   *big.Rat   // nil means 0
}

// Floats returns the entries in floating point.
func (c Column) Floats() []float64 {
	values := make([]float64, len(c.Rows))
	for k := range values {
		values[k] = 1
		if c.Values != nil && c.Values[k] != nil {
			values[k] = approximate(c.Values[k], 0)
		}
	}
	return values
}

// FloatCost returns the cost in floating point.
func (c Column) FloatCost() float64 {
	if c.Cost == nil {
		return 0
	}
	return approximate(c.Cost, 0)
}

// addTo adds scale times the column to b, whose nil entries are 0.
func (c Column) addTo(b []*big.Rat, scale *big.Rat) {
	for k, row := range c.Rows {
		term := scale
		if c.Values != nil && c.Values[k] != nil {
			term = number.Mul(scale, c.Values[k])
		}
		if b[row] != nil {
			term = number.Add(b[row], term)
		}
		b[row] = term
	}
}

// Vector holds the fractions Nums[i]/Den, with Den > 0.
type Vector struct {
	Nums []*big.Int
	Den  *big.Int
}

// Rats returns the fractions, reduced.
func (v Vector) Rats() []*big.Rat {
	rats := make([]*big.Rat, len(v.Nums))
	for i, num := range v.Nums {
		rats[i] = number.Frac(num, v.Den)
	}
	return rats
}

// Prices are exact multipliers y_i = Rows[i]/Den with Den > 0. A column's reduced cost is
// cost − Σ y_i·a_i, or only −Σ y_i·a_i while Feasibility is set: costs do not count until
// the rows can be met.
type Prices struct {
	Rows        []*big.Int
	Den         *big.Int
	Feasibility bool
}

// Rats returns the multipliers, reduced.
func (y Prices) Rats() []*big.Rat { return Vector{y.Rows, y.Den}.Rats() }

// Reduced returns a column's reduced cost as a fraction with den > 0, not in lowest terms.
func (y Prices) Reduced(c Column) (num, den *big.Int) {
	cost := c.Cost
	if y.Feasibility {
		cost = nil
	}
	den = number.Denominator(c.Values...)
	if cost != nil {
		number.ExtendLCM(den, cost.Denom())
	}
	num = number.Over(cost, den)
	num.Mul(num, y.Den)
	var units, term big.Int
	for k, row := range c.Rows {
		if c.Values == nil || c.Values[k] == nil {
			units.Add(&units, y.Rows[row])
		} else {
			num.Sub(num, term.Mul(number.Over(c.Values[k], den), y.Rows[row]))
		}
	}
	num.Sub(num, term.Mul(&units, den))
	return num, den.Mul(den, y.Den)
}

// approximate returns about 2^shift·r.
func approximate(r *big.Rat, shift int) float64 { return number.Ratio(r.Num(), r.Denom(), shift) }
