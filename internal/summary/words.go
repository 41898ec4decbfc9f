package summary

import (
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/output"
	"github.com/relbound/relbound/internal/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Label names a model's quantity, as in "P(works)".
func Label(m *model.Model) string {
	switch problem.Of(m).Quantity {
	case problem.System:
		return "P(works)"
	case problem.Failure:
		return "P(fails)"
	case problem.Event:
		return "P(event)"
	}
	return "E[value]"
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
		return output.About(r.Independent)
	}
	return output.Decimal(r.Independent)
}

// Unattained marks a bound that is proved but has no witness that reaches it.
func Unattained(side *verify.Side, sense model.Sense) string {
	switch {
	case side.Exact():
		return ""
	case sense == model.Min:
		return "≥ "
	}
	return "≤ "
}

// Outcome puts the quantity at one point into words: "works", "fails", or the number itself
// where it is a value, or a probability over the components outside the dependent group.
func Outcome(m *model.Model, quantity *big.Rat) string {
	p := problem.Of(m)
	if p.Quantity == problem.Value || p.Dependent != nil {
		return output.Decimal(quantity)
	}
	words := [2]string{"works", "fails"}
	if p.Quantity == problem.Event {
		words = [2]string{"no", "yes"}
	}
	return words[harm(p, quantity).Sign()]
}

// OutcomeHeading heads a column of what Outcome returns.
func OutcomeHeading(m *model.Model) string {
	switch p := problem.Of(m); {
	case p.Dependent != nil:
		return "Then " + Label(m)
	case p.Quantity == problem.Value:
		return "Value"
	case p.Quantity == problem.Event:
		return "Event"
	}
	return "System"
}

// harm returns the probability of the outcome that is feared, given the quantity at a point.
// A value has no such outcome, and all its points count alike.
func harm(p *problem.Problem, quantity *big.Rat) *big.Rat {
	switch p.Quantity {
	case problem.System:
		return number.Complement(quantity)
	case problem.Value:
		return number.Int(1)
	}
	return quantity
}

// stateTest writes that a component is in a state, as an expression would.
func stateTest(c *problem.Component, state int) string {
	name := c.States[state]
	if strings.HasPrefix(name, "<") || strings.HasPrefix(name, ">") {
		return c.Name + name
	}
	return c.Name + "=" + name
}
