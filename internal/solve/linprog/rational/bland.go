package rational

import (
	"errors"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

var errUnbounded = errors.New("the linear program is unbounded")

// pivotToOptimum is the primal simplex in rationals, the slow way that always ends. Among the
// variables that may enter, and among those that may leave, it takes the first (Bland's rule),
// so it cannot cycle. While basic variables are out of bounds it minimises their total excess.
func (f *finisher) pivotToOptimum() (*Solution, error) {
	for v := f.factorise(); ; v = f.factoriseRegular() {
		values, err := v.values()
		if err != nil {
			return nil, err
		}
		blame := v.blame(values)
		y, err := v.prices(blame)
		if err != nil {
			return nil, err
		}
		entering, err := f.firstImproving(y)
		if err != nil {
			return nil, err
		}
		if entering < 0 {
			if solution, err := f.extend(y, v.solution(y, values)); solution != nil || err != nil {
				return solution, err
			}
		} else if err := v.pivot(entering, values, blame); err != nil {
			return nil, err
		}
	}
}

// blame maps the variables that are out of bounds to the sign of their excess; nil if none is.
func (v *vertex) blame(values []*big.Rat) map[int]int {
	blame := map[int]int{}
	for position, variable := range v.basics {
		if e := excess(values[position], v.bounds(variable)); e != nil {
			blame[variable] = e.Sign()
		}
	}
	if len(blame) == 0 {
		return nil
	}
	return blame
}

func (f *finisher) firstImproving(y Prices) (int, error) {
	signs, err := f.signs(y)
	if err != nil {
		return -1, err
	}
	for variable, status := range f.basis.Status {
		if int8(status)*signs[variable] < 0 && !f.bounds(variable).fixed() {
			return variable, nil
		}
	}
	return -1, nil
}

// pivot moves the entering variable until it or a basic one meets a bound.
func (v *vertex) pivot(entering int, values []*big.Rat, blame map[int]int) error {
	direction := v.basis.Status[entering]
	b := make([]*big.Rat, len(v.rows))
	v.column(entering).addTo(b, number.Int(-int64(direction)))
	rates, err := v.system.solve(v.ctx, b)
	if err != nil {
		return err
	}
	leaving, leaveTo, step := entering, -direction, (*big.Rat)(nil)
	if bounds := v.bounds(entering); bounds.at(leaveTo) != nil {
		step = number.Sub(bounds.Max, bounds.Min)
	}
	for position, rate := range rates.Rats() {
		variable := v.basics[position]
		stop := stopsAt(rate.Sign(), blame[variable])
		bound := v.bounds(variable).at(stop)
		if stop == simplex.Basic || bound == nil {
			continue
		}
		room := number.Sub(bound, values[position])
		if room.Quo(room, rate); step == nil || room.Cmp(step) < 0 || room.Cmp(step) == 0 && variable < leaving {
			leaving, leaveTo, step = variable, stop, room
		}
	}
	if step == nil {
		return errUnbounded
	}
	v.basis.Status[entering] = simplex.Basic
	v.basis.Status[leaving] = leaveTo
	return nil
}

// stopsAt returns the bound that stops a basic variable with these signs of rate and excess,
// or Basic if none does. One that is out of bounds stops where it comes back.
func stopsAt(rate, excess int) simplex.Status {
	switch {
	case rate == 0 || rate == excess:
		return simplex.Basic
	case excess != 0:
		return simplex.Status(-excess)
	}
	return simplex.Status(-rate)
}
