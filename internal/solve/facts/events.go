package facts

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// events lists once each event that the quantity or a fact mentions. Each is turned so that it
// fails at the usual point, which keeps the columns of likely points short.
type events struct {
	problem   *problem.Problem
	usual     problem.Point // the likeliest state of each component
	mentioned []int         // the components of the events
	refs      []logic.Ref
	effects   [][]effect // by event
	constants []*big.Rat // by sum: its value at the usual point
	negated   []bool     // by fact: its effects are those of −a(x), so that they are 1 and not −1
}

// effect says that an event adds to one of Problem.Sums where it holds.
type effect struct {
	sum   int
	gives *big.Rat
	about float64
}

func listEvents(p *problem.Problem) *events {
	e, numbers := &events{problem: p, usual: p.Usual(), negated: make([]bool, len(p.Facts))}, map[logic.Ref]int{}
	atUsual := p.Circuit.Evaluator(p.Events()...)
	atUsual.At(e.usual)
	for k, sum := range p.Sums() {
		constant, terms := problem.Collect(sum)
		for _, t := range terms {
			if atUsual.Holds(t.When) {
				constant.Add(constant, t.Gives)
				t = problem.Term{When: t.When.Not(), Gives: number.Neg(t.Gives)}
			}
			if k < len(p.Facts) && len(terms) == 1 && t.Gives.Sign() < 0 {
				t.Gives, e.negated[k] = number.Neg(t.Gives), true
			}
			j, listed := numbers[t.When]
			if !listed {
				j, numbers[t.When] = len(e.refs), len(e.refs)
				e.refs, e.effects = append(e.refs, t.When), append(e.effects, nil)
			}
			e.effects[j] = append(e.effects[j], effect{k, t.Gives, number.Float(t.Gives)})
		}
		e.constants = append(e.constants, constant)
	}
	e.mentioned = p.Circuit.Support(e.refs...)
	return e
}
