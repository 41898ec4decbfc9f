package facts

import (
	"context"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/network"
	"github.com/relbound/relbound/internal/solve/packing"
)

const (
	// quickShare is the part of the time left that goes to the bound without the facts.
	quickShare = 1.0 / 3
	// briefShare is the part of the limit on nodes for the check of a dual that may well be too hard.
	briefShare = 16
)

// quickBound returns the best bound that needs no program with the facts in it. It has no witness.
func quickBound(ctx context.Context, p *problem.Problem, task method.Task) *claim.Side {
	return Classical(task.Search, p, task.Sense, method.Better(task.Sense, method.Crude(p, task.Sense), withoutFacts(ctx, p, task)))
}

// Classical returns the bound of Hunter, Kounias or Kuai if one applies and is tighter than best,
// and otherwise best. The problem has neither point bounds nor groups.
func Classical(ctx context.Context, p *problem.Problem, sense problem.Sense, best *claim.Side) *claim.Side {
	for k, side := range unionBounds(p, sense) {
		limited := *p
		if k > 0 {
			limited.Limits.Nodes /= briefShare
		}
		if side.Bound.Cmp(best.Bound) != int(sense) {
			continue
		}
		// It is true, but of no use unless the checker can tell.
		if x, err := kernel.Refute(ctx, &limited, side, sense); x == nil && err == nil {
			best = side
		}
	}
	return best
}

// withoutFacts returns the bound from the marginals alone, which facts can only narrow; or nil.
func withoutFacts(ctx context.Context, p *problem.Problem, task method.Task) *claim.Side {
	relaxed := *p
	if relaxed.Facts, task.Warm = nil, nil; !packing.Applies(&relaxed) {
		return nil
	}
	solver := packing.New(&relaxed)
	if network.Applies(&relaxed) {
		solver = network.New(&relaxed)
	}
	var cancel func()
	task.Search, cancel = method.Share(task.Search, quickShare)
	defer cancel()
	// An error only says that this side is an enclosure too, or that there is none.
	outcome, _ := solver.Bound(ctx, task)
	if outcome.Side == nil {
		return nil
	}
	return &claim.Side{Bound: outcome.Side.Bound, Dual: outcome.Side.Dual, Order: outcome.Side.Order}
}

// anyWitness returns the crude bound with some distribution that meets the facts, or nil. Without
// the quantity their joint diagram is often narrow, however entangled the two are together.
func anyWitness(ctx context.Context, p *problem.Problem, task method.Task) *claim.Side {
	bare := *p
	bare.Terms = nil
	events := listEvents(&bare)
	if len(events.refs) == 0 {
		return nil
	}
	// The other half is for the check.
	ctx, cancel := method.Share(ctx, 0.5)
	defer cancel()
	joint := newJoint(ctx, &bare, events.refs, maxJointNodes)
	if joint == nil {
		return nil
	}
	task.Search = ctx
	// An error or a conflict leaves no witness.
	outcome, _ := (&flow{events, joint}).Bound(ctx, task)
	if outcome.Side == nil || outcome.Side.Attained == nil {
		return nil
	}
	side := method.Crude(p, task.Sense)
	side.Witness, side.Attained = outcome.Side.Witness, method.Attained(p, outcome.Side.Witness)
	return side
}
