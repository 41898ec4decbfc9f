// Package summary says what a result means to an analyst: its values, the scenarios in a witness
// that matter, and the terms that weigh most in a proof. The tables and the report both use
// it, so that they agree.
package summary

import (
	"math/big"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// IndependenceNote says why the independent value is missing or lies outside the bounds, if so.
func IndependenceNote(m *model.Model, r *lp.Result) string {
	switch {
	case r.Independent == nil && problem.Of(m).HasIntervals():
		return "With interval marginals, independence gives no single value."
	case r.Independent == nil:
		return "The independent value could not be computed within the limits."
	case !r.Approximate && (r.Independent.Cmp(r.Min) < 0 || r.Independent.Cmp(r.Max) > 0):
		return "The independent value lies outside the bounds: what is known rules independence out."
	}
	return ""
}

// Wide reports whether dependence can double the risk that independence gives, or add a tenth to
// its probability, and the bounds leave room for that to be ruled out.
func Wide(m *model.Model, r *lp.Result) bool {
	if r.Independent == nil || r.Min.Cmp(r.Max) == 0 {
		return false
	}
	p, rise := problem.Of(m), number.Sub(r.Independent, answer.Bound(r, m.Worst()))
	enough := number.Min(harm(p, r.Independent), big.NewRat(1, 10))
	if p.Quantity == problem.Value {
		enough = number.Mul(new(big.Rat).Abs(r.Independent), big.NewRat(1, 10))
	}
	return rise.Sign() == int(m.Worst()) && rise.Abs(rise).Cmp(enough) >= 0
}

// Outcome puts the quantity at one point into words: "works", "fails", or the number itself
// where it is a value, or a probability over the components outside the dependent group.
func Outcome(m *model.Model, quantity *big.Rat) string {
	p := problem.Of(m)
	if quantity == nil {
		return ""
	}
	if !p.IsEvent() || p.Dependent() != nil {
		return number.Decimal(quantity)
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
	case p.Dependent() != nil, p.Quantity != problem.Value && !p.IsEvent():
		return "Then " + answer.Label(m)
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

// failure is stateTest, or just the name of a component that is down.
func failure(c *problem.Component, state uint16) string {
	return strings.TrimSuffix(stateTest(c, int(state)), "=down")
}
