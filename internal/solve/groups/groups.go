// Package groups finds the bounds of a model with several independent groups.
//
// The quantity is linear in each group's distribution, but the whole is no linear program. Package
// layers gives a bound, from a small program at each node of a decision diagram. Coordinate descent
// over the groups gives a witness. Branch and bound closes the gap between the two.
package groups

import (
	"cmp"
	"context"
	"math/big"
	"sync"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/varorder"
)

const (
	// A diagram with no more arcs than this, and numbers of no more bits, is swept exactly.
	smallArcs, smallBits = 3000, 3000
	// maxExactBits bounds the numbers of an exact sweep, in all, where one is insisted on.
	maxExactBits = 1 << 31
	// guardDigits is how many decimal places rounding may spoil, over all the arcs of a diagram.
	guardDigits = 10
)

// The decimal places to try in turn, until rounding is small beside the width. A goal gives no
// width to go by.
var (
	digitsForGap  = []int{36, 300, 0}
	digitsForGoal = []int{100}
)

type solver struct {
	problem *problem.Problem
	choose  method.Chooser

	once       sync.Once
	sides      map[problem.Sense]*side
	width      *big.Rat // between the first witnesses of the two sides; nil if there is a goal
	infeasible *claim.Infeasibility
	err        error
}

// New returns the method for a problem with groups and no condition.
func New(p *problem.Problem, choose method.Chooser) method.Method {
	return &solver{problem: p, choose: choose}
}

func (*solver) Name() string { return "branch and bound over the groups of a decision diagram" }

func (s *solver) Bound(ctx context.Context, task method.Task) (method.Outcome, error) {
	s.once.Do(func() {
		if s.infeasible, s.err = s.conflict(ctx, task); s.infeasible == nil && s.err == nil {
			s.err = s.start(task)
		}
	})
	if s.infeasible != nil || s.err != nil {
		return method.Outcome{Infeasible: s.infeasible}, s.err
	}
	task.Progress("closing the gap")
	side, limit := s.sides[task.Sense].closeGap(ctx, task, s.width)
	proof, err := side.certificate(ctx, s.width, task.Gap)
	if task.Glance && task.Search.Err() == nil {
		limit = nil
	}
	return method.Outcome{Side: proof}, cmp.Or(err, limit)
}

// conflict returns a proof that some group has no distribution, or nil.
func (s *solver) conflict(ctx context.Context, task method.Task) (*claim.Infeasibility, error) {
	task.Sense, task.Warm, task.Goal = problem.Min, nil, nil
	for g := range s.problem.Groups {
		local := s.problem.Local(g)
		if share, lone := local.LoneRatio(); lone && share.Cmp(number.Int(1)) <= 0 && len(local.Facts) == 0 {
			continue
		}
		if err := lattice.Fits(local); err != nil {
			return nil, err
		}
		local.Terms = []problem.Term{{When: logic.False, Gives: number.Int(1)}}
		m, err := s.choose(local)
		if err != nil {
			return nil, err
		}
		outcome, err := m.Bound(ctx, task)
		if outcome.Infeasible != nil {
			outcome.Infeasible.Group = g
		}
		if err != nil || outcome.Infeasible != nil {
			return outcome.Infeasible, err
		}
	}
	return nil, nil
}

// start gives each side its first bound and witness. Both are needed before either goes on, since
// the gap is a share of the width between them.
func (s *solver) start(task method.Task) error {
	task.Progress("building the diagram of the groups")
	d, err := layers.Build(task.Search, s.problem, nil, varorder.Grouped(s.problem))
	if err != nil {
		return err
	}
	task.Progress("sweeping the groups")
	senses, precisions := []problem.Sense{problem.Min, problem.Max}, digitsForGap
	if task.Goal != nil {
		senses, precisions = []problem.Sense{task.Sense}, digitsForGoal
	}
	s.sides = map[problem.Sense]*side{}
	for _, sense := range senses {
		if s.sides[sense], err = newSide(s.problem, d, sense, task); err != nil {
			return err
		}
	}
	first := s.sides[task.Sense]
	bits := first.Bits()
	affordable := int64(d.Len)*int64(bits) <= maxExactBits
	if d.Arcs <= smallArcs && bits <= smallBits || task.Gap.Sign() == 0 && affordable {
		precisions = []int{0}
	}
	for _, digits := range precisions {
		if digits == 0 && !affordable {
			break
		}
		if err := s.startSides(task.Search, senses, digits); err != nil || task.Goal != nil {
			return err
		}
		s.width = number.Neg(number.Add(s.sides[problem.Min].best.value, s.sides[problem.Max].best.value))
		if number.Mul(s.width, cmp.Or(nonzero(task.Gap), number.Int(1))).Cmp(first.noise()) > 0 {
			break
		}
	}
	s.width = number.Max(s.width, new(big.Rat))
	return nil
}

func nonzero(x *big.Rat) *big.Rat {
	if x.Sign() == 0 {
		return nil
	}
	return x
}

func (s *solver) startSides(ctx context.Context, senses []problem.Sense, digits int) error {
	var group sync.WaitGroup
	errs := make([]error, len(senses))
	for k, sense := range senses {
		group.Go(func() { errs[k] = s.sides[sense].start(ctx, digits) })
	}
	group.Wait()
	return cmp.Or(errs...)
}
