package theta

import (
	"context"
	"fmt"
	"iter"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

const (
	// maxSpreadPoints is the largest lattice on which a path from a product names whole points.
	maxSpreadPoints = 4096

	// maxSize bounds the number of moves times the length of their points. A path of that size
	// is tens of gigabytes of text, and takes about a minute to replay.
	maxSize = 1 << 31
)

// Build returns a path to the distribution end, from f_p. Where the model's marginals are
// intervals, it starts from the product of end's own.
//
// On a lattice of up to 4,096 points the moves name whole points; past that, they are blocks.
// The path may leave the model's point bounds and facts on its way.
func Build(ctx context.Context, m *model.Model, end []model.Mass) (*Path, error) {
	p := problem.Of(m)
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
	case len(joint) < 2 || p.Points() > maxSpreadPoints: // a marginal alone takes no moves at all
		path.Moves = st.blocks
		err = checkSize(st.size(func(length int) float64 { return float64(length) }))
	default:
		path.Moves, err = wholeMoves(ctx, p, st)
	}
	if err != nil {
		return nil, err
	}
	return path, nil
}

// wholeMoves returns the shorter of two routes. The stages cost up to half a move a lattice
// point for each doubling of the target's points, and least of all if the target is the chain:
// about one move a point in all. So a sparse target is best reached by a bridge from there.
// The chain is far from independence, though, and would leave almost any point bounds.
func wholeMoves(ctx context.Context, p *problem.Problem, direct *stages) (iter.Seq[Move], error) {
	if len(p.Rules) > 0 {
		return direct.spread(), nil
	}
	toChain := newStages(chain(direct.marginals), direct.marginals)
	onward, err := newBridge(ctx, p.Joint(), toChain.target, direct.target)
	if err != nil {
		return nil, err
	}
	if toChain.spreadSize()+onward.size() >= direct.spreadSize() {
		return direct.spread(), nil
	}
	first := toChain.spread()
	return func(yield func(Move) bool) {
		for move := range first {
			if !yield(move) {
				return
			}
		}
		onward.moves(yield)
	}, nil
}

// Between returns a path from one distribution to another, which must have exactly the same
// marginals: see [Repair]. Its moves name whole points however large the lattice is.
func Between(ctx context.Context, m *model.Model, start, end []model.Mass) (*Path, error) {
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
