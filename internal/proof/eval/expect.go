package eval

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/modules"
)

// Expectation is a sum of terms as a function of a dependent group's state, with the
// independent components summed out. It is safe for concurrent use.
//
// Sweeping the terms' diagram once for each state of the group would take too long. So the diagram
// is cut across at a narrow level. The chance of arriving at each node of the cut depends only on
// the part of the group above it, and the chance of going on from there to True only on the part
// below. With half of the group on each side, that is the square root of the sweeps, and then one
// short sum of products for each state.
//
// The solver and the checker are given the same Expectation, since it can take seconds. So it is
// kept under a copy of all that it was computed from, and hands out only copies of its numbers.
type Expectation struct {
	den          *big.Int
	mu           sync.Mutex
	above, below *half
	classes      map[[2]*row]int32
	values       []*big.Int // by class, times den
}

// shelfKey names the diagram of some events, and the expectation last made from it.
type shelfKey struct {
	circuit *logic.Circuit
	events  string
}

// shelf keeps only the latest diagram and expectation, so that a sweep over marginals does not pile
// them up.
type shelf struct {
	sync.Mutex
	certain     []int // the states that the diagram takes as constants
	diagram     *bdd.Diagram
	inputs      string
	expectation *Expectation
}

// Expect sums the components outside p.Dependent() out of the terms.
func Expect(ctx context.Context, p *problem.Problem, terms []problem.Term) (*Expectation, error) {
	roots, weights, certain := problem.Roots(terms), problem.Weights(terms), p.Certain()
	s, err := problem.Remember(p.Memo, shelfKey{p.Circuit, fmt.Sprint(roots)}, func() (*shelf, error) { return new(shelf), nil })
	if err != nil {
		return nil, err
	}
	inputs := fmt.Append(nil, weights, p.Dependent())
	for i, c := range p.Components {
		if _, dependent := slices.BinarySearch(p.Dependent(), i); dependent {
			certain[i] = logic.Open
		} else {
			inputs = fmt.Append(inputs, c.Lo)
		}
	}
	s.Lock()
	defer s.Unlock()
	if s.diagram == nil || !slices.Equal(s.certain, certain) {
		c, events := modules.Fold(p.Circuit, certain, roots)
		if s.diagram, err = bdd.Build(ctx, c, events, bdd.OptionsOf(p)); err != nil {
			return nil, err
		}
		s.certain, s.inputs = certain, ""
	}
	if s.inputs != string(inputs) {
		s.inputs, s.expectation = string(inputs), newExpectation(p, s.diagram, weights)
	}
	return s.expectation, nil
}

func newExpectation(p *problem.Problem, d *bdd.Diagram, weights []*big.Rat) *Expectation {
	gives, den := number.Scale(weights)
	e := &Expectation{den: den, classes: map[[2]*row]int32{}}
	e.above, e.below = newCutter(p, d).halves(gives)
	e.den.Mul(e.den, e.above.den).Mul(e.den, e.below.den)
	return e
}

// Class returns a number that is shared only by states of the group with the same expectation.
func (e *Expectation) Class(x problem.Point) int32 {
	e.mu.Lock()
	defer e.mu.Unlock()
	pair := [2]*row{e.above.at(x), e.below.at(x)}
	class, known := e.classes[pair]
	if !known {
		var sum, term big.Int
		for k, arrival := range pair[0].values {
			sum.Add(&sum, term.Mul(arrival, pair[1].values[k]))
		}
		class = int32(len(e.values))
		e.classes[pair], e.values = class, append(e.values, &sum)
	}
	return class
}

// Value returns Den times the expectation in a class.
func (e *Expectation) Value(class int32) *big.Int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return new(big.Int).Set(e.values[class])
}

// Den returns the denominator of all values.
func (e *Expectation) Den() *big.Int { return new(big.Int).Set(e.den) }

// maxBits bounds what an expectation holds, once it was asked for every state, to 1 GiB.
const maxBits = 1 << 33

// Prepare makes ready for every state of the group, in the order that saves most work.
func (e *Expectation) Prepare(ctx context.Context, p *problem.Problem) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	above, below := e.above.states(), e.below.states()
	if numbers := above*below + (above+below)*float64(len(e.above.cut)); numbers*float64(e.den.BitLen()) > maxBits {
		return diag.Limitf("summing out the independent components takes %.0f numbers of %d bits, over 1 GiB; "+
			"make the dependent group smaller, or give probabilities with fewer digits", numbers, e.den.BitLen())
	}
	var group sync.WaitGroup
	for _, h := range []*half{e.above, e.below} {
		group.Go(func() { h.prepare(ctx, make(problem.Point, len(p.Dependent())), 0) })
	}
	group.Wait()
	return ctx.Err()
}
