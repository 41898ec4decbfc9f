package rational

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

const (
	// flawless is the size in bits of an error that is not there.
	flawless = math.MinInt / 4
	// visible: the floating-point simplex sees a dual error of 2^visible without help.
	visible = -24
	// largestCost caps magnified costs, whose size no longer matters, to keep rounding error small.
	largestCost = 1 << 20
)

// flaws says what keeps a vertex from being optimal. Errors are given by their size in bits.
type flaws struct {
	primal, dual int
	improving    bool // a variable that gains from moving is left, for it has no other bound
}

// refine alternates between exact tests and floating-point corrections. It returns nil once more
// than patience corrections have failed to bring the error down.
func (f *finisher) refine(patience int) (*Solution, error) {
	var blame map[int]int
	for best := math.MaxInt; patience >= 0; {
		v := f.factorise()
		if solution, err := v.proveInfeasible(blame); solution != nil || err != nil {
			return solution, err
		}
		y, values, found, err := v.inspect()
		if err != nil {
			return nil, err
		}
		if found.primal == flawless && !found.improving {
			if solution, err := f.extend(y, v.solution(y, values)); solution != nil || err != nil {
				return solution, err
			}
			// New columns are progress, and there are only finitely many.
			best, blame = math.MaxInt, nil
			continue
		}
		if size := max(found.primal, found.dual); size < best {
			best = size
		} else {
			patience--
		}
		f.corrected = true
		if blame, err = v.correct(y, values, found); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// inspect solves the vertex, after flipping each variable that gains from its other bound.
func (v *vertex) inspect() (y Prices, values []*big.Rat, found flaws, err error) {
	found = flaws{primal: flawless, dual: flawless}
	if y, err = v.prices(nil); err != nil {
		return y, nil, found, err
	}
	signs, err := v.signs(y)
	if err != nil {
		return y, nil, found, err
	}
	for variable, status := range v.basis.Status {
		if int8(status)*signs[variable] >= 0 {
			continue
		}
		bounds := v.bounds(variable)
		if !bounds.fixed() {
			found.dual = max(found.dual, size(y.Reduced(v.column(variable))))
		}
		if bounds.at(-status) == nil {
			found.improving = true
		} else {
			v.basis.Status[variable] = -status
		}
	}
	values, err = v.values()
	for position, value := range values {
		if e := excess(value, v.bounds(v.basics[position])); e != nil {
			found.primal = max(found.primal, size(e.Num(), e.Denom()))
		}
	}
	return y, values, found, err
}

func size(num, den *big.Int) int { return num.BitLen() - den.BitLen() }

// correct solves for the step from this vertex to the optimum, magnified so that the largest
// error is about 1. That program has the same matrix and the same bases.
func (v *vertex) correct(y Prices, values []*big.Rat, found flaws) (blame map[int]int, err error) {
	step := v.Float()
	original := *step
	step.Lower, step.Upper = v.stepBounds(values, found.primal)
	if found.dual != flawless && found.dual < visible {
		step.Cost, step.Generate = v.magnifiedCosts(y, -found.dual), nil
		defer func() { step.Cost, step.Generate = original.Cost, original.Generate }()
	}
	defer func() {
		// Columns that were generated meanwhile keep their bounds.
		copy(step.Lower, original.Lower)
		copy(step.Upper, original.Upper)
	}()
	report, err := simplex.Solve(v.ctx, step, v.basis)
	if errors.Is(err, simplex.ErrStuck) {
		err = nil
	}
	return report.Blame, err
}

// stepBounds returns the bounds as seen from this vertex.
func (v *vertex) stepBounds(values []*big.Rat, primalError int) (lower, upper []float64) {
	shift := -primalError
	if primalError == flawless {
		shift = v.typicalShift(values)
	}
	lower, upper = make([]float64, len(v.basis.Status)), make([]float64, len(v.basis.Status))
	v.Widths(shift, upper[len(v.rows):])
	seenFrom := func(variable int, value *big.Rat) {
		bounds := v.bounds(variable)
		lower[variable], upper[variable] = math.Inf(-1), math.Inf(1)
		if bounds.Min != nil {
			lower[variable] = max(approximate(number.Sub(bounds.Min, value), shift), -Far)
		}
		if bounds.Max != nil {
			upper[variable] = min(approximate(number.Sub(bounds.Max, value), shift), Far)
		}
	}
	for variable, status := range v.basis.Status {
		if variable < len(v.rows) && status != simplex.Basic {
			seenFrom(variable, v.rows[variable].at(status))
		} else if status == simplex.AtUpper {
			lower[variable], upper[variable] = -upper[variable], 0
		}
	}
	for position, variable := range v.basics {
		seenFrom(variable, values[position])
	}
	return lower, upper
}

// typicalShift magnifies the median basic value to about 1, for a vertex with no primal error to go by.
func (v *vertex) typicalShift(values []*big.Rat) int {
	var sizes []int
	for _, value := range values {
		if value.Sign() != 0 {
			sizes = append(sizes, size(value.Num(), value.Denom()))
		}
	}
	if sizes == nil {
		return 0
	}
	slices.Sort(sizes)
	return -sizes[len(sizes)/2]
}

// magnifiedCosts returns the reduced costs times 2^shift. As costs, they rank all feasible points
// as the true ones do.
func (v *vertex) magnifiedCosts(y Prices, shift int) []float64 {
	costs := make([]float64, len(v.basis.Status))
	for variable := range costs {
		num, den := y.Reduced(v.column(variable))
		costs[variable] = max(-largestCost, min(number.Ratio(num, den, shift), largestCost))
	}
	return costs
}

// proveInfeasible tries the proof that the floating-point simplex suggested. The multipliers y
// prove infeasibility if y·(s − A·x), which should be 0, is positive for all s and x within bounds.
func (v *vertex) proveInfeasible(blame map[int]int) (*Solution, error) {
	if blame == nil {
		return nil, nil
	}
	y, err := v.prices(blame)
	if err != nil {
		return nil, err
	}
	signs, err := v.signs(y)
	if err != nil {
		return nil, err
	}
	least := make([]simplex.Status, len(signs))
	for variable, sign := range signs {
		least[variable] = simplex.Status(sign)
		if sign < 0 && math.IsInf(v.Float().Upper[variable], 1) || sign > 0 && math.IsInf(v.Float().Lower[variable], -1) {
			return nil, nil
		}
	}
	activity, err := v.Activity(v.ctx, least[len(v.rows):])
	if err != nil {
		return nil, err
	}
	gap := new(big.Rat)
	for i, price := range y.Rats() {
		if price.Sign() != 0 {
			gap.Add(gap, number.Mul(price, number.Sub(v.rows[i].at(least[i]), activity[i])))
		}
	}
	if gap.Sign() <= 0 {
		return nil, nil
	}
	return v.extend(y, v.solution(y, nil))
}
