package cubes

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// events lists once each event that the quantity or a fact mentions, an event and its negation
// counting as one, and writes the quantity and the facts in terms of them.
type events struct {
	refs     []logic.Ref
	quantity form
	facts    []form
}

// form is a constant plus a weight for each of some events, which counts where the event holds.
type form struct {
	constant *big.Rat
	weights  []weight
}

type weight struct {
	event int
	value *big.Rat
}

func listEvents(p *problem.Problem) *events {
	e, numbers := &events{}, map[logic.Ref]int{}
	write := func(terms []problem.Term) form {
		constant, terms := problem.Collect(terms)
		f := form{constant: constant}
		for _, t := range terms {
			if _, ok := numbers[t.When]; !ok {
				numbers[t.When], e.refs = len(e.refs), append(e.refs, t.When)
			}
			f.weights = append(f.weights, weight{numbers[t.When], t.Gives})
		}
		return f
	}
	e.quantity = write(p.Terms)
	for k := range p.Facts {
		e.facts = append(e.facts, write(p.Facts[k].Terms()))
	}
	return e
}

// at returns the form's value, given which events hold. It must not be changed.
func (f form) at(holds []bool) *big.Rat {
	value := f.constant
	for _, w := range f.weights {
		switch {
		case !holds[w.event]:
		case value.Sign() == 0:
			value = w.value
		default:
			value = number.Add(value, w.value)
		}
	}
	return value
}

// over returns the form divided by a number that is not 0.
func (f form) over(divisor *big.Rat) form {
	quotient := form{constant: new(big.Rat).Quo(f.constant, divisor)}
	for _, w := range f.weights {
		quotient.weights = append(quotient.weights, weight{w.event, new(big.Rat).Quo(w.value, divisor)})
	}
	return quotient
}

// largestWeight returns the greatest absolute weight, or 1 if the form is constant.
func (f form) largestWeight() *big.Rat {
	largest := number.Int(1)
	for k, w := range f.weights {
		if size := new(big.Rat).Abs(w.value); k == 0 || size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return largest
}

// moving returns the outcomes that raise the form, for AtLeast, or lower it, for AtMost.
func (e *events) moving(f form, direction problem.Relation) []logic.Ref {
	outcomes := make([]logic.Ref, len(f.weights))
	for k, w := range f.weights {
		if outcomes[k] = e.refs[w.event]; w.value.Sign() != int(direction) {
			outcomes[k] = outcomes[k].Not()
		}
	}
	return outcomes
}
