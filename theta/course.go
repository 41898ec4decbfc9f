package theta

import (
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
)

// course is what a search for a path knows of a small lattice. Points go by their number in
// lexicographic order. Masses are integers over den, so no θ needs a denominator of its own.
type course struct {
	points  []model.Point
	strides []int
	den     *big.Int
	masses  [2][]*big.Int // at the start and at the end
	lo, hi  []*big.Int    // nil without point bounds; widened where the start or the end breaks them
	facts   []limit       // those that both the start and the end keep

	// The value is the sum of quantity, divided by that of condition unless that is nil.
	quantity, condition *row
	rise                int // the sign of the end's value minus the start's
}

// limit says that the sum of mass·row is at most bound.
type limit struct {
	*row
	bound *big.Int
}

// row is an integer for each point.
type row struct {
	exact  []*big.Int
	approx []float64 // exact, divided by unit
	unit   *big.Int
}

// quad is a move without its θ: it takes from the first two points and gives to the others.
type quad [4]int

func (q quad) reverse() quad { return quad{q[2], q[3], q[0], q[1]} }

func newCourse(joint []problem.Component, start, end *weights) *course {
	c := &course{points: problem.AllPoints(joint), den: new(big.Int).Set(start.den)}
	stride := len(c.points)
	for _, component := range joint {
		stride /= len(component.States)
		c.strides = append(c.strides, stride)
	}
	number.ExtendLCM(c.den, end.den)
	for side, w := range []*weights{start, end} {
		c.masses[side] = slices.Repeat([]*big.Int{new(big.Int)}, len(c.points))
		for _, p := range w.parcels(c.den) {
			c.masses[side][problem.Index(joint, p.at)] = p.mass
		}
	}
	return c
}

// setValue takes the quantity at each point, and the probability of the condition, which may be nil.
func (c *course) setValue(quantity, condition func(model.Point) *big.Rat) {
	c.quantity, _ = c.tabulate(quantity)
	from, to := c.quantity.sum(c.masses[0]), c.quantity.sum(c.masses[1])
	if condition != nil {
		c.condition, _ = c.tabulate(condition)
		from.Mul(from, c.condition.sum(c.masses[1]))
		to.Mul(to, c.condition.sum(c.masses[0]))
	}
	c.rise = to.Cmp(from)
}

// setBounds takes the point bounds, rounded inward to the course's denominator.
func (c *course) setBounds(m *eval.Measure) {
	for j, x := range c.points {
		lo, hi := m.Bounds(x)
		least := floorTimes(number.Neg(lo), c.den)
		c.lo = append(c.lo, slices.MinFunc([]*big.Int{least.Neg(least), c.masses[0][j], c.masses[1][j]}, (*big.Int).Cmp))
		c.hi = append(c.hi, slices.MaxFunc([]*big.Int{floorTimes(hi, c.den), c.masses[0][j], c.masses[1][j]}, (*big.Int).Cmp))
	}
}

// setFacts takes each side of a fact that a path can keep all the way.
func (c *course) setFacts(m *eval.Measure, facts []problem.Fact) {
	for k := range facts {
		r, den := c.tabulate(func(x model.Point) *big.Rat { return m.Fact(k, x) })
		den.Mul(den, c.den)
		lo, hi := facts[k].Range()
		var limits []limit
		if hi != nil {
			limits = append(limits, limit{r, floorTimes(hi, den)})
		}
		if lo != nil {
			limits = append(limits, limit{r.negated(), floorTimes(number.Neg(lo), den)})
		}
		if !slices.ContainsFunc(limits, func(l limit) bool { return l.slack(c.masses[0]).Sign() < 0 || l.slack(c.masses[1]).Sign() < 0 }) {
			c.facts = append(c.facts, limits...)
		}
	}
}

func (l limit) slack(masses []*big.Int) *big.Int { return new(big.Int).Sub(l.bound, l.sum(masses)) }

func floorTimes(x *big.Rat, n *big.Int) *big.Int {
	product := new(big.Int).Mul(x.Num(), n)
	return product.Div(product, x.Denom())
}

// tabulate returns f at each point, times den.
func (c *course) tabulate(f func(model.Point) *big.Rat) (r *row, den *big.Int) {
	values := make([]*big.Rat, len(c.points))
	for j, x := range c.points {
		values[j] = f(x)
	}
	exact, den := number.Scale(values)
	return newRow(exact), den
}

func newRow(exact []*big.Int) *row {
	const exactBits = 50 // sums of four such integers are exact in a float64
	r := &row{exact: exact, approx: make([]float64, len(exact)), unit: big.NewInt(1)}
	if largest := slices.MaxFunc(exact, (*big.Int).CmpAbs); largest.BitLen() > exactBits {
		r.unit.Abs(largest)
	}
	for j, z := range exact {
		r.approx[j] = estimate(z, r.unit)
	}
	return r
}

func (r *row) negated() *row {
	exact := make([]*big.Int, len(r.exact))
	for j, z := range r.exact {
		exact[j] = new(big.Int).Neg(z)
	}
	return newRow(exact)
}

func (r *row) sum(masses []*big.Int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for j, z := range r.exact {
		if z.Sign() != 0 {
			sum.Add(sum, term.Mul(z, masses[j]))
		}
	}
	return sum
}

// change returns what a move adds to the row's sum for each unit of θ.
func (r *row) change(q quad) *big.Int {
	z := new(big.Int).Add(r.exact[q[2]], r.exact[q[3]])
	return z.Sub(z, r.exact[q[0]]).Sub(z, r.exact[q[1]])
}

// approxChange is change over the row's unit, with the right sign.
func (r *row) approxChange(q quad) float64 {
	x, y, u, v := r.approx[q[0]], r.approx[q[1]], r.approx[q[2]], r.approx[q[3]]
	change := u + v - x - y
	if r.unit.BitLen() == 1 || math.Abs(change) > 1e-9*(math.Abs(x)+math.Abs(y)+math.Abs(u)+math.Abs(v))+tiny*4 {
		return change
	}
	return estimate(r.change(q), r.unit)
}

// tiny stands for any positive number that is smaller.
const tiny = 1e-280

// estimate returns about num/den, and 0 only if num is.
func estimate(num, den *big.Int) float64 {
	if num.Sign() == 0 {
		return 0
	}
	return float64(num.Sign()) * max(math.Abs(number.Ratio(num, den, 0)), tiny)
}
