// Package opb writes the claim that some point refutes a dual, as a pseudo-Boolean formula in the
// OPB format. It shares no code with the search for such a point, so another solver's
// "unsatisfiable" confirms that search.
//
// The formula is satisfiable exactly when sense·r(x) < 0 at some point x, where
//
//	r(x) = c(x) − constant − Σ_i states[i][x_i] − Σ_k known[k]·a_k(x).
//
// It has a variable for each state and each gate, rows that make a gate's variable equal to its
// event (events.go), and rows that compare the weighted sum of those variables with 0 (compare.go).
package opb

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// Encode returns the formula for one side of a certificate, or for its proof of infeasibility,
// whatever the sense. The certificate need not be true.
func Encode(p *problem.Problem, c *claim.Certificate, sense problem.Sense) (*Formula, error) {
	switch {
	case len(p.Rules) > 0:
		return nil, refuse("with point bounds, the reduced cost may have either sign, and the proof is a sum over all points")
	case len(p.Groups) > 1 || p.Dependent() != nil:
		return nil, refuse("with a dependent group, the reduced cost is an average over the other components, not a sum of events")
	case p.Given != nil:
		return nil, refuse("a conditional quantity is a ratio, not a sum of events")
	case c.Infeasible != nil && c.Infeasible.Dual != nil:
		return encode(p, nil, c.Infeasible.Dual, problem.Min, "infeasibility")
	case c.Infeasible != nil || c.Side(sense) == nil:
		return nil, fmt.Errorf("the certificate has no dual for the %s", sense)
	case c.Side(sense).Grouped != nil:
		return nil, refuse("a side in format 2 is not proved by one dual over the whole lattice")
	}
	return encode(p, p.Terms, &c.Side(sense).Dual, sense, "the "+sense.String())
}

func refuse(format string, args ...any) error {
	return fmt.Errorf("cannot write OPB: %s; check this certificate with `relbound verify`", fmt.Sprintf(format, args...))
}

// encoder builds a formula from a problem.
type encoder struct {
	*Formula
	states [][]literal     // by component, then by state
	nodes  map[int]literal // by the node's number in the circuit
	sense  *big.Rat
	sum    sum // sense·r(x)
}

func encode(p *problem.Problem, quantity []problem.Term, dual *claim.Dual, sense problem.Sense, subject string) (*Formula, error) {
	if !fits(p, dual) {
		return nil, errors.New("the dual has multipliers for states or facts that the model lacks")
	}
	e := &encoder{Formula: new(Formula), nodes: map[int]literal{}, sense: number.Int(int64(sense)), sum: sum{}}
	e.comment("Model: %q", p.Name)
	e.comment("Satisfiable exactly when some point refutes the dual of %s.", subject)
	e.clause(e.variable("false").not())
	e.declareStates(p.Components)

	// Each part of r(x) that is not a state: its name, its terms and its multiplier.
	names, sums, multipliers := []string{"the quantity"}, [][]problem.Term{quantity}, []*big.Rat{number.Int(1)}
	roots := problem.Roots(quantity)
	for k, y := range dual.Known {
		if y != nil && y.Sign() != 0 {
			terms := p.Facts[k].Terms()
			names = append(names, fmt.Sprintf("fact %d, %q", k+1, p.Facts[k].Source.Text))
			sums, multipliers = append(sums, terms), append(multipliers, number.Neg(y))
			roots = append(roots, problem.Roots(terms)...)
		}
	}
	if err := e.declareGates(p.Circuit, roots); err != nil {
		return nil, err
	}

	e.comment("A point refutes the dual when these terms add up to less than 0; ~ is negation.")
	e.comment("They are those of the reduced cost, times %d.", int(sense))
	for k, terms := range sums {
		for _, t := range terms {
			e.add(number.Mul(multipliers[k], t.Gives), e.event(t.When), names[k])
		}
	}
	e.subtract(dual.Constant, always, "the constant")
	for i, states := range dual.States {
		for s, y := range states {
			e.subtract(y, e.states[i][s], "a state")
		}
	}
	if err := e.requireNegative(); err != nil {
		return nil, err
	}
	return e.Formula, nil
}

func fits(p *problem.Problem, dual *claim.Dual) bool {
	if len(dual.Known) > len(p.Facts) || len(dual.States) > len(p.Components) {
		return false
	}
	for i, states := range dual.States {
		if len(states) > len(p.Components[i].States) {
			return false
		}
	}
	return true
}

// add records that r(x) has the term weight·l.
func (e *encoder) add(weight *big.Rat, l literal, origin string) {
	weight = number.Mul(e.sense, weight)
	e.comment("  %s %s, from %s", weight.RatString(), l, origin)
	e.sum.add(weight, l)
}

// subtract records that r(x) has the term −multiplier·l. Nil is 0.
func (e *encoder) subtract(multiplier *big.Rat, l literal, origin string) {
	if multiplier != nil && multiplier.Sign() != 0 {
		e.add(number.Neg(multiplier), l, origin)
	}
}

// event returns the literal of an event whose node has been declared.
func (e *encoder) event(r logic.Ref) literal {
	if r.Negated() {
		return e.nodes[r.Index()].not()
	}
	return e.nodes[r.Index()]
}
