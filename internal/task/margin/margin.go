// Package margin finds how much dependence a model can bear: the largest beta at which its worst
// case meets its target.
//
// A larger beta admits every distribution that a smaller one does, so the worst case only worsens
// as beta grows. One verified bound at a beta thus speaks for all below it, and one witness for all above.
package margin

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Margin is the verified answer. Only betas that the facts allow count.
type Margin struct {
	// The target is proved to be met at Safe, and a witness misses it at Unsafe, which is at most 2%
	// higher. If the two are equal, it is met there and missed at every larger beta.
	// Unsafe is nil if the target is met at 1, and Safe is nil if it is missed at Least.
	// After a limit, they may be further apart, and either may be nil.
	Safe, Unsafe *big.Rat
	Least        *big.Rat  // the smallest beta that the facts allow; nil if that was not needed or not found
	Infeasible   bool      // no distribution fits the model at any beta
	Engine       lp.Engine // what found the bases
	Limit        string    // what limit cut the search short, if any did
	Points       []Point   // the worst cases that were found on the way, by beta; some may be infeasible
}

// Exact reports whether Safe is the very largest beta that meets the target, below 1.
func (m *Margin) Exact() bool { return m.Safe != nil && m.Unsafe != nil && m.Safe.Cmp(m.Unsafe) == 0 }

// Restricted reports whether the facts rule out some betas.
func (m *Margin) Restricted() bool { return m.Least != nil && m.Least.Sign() > 0 }

// Status is optimal where nothing is left open, and tight where 2% is.
func (m *Margin) Status() lp.Status {
	switch {
	case m.Infeasible:
		return lp.Infeasible
	case m.Limit != "":
		return lp.Enclosed
	case m.Safe == nil || m.Unsafe == nil || m.Exact():
		return lp.Optimal
	}
	return lp.Tight
}

// Betas returns betas for a plot, in increasing order, with the margin among them. They are evenly
// spaced, or else, where that would hide a small margin, evenly in their logarithm.
func (m *Margin) Betas() []*big.Rat {
	const steps = 10
	least, safe := cmp.Or(m.Least, new(big.Rat)), cmp.Or(m.Safe, new(big.Rat))
	var betas []*big.Rat
	for k := range int64(steps + 1) {
		beta := big.NewRat(k, steps)
		if safe.Sign() > 0 && safe.Cmp(big.NewRat(1, steps)) < 0 {
			const below = 5 // the plot starts at 2^−below of the margin
			beta = number.Nearest.Round(new(big.Rat).SetFloat64(math.Exp2((log2(safe)-below)*(1-float64(k)/steps))), 2)
		}
		betas = append(betas, number.Max(beta, least))
	}
	betas = append(betas, number.Max(safe, least))
	slices.SortFunc(betas, (*big.Rat).Cmp)
	return slices.CompactFunc(betas, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// At returns the worst case at a beta that the search tried, or nil.
func (m *Margin) At(beta *big.Rat) *Point {
	if k := slices.IndexFunc(m.Points, func(p Point) bool { return beta != nil && p.Beta.Cmp(beta) == 0 }); k >= 0 {
		return &m.Points[k]
	}
	return nil
}

// Find returns the margin of a model that has a target. Its beta takes the place of the model's, and
// a group with one of its own keeps that. The timeout of the options is for the whole search.
func Find(ctx context.Context, m *model.Model, options lp.Options) (*Margin, error) {
	p := problem.Of(m)
	if p.Target == nil {
		return nil, diag.Errorf(diag.Pos{}, "a margin needs a target").Advise("give --target, or write \"target\" in the model")
	}
	if err := Applies(m); err != nil {
		return nil, err
	}
	s := &search{solver: newSolver(ctx, p, options), target: p.Target}
	err := s.run()
	if (errors.Is(err, diag.ErrLimit) || errors.Is(err, context.DeadlineExceeded)) && ctx.Err() == nil && len(s.points) > 0 {
		s.Limit, err = err.Error(), nil
	}
	if err != nil {
		return nil, err
	}
	if s.conclude(); s.conditional && s.Limit == "" {
		s.addConditional(p)
	}
	s.Engine = s.finder
	return &s.Margin, ctx.Err()
}

// Applies returns bad input unless the model can take any beta.
func Applies(m *model.Model) error {
	p := problem.Of(m)
	for i, g := range p.GroupOf() {
		if c := &p.Components[i]; !c.Exact() && (p.Groups == nil || varies(p.Groups[g])) {
			return diag.Errorf(c.Source.Pos, "beta has no meaning for %s, which is known only to an interval", diag.Quote(c.Name)).
				Advise("give its exact marginal, take it out of the dependent groups, or give its group \"beta: 1\"")
		}
	}
	return nil
}

// Unlimited returns the model without a beta, except for those that its groups have of their own.
func Unlimited(m *model.Model) *model.Model {
	return problem.Seal[model.Model](problem.Of(m).WithBeta(nil))
}

func varies(g problem.Group) bool { return !g.Implied && g.Beta == nil && len(g.Members) > 0 }

// Notices says how the model's own betas were used, and what else its reader should know.
func Notices(m *model.Model) (notices []string) {
	p := problem.Of(m)
	if p.Beta != nil {
		notices = append(notices, "The margin takes the place of the model's beta, "+number.Decimal(p.Beta)+".")
	}
	own := slices.ContainsFunc(p.Groups, func(g problem.Group) bool { return g.Beta != nil })
	switch {
	case p.Groups != nil && !slices.ContainsFunc(p.Groups, varies):
		notices = append(notices, "Beta changes nothing: the model has no group without a beta of its own.")
	case own:
		notices = append(notices, "A group with a beta of its own keeps it.")
	}
	return append(notices, m.Notices()...)
}

func (s *search) run() error {
	whole, err := s.try(number.Int(1))
	switch {
	case err != nil:
		return err
	case whole.Infeasible():
		s.Infeasible = true
		return nil
	case s.met(whole):
		return nil
	}
	if err := s.dropCondition(); err != nil {
		return err
	}
	least, err := s.findLeast()
	if err != nil || s.missed(least) {
		return err
	}
	return s.close()
}

// dropCondition goes over to 1[g]·(c − target), whose sign decides the same and which is linear in
// the distribution. Below a beta of 1 the condition always has a positive probability.
func (s *search) dropCondition() error {
	if s.problem.Given == nil {
		return nil
	}
	s.conditional, s.Points, s.points = true, s.points, nil
	s.problem, s.target = s.problem.Beyond(s.target), new(big.Rat)
	_, err := s.try(number.Int(1))
	return err
}

func (s *search) conclude() {
	if !s.conditional {
		s.Points = s.points
	}
	if safe := s.safe(); safe >= 0 {
		s.Safe = s.points[safe].Beta
	}
	if unsafe := s.unsafe(); unsafe < len(s.points) {
		s.Unsafe = s.points[unsafe].Beta
	}
	if s.sharp {
		s.Unsafe = cmp.Or(s.Safe, s.Unsafe)
	}
}

// addConditional finds the conditional worst cases at the betas that matter, as far as limits allow.
// They are only for show: the margin is proved without them.
func (s *search) addConditional(p *problem.Problem) {
	s.problem = p
	for _, beta := range []*big.Rat{s.Unsafe, s.Safe, s.Least} {
		if beta == nil || s.At(beta) != nil {
			continue
		}
		if point, err := s.at(beta); err == nil {
			s.Points = slices.Insert(s.Points, 0, point)
		}
	}
}
