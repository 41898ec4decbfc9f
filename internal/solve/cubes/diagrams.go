package cubes

import (
	"context"
	"errors"
	"fmt"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
)

// wholeShare is the part of the limit on nodes that the diagrams of the whole events may use.
// Past that, sweeping them in every round costs more than building what each round leaves open.
const wholeShare = 4

// diagrams supplies the sum that each round searches.
type diagrams struct {
	problem *problem.Problem
	events  []logic.Ref
	whole   *cheapest.Sum // nil if that is too large
	order   []int         // of the last sum
}

// wholeKey keeps the solver's diagrams in a problem's memo.
type wholeKey struct {
	events string
	nodes  int
}

func newDiagrams(ctx context.Context, p *problem.Problem, events []logic.Ref, wholeNodes int) (*diagrams, error) {
	whole, err := problem.Remember(p.Memo, wholeKey{fmt.Sprint(events), wholeNodes}, func() (*cheapest.Sum, error) {
		sum, err := cheapest.NewSum(ctx, p.Circuit, events, bdd.Options{Nodes: wholeNodes, Orders: p.Orders})
		if err == nil {
			sum.Room = p.Limits.Nodes
		} else if errors.Is(err, diag.ErrLimit) && ctx.Err() == nil {
			err = nil
		}
		return sum, err
	})
	return &diagrams{problem: p, events: events, whole: whole}, err
}

// sum returns a sum that will do for the query, whose prices are rebased.
func (d *diagrams) sum(ctx context.Context, query func() cheapest.Query) (sum *cheapest.Sum, err error) {
	if sum = d.whole; sum == nil {
		options := bdd.OptionsOf(d.problem).Hinted(d.order)
		if sum, err = cheapest.NewSettledSum(ctx, d.problem.Circuit, d.events, query(), options); err != nil {
			return nil, err
		}
	}
	d.order = sum.Order
	return sum, nil
}
