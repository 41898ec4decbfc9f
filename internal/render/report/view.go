package report

import (
	"cmp"
	"math"
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/plot"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// A page shows few digits, unless it takes more to tell its main figures apart.
const fewDigits, mostDigits = 4, 12

// view is how a whole page shows the quantity. Worse is always to the right, or upward.
type view struct {
	model *model.Model
	// complement is set for a reliability near 1, which is shown as the probability of failure.
	complement bool
	label      string // as in "P(fails)"
	noun       string // as in "probability of failure"
	axis       plot.Axis
	digits     int
}

func newView(m *model.Model, r *lp.Result) view {
	const rare = 0.01
	v := view{model: m, label: answer.Label(m), digits: fewDigits}
	quantity, typical := problem.Of(m).Quantity, cmp.Or(r.Independent, answer.Bound(r, -m.Worst()))
	if r.Independent == nil && quantity == problem.System {
		typical = r.Min
	}
	if quantity == problem.System && typical != nil && number.Float(typical) >= 1-rare {
		v.complement, quantity, v.label = true, problem.Failure, strings.Replace(v.label, "works", "fails", 1)
	}
	v.noun = map[problem.Quantity]string{
		problem.System: "reliability", problem.Failure: "probability of failure", problem.Event: "probability of the event", problem.Value: "expected value",
	}[quantity]
	if problem.Of(m).Given != nil {
		v.noun = "conditional " + v.noun
	}
	v.axis = plot.Axis{Title: v.label, Scale: plot.Auto, Reversed: v.side(m.Worst()) == model.Min}
	if at := v.of(typical); at > 0 && at <= rare && !v.axis.Reversed {
		v.axis.Scale = plot.Log
	}
	if r.Status != lp.Infeasible {
		for v.digits < mostDigits && v.blurs(r) {
			v.digits++
		}
	}
	return v
}

// blurs reports whether rounding hides that the bounds differ, or on which side of the target the worst case lies.
func (v view) blurs(r *lp.Result) bool {
	round := func(x *big.Rat, rounding number.Rounding) *big.Rat { return rounding.Round(v.shown(x), v.digits) }
	if r.Min.Cmp(r.Max) != 0 && round(r.Min, number.Nearest).Cmp(round(r.Max, number.Nearest)) == 0 {
		return true
	}
	target, worse := v.model.Target(), v.outward(v.model.Worst())
	moves := func(x *big.Rat, rounding number.Rounding) bool {
		return x != nil && x.Cmp(target) != 0 && round(x, rounding).Cmp(v.shown(target)) != v.shown(x).Cmp(v.shown(target))
	}
	return target != nil && (moves(answer.Bound(r, v.model.Worst()), worse) || moves(answer.WorstFound(v.model, r), -worse))
}

func (v view) shown(x *big.Rat) *big.Rat {
	if v.complement {
		return number.Complement(x)
	}
	return x
}

// side returns which bound of the shown quantity one of the model's is.
func (v view) side(sense model.Sense) model.Sense {
	if v.complement {
		return -sense
	}
	return sense
}

func (v view) outward(sense model.Sense) number.Rounding { return -number.Rounding(v.side(sense)) }

// decimal writes x with at most so many digits, and with an exponent below a hundredth.
func decimal(x *big.Rat, rounding number.Rounding, digits int) (text string, exact bool) {
	const plainDigits = 9 // whole numbers up to so long need no exponent
	rounded := rounding.Round(x, digits)
	text, _ = number.Digits(rounded, max(digits, plainDigits))
	if x.Sign() != 0 && new(big.Rat).Abs(rounded).Cmp(big.NewRat(1, 100)) < 0 {
		mantissa, exponent, _ := strings.Cut(number.Scientific(rounded, max(digits, 2)), "e")
		text = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + exponent
	}
	return text, rounded.Cmp(x) == 0
}

func nearest(x *big.Rat, digits int) string {
	text, exact := decimal(x, number.Nearest, digits)
	if !exact {
		return "≈" + text
	}
	return text
}

// brief writes a number that is no bound.
func brief(x *big.Rat) string { return nearest(x, fewDigits) }

// factor writes a ratio with three digits, or as many as tell it from 1.
func factor(x *big.Rat) string {
	digits, one := 3, number.Int(1)
	for digits < mostDigits/2 && x.Cmp(one) != 0 && number.Nearest.Round(x, digits).Cmp(one) == 0 {
		digits++
	}
	if rounded := number.Nearest.Round(x, digits); rounded.IsInt() && rounded.Num().BitLen() < 20 {
		return number.Grouped(int(rounded.Num().Int64()))
	}
	text, _ := number.Digits(x, digits)
	return text
}

// stated writes a number of the model as it was given, unless that is long.
func stated(x *big.Rat) string {
	if text, exact := decimal(x, number.Nearest, mostDigits); exact {
		return text
	}
	return cmp.Or(fraction(x), brief(x))
}

// fraction writes x as one if that reads at a glance, and else returns "".
func fraction(x *big.Rat) string {
	const longest = 7
	if x.IsInt() || x.Denom().BitLen() > 4*longest || len(x.RatString()) > longest {
		return ""
	}
	return x.RatString()
}

// value writes a value of the quantity that is no bound.
func (v view) value(x *big.Rat) string { return nearest(v.shown(x), v.digits) }

// limit writes x rounded toward one of the model's bounds.
func (v view) limit(x *big.Rat, sense model.Sense) string {
	text, _ := decimal(v.shown(x), v.outward(sense), v.digits)
	return text
}

// bound writes one of the model's bounds, with ≤ or ≥ unless it is attained and its decimal exact.
func (v view) bound(bound, attained *big.Rat, sense model.Sense) string {
	text, exact := decimal(v.shown(bound), v.outward(sense), v.digits)
	switch {
	case exact && attained != nil && attained.Cmp(bound) == 0:
		return text
	case v.side(sense) == model.Max:
		return "≤ " + text
	}
	return "≥ " + text
}

func (v view) boundOf(r *lp.Result, sense model.Sense) string {
	side := r.Certificate.Side(sense)
	return v.bound(side.Bound, side.Attained, sense)
}

// independent writes the value under independence, which may be missing or only close.
func (v view) independent(r *lp.Result) string {
	if r.Independent == nil {
		return "–"
	}
	return v.estimate(r.Independent, r.Approximate)
}

// estimate is value for one that may be right to only 12 digits, which may leave none to its complement.
func (v view) estimate(x *big.Rat, approximate bool) string {
	const leastComplement = 1e-8
	switch {
	case !approximate:
		return v.value(x)
	case v.complement && v.of(x) < leastComplement:
		return "< 2e-8"
	}
	return "≈" + strings.TrimPrefix(v.value(x), "≈")
}

// of returns where a value is drawn, or NaN for nil.
func (v view) of(x *big.Rat) float64 {
	if x == nil {
		return math.NaN()
	}
	return number.Float(v.shown(x))
}

// target returns the line of the model's target, or nil.
func (v view) target() *plot.Limit {
	target := v.model.Target()
	if target == nil {
		return nil
	}
	return &plot.Limit{Name: "target " + stated(v.shown(target)), At: v.of(target)}
}

// verdict says how a worst case stands to the target, and is "" without one.
func (v view) verdict(bound, attained *big.Rat) answer.Decision {
	target, worse := v.model.Target(), -int(v.model.Worst())
	switch {
	case target == nil:
		return ""
	case bound.Cmp(target) != worse:
		return answer.Met
	case attained != nil && attained.Cmp(target) == worse:
		return answer.Missed
	}
	return answer.Undecided
}

func (v view) ranges(title string, rows ...plot.Range) *plot.Ranges {
	return &plot.Ranges{Title: title, Axis: v.axis, Ends: [2]string{"← better", "worse →"}, Limit: v.target(), Rows: rows}
}

// span is the range of a result's bounds, marked at its independent value.
func (v view) span(name string, result *lp.Result) plot.Range {
	return plot.Range{Name: name, Low: v.of(result.Min), High: v.of(result.Max), Mark: v.of(result.Independent)}
}

// point marks one value.
func (v view) point(name string, x *big.Rat) plot.Range {
	return plot.Range{Name: name, Low: math.NaN(), High: math.NaN(), Mark: v.of(x)}
}
