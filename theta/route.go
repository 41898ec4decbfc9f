package theta

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

const (
	// routeTries bounds each search for a route to some 20 ms.
	routeTries = 1 << 20
	// maxRuns bounds it on a small lattice, where there may be nothing to find.
	maxRuns = 64
	// Every run but the first takes back the last 1, 2 or 4 times rerunMoves, and draws new weights.
	rerunMoves = 32
	rerunNoise = 5
	// A path of up to readableMoves is read move by move, so the shortest of shortRuns is kept.
	readableMoves = 12
	shortRuns     = 4
)

// route is a path that a search has found, and how many moves it has by estimate.
type route struct {
	moves iter.Seq[Move]
	size  float64
	// complete says that it needed no bridge.
	complete bool
}

// findRoute searches for moves along a course. In the order of preference, they never lose and stay
// inside the facts and the point bounds; they never lose; or only those that close the last gaps may
// lose. What gaps still remain are closed by a bridge.
func findRoute(ctx context.Context, joint []problem.Component, c *course) (*route, error) {
	s := newApproach(c, true, routeTries)
	if r := s.search(ctx); r != nil {
		return r, nil
	}
	if c.lo != nil || c.facts != nil {
		if r := newApproach(c, false, routeTries).search(ctx); r != nil {
			return r, nil
		}
	}
	s.fronts[0].climb, s.fronts[1].climb, s.tries = false, false, routeTries/4
	if r := s.search(ctx); r != nil {
		return r, nil
	}
	b, err := newBridge(ctx, joint, s.fronts[0].weights(), s.fronts[1].weights())
	if err != nil {
		return nil, err
	}
	return &route{moves: s.moves(b.moves), size: float64(len(s.sides)) + b.size()}, ctx.Err()
}

// search runs the approach again and again until its fronts meet. It returns nil if they do not.
func (s *approach) search(ctx context.Context) (best *route) {
	for run, met, noise := 0, 0, 0.0; run < maxRuns && s.tries > 0 && ctx.Err() == nil; run, noise = run+1, rerunNoise {
		if run > 0 {
			s.rewind(max(0, min(len(s.sides), len(s.points))-rerunMoves<<(run%3)))
		}
		if !s.run(ctx, noise) {
			continue
		}
		if size := float64(len(s.sides)); best == nil || size < best.size {
			best = &route{moves: s.moves(slices.Values([]Move{})), size: size, complete: true}
		}
		if met++; met == shortRuns || best.size > readableMoves || best.size < 3 {
			break
		}
	}
	return best
}

// moves returns the moves of the first front, then those between, and those of the second reversed.
func (s *approach) moves(between iter.Seq[Move]) iter.Seq[Move] {
	var first, last []Move
	for _, made := range s.fronts[0].made {
		first = append(first, s.move(made.quad, made.theta))
	}
	for _, made := range slices.Backward(s.fronts[1].made) {
		last = append(last, s.move(made.reverse(), made.theta))
	}
	return concat(slices.Values(first), between, slices.Values(last))
}

func (c *course) move(q quad, theta *big.Int) Move {
	pair := func(x, y int) [2]model.Point { return [2]model.Point{c.points[min(x, y)], c.points[max(x, y)]} }
	return Move{From: pair(q[0], q[1]), To: pair(q[2], q[3]), Theta: number.Frac(theta, c.den)}
}

func concat(parts ...iter.Seq[Move]) iter.Seq[Move] {
	return func(yield func(Move) bool) {
		for _, part := range parts {
			for move := range part {
				if !yield(move) {
					return
				}
			}
		}
	}
}
