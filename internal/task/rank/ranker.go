package rank

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/independent"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// maxCheckedPoints is the largest group whose facts are checked for a conflict before a ranking.
// Past it, that alone could take much longer than the ranking.
const maxCheckedPoints = 1 << 12

// ranker is one call of Sets or Groups.
type ranker struct {
	Ranking
	caller, ctx context.Context // the latter ends at the timeout too
	stop        func()
	options     lp.Options
	limit       int

	stated   *problem.Problem // the model
	problem  *problem.Problem // the same, with intervals at their worst ends where those are known
	sense    problem.Sense
	groupOf  []int
	mentions [][]int // by fact, its components

	noBaseline error // the limit that kept it out of reach
}

// start checks that the model is feasible, and finds the baseline.
func start(ctx context.Context, m *model.Model, options Options) (*ranker, error) {
	p := problem.Of(m)
	r := &ranker{
		caller: ctx, ctx: ctx, stop: func() {}, options: options.Solver, limit: cmp.Or(options.Limit, DefaultLimit),
		stated: p, sense: p.Worst(), groupOf: p.GroupOf(),
	}
	r.complement, r.Notices = p.Quantity == problem.System, m.Notices()
	if r.options.Timeout > 0 {
		r.ctx, r.stop = context.WithTimeout(ctx, r.options.Timeout)
	}
	for _, fact := range p.Facts {
		r.mentions = append(r.mentions, p.Circuit.Support(fact.Event, fact.Given))
	}
	r.problem = r.sharpened()
	r.tell("computing the independent value")
	err := r.checkFeasible()
	if err == nil {
		err = r.findBaseline()
	}
	if err != nil {
		r.stop()
		return nil, err
	}
	return r, nil
}

func (r *ranker) tell(stage string) {
	if r.options.Progress != nil {
		r.options.Progress(stage)
	}
}

func (r *ranker) checkFeasible() error {
	for g := range max(1, len(r.stated.Groups)) {
		local := r.stated.Local(g)
		if len(local.Facts) == 0 && !hasPointRules(local) || local.Points() > maxCheckedPoints {
			continue
		}
		if _, err := r.solve(local.WithQuantity(nothing), r.sense); err != nil && !errors.Is(err, diag.ErrLimit) {
			return err
		}
	}
	return nil
}

func hasPointRules(p *problem.Problem) bool {
	return slices.ContainsFunc(p.Rules, func(rule problem.Rule) bool { return !rule.IsBeta })
}

func (r *ranker) findBaseline() (err error) {
	p, offset := r.problem, new(big.Rat)
	if p.Given != nil && r.complement {
		p, offset = lessOne(p), number.Int(1)
	}
	if r.Baseline, r.Approximate, err = independent.Value(r.ctx, p); r.Baseline != nil {
		r.Baseline = number.Add(r.Baseline, offset)
	}
	if r.Baseline == nil && err == nil { // there are intervals, or the condition cannot occur
		var worst Worst
		worst, err = r.solve(regrouped(r.problem, nil, nil, nil), r.sense)
		r.Baseline, r.Approximate = worst.Bound, !worst.Exact()
	}
	if errors.Is(err, diag.ErrLimit) {
		r.noBaseline = err
		return r.ctx.Err()
	}
	return err
}

// lessOne returns the problem of an event's probability minus 1, by way of the opposite event. A
// conditional probability near 1 then keeps the digits of its complement when it is rounded.
func lessOne(p *problem.Problem) *problem.Problem {
	return p.WithQuantity(problem.NamedQuantity{Quantity: problem.Value, Terms: []problem.Term{{When: p.Terms[0].When.Not(), Gives: number.Int(-1)}}})
}

// solve returns one side of a problem's verified bounds.
func (r *ranker) solve(p *problem.Problem, sense problem.Sense) (Worst, error) {
	result, err := lp.Solve(r.ctx, problem.Seal[model.Model](p), lp.Options{Engine: r.options.Engine, Gap: r.options.Gap})
	if err != nil {
		return Worst{}, err
	}
	if r.Engine = answer.Together(r.Engine, result.Engine); result.Status == lp.Infeasible {
		return Worst{}, ErrInfeasible
	}
	side := result.Certificate.Side(sense)
	if !side.Exact() {
		r.Limit = cmp.Or(r.Limit, result.Limit)
	}
	return Worst{side.Bound, side.Attained}, nil
}
