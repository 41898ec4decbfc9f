package theta

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// approach is a search for a path from both of its ends at once: a local search with changing
// weights, known as the breakout method.
//
// The gap of a point is its mass at the first front minus that at the second, and every move lowers
// the sum of weight·|gap|. At first a point weighs more the farther it is from the basic points, those
// that the end leaves between their bounds. So far points are settled while many partners still have
// mass. A point whose gap outlasts a sweep gains weight, until it pays to pass that gap on.
//
// Floats choose a move, and integers give it its θ. Products are rounded before they are summed, so
// that every processor makes the same choice.
type approach struct {
	*course
	fronts   [2]*front
	sides    []int // the front of each move, in the order of their making
	distance []int
	gap      []float64
	weight   []float64
	partners []int // the points that have mass, the likeliest to be of use first
	random   *rand.Rand
	tries    int // left

	best   choice
	shifts []int // scratch
}

// choice is a move of the first front, or the reverse of one of the second.
type choice struct {
	quad
	side    int
	closes  int  // the point whose gap is θ, unless the room is less
	settles bool // it closes the gap that it was sought for
	gain    float64
}

// These were tuned on random models of 3 to 10 components.
const (
	enoughTries = 50 // to choose among, once a move settles the point
	movesAtOnce = 3  // for one point in one sweep
	idleSweeps  = 4  // that leave no fewer gaps, before a run is given up
	// changeDiscount favours moves that leave the value as it is. While much is left to gain, many
	// moves do not lose, and the last gaps need that choice.
	changeDiscount = 0.3
)

func newApproach(c *course, inside bool, tries int) *approach {
	s := &approach{course: c, fronts: [2]*front{newFront(c, 0, inside), newFront(c, 1, inside)}, random: rand.New(rand.NewPCG(1, 0)), tries: tries}
	s.gap, s.weight = make([]float64, len(c.points)), make([]float64, len(c.points))
	for j := range c.points {
		s.estimateGap(j)
	}
	s.measureDistances()
	return s
}

// measureDistances finds in how many components each point differs from the nearest basic one.
func (s *approach) measureDistances() {
	d, end := slices.Repeat([]int{len(s.strides)}, len(s.points)), s.fronts[1]
	for j := range d {
		if end.give[j] > 0 && end.take[j] > 0 {
			d[j] = 0
		}
	}
	for i, stride := range s.strides {
		for j, x := range s.points {
			first := j - int(x[i])*stride
			d[first] = min(d[first], d[j]+1)
		}
		for j, x := range s.points {
			d[j] = min(d[j], d[j-int(x[i])*stride]+1)
		}
	}
	s.distance = d
}

func (s *approach) exactGap(j int) *big.Int {
	return new(big.Int).Sub(s.fronts[0].mass[j], s.fronts[1].mass[j])
}

func (s *approach) estimateGap(j int) { s.gap[j] = estimate(s.exactGap(j), s.den) }

// run makes moves until the fronts meet, and reports whether they did. If not, it leaves them where
// the fewest gaps were open. Each first weight is multiplied by a random number from 1 to 1 + noise.
func (s *approach) run(ctx context.Context, noise float64) bool {
	for j, d := range s.distance {
		s.weight[j] = float64(1+4*d*d) * (1 + float64(noise*s.random.Float64()))
	}
	fewest, length := math.MaxInt, 0
	for idle := 0; ; idle++ {
		open := s.open()
		if len(open) < fewest {
			fewest, length, idle = len(open), len(s.sides), 0
		}
		if fewest == 0 || idle > idleSweeps || s.tries <= 0 || ctx.Err() != nil {
			s.rewind(length)
			return fewest == 0
		}
		s.sweep(open)
	}
}

// rewind takes back all but so many moves.
func (s *approach) rewind(length int) {
	for ; len(s.sides) > length; s.sides = s.sides[:len(s.sides)-1] {
		for _, j := range s.fronts[s.sides[len(s.sides)-1]].undo() {
			s.estimateGap(j)
		}
	}
}

// open returns the points that have a gap: by falling weight, and then by rising gap.
func (s *approach) open() (open []int) {
	for j, gap := range s.gap {
		if gap != 0 {
			open = append(open, j)
		}
	}
	slices.SortFunc(open, func(a, b int) int {
		return cmp.Or(cmp.Compare(s.weight[b], s.weight[a]), cmp.Compare(math.Abs(s.gap[a]), math.Abs(s.gap[b])), a-b)
	})
	return open
}

// sweep narrows each gap in turn. If the end is a vertex, those of the basic points close with the
// last of the others, so they wait until no other is open.
func (s *approach) sweep(open []int) {
	isBasic := func(j int) bool { return s.distance[j] == 0 }
	if others := slices.DeleteFunc(slices.Clone(open), isBasic); len(others) > 0 {
		open = others
	}
	sortAt := 0
	for k, x := range open {
		if k == sortAt {
			s.sortPartners()
			sortAt += 1 + len(s.partners)/4
		}
		for made := 0; made < movesAtOnce && s.gap[x] != 0 && s.tries > 0 && s.narrow(x); {
			made++
		}
	}
	for _, x := range open {
		if s.gap[x] != 0 {
			s.weight[x] *= 1 + float64(2*s.random.Float64())
		}
	}
}

func (s *approach) sortPartners() {
	use := make([]float64, len(s.points))
	s.partners = s.partners[:0]
	for j, gap := range s.gap {
		if use[j] = math.Abs(gap) + s.fronts[1].give[j]; use[j] > 0 {
			s.partners = append(s.partners, j)
		}
	}
	slices.SortFunc(s.partners, func(a, b int) int { return cmp.Or(cmp.Compare(use[b], use[a]), a-b) })
}

// narrow makes the best move that it finds to narrow the gap of x, and reports whether there was one.
func (s *approach) narrow(x int) bool {
	s.best = choice{}
	enough := s.tries - enoughTries
	for _, y := range s.partners {
		if s.tryPartner(x, y); s.best.settles && s.tries <= enough {
			break
		}
	}
	if s.best.gain == 0 {
		return false
	}
	q, f, gap := s.best.quad, s.fronts[s.best.side], s.exactGap(s.best.closes)
	if s.best.side == 1 {
		q = q.reverse()
	}
	theta := smallest(gap.Abs(gap), f.room(q))
	if theta.Sign() == 0 {
		return false
	}
	f.apply(q, theta)
	s.sides = append(s.sides, s.best.side)
	for _, j := range q {
		s.estimateGap(j)
	}
	return true
}

// tryPartner tries the moves of x and y: all if they differ in few components, and else those that
// exchange one.
func (s *approach) tryPartner(x, y int) {
	s.shifts = s.shifts[:0]
	for i, state := range s.points[y] {
		if shift := (int(state) - int(s.points[x][i])) * s.strides[i]; shift != 0 {
			s.shifts = append(s.shifts, shift)
		}
	}
	if len(s.shifts) > narrow {
		for _, shift := range s.shifts {
			s.try(x, y, shift)
		}
		return
	}
	// In a Gray code each subset differs from the one before it in one component.
	shift := 0
	for k := range splits(len(s.shifts)) {
		i := bits.TrailingZeros64(k + 1)
		shift, s.shifts[i] = shift+s.shifts[i], -s.shifts[i]
		s.try(x, y, shift)
	}
}

// try keeps a move if it is the best so far.
func (s *approach) try(x, y, shift int) {
	s.tries--
	q := quad{x, y, x + shift, y - shift}
	if s.gap[x] < 0 {
		q = q.reverse()
	}
	// What each point would have the move carry; its gap widens past that.
	wants := [4]float64{s.gap[q[0]], s.gap[q[1]], -s.gap[q[2]], -s.gap[q[3]]}
	slope := 0.0
	for k, want := range wants {
		if want > 0 {
			slope += s.weight[q[k]]
		} else {
			slope -= s.weight[q[k]]
		}
	}
	most := math.Abs(s.gap[x])
	if slope <= 0 || slope*most <= s.best.gain {
		return
	}
	side, room := 0, s.fronts[0].approxRoom(q)
	if room < most {
		if back := s.fronts[1].approxRoom(q.reverse()); back > room {
			side, room = 1, back
		}
	}
	for k, want := range wants {
		if room == 0 || want <= 0 || want > most {
			continue
		}
		theta, gain := min(want, room), 0.0
		for j, other := range wants {
			gain += float64(s.weight[q[j]] * (2*max(0, min(other, theta)) - theta))
		}
		if gain > s.best.gain && s.fronts[side].change(q) != 0 {
			gain *= changeDiscount
		}
		if gain > s.best.gain {
			s.best = choice{q, side, q[k], theta == most, gain}
		}
	}
}
