package theta

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
)

// maxBoardPoints is the largest lattice on which a board keeps every point that it has looked at.
const maxBoardPoints = 1 << 20

// board is a distribution on which single moves are tried.
type board struct {
	problem *problem.Problem
	joint   []problem.Component
	measure *eval.Measure
	sense   model.Sense
	ideal   *big.Rat // no point has a better quantity

	all    []*site                    // by index; nil if the lattice is too large
	listed map[string]*site           // in its place, just the points that have mass
	unseen func(model.Point) *big.Rat // the mass of a point that has no site yet

	u, v model.Point // scratch
}

// site is what a board knows of one point. Its numbers are replaced, never changed.
type site struct {
	at             model.Point
	mass, quantity *big.Rat
	lo, hi         *big.Rat // nil until they are needed
	ideal          bool
	// Most quantities are 0 or 1, and most moves are turned down on these alone.
	isWhole bool
	whole   int64
}

func newBoard(ctx context.Context, p *problem.Problem, sense model.Sense, unseen func(model.Point) *big.Rat) (*board, error) {
	if err := checkLinear(p); err != nil {
		return nil, err
	}
	m, err := eval.New(ctx, p)
	if err != nil {
		return nil, err
	}
	b := &board{problem: p, joint: p.Joint(), measure: m, sense: sense, ideal: new(big.Rat), unseen: unseen}
	if p.Points() <= maxBoardPoints {
		b.all = make([]*site, p.Points())
	} else {
		b.listed = map[string]*site{}
	}
	for _, term := range p.Terms {
		if term.Gives.Sign() == -int(sense) {
			b.ideal.Add(b.ideal, term.Gives)
		}
	}
	return b, nil
}

// place puts a site on the board.
func (b *board) place(s *site) {
	if b.all != nil {
		b.all[problem.Index(b.joint, s.at)] = s
	} else {
		b.listed[problem.Key(s.at)] = s
	}
}

func (b *board) site(x model.Point) (s *site) {
	if b.all != nil {
		s = b.all[problem.Index(b.joint, x)]
	} else {
		s = b.listed[problem.Key(x)]
	}
	if s == nil {
		if s = b.newSite(slices.Clone(x), b.unseen(x)); b.all != nil {
			b.place(s)
		}
	}
	return s
}

func (b *board) newSite(x model.Point, mass *big.Rat) *site {
	c := b.measure.Quantity(x)
	s := &site{at: x, mass: mass, quantity: c, ideal: c.Cmp(b.ideal) == 0}
	if c.IsInt() && c.Num().BitLen() < 32 {
		s.isWhole, s.whole = true, c.Num().Int64()
	}
	return s
}

func (b *board) bounded(s *site) *site {
	if s.lo == nil {
		s.lo, s.hi = b.measure.Bounds(s.at)
	}
	return s
}

// canGive reports whether a point has mass above its lower bound.
func (b *board) canGive(s *site) bool {
	return s.mass.Sign() > 0 && (len(b.problem.Rules) == 0 || s.mass.Cmp(b.bounded(s).lo) > 0)
}

// canTake reports whether a point is below its upper bound.
func (b *board) canTake(s *site) bool {
	return len(b.problem.Rules) == 0 || s.mass.Cmp(b.bounded(s).hi) < 0
}

// swap is a move without its θ.
type swap struct{ from, to [2]*site }

// swap returns the move from x and y that exchanges their states in the listed components.
func (b *board) swap(x, y *site, components []int) swap {
	b.u, b.v = append(b.u[:0], x.at...), append(b.v[:0], y.at...)
	for _, i := range components {
		b.u[i], b.v[i] = b.v[i], b.u[i]
	}
	return swap{[2]*site{x, y}, [2]*site{b.site(b.u), b.site(b.v)}}
}

// change returns what a move adds to the quantity for each unit of θ, or nil for nothing.
func (s swap) change() *big.Rat {
	return number.Change(s.from[0].quantity, s.from[1].quantity, s.to[0].quantity, s.to[1].quantity)
}

// direction returns 1 if the move improves the quantity, -1 if its reverse does, and else 0.
func (b *board) direction(s swap) int {
	x, y, u, v := s.from[0], s.from[1], s.to[0], s.to[1]
	if x.isWhole && y.isWhole && u.isWhole && v.isWhole {
		return int(max(-1, min(1, x.whole+y.whole-u.whole-v.whole))) * int(b.sense)
	}
	if change := s.change(); change != nil {
		return -change.Sign() * int(b.sense)
	}
	return 0
}

// room returns the largest θ that keeps the four points within their bounds, or nil if it is 0.
func (b *board) room(s swap) *big.Rat {
	if !b.canGive(s.from[0]) || !b.canGive(s.from[1]) || !b.canTake(s.to[0]) || !b.canTake(s.to[1]) {
		return nil
	}
	theta := number.Min(s.from[0].mass, s.from[1].mass)
	if len(b.problem.Rules) > 0 {
		for j := range 2 {
			theta = number.Min(theta, number.Sub(s.from[j].mass, s.from[j].lo))
			theta = number.Min(theta, number.Sub(s.to[j].hi, s.to[j].mass))
		}
	}
	return theta
}

func (s swap) move(theta *big.Rat) Move {
	return Move{From: [2]model.Point{s.from[0].at, s.from[1].at}, To: [2]model.Point{s.to[0].at, s.to[1].at}, Theta: theta}
}

// differing appends the components in which two points differ.
func differing(components []int, x, y model.Point) []int {
	for i := range x {
		if x[i] != y[i] {
			components = append(components, i)
		}
	}
	return components
}

// splits returns the number of moves from two points that differ in d components, which must be
// fewer than 64. To exchange a subset is to exchange the others, so the last always stays.
func splits(d int) uint64 { return 1<<max(d-1, 0) - 1 }

// split appends the components that one of those moves exchanges: bits runs from 1 to splits.
func split(subset, components []int, bits uint64) []int {
	for bit, i := range components {
		if bits>>bit&1 == 1 {
			subset = append(subset, i)
		}
	}
	return subset
}
