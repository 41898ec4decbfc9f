package problem

import (
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
)

// conjunctions holds the events of a conditional quantity's terms, each joined with the condition.
// They are in a circuit of their own, since that of a problem never grows.
type conjunctions struct {
	circuit *logic.Circuit
	events  []logic.Ref
	memo    *Memo
}

type conjunctionsKey struct {
	circuit *logic.Circuit
	given   logic.Ref
	events  string
}

// Beyond returns the unconditional problem of 1[g]·(c − t), for the condition g and the quantity c.
// Where P(g) > 0, its quantity has the sign of E[c | g] − t.
func (p *Problem) Beyond(t *big.Rat) *Problem {
	roots := Roots(p.Terms)
	joined, _ := Remember(p.Memo, conjunctionsKey{p.Circuit, p.Given.Event, fmt.Sprint(roots)}, func() (*conjunctions, error) {
		c := &conjunctions{circuit: p.Circuit.Clone(), memo: new(Memo)}
		for _, root := range roots {
			c.events = append(c.events, c.circuit.And(root, p.Given.Event))
		}
		return c, nil
	})
	q := p.withTerms(nil)
	q.Circuit, q.Memo = joined.circuit, joined.memo
	for k, term := range p.Terms {
		q.Terms = append(q.Terms, Term{When: joined.events[k], Gives: term.Gives})
	}
	if t.Sign() != 0 {
		q.Terms = append(q.Terms, Term{When: p.Given.Event, Gives: number.Neg(t)})
	}
	return q
}

// Condition returns the unconditional problem of the probability of p's condition.
func (p *Problem) Condition() *Problem {
	return p.withTerms([]Term{{When: p.Given.Event, Gives: number.Int(1)}})
}

func (p *Problem) withTerms(terms []Term) *Problem {
	q := *p
	q.Quantity, q.Terms, q.Given, q.Target, q.Expect = Value, terms, nil, nil, nil
	return &q
}
