package theta

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
)

const (
	// maxSize bounds the number of moves times the length of their points. A path of that size
	// is tens of gigabytes of text, and takes about a minute to replay.
	maxSize = 1 << 31
	// longerByAtMost is the factor in length that is paid for a path that loses only in its last gaps.
	longerByAtMost = 1.25
)

// Build returns a path to the distribution end, from f_p. Where the model's marginals are
// intervals, it starts from the product of end's own.
//
// On a lattice of up to 4,096 points the moves name whole points; past that, they are blocks.
// Up to 1,024 points it searches for moves that never take the quantity away from its value at the
// end, and that stay inside the model's point bounds and facts. It does not always find them.
func Build(ctx context.Context, m *model.Model, end []model.Mass) (*Path, error) {
	if err := checkLinear(problem.Of(m)); err != nil {
		return nil, err
	}
	return build(ctx, problem.Of(m), end, ownQuantity)
}

func checkLinear(p *problem.Problem) error {
	if p.Several() || p.Given != nil {
		return errors.New("a model with several groups or a condition has a path only to the witness of a certificate: see ToWitness")
	}
	return nil
}

// valuation returns two functions of a point. The value that a path should climb is the mean of the
// first, divided by that of the second unless that is nil.
type valuation func(*eval.Measure) (quantity, condition func(model.Point) *big.Rat)

func ownQuantity(m *eval.Measure) (quantity, condition func(model.Point) *big.Rat) {
	return m.Quantity, nil
}

func build(ctx context.Context, p *problem.Problem, end []model.Mass, value valuation) (*Path, error) {
	joint := p.Joint()
	target, err := weighDistribution(joint, end)
	if err != nil {
		return nil, err
	}
	path, marginals := &Path{End: end}, target.marginals(joint)
	if exact := exactMarginals(joint); exact == nil {
		path.Marginals = marginals
	} else if i := firstDifference(marginals, exact); i >= 0 {
		return nil, unreachable(joint[i])
	}
	switch st := newStages(target, marginals); {
	case len(joint) < 2 || p.Points() > problem.MaxWholePoints: // a marginal alone takes no moves at all
		path.Moves = st.blocks
		err = checkSize(st.size(func(length int) float64 { return float64(length) }))
	default:
		var r *route
		if r, err = wholeMoves(ctx, p, st, value); err == nil {
			path.Moves = r.moves
		}
	}
	if err != nil {
		return nil, err
	}
	return path, nil
}

// wholeMoves returns the moves from a product on a small lattice: those of a search, unless that
// failed and a construction is shorter.
func wholeMoves(ctx context.Context, p *problem.Problem, direct *stages, value valuation) (*route, error) {
	found, err := &route{size: math.Inf(1)}, error(nil)
	if p.Points() <= problem.MaxSearchedPoints {
		if found, err = searchRoute(ctx, p, product(direct.marginals), direct.target, value); err != nil || found.complete {
			return found, err
		}
	}
	built, err := construct(ctx, p, direct)
	if err == nil && found.size <= longerByAtMost*built.size {
		return found, nil
	}
	return built, err
}

func searchRoute(ctx context.Context, p *problem.Problem, start, end *weights, value valuation) (*route, error) {
	m, err := eval.New(ctx, p)
	if err != nil {
		return nil, err
	}
	c := newCourse(p.Joint(), start, end)
	c.setValue(value(m))
	if c.setFacts(m, p.Facts); len(p.Rules) > 0 {
		c.setBounds(m)
	}
	return findRoute(ctx, p.Joint(), c)
}

// construct returns the shorter of two routes. The stages cost up to half a move a lattice
// point for each doubling of the target's points, and least of all if the target is the chain:
// about one move a point in all. So a sparse target is best reached by a bridge from there.
// The chain is far from independence, though, and would leave almost any point bounds.
func construct(ctx context.Context, p *problem.Problem, direct *stages) (*route, error) {
	if len(p.Rules) == 0 {
		toChain := newStages(chain(direct.marginals), direct.marginals)
		onward, err := newBridge(ctx, p.Joint(), toChain.target, direct.target)
		if err != nil {
			return nil, err
		}
		if size := toChain.spreadSize() + onward.size(); size < direct.spreadSize() {
			return &route{moves: concat(toChain.spread(), onward.moves), size: size}, nil
		}
	}
	return &route{moves: direct.spread(), size: direct.spreadSize()}, nil
}

// Between returns a path from one distribution to another, which must have exactly the same
// marginals: see [Repair]. Its moves name whole points however large the lattice is, and are
// searched for as in [Build].
func Between(ctx context.Context, m *model.Model, start, end []model.Mass) (*Path, error) {
	if err := checkLinear(problem.Of(m)); err != nil {
		return nil, err
	}
	joint := problem.Of(m).Joint()
	from, err := weighDistribution(joint, start)
	if err != nil {
		return nil, fmt.Errorf("start: %w", err)
	}
	to, err := weighDistribution(joint, end)
	if err != nil {
		return nil, fmt.Errorf("end: %w", err)
	}
	if i := firstDifference(from.marginals(joint), to.marginals(joint)); i >= 0 {
		return nil, unreachable(joint[i])
	}
	if p := problem.Of(m); p.Points() <= problem.MaxSearchedPoints {
		found, err := searchRoute(ctx, p, from, to, ownQuantity)
		if err != nil {
			return nil, err
		}
		return &Path{Points: start, Moves: found.moves, End: end}, nil
	}
	b, err := newBridge(ctx, joint, from, to)
	if err != nil {
		return nil, err
	}
	if err := checkSize(b.size() * float64(len(joint))); err != nil {
		return nil, err
	}
	return &Path{Points: start, Moves: b.moves, End: end}, nil
}

func unreachable(c problem.Component) error {
	return fmt.Errorf("the start and the end differ in the marginal of %s, which no θ-move changes", diag.Quote(c.Name))
}

func checkSize(size float64) error {
	if size > maxSize {
		return diag.Limitf("the path's moves times the length of their points come to about %.2g, and the most is %.2g",
			size, float64(maxSize))
	}
	return nil
}
