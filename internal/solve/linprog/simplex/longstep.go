package simplex

import "math"

// ratioTolerance is how far a reduced cost may overshoot for the sake of a larger pivot.
// It is far below costPerturbation, which a million ties must share.
const ratioTolerance = 1e-13

// ratioTest is the long-step ratio test of the dual method.
//
// As the dual step grows, reduced costs pass through 0 one after another. A variable that passes
// flips to its other bound, which takes away a part of the leaving variable's excess. The step
// ends at the variable that would take away all the rest, and that one enters. Finding it is a
// weighted selection, in linear time.
type ratioTest struct {
	points []breakpoint
	flips  []int32
}

type breakpoint struct {
	ratio    float64 // the step at which the reduced cost is 0
	relief   float64 // the excess that a flip takes away
	variable int32
}

// run returns the entering variable and those to flip, or −1 if the excess cannot be removed.
func (t *ratioTest) run(s *solver, excess float64) (entering int, flips []int32) {
	for _, horizon := range t.horizons(s, excess) {
		t.collect(s, math.Copysign(1, excess), horizon, 1)
		if passed := t.partition(math.Abs(excess) - primalTolerance/2); passed < len(t.points) {
			t.flips = t.flips[:0]
			for _, p := range t.points[:passed] {
				t.flips = append(t.flips, p.variable)
			}
			return largestPivot(t.points[passed:], s.row), t.flips
		}
	}
	return -1, nil
}

// horizons returns ever longer steps within which to look, the last of them without end. Among
// many variables most lie far beyond the step, and a sample tells about how far it goes.
func (t *ratioTest) horizons(s *solver, excess float64) (horizons []float64) {
	const stride, leastSample = 61, 200 // a prime, so as not to keep step with the lattice
	if len(s.row) >= stride*leastSample {
		t.collect(s, math.Copysign(1, excess), math.MaxFloat32, stride)
		for _, margin := range []float64{3, 30} {
			if passed := t.partition(margin * math.Abs(excess) / stride); passed < len(t.points) {
				horizons = append(horizons, t.points[passed].ratio+2*ratioTolerance)
			}
		}
	}
	return append(horizons, math.MaxFloat32)
}

// collect gathers the breakpoints within the horizon, of every stride-th variable.
func (t *ratioTest) collect(s *solver, sign, horizon float64, stride int) {
	if cap(t.points) < len(s.row)/2 {
		t.points = make([]breakpoint, 0, len(s.row)*3/4)
	}
	points, statuses := t.points[:0], s.basis.Status
	row, reduced := s.row[:len(statuses)], s.reduced[:len(statuses)]
	for v := 0; v < len(statuses); v += stride {
		direction := float64(statuses[v])
		entry, distance := sign*direction*row[v], direction*reduced[v]
		if distance < horizon*entry && entry > pivotTolerance && s.Lower[v] != s.Upper[v] {
			points = append(points, breakpoint{max(distance, 0) / entry, entry * (s.Upper[v] - s.Lower[v]), int32(v)})
		}
	}
	t.points = points
}

// partition moves to the front the breakpoints of least ratio whose relief adds up to less than
// the excess, and returns how many they are.
func (t *ratioTest) partition(excess float64) int {
	low, high := 0, len(t.points)
	for low < high {
		part := t.points[low:high]
		split := median(part[0].ratio, part[len(part)/2].ratio, part[len(part)-1].ratio)
		below, relief := moveToFront(part, split)
		if relief >= excess {
			high = low + below
			continue
		}
		equal, _ := moveToFront(part[below:], math.Nextafter(split, math.Inf(1)))
		low, excess = low+below, excess-relief
		for range max(equal, 1) {
			if t.points[low].relief >= excess {
				return low
			}
			excess -= t.points[low].relief
			low++
		}
	}
	return low
}

func moveToFront(points []breakpoint, limit float64) (count int, relief float64) {
	for k, p := range points {
		if p.ratio < limit {
			points[k], points[count] = points[count], p
			count++
			relief += p.relief
		}
	}
	return count, relief
}

func median(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }

// largestPivot is Harris's choice among the breakpoints that come first.
func largestPivot(points []breakpoint, row []float64) int {
	best, limit := points[0].variable, math.Inf(1)
	for _, p := range points {
		if p.ratio < limit {
			if reach := p.ratio + ratioTolerance/math.Abs(row[p.variable]); reach < limit {
				best, limit = p.variable, reach
			}
		}
	}
	for _, p := range points {
		if p.ratio <= limit && math.Abs(row[p.variable]) > math.Abs(row[best]) {
			best = p.variable
		}
	}
	return int(best)
}
