package theta

import (
	"math"
	"math/big"
	"slices"
)

// front is one of the two distributions between which a search has yet to find moves. The first
// advances from the start of the path; the second goes back from its end, by reversed moves.
type front struct {
	*course
	climb  bool // no move may take the value away from the other front's
	inside bool // no move may leave the point bounds or the facts
	toward int  // the sign of a change of value that brings it nearer to the other front's

	mass       []*big.Int
	give, take []float64 // about what each point can lose and gain
	slack      []*big.Int
	spare      []float64 // about each slack, over the unit of its row
	made       []step

	quantitySum, conditionSum *big.Int // only under a condition
	value                     float64  // about their ratio, in the units of the rows
}

// step is a move in the numbers of a course.
type step struct {
	quad
	theta *big.Int
}

func newFront(c *course, side int, inside bool) *front {
	f := &front{course: c, climb: true, inside: inside, toward: c.rise * (1 - 2*side), mass: slices.Clone(c.masses[side])}
	f.give, f.take = make([]float64, len(f.mass)), slices.Repeat([]float64{1}, len(f.mass))
	for j := range f.mass {
		f.estimateRoom(j)
	}
	if f.inside {
		for _, fact := range c.facts {
			f.slack = append(f.slack, fact.slack(f.mass))
		}
		f.spare = make([]float64, len(f.slack))
	}
	if c.condition != nil {
		f.quantitySum, f.conditionSum = c.quantity.sum(f.mass), c.condition.sum(f.mass)
	}
	f.estimateSums()
	return f
}

func (f *front) bounded() bool { return f.inside && f.lo != nil }

func (f *front) canGive(j int) *big.Int {
	if f.bounded() {
		return new(big.Int).Sub(f.mass[j], f.lo[j])
	}
	return f.mass[j]
}

func (f *front) canTake(j int) *big.Int {
	if f.bounded() {
		return new(big.Int).Sub(f.hi[j], f.mass[j])
	}
	return f.den
}

func (f *front) estimateRoom(j int) {
	if f.give[j] = estimate(f.canGive(j), f.den); f.bounded() {
		f.take[j] = estimate(f.canTake(j), f.den)
	}
}

func (f *front) estimateSums() {
	for k, slack := range f.slack {
		f.spare[k] = estimate(slack, new(big.Int).Mul(f.den, f.facts[k].unit))
	}
	if f.condition != nil && f.conditionSum.Sign() > 0 {
		f.value = estimate(new(big.Int).Mul(f.quantitySum, f.condition.unit), new(big.Int).Mul(f.conditionSum, f.quantity.unit))
	}
}

// change returns a number with the sign of what a move adds to the value.
func (f *front) change(q quad) float64 {
	change := f.quantity.approxChange(q)
	if f.condition == nil {
		return change
	}
	offset := float64(f.value * f.condition.approxChange(q))
	if offset == 0 || math.Abs(change-offset) > 1e-9*math.Abs(offset) {
		return change - offset
	}
	a, b := f.quantity.change(q), f.condition.change(q)
	return float64(a.Mul(a, f.conditionSum).Cmp(b.Mul(b, f.quantitySum)))
}

// approxRoom returns about the largest θ of a move, which is 0 if the move is not allowed.
func (f *front) approxRoom(q quad) float64 {
	if f.give[q[0]] == 0 || f.give[q[1]] == 0 {
		return 0
	}
	if f.climb {
		if change := f.change(q); change != 0 && change*float64(f.toward) <= 0 {
			return 0
		}
	}
	room := min(f.give[q[0]], f.give[q[1]], f.take[q[2]], f.take[q[3]])
	for k := 0; k < len(f.spare) && room > 0; k++ {
		if change := f.facts[k].approxChange(q); change > 0 {
			room = min(room, f.spare[k]/change)
		}
	}
	return room
}

// room returns the largest θ of a move that is allowed.
func (f *front) room(q quad) *big.Int {
	room := smallest(f.canGive(q[0]), f.canGive(q[1]), f.canTake(q[2]), f.canTake(q[3]))
	for k, slack := range f.slack {
		if change := f.facts[k].change(q); change.Sign() > 0 {
			room = smallest(room, change.Quo(slack, change))
		}
	}
	return room
}

func (f *front) apply(q quad, theta *big.Int) {
	f.transfer(q, theta)
	f.made = append(f.made, step{q, theta})
}

// undo takes back the last move, and returns it.
func (f *front) undo() quad {
	last := f.made[len(f.made)-1]
	f.transfer(last.reverse(), last.theta)
	f.made = f.made[:len(f.made)-1]
	return last.quad
}

// weights returns the front's distribution.
func (f *front) weights() *weights {
	w := &weights{den: f.den}
	for j, mass := range f.mass {
		if mass.Sign() != 0 {
			w.points, w.nums = append(w.points, f.points[j]), append(w.nums, mass)
		}
	}
	return w
}

func (f *front) transfer(q quad, theta *big.Int) {
	for k, j := range q {
		if k < 2 {
			f.mass[j] = new(big.Int).Sub(f.mass[j], theta)
		} else {
			f.mass[j] = new(big.Int).Add(f.mass[j], theta)
		}
		f.estimateRoom(j)
	}
	added := func(r *row) *big.Int { return new(big.Int).Mul(r.change(q), theta) }
	for k, slack := range f.slack {
		slack.Sub(slack, added(f.facts[k].row))
	}
	if f.condition != nil {
		f.quantitySum.Add(f.quantitySum, added(f.quantity))
		f.conditionSum.Add(f.conditionSum, added(f.condition))
	}
	f.estimateSums()
}
