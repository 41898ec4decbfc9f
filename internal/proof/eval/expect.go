package eval

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// Expectation is a sum of terms as a function of a dependent group's state, with the
// independent components summed out. It is safe for concurrent use.
//
// Sweeping the terms' diagram once for each state of the group would take too long. So the diagram
// is cut across at a narrow level. The chance of arriving at each node of the cut depends only on
// the part of the group above it, and the chance of going on from there to True only on the part
// below. With half of the group on each side, that is the square root of the sweeps, and then one
// short sum of products for each state.
type Expectation struct {
	Den *big.Int

	mu           sync.Mutex
	above, below *half
	known        map[[2]*row]*big.Int
}

type (
	// diagramKey names the diagram of some events.
	diagramKey string
	// latestKey names the expectation that was last asked for, of some terms over some group.
	latestKey string
)

type latest struct {
	sync.Mutex
	components  []problem.Component
	weights     []*big.Rat
	expectation *Expectation
}

// Expect sums the components outside p.Dependent() out of the terms.
func Expect(ctx context.Context, p *problem.Problem, terms []problem.Term) (*Expectation, error) {
	roots := problem.Roots(terms)
	d, err := problem.Remember(p.Memo, diagramKey(fmt.Sprint(roots)), func() (*bdd.Diagram, error) {
		return bdd.Build(ctx, p.Circuit, roots, bdd.Options{Nodes: p.Limits.Nodes})
	})
	if err != nil {
		return nil, err
	}
	// Only the latest is kept, so that a sweep over marginals does not pile them up.
	slot, _ := problem.Remember(p.Memo, latestKey(fmt.Sprint(roots, p.Dependent())), func() (*latest, error) { return new(latest), nil })
	slot.Lock()
	defer slot.Unlock()
	if weights := problem.Weights(terms); !slot.serves(p, weights) {
		slot.components, slot.weights, slot.expectation = p.Components, weights, newExpectation(p, d, weights)
	}
	return slot.expectation, nil
}

func (l *latest) serves(p *problem.Problem, weights []*big.Rat) bool {
	equal := func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }
	if l.expectation == nil || !slices.EqualFunc(l.weights, weights, equal) {
		return false
	}
	for i, c := range p.Components {
		if !slices.Contains(p.Dependent(), i) && !slices.EqualFunc(l.components[i].Lo, c.Lo, equal) {
			return false
		}
	}
	return true
}

func newExpectation(p *problem.Problem, d *bdd.Diagram, weights []*big.Rat) *Expectation {
	gives, den := number.Scale(weights)
	e := &Expectation{Den: den, known: map[[2]*row]*big.Int{}}
	e.above, e.below = newCutter(p, d).halves(gives)
	e.Den.Mul(e.Den, e.above.den).Mul(e.Den, e.below.den)
	return e
}

// At returns Den times the expectation, given the state of the group. It must not be changed.
func (e *Expectation) At(x problem.Point) *big.Int {
	e.mu.Lock()
	defer e.mu.Unlock()
	pair := [2]*row{e.above.at(x), e.below.at(x)}
	sum := e.known[pair]
	if sum == nil {
		sum = new(big.Int)
		var term big.Int
		for k, arrival := range pair[0].values {
			sum.Add(sum, term.Mul(arrival, pair[1].values[k]))
		}
		e.known[pair] = sum
	}
	return sum
}

// maxBits bounds what an expectation holds, once it was asked for every state, to 1 GiB.
const maxBits = 1 << 33

// Prepare makes ready for every state of the group, in the order that saves most work.
func (e *Expectation) Prepare(ctx context.Context, p *problem.Problem) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	above, below := e.above.states(), e.below.states()
	if numbers := above*below + (above+below)*float64(len(e.above.cut)); numbers*float64(e.Den.BitLen()) > maxBits {
		return diag.Limitf("summing out the independent components takes %.0f numbers of %d bits, over 1 GiB; "+
			"make the dependent group smaller, or give probabilities with fewer digits", numbers, e.Den.BitLen())
	}
	var group sync.WaitGroup
	for _, h := range []*half{e.above, e.below} {
		group.Go(func() { h.prepare(ctx, make(problem.Point, len(p.Dependent())), 0) })
	}
	group.Wait()
	return ctx.Err()
}
