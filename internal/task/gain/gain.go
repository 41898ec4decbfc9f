// Package gain finds what one part of a model is worth, by solving the model again without it:
// a component, or a known fact. No dual can stand in for that, since a multiplier tells of small
// changes at best.
package gain

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Part is a component or a fact, and the result without it.
type Part struct {
	Name  string // the component's name, or the fact's text
	State string // the state that a component was held in
	// Without was verified. Its certificate keeps only the values, for there may be thousands.
	Without *lp.Result
}

// Label names the part, and the state that it was held in unless that is "down".
func (p *Part) Label() string {
	if p.State == "" || p.State == "down" {
		return p.Name
	}
	return p.Name + " (held " + p.State + ")"
}

// Gain returns how much better one bound is with the part than without it: the rise of a
// reliability or a value, the fall of a failure probability. It is nil unless both are exact.
func (p *Part) Gain(m *model.Model, with *lp.Result, sense model.Sense) *big.Rat {
	if lo, hi := p.GainRange(m, with, sense); lo != nil && lo.Cmp(hi) == 0 {
		return lo
	}
	return nil
}

// GainRange encloses the gain where each bound lies between a proof and a witness. Both ends are
// nil if a witness is missing.
func (p *Part) GainRange(m *model.Model, with *lp.Result, sense model.Sense) (lo, hi *big.Rat) {
	for _, r := range []*lp.Result{with, p.Without} {
		if r.Status == lp.Infeasible || r.Certificate.Side(sense).Attained == nil {
			return nil, nil
		}
	}
	a, b := with.Certificate.Side(sense), p.Without.Certificate.Side(sense)
	if m.Worst() == model.Max {
		a, b = b, a
	}
	lo, hi = number.Sub(a.Bound, b.Attained), number.Sub(a.Attained, b.Bound)
	return number.Min(lo, hi), number.Max(lo, hi)
}

// Ranked returns the parts in the order of their proved gain in the worst case, the largest first.
// One whose gain is not known counts as 0.
func Ranked(m *model.Model, with *lp.Result, parts []Part) []Part {
	gains := make(map[*lp.Result]*big.Rat, len(parts))
	for _, part := range parts {
		least, _ := part.GainRange(m, with, m.Worst())
		gains[part.Without] = cmp.Or(least, new(big.Rat))
	}
	ranked := slices.Clone(parts)
	slices.SortStableFunc(ranked, func(a, b Part) int { return gains[b.Without].Cmp(gains[a.Without]) })
	return ranked
}

// Engine says what found the bases of the whole model and of its parts, taken together.
func Engine(whole *lp.Result, parts []Part) lp.Engine {
	engine := whole.Engine
	for _, part := range parts {
		engine = answer.Together(engine, part.Without.Engine)
	}
	return engine
}

// Facts solves the model without each of its facts in turn.
// At a limit, it returns those that it has solved along with the error.
func Facts(ctx context.Context, m *model.Model, options lp.Options) ([]Part, error) {
	p := problem.Of(m)
	parts := make([]Part, len(p.Facts))
	for k := range parts {
		parts[k].Name = p.Facts[k].Source.Text
	}
	return solveEach(ctx, parts, options, func(k int) (*problem.Problem, any) {
		q := *p
		q.Facts, q.Memo = slices.Delete(slices.Clone(p.Facts), k, k+1), new(problem.Memo)
		return &q, k
	})
}

// solveEach finds each part's result, on all cores. Variant returns the problem without the k-th
// part, and a key that is equal for equal problems, which are solved once.
//
// No solve begins once the timeout has passed, or a limit for each would add up to hours. The parts
// that were solved are returned with any error.
func solveEach(ctx context.Context, parts []Part, options lp.Options, variant func(k int) (*problem.Problem, any)) ([]Part, error) {
	var done atomic.Int64
	progress, start := options.Progress, time.Now()
	options.Progress, options.Previous = nil, nil
	count := func(more int64) {
		if progress != nil {
			progress(fmt.Sprintf("solving without each in turn: %d of %d done", done.Add(more), len(parts)))
		}
	}
	count(0)
	late := func(k int) bool { return k > 0 && options.Timeout > 0 && time.Since(start) > options.Timeout }
	group, running := errgroup.WithContext(ctx)
	// A solve takes up to two cores, and memory for each.
	group.SetLimit(runtime.GOMAXPROCS(0)/2 + 1)
	results := map[any]*lp.Result{}
	for k := 0; k < len(parts) && running.Err() == nil && !late(k); k++ {
		q, key := variant(k)
		if parts[k].Without = results[key]; parts[k].Without != nil {
			count(1)
			continue
		}
		result := new(lp.Result)
		parts[k].Without, results[key] = result, result
		group.Go(func() error {
			defer count(1)
			if late(k) { // it has waited for a core
				return nil
			}
			solved, err := lp.Solve(running, problem.Seal[model.Model](q), options)
			if err != nil {
				return fmt.Errorf("without %s: %w", parts[k].Name, err)
			}
			*result = *answer.Values(solved)
			return nil
		})
	}
	err := cmp.Or(group.Wait(), ctx.Err())
	solved := slices.DeleteFunc(parts, func(p Part) bool { return p.Without == nil || p.Without.Certificate == nil })
	if err == nil && len(solved) < len(parts) {
		err = diag.Limitf("the time ran out after %d of %d; allow more with --timeout", len(solved), len(parts))
	}
	return solved, err
}
