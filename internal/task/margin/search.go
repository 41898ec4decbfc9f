package margin

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
)

// With one group the worst case is the optimum of a linear program whose right-hand side is linear in
// beta. So the harm is concave and piecewise linear, and the chord between two betas on one piece
// meets the target at the margin itself. With several groups it is a curve, which is interpolated.

const (
	// promised is the most by which Unsafe may exceed Safe, as a share of it.
	promised = 0.02
	// maxSteps bounds the betas of one narrowing. From a safe beta of 0, each is at least tenfold smaller.
	maxSteps = 200
	// maxTightenings is how often the gap of the bounds is made four times smaller.
	maxTightenings = 6
)

// The widths to which the search narrows, each time before it tries a chord.
var chordWidths = []float64{promised, 1e-4, 1e-8}

type search struct {
	*solver
	Margin
	target      *big.Rat
	points      []Point // in the order of their betas
	conditional bool    // the points are of the problem without its condition
	sharp       bool    // every beta above the safe one misses the target
	tightenings int
}

// excess returns by how much a value is worse than the target.
func (s *search) excess(x *big.Rat) *big.Rat {
	return number.Mul(number.Sub(s.target, x), number.Int(int64(s.sense)))
}

func (s *search) met(p Point) bool    { return p.fits && s.excess(p.Bound).Sign() <= 0 }
func (s *search) missed(p Point) bool { return p.Attained != nil && s.excess(p.Attained).Sign() > 0 }

// safe returns the number of the last point that meets the target, or −1.
func (s *search) safe() int {
	for k, p := range slices.Backward(s.points) {
		if s.met(p) {
			return k
		}
	}
	return -1
}

// unsafe returns the number of the first point that misses the target, or that of all points.
func (s *search) unsafe() int {
	if k := slices.IndexFunc(s.points, s.missed); k >= 0 {
		return k
	}
	return len(s.points)
}

// try solves at a beta, and records the point.
func (s *search) try(beta *big.Rat) (Point, error) {
	point, err := s.at(beta)
	if err != nil {
		return point, err
	}
	k, known := slices.BinarySearchFunc(s.points, beta, func(p Point, beta *big.Rat) int { return p.Beta.Cmp(beta) })
	if !known {
		s.points = slices.Insert(s.points, k, point)
	}
	s.points[k] = point
	return point, nil
}

// close brings the safe and the unsafe beta together.
func (s *search) close() error {
	if err := s.decideEnds(); err != nil || s.safe() < 0 || s.unsafe() == len(s.points) {
		return err
	}
	for _, width := range chordWidths {
		if err := s.tryChord(); err != nil || s.sharp {
			return err
		}
		if err := s.narrow(width); err != nil || s.sharp || !s.linear() {
			return err
		}
	}
	return s.tryChord()
}

// decideEnds tightens the bounds at the least beta and at 1 until each is met or missed. If one stays
// undecided, the rest of the search still gives what can be proved.
func (s *search) decideEnds() error {
	for s.unsafe() == len(s.points) && s.safe() < len(s.points)-1 || s.safe() < 0 && s.unsafe() > s.first() {
		end := s.points[len(s.points)-1]
		if s.safe() < 0 {
			end = s.points[s.first()]
		}
		if err := s.tighten(end); err != nil {
			return errors.Join(err, s.nearest())
		}
		if _, err := s.try(end.Beta); err != nil {
			return err
		}
	}
	return nil
}

// nearest moves the safe beta up to just below an end at 1 that stays undecided.
func (s *search) nearest() error {
	if s.safe() < 0 || s.outOfTime() {
		return nil
	}
	if beta := s.below(promised); beta != nil {
		_, err := s.try(beta)
		return err
	}
	return nil
}

// first returns the number of the first point that the facts allow.
func (s *search) first() int {
	return slices.IndexFunc(s.points, func(p Point) bool { return !p.Infeasible() })
}

// tighten asks for closer bounds from now on, since a point was undecided.
func (s *search) tighten(undecided Point) error {
	switch {
	case s.outOfTime():
		return s.timeLimit()
	case undecided.limit != "":
		return limitError(undecided.limit)
	case s.tightenings > maxTightenings:
		return diag.Limitf("the bounds at beta %s stay on both sides of the target", number.Decimal(undecided.Beta))
	}
	s.options.Gap = number.Mul(kernel.GapOr(s.options.Gap), big.NewRat(1, 4))
	if s.tightenings++; s.tightenings > maxTightenings {
		s.options.Gap = new(big.Rat)
	}
	return nil
}

// limitError is a limit that a result has already put into words.
type limitError string

func (e limitError) Error() string { return string(e) }
func (limitError) Unwrap() error   { return diag.ErrLimit }

// linear reports whether the ends of the bracket are exact optima of one linear program.
func (s *search) linear() bool {
	return !s.problem.Several() && s.points[s.safe()].Exact() && s.points[s.unsafe()].Exact()
}

// tryChord tries the beta at which the chord of the bracket meets the target. A witness that just
// reaches the target there, mixed with any share of one that misses it, misses it too. So then every
// larger beta does.
func (s *search) tryChord() error {
	lo, hi := s.points[s.safe()], s.points[s.unsafe()]
	if !lo.Exact() || !hi.Exact() {
		return nil
	}
	under, over := s.excess(lo.Bound), s.excess(hi.Bound)
	if s.problem.Several() {
		if under.Sign() != 0 || lo.Beta.Sign() != 0 {
			return nil
		}
		return s.tryGroups()
	}
	if under.Sign() != 0 {
		share := new(big.Rat).Quo(under, number.Sub(under, over))
		var err error
		if lo, err = s.try(number.Add(lo.Beta, number.Mul(share, number.Sub(hi.Beta, lo.Beta)))); err != nil {
			return err
		}
	}
	s.sharp = lo.Exact() && s.excess(lo.Bound).Sign() == 0
	return nil
}

// tryGroups is for a target that independence just meets. With all other groups independent the
// argument of tryChord holds for any one, so it is enough that one alone can miss the target.
func (s *search) tryGroups() error {
	if slices.ContainsFunc(s.problem.Groups, func(g problem.Group) bool { return !varies(g) }) {
		return nil
	}
	for g := 0; g < len(s.problem.Groups) && !s.sharp; g++ {
		p := *s.problem
		p.Groups = slices.Clone(p.Groups)
		p.Groups[g].Beta = number.Int(1)
		point, err := s.solve(p.WithBeta(new(big.Rat)))
		if err != nil {
			return err
		}
		s.sharp = s.missed(point)
	}
	return nil
}

// narrow tries betas until the unsafe one is at most a share above the safe one.
func (s *search) narrow(width float64) error {
	for step := range maxSteps {
		safe, unsafe := s.safe(), s.unsafe()
		if within(s.points[safe].Beta, s.points[unsafe].Beta, width) {
			return nil
		}
		beta := s.below(width)
		if above := s.above(width); beta == nil || above != nil && step%2 == 1 {
			beta = above
		}
		if beta == nil || step%8 == 7 {
			beta = middle(s.points[safe].Beta, s.points[unsafe].Beta)
			if unsafe > safe+1 { // the points between are undecided
				if err := s.tighten(s.points[safe+1]); err != nil {
					return err
				}
				s.points = slices.Delete(s.points, safe+1, unsafe)
			}
		}
		if _, err := s.try(beta); err != nil {
			return err
		}
	}
	return diag.Limitf("%d betas did not bring the safe and the unsafe one within 2%%", maxSteps)
}

func within(lo, hi *big.Rat, width float64) bool {
	return hi.Cmp(number.Mul(lo, number.Add(number.Int(1), big.NewRat(1, int64(math.Round(1/width)))))) <= 0
}
