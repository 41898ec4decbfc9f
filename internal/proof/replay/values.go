package replay

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
)

// The values along the paths of groups come from a table of the quantity at every combination of the
// groups' points. Past these limits it costs too much, or its fractions are too long to print.
const (
	maxValuePoints     = 1 << 16
	maxValueComponents = 100
)

// Values gives the quantity as a function of one group, while the others keep their distributions.
type Values struct {
	joints [][]problem.Component
	masses []vector // by group
	// tables has the quantity, or that times the condition and then the condition, in lexicographic
	// order of the groups' points.
	tables []vector
}

// vector is a list of fractions over one denominator.
type vector struct {
	nums []*big.Int
	den  *big.Int
}

func newVector(values []*big.Rat) vector {
	nums, den := number.Scale(values)
	return vector{nums, den}
}

// NewValues returns the values of a problem whose groups have no distribution yet: see Set.
// It returns nil where they cost too much.
func NewValues(ctx context.Context, p *problem.Problem) (*Values, error) {
	if p.Points() > maxValuePoints || len(p.Components) > maxValueComponents {
		return nil, nil
	}
	v := &Values{masses: make([]vector, p.GroupCount())}
	var members []int
	for g := range v.masses {
		local := p.Local(g)
		if local.Points() > problem.MaxWholePoints {
			return nil, nil
		}
		v.joints, members = append(v.joints, local.Joint()), append(members, local.JointIndices()...)
	}
	sums := []*problem.Problem{p}
	if p.Given != nil {
		sums = []*problem.Problem{p.Beyond(new(big.Rat)), p.Condition()}
	}
	for _, sum := range sums {
		table, err := tabulate(ctx, sum, members)
		if errors.Is(err, diag.ErrLimit) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		v.tables = append(v.tables, table)
	}
	return v, nil
}

// tabulate lists the quantity at each state of the members, the last of which changes fastest.
func tabulate(ctx context.Context, p *problem.Problem, members []int) (vector, error) {
	sorted := p.JointIndices()
	p = p.WithGroup(sorted)
	p.Facts, p.Rules = nil, nil
	m, err := eval.New(ctx, p)
	if err != nil {
		return vector{}, err
	}
	var values []*big.Rat
	var fill func(x problem.Point, members []int)
	fill = func(x problem.Point, members []int) {
		if len(members) == 0 {
			values = append(values, m.Quantity(x))
			return
		}
		axis := slices.Index(sorted, members[0])
		for s := 0; s < len(p.Components[members[0]].States) && ctx.Err() == nil; s++ {
			x[axis] = uint16(s)
			fill(x, members[1:])
		}
	}
	fill(make(problem.Point, len(sorted)), members)
	return newVector(values), ctx.Err()
}

// Set gives a group its distribution.
func (v *Values) Set(g int, masses []problem.Mass) {
	points := 1
	for _, c := range v.joints[g] {
		points *= len(c.States)
	}
	all := slices.Repeat([]*big.Rat{new(big.Rat)}, points)
	for _, mass := range masses {
		all[problem.Index(v.joints[g], mass.At)] = mass.P
	}
	v.masses[g] = newVector(all)
}

// Of returns two functions of a group's point. The value is the mean of the first, divided by that
// of the second. Without a condition, the second is nil.
func (v *Values) Of(g int) (quantity, condition func(problem.Point) *big.Rat) {
	var functions [2]func(problem.Point) *big.Rat
	for k, table := range v.tables {
		for _, masses := range slices.Backward(v.masses[g+1:]) {
			table = table.mean(masses, len(masses.nums), 1)
		}
		for _, masses := range v.masses[:g] {
			table = table.mean(masses, 1, len(table.nums)/len(masses.nums))
		}
		values := make([]*big.Rat, len(table.nums))
		for j, num := range table.nums {
			values[j] = number.Frac(num, table.den)
		}
		functions[k] = func(x problem.Point) *big.Rat { return values[problem.Index(v.joints[g], x)] }
	}
	return functions[0], functions[1]
}

// mean sums one group out of a table: entry j of the result is Σ_x masses[x]·table[j·step + x·stride].
func (t vector) mean(masses vector, step, stride int) vector {
	sums, term := make([]*big.Int, len(t.nums)/len(masses.nums)), new(big.Int)
	for j := range sums {
		sums[j] = new(big.Int)
		for x, mass := range masses.nums {
			sums[j].Add(sums[j], term.Mul(mass, t.nums[j*step+x*stride]))
		}
	}
	return vector{sums, new(big.Int).Mul(t.den, masses.den)}
}

// fraction is the value of a path, as the means of the two functions of Values.Of.
type fraction struct {
	quantity, condition func(problem.Point) *big.Rat
	num, den            *big.Rat
}

func (v *Values) fraction(g int) *fraction {
	f := &fraction{den: number.Int(1)}
	f.quantity, f.condition = v.Of(g)
	mean := func(of func(problem.Point) *big.Rat) *big.Rat {
		var sum number.Sum
		for j, x := range problem.AllPoints(v.joints[g]) {
			sum.AddProduct(v.masses[g].nums[j], of(x))
		}
		return sum.Over(v.masses[g].den)
	}
	if f.num = mean(f.quantity); f.condition != nil {
		f.den = mean(f.condition)
	}
	return f
}

func (f *fraction) apply(move claim.Move) {
	if f.num = after(f.num, move, f.quantity); f.condition != nil {
		f.den = after(f.den, move, f.condition)
	}
}

// value is nil while the condition has no probability.
func (f *fraction) value() *big.Rat {
	if f.den.Sign() <= 0 {
		return nil
	}
	return new(big.Rat).Quo(f.num, f.den)
}
