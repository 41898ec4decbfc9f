package answer

import (
	"math/big"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Label names a model's quantity, as in "P(works)" or "P(fails | A=down)".
func Label(m *model.Model) string {
	p, condition := problem.Of(m), ""
	if p.Given != nil {
		condition = " | " + runewidth.Truncate(Condition(m), conditionWidth, "…")
	}
	switch p.Quantity {
	case problem.System:
		return "P(works" + condition + ")"
	case problem.Failure:
		return "P(fails" + condition + ")"
	case problem.Event:
		return "P(event" + condition + ")"
	}
	return "E[value" + condition + "]"
}

// conditionWidth is the most of a condition that a label holds, since labels head columns.
const conditionWidth = 24

// Condition returns, on one line, the event on which the quantity is conditional, or "".
func Condition(m *model.Model) string {
	if given := problem.Of(m).Given; given != nil {
		return strings.Join(strings.Fields(given.Source.Text), " ")
	}
	return ""
}

// Case returns "worst" or "best".
func Case(m *model.Model, sense model.Sense) string {
	if sense == m.Worst() {
		return "worst"
	}
	return "best"
}

// Independent writes a result's independent value as a decimal, or a dash if it has none.
func Independent(r *lp.Result) string {
	switch {
	case r.Independent == nil:
		return "–"
	case r.Approximate:
		return number.About(r.Independent)
	}
	return number.Decimal(r.Independent)
}

// Proves writes the bound of a side as a decimal. If no witness reaches it, it is marked ≥ or ≤.
func Proves(side *verify.Side, sense model.Sense) string {
	if side.Exact() {
		return number.Decimal(side.Bound)
	}
	return Outward(side.Bound, sense)
}

// Briefly is Outward with at most so many digits. Just below 1, they are counted on the complement.
func Briefly(x *big.Rat, sense model.Sense, digits int) string {
	outward := -number.Rounding(sense)
	if x.Cmp(big.NewRat(9, 10)) > 0 && x.Cmp(number.Int(1)) < 0 {
		return Outward(number.Complement((-outward).Round(number.Complement(x), digits-1)), sense)
	}
	return Outward(outward.Round(x, digits), sense)
}

// Outward writes "≥ x" for a lower limit and "≤ x" for an upper one, rounded so that it stays true.
func Outward(x *big.Rat, sense model.Sense) string {
	sign, rounding := "≥ ", number.Down
	if sense == model.Max {
		sign, rounding = "≤ ", number.Up
	}
	return sign + strings.TrimPrefix(rounding.Decimal(x), "≈")
}

// Together says what found the bases of two results. The first may be "", for none so far.
func Together(a, b lp.Engine) lp.Engine {
	if a == "" || a == lp.NoEngine || b == lp.LPSolveHelped {
		return b
	}
	return a
}
