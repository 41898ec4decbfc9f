package theta

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// weights is a distribution in integers: points[j] has the mass nums[j]/den.
// The points are distinct and in lexicographic order, and no mass is zero.
type weights struct {
	points []model.Point
	nums   []*big.Int
	den    *big.Int
	masses []*big.Rat // the same as fractions, where they were given so
}

// checkMasses makes sure that each mass is a number at a point of the lattice.
func checkMasses(joint []problem.Component, masses []model.Mass) error {
	if len(masses) > problem.MaxPathPoints {
		return diag.Limitf("a distribution on a path may have %d points, and this one has %d", problem.MaxPathPoints, len(masses))
	}
	for j, mass := range masses {
		if mass.P == nil || len(mass.At) != len(joint) || !problem.IsPrefix(joint, mass.At) {
			return fmt.Errorf("mass %d is not a probability at a point of the model", j+1)
		}
	}
	return nil
}

// weigh sorts and scales the masses, which may be negative and need not sum to 1.
func weigh(joint []problem.Component, masses []model.Mass) (*weights, error) {
	if err := checkMasses(joint, masses); err != nil {
		return nil, err
	}
	sorted := slices.DeleteFunc(slices.Clone(masses), func(mass model.Mass) bool { return mass.P.Sign() == 0 })
	slices.SortFunc(sorted, func(a, b model.Mass) int { return slices.Compare(a.At, b.At) })
	w := &weights{points: make([]model.Point, len(sorted)), masses: make([]*big.Rat, len(sorted))}
	for j, mass := range sorted {
		if j > 0 && slices.Equal(mass.At, sorted[j-1].At) {
			return nil, errors.New("the distribution lists a point twice")
		}
		w.points[j], w.masses[j] = mass.At, mass.P
	}
	w.nums, w.den = number.Scale(w.masses)
	return w, nil
}

// weighDistribution is weigh for masses that must be a probability distribution.
func weighDistribution(joint []problem.Component, masses []model.Mass) (*weights, error) {
	w, err := weigh(joint, masses)
	if err != nil {
		return nil, err
	}
	total := new(big.Int)
	for _, num := range w.nums {
		if num.Sign() < 0 {
			return nil, errors.New("the distribution has a negative mass")
		}
		total.Add(total, num)
	}
	if total.Cmp(w.den) != 0 {
		return nil, fmt.Errorf("the masses of the distribution sum to %s, not 1", number.Brief(number.Frac(total, w.den)))
	}
	return w, nil
}

// marginals returns the probability of each state of each component.
func (w *weights) marginals(joint []problem.Component) [][]*big.Rat {
	marginals := make([][]*big.Rat, len(joint))
	for i, sums := range w.stateSums(joint) {
		for s := range sums {
			marginals[i] = append(marginals[i], number.Frac(&sums[s], w.den))
		}
	}
	return marginals
}

// stateSums returns, for each state of each component, the sum of the numerators at the points that
// have it. A first state gets what the others leave, which spares most additions.
func (w *weights) stateSums(joint []problem.Component) [][]big.Int {
	total, sums := new(big.Int), make([][]big.Int, len(joint))
	for i, c := range joint {
		sums[i] = make([]big.Int, len(c.States))
	}
	for j, x := range w.points {
		mass := w.nums[j]
		total.Add(total, mass)
		for i, s := range x {
			if s != 0 {
				sums[i][s].Add(&sums[i][s], mass)
			}
		}
	}
	for _, sum := range sums {
		sum[0].Set(total)
		for s := 1; s < len(sum); s++ {
			sum[0].Sub(&sum[0], &sum[s])
		}
	}
	return sums
}

// heaviestFirst returns the numbers of the points by falling mass, as far as a float64 tells.
func (w *weights) heaviestFirst() []int {
	type ranked struct {
		mass  float64
		point int
	}
	ranks := make([]ranked, len(w.points))
	for j, num := range w.nums {
		ranks[j] = ranked{number.Ratio(num, w.den, 0), j}
	}
	slices.SortFunc(ranks, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.mass, a.mass), a.point-b.point) })
	order := make([]int, len(ranks))
	for k, rank := range ranks {
		order[k] = rank.point
	}
	return order
}

// expect returns the sum of mass·f(x).
func (w *weights) expect(f func(model.Point) *big.Rat) *big.Rat {
	values := make([]*big.Rat, len(w.points))
	for j, x := range w.points {
		values[j] = f(x)
	}
	nums, den := number.Scale(values)
	sum := new(big.Int)
	for j, num := range nums {
		sum.Add(sum, num.Mul(num, w.nums[j]))
	}
	return number.Frac(sum, den.Mul(den, w.den))
}

// firstDifference returns the first component whose marginals differ in a and b, or -1.
func firstDifference(a, b [][]*big.Rat) int {
	for i := range a {
		if !slices.EqualFunc(a[i], b[i], func(x, y *big.Rat) bool { return x.Cmp(y) == 0 }) {
			return i
		}
	}
	return -1
}

// exactMarginals returns the model's marginals, or nil if any is an interval.
func exactMarginals(joint []problem.Component) [][]*big.Rat {
	marginals := make([][]*big.Rat, len(joint))
	for i := range joint {
		if !joint[i].Exact() {
			return nil
		}
		marginals[i] = joint[i].Lo
	}
	return marginals
}

// chain returns a distribution with these marginals on few points: lay the states of every
// component side by side along one line, in order, and cut wherever any of them changes.
// The marginals must all have the same sum, which need not be 1.
func chain(marginals [][]*big.Rat) *weights {
	type cut struct {
		at        *big.Int
		component int
	}
	w := &weights{den: number.Denominator(slices.Concat(marginals...)...)}
	var cuts []cut
	for i, marginal := range marginals {
		at := new(big.Int)
		for _, p := range marginal {
			at = new(big.Int).Add(at, number.Over(p, w.den))
			cuts = append(cuts, cut{at, i})
		}
	}
	slices.SortFunc(cuts, func(a, b cut) int { return a.at.Cmp(b.at) })
	x, previous := make(model.Point, len(marginals)), new(big.Int)
	for _, c := range cuts {
		if c.at.Cmp(previous) > 0 {
			w.points = append(w.points, slices.Clone(x))
			w.nums = append(w.nums, new(big.Int).Sub(c.at, previous))
			previous = c.at
		}
		x[c.component]++
	}
	return w
}

// product returns the product of the marginals.
func product(marginals [][]*big.Rat) *weights {
	w := &weights{points: []model.Point{{}}, nums: []*big.Int{big.NewInt(1)}, den: big.NewInt(1)}
	for i, marginal := range marginals {
		nums, den := number.Scale(marginal)
		longer := &weights{den: den.Mul(den, w.den)}
		for j, x := range w.points {
			for s, num := range nums {
				if num.Sign() != 0 {
					longer.points = append(longer.points, append(x[:i:i], uint16(s)))
					longer.nums = append(longer.nums, new(big.Int).Mul(w.nums[j], num))
				}
			}
		}
		w = longer
	}
	return w
}
