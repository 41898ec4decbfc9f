package simplex

import (
	"math"
	"slices"
)

const (
	// valuePerturbation is how far basic variables are moved off their bounds to end a stall.
	valuePerturbation = 1e-7
	// maxExactEdges: with more variables, edge weights start at 1 and not at a solve each.
	maxExactEdges = 50_000
	// maxExactRows does the same for rows, of which a program has that many only if it is sparse.
	maxExactRows = 2000
	// generateAfter: after this many pivots for each row, new columns beat squeezing the old ones.
	generateAfter = 0.25
)

// primalMethod is the primal simplex with steepest-edge pricing. While basic variables are out of
// bounds it minimises the sum of their excesses instead of the cost.
type primalMethod struct {
	*solver
	perturbation float64
	edges        []float64    // 1 + ‖B⁻¹a‖² for each variable; 0 until it is first needed
	repairing    bool         // s.reduced belongs to the sum of excesses
	pairs        [][2]float64 // by row: room for bothProducts
	pivots       int          // since columns were last generated
}

// primal runs the primal method and returns Report.Blame.
func (s *solver) primal(scale float64) (map[int]int, error) {
	p := &primalMethod{solver: s, perturbation: scale * valuePerturbation, edges: make([]float64, len(s.Cost))}
	s.refill()
	s.blamed = s.blamed[:0]
	for {
		if err := s.spend(); err != nil {
			return nil, err
		}
		p.setObjective()
		entering := p.steepestEdge()
		if entering < 0 || s.Generate != nil && float64(p.pivots) > 20+generateAfter*float64(s.Rows) {
			grew, err := p.generate()
			if err != nil || !grew && entering < 0 {
				return p.blame(), err
			}
			continue
		}
		if err := p.pivot(entering); err != nil {
			return nil, err
		}
	}
}

// removeShift undoes the perturbation, and reports whether there was any.
func (s *solver) removeShift() bool {
	perturbed := slices.ContainsFunc(s.shift, func(shift float64) bool { return shift != 0 })
	if perturbed {
		clear(s.shift)
		s.refresh()
	}
	return perturbed
}

func (p *primalMethod) blame() map[int]int {
	if !p.repairing {
		return nil
	}
	blame := map[int]int{}
	for position, v := range p.basics {
		if excess := p.excess(position); excess != 0 {
			blame[v] = int(math.Copysign(1, excess))
		}
	}
	return blame
}

// setObjective makes the reduced costs those of the sum of excesses while there are any.
func (p *primalMethod) setObjective() {
	was := p.repairing
	if p.repairing = !p.feasible(); !p.repairing {
		if was {
			p.computeReduced()
		}
		return
	}
	for position := range p.basics {
		p.scratch[position] = 0
		if excess := p.excess(position); excess != 0 {
			p.scratch[position] = math.Copysign(1, excess)
		}
	}
	if !slices.Equal(p.scratch, p.blamed) {
		p.blamed = append(p.blamed[:0], p.scratch...)
		p.priceExcesses()
	}
}

// priceExcesses is computeReduced for the sum of excesses.
func (p *primalMethod) priceExcesses() {
	copy(p.duals, p.blamed)
	p.factor.solveTransposed(p.duals)
	p.products(p.duals, p.reduced)
	for v := range p.reduced {
		p.reduced[v] = -p.reduced[v]
	}
	for _, v := range p.basics {
		p.reduced[v] = 0
	}
}

// generate asks for columns, and reports whether any of them improves.
func (p *primalMethod) generate() (bool, error) {
	if p.pivots = 0; p.Generate == nil {
		return false, nil
	}
	if p.repairing {
		p.priceExcesses()
	} else {
		p.computeReduced()
	}
	fresh, err := p.Generate(p.duals, p.repairing)
	p.cost = p.Cost
	p.grow()
	p.edges = append(p.edges, make([]float64, len(p.Cost)-len(p.edges))...)
	grew := false
	for _, v := range fresh {
		rows, values := p.Column(v)
		p.edges[v], p.reduced[v] = 0, -Dot(rows, values, p.duals)
		if !p.repairing {
			p.reduced[v] += p.Cost[v]
		}
		grew = grew || p.reduced[v] < -DualTolerance
	}
	if grew {
		p.refill()
	}
	return grew, err
}

// steepestEdge returns the variable that gains most for the distance moved, or −1 if none gains.
func (p *primalMethod) steepestEdge() int {
	best, bestScore := -1, 0.0
	for v, status := range p.basis.Status {
		gain := -float64(status) * p.reduced[v]
		if gain <= DualTolerance || p.Lower[v] == p.Upper[v] {
			continue
		}
		if p.edges[v] == 0 {
			p.edges[v] = 1
			if len(p.edges) <= maxExactEdges && p.Rows <= maxExactRows {
				p.solveColumn(v, p.scratch)
				p.edges[v] += squaredNorm(p.scratch)
			}
		}
		if score := gain * gain / p.edges[v]; score > bestScore {
			best, bestScore = v, score
		}
	}
	return best
}

func (p *primalMethod) pivot(entering int) error {
	direction := float64(p.basis.Status[entering])
	p.solveColumn(entering, p.column)
	position, step := p.ratioTest(direction)
	if position >= 0 && step*math.Abs(p.column[position]) < p.perturbation/100 && p.perturb(position) {
		position, step = p.ratioTest(direction)
	}
	if width := p.Upper[entering] - p.Lower[entering]; width <= step {
		if math.IsInf(width, 1) {
			return ErrStuck
		}
		subtractScaled(p.values, direction*width, p.column)
		p.basis.Status[entering] *= -1
		p.budget++ // a flip always gains, so flips cannot cycle
		return nil
	}
	p.factor.row(position, p.inverse)
	if !p.accurate(entering, position) {
		p.refresh()
		return nil
	}
	p.factor.exchange(position, p.column, p.scratch)
	p.bothProducts()
	p.row[p.basics[position]] = 1
	p.updateEdges(entering, position)
	_, leaveTo := p.room(position, -direction*p.column[position])
	if len(p.blamed) > 0 {
		// The variable that leaves has no excess any more.
		p.reduced[p.basics[position]] -= p.blamed[position]
		p.blamed[position] = 0
	}
	p.exchange(entering, position, direction*step, leaveTo)
	p.pivots++
	return nil
}

// room returns how far the variable at a position can go in the direction of rate, and the bound
// that stops it. One that is out of bounds stops on coming back, and never on moving further out.
func (p *primalMethod) room(position int, rate float64) (float64, Status) {
	v, value, excess := p.basics[position], p.values[position], 0.0
	if p.repairing {
		excess = p.excess(position)
	}
	switch {
	case excess*rate > 0:
		return math.Inf(1), Basic
	case excess > 0:
		return excess, AtUpper
	case excess < 0:
		return -excess, AtLower
	case rate > 0:
		return p.Upper[v] - value, AtUpper
	}
	return value - p.Lower[v], AtLower
}

// ratioTest is Harris's: of the variables that block within the tolerance, the one with the
// largest pivot leaves. The position is −1 if none blocks.
func (p *primalMethod) ratioTest(direction float64) (leaving int, step float64) {
	limit := math.Inf(1)
	for position, entry := range p.column {
		p.scratch[position] = math.Inf(1)
		if size := math.Abs(entry); size > pivotTolerance {
			room, _ := p.room(position, -direction*entry)
			p.scratch[position] = room / size
			if slack := (room + primalTolerance/2) / size; slack < limit {
				limit = slack
			}
		}
	}
	if math.IsInf(limit, 1) {
		return -1, limit
	}
	leaving = -1
	for position, ratio := range p.scratch {
		if ratio <= limit && (leaving < 0 || math.Abs(p.column[position]) > math.Abs(p.column[leaving])) {
			leaving = position
		}
	}
	return leaving, p.scratch[leaving]
}

// perturb ends a stall at a position. It moves every basic variable that touches a bound a
// random distance inwards, and the right-hand side to match.
func (p *primalMethod) perturb(stalled int) bool {
	narrow := func(v int) bool { return p.Upper[v]-p.Lower[v] < 8*p.perturbation }
	if narrow(p.basics[stalled]) {
		return false
	}
	for position, v := range p.basics {
		move := p.perturbation * (1 + p.random.Float64())
		if above := p.values[position] - p.Lower[v]; p.Upper[v]-p.values[position] < p.perturbation/10 {
			move = -move
		} else if above >= p.perturbation/10 {
			continue
		}
		if !narrow(v) && p.excess(position) == 0 {
			p.values[position] += move
			rows, values := p.Column(v)
			addScaled(p.shift, move, rows, values)
		}
	}
	return true
}

// bothProducts sets row and wide to the products of inverse and scratch with [−I, A].
func (p *primalMethod) bothProducts() {
	m, stored := p.Matrix.(*Sparse)
	if !stored {
		p.products(p.inverse, p.row)
		p.products(p.scratch, p.wide)
		return
	}
	p.pairs = p.pairs[:0]
	for i, entry := range p.inverse {
		p.pairs, p.row[i], p.wide[i] = append(p.pairs, [2]float64{entry, p.scratch[i]}), -entry, -p.scratch[i]
	}
	for j := range m.columns {
		if v := p.Rows + j; p.basis.Status[v] == Basic {
			p.row[v] = 0
		} else {
			p.row[v], p.wide[v] = m.columns[j].times(p.pairs)
		}
	}
}

// updateEdges is Goldfarb and Reid's recurrence.
func (p *primalMethod) updateEdges(entering, position int) {
	edge, pivot := 1+squaredNorm(p.column), p.row[entering]
	for v, entry := range p.row {
		if entry != 0 && p.edges[v] != 0 {
			ratio := entry / pivot
			p.edges[v] = max(p.edges[v]+ratio*(ratio*edge-2*p.wide[v]), 1+ratio*ratio)
		}
	}
	p.edges[p.basics[position]] = max(edge/(pivot*pivot), 1)
}
