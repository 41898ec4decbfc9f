package measure

import (
	"context"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/diag"
	"github.com/relbound/relbound/internal/diagram"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/problem"
)

// Expectation is a sum of terms as a function of a dependent group's state, with the
// independent components summed out.
//
// In a diagram that tests the group first, a state of the group leads to one node below all those
// tests, and that node's probability is the event's, given the state.
type Expectation struct {
	Den           *big.Int
	diagram       *diagram.Diagram
	axes          map[int]int // of the group's components
	gives         []*big.Int  // by term
	probabilities []*big.Int  // by node
}

// groupKey names a diagram with a group on top.
type groupKey string

// Expect sums the components outside p.Dependent out of the terms.
func Expect(ctx context.Context, p *problem.Problem, terms []problem.Term) (*Expectation, error) {
	roots := problem.Roots(terms)
	d, err := problem.Remember(p.Memo, groupKey(fmt.Sprint(roots, p.Dependent)), func() (*diagram.Diagram, error) {
		return diagram.Build(ctx, p.Circuit, roots, diagram.Options{Nodes: p.Limits.Nodes, First: p.Dependent})
	})
	if err != nil {
		return nil, err
	}
	e := &Expectation{diagram: d, axes: map[int]int{}}
	marginals := make([][]*big.Rat, len(p.Components))
	for i, c := range p.Components {
		marginals[i] = c.Lo
	}
	for axis, i := range p.Dependent {
		e.axes[i], marginals[i] = axis, nil
	}
	if err := afford(d, marginals); err != nil {
		return nil, err
	}
	var den *big.Int
	if e.probabilities, den, err = d.ExactProbabilities(ctx, marginals); err != nil {
		return nil, err
	}
	e.gives, e.Den = number.Scale(problem.Weights(terms))
	e.Den.Mul(e.Den, den)
	return e, nil
}

// maxBits bounds the exact probabilities of a diagram's nodes to 1 GiB.
const maxBits = 1 << 33

func afford(d *diagram.Diagram, marginals [][]*big.Rat) error {
	bits := 0
	for _, i := range d.Order {
		bits += number.Denominator(marginals[i]...).BitLen()
	}
	if float64(bits)*float64(d.Len()) > maxBits {
		return diag.Limitf("summing out the independent components takes %d numbers of %d bits, over 1 GiB; make the dependent group smaller, or give probabilities with fewer digits", d.Len(), bits)
	}
	return nil
}

// At returns Den times the expectation, given the state of the group.
func (e *Expectation) At(x problem.Point) *big.Int {
	var sum, term big.Int
	for k, node := range e.diagram.Roots {
		for e.probabilities[node] == nil {
			node = e.diagram.Children(node)[x[e.axes[e.diagram.Component(node)]]]
		}
		sum.Add(&sum, term.Mul(e.gives[k], e.probabilities[node]))
	}
	return &sum
}
