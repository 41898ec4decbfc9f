package margin

import (
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Point is the verified worst case at one beta.
type Point struct {
	Beta     *big.Rat
	Bound    *big.Rat // no distribution passes it; nil if none fits the model at this beta
	Attained *big.Rat // some distribution reaches it; nil if none was found

	conflict *claim.Infeasibility
	limit    string
	fits     bool // some distribution is known to fit the model
}

// Infeasible reports whether the facts forbid the beta.
func (p Point) Infeasible() bool { return p.Bound == nil }

// Exact reports whether the bound is attained.
func (p Point) Exact() bool { return p.Attained != nil && p.Attained.Cmp(p.Bound) == 0 }

// Curve returns the worst case at each beta. The timeout of the options is for them all.
// At an error, it returns the points before it too.
func Curve(ctx context.Context, m *model.Model, betas []*big.Rat, options lp.Options) ([]Point, error) {
	if err := Applies(m); err != nil {
		return nil, err
	}
	s := newSolver(ctx, problem.Of(m), options)
	at, err := s.line()
	if err != nil {
		return nil, err
	}
	var points []Point
	for _, beta := range betas {
		point, err := at(beta)
		if err != nil {
			return points, err
		}
		points = append(points, point)
	}
	return points, nil
}

// solver finds the worst case of one problem at beta after beta.
type solver struct {
	ctx      context.Context
	problem  *problem.Problem
	sense    problem.Sense
	options  lp.Options
	deadline time.Time
	finder   lp.Engine // of the bases so far
}

func newSolver(ctx context.Context, p *problem.Problem, options lp.Options) *solver {
	return &solver{ctx: ctx, problem: p, sense: p.Worst(), options: options, deadline: time.Now().Add(options.Timeout)}
}

func (s *solver) at(beta *big.Rat) (Point, error) {
	p := s.problem.WithBeta(nil)
	// At 0, free groups are all their product, and as one group that needs no sweep with long numbers.
	// But a lattice that is within the limit would then be visited, which is slower still.
	if beta.Sign() == 0 && len(p.Facts)+len(p.Rules) == 0 && p.Several() && !slices.ContainsFunc(p.Groups, func(g problem.Group) bool { return !varies(g) }) {
		if pooled := p.Pooled(); pooled.Points() > p.Limits.Points {
			p = pooled
		}
	}
	return s.solve(p.WithBeta(beta))
}

// line is at, but needs only two solves if nothing is known of one group besides its marginals. Each
// of its distributions is then 1 − beta times the product plus beta times any other, and so is the
// worst case.
func (s *solver) line() (func(beta *big.Rat) (Point, error), error) {
	p := s.problem.WithBeta(nil)
	if p.Several() || p.Given != nil || len(p.Facts)+len(p.Rules) > 0 || p.Groups != nil && !varies(p.Groups[0]) {
		return s.at, nil
	}
	from, err := s.at(new(big.Rat))
	if err != nil {
		return nil, err
	}
	to, err := s.at(number.Int(1))
	return func(beta *big.Rat) (Point, error) {
		mix := func(a, b *big.Rat) *big.Rat {
			if a == nil || b == nil {
				return nil
			}
			return number.Add(a, number.Mul(beta, number.Sub(b, a)))
		}
		return Point{Beta: beta, Bound: mix(from.Bound, to.Bound), Attained: mix(from.Attained, to.Attained)}, nil
	}, err
}

func (s *solver) solve(p *problem.Problem) (Point, error) {
	options := lp.Options{Engine: s.options.Engine, Gap: s.options.Gap}
	if s.options.Timeout > 0 {
		if options.Timeout = time.Until(s.deadline); options.Timeout <= 0 {
			return Point{}, s.timeLimit()
		}
	}
	if tell := s.options.Progress; tell != nil {
		options.Progress = func(stage string) { tell("beta " + number.Decimal(p.Beta) + ": " + stage) }
	}
	m := problem.Seal[model.Model](p)
	r, err := lp.Solve(s.ctx, m, options)
	if err != nil {
		return Point{}, err
	}
	s.finder = answer.Together(s.finder, r.Engine)
	point := Point{Beta: p.Beta, conflict: r.Certificate.Infeasible, limit: r.Limit}
	if r.Status == lp.Infeasible {
		return point, nil
	}
	point.Bound, point.Attained = answer.Bound(r, s.sense), r.Certificate.Side(s.sense).Attained
	point.fits = !answer.Vacuous(m, r)
	return point, nil
}

func (s *solver) timeLimit() error { return diag.Limitf("the time limit of %v", s.options.Timeout) }

// outOfTime allows for the solver, which stops its search before its time is all used.
func (s *solver) outOfTime() bool {
	return s.options.Timeout > 0 && time.Until(s.deadline) < s.options.Timeout/4
}
