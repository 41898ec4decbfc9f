package simplex

import (
	"math"
	"slices"
)

// costPerturbation separates equal reduced costs, of which a lattice has very many.
const costPerturbation = 1e-6

// dualMethod is the dual simplex with steepest-edge choice of rows and a long-step ratio test.
type dualMethod struct {
	*solver
	edges  []float64 // about ‖row of B⁻¹‖², by position
	ratios ratioTest
}

// flipToDualFeasible moves each variable whose reduced cost has the wrong sign to its other
// bound. If one of them has none, it changes nothing and returns false.
func (s *solver) flipToDualFeasible() bool {
	wrong := func(v int) bool {
		return float64(s.basis.Status[v])*s.reduced[v] < -DualTolerance && s.Lower[v] != s.Upper[v]
	}
	flips := 0
	for v := range s.reduced {
		if wrong(v) {
			if flips++; s.Upper[v]-s.Lower[v] > widestFlip {
				return false
			}
		}
	}
	if flips > 0 {
		for v := range s.reduced {
			if wrong(v) {
				s.basis.Status[v] *= -1
			}
		}
		s.computeValues()
	}
	return true
}

// dual runs the dual method from a dual feasible basis and returns Report.Blame.
func (s *solver) dual(scale float64) (map[int]int, error) {
	d := &dualMethod{solver: s, edges: slices.Repeat([]float64{1}, s.Rows)}
	d.perturb(scale * costPerturbation)
	defer func() {
		s.cost = s.Cost
		s.computeReduced()
	}()
	s.refill()
	for {
		position := d.worstRow()
		if position < 0 {
			return nil, nil
		}
		if err := s.spend(); err != nil {
			return nil, err
		}
		if !d.pivot(position) {
			return map[int]int{s.basics[position]: int(math.Copysign(1, s.excess(position)))}, nil
		}
	}
}

// perturb makes each nonbasic variable a little more content with the bound where it is.
func (d *dualMethod) perturb(size float64) {
	d.cost = slices.Clone(d.Cost)
	for v, status := range d.basis.Status {
		change := float64(status) * size * (1 + d.random.Float64())
		d.cost[v] += change
		d.reduced[v] += change
	}
}

func (d *dualMethod) worstRow() int {
	worst, worstScore := -1, 0.0
	for position, edge := range d.edges {
		if excess := d.excess(position); excess*excess/edge > worstScore {
			worst, worstScore = position, excess*excess/edge
		}
	}
	return worst
}

// pivot brings the variable at a position back to its bound. It returns false if nothing can.
func (d *dualMethod) pivot(position int) bool {
	excess, leaving := d.excess(position), d.basics[position]
	d.computeRow(position)
	entering, flips := d.ratios.run(d.solver, excess)
	if entering < 0 {
		return false
	}
	d.solveColumn(entering, d.column)
	if !d.accurate(entering, position) || math.Abs(d.column[position]) < singularTolerance {
		d.refresh()
		return true
	}
	d.flip(flips)
	if float64(d.basis.Status[entering])*d.reduced[entering] < 0 {
		// Rounding put it on the wrong side, and a step from there would go backwards.
		d.cost[entering] -= d.reduced[entering]
		d.reduced[entering] = 0
	}
	d.updateEdges(position)
	d.factor.exchange(position, d.column, nil)
	leaveTo, target := AtLower, d.Lower[leaving]
	if excess > 0 {
		leaveTo, target = AtUpper, d.Upper[leaving]
	}
	d.exchange(entering, position, (d.values[position]-target)/d.column[position], leaveTo)
	return true
}

// flip moves variables to their other bounds, and the basic ones to match.
func (d *dualMethod) flip(flips []int32) {
	// Fetching one column costs about as much as this many in a product with the whole matrix.
	const columnCost = 64
	if len(flips)*columnCost > len(d.Cost) {
		for _, v := range flips {
			d.basis.Status[v] *= -1
		}
		d.computeValues()
		return
	}
	if len(flips) == 0 {
		return
	}
	clear(d.scratch)
	for _, v := range flips {
		rows, values := d.Column(int(v))
		addScaled(d.scratch, float64(d.basis.Status[v])*(d.Upper[v]-d.Lower[v]), rows, values)
		d.basis.Status[v] *= -1
	}
	d.factor.solve(d.scratch)
	subtractScaled(d.values, 1, d.scratch)
}

// updateEdges is Forrest and Goldfarb's recurrence.
func (d *dualMethod) updateEdges(leaving int) {
	const smallestEdge = 1e-4
	edge, pivot := squaredNorm(d.inverse), d.column[leaving]
	copy(d.scratch, d.inverse)
	d.factor.solve(d.scratch)
	for position, entry := range d.column {
		ratio := entry / pivot
		d.edges[position] = max(d.edges[position]+ratio*(ratio*edge-2*d.scratch[position]), smallestEdge)
	}
	d.edges[leaving] = max(edge/(pivot*pivot), smallestEdge)
}
