package simplex

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
)

// DualTolerance is how negative a reduced cost must be for its column to count as improving.
const DualTolerance = 1e-9

const (
	primalTolerance = 1e-10
	pivotTolerance  = 1e-9
	// widestFlip: flipping a variable across a wider range would drown all else in rounding error.
	widestFlip = 1e4
	// passes bounds how often perturbations are removed and the damage mended.
	passes = 4
)

// ErrStuck means that the engine gave up, through rounding error or cycling.
var ErrStuck = errors.New("the floating-point simplex makes no progress")

// Report is what the engine believes of the basis that it ends on.
type Report struct {
	// Blame is set if the program seems infeasible. It maps basic variables to +1 if too high
	// and −1 if too low; with these as the only costs, no variable improves on the basis.
	Blame map[int]int
}

// solver is the state that the primal and the dual method share.
type solver struct {
	*Program
	ctx        context.Context
	basis      *Basis
	basics     []int // the variable at each position
	factor     factor
	eliminator eliminator
	random     *rand.Rand
	budget     int // pivots left before giving up

	cost    []float64 // Program.Cost, perhaps perturbed
	shift   []float64 // perturbation of the right-hand side
	values  []float64 // of the basic variables, by position
	duals   []float64
	reduced []float64 // reduced costs, by variable

	blamed  []float64 // by position: the costs that reduced belongs to, if they are those of excesses
	column  []float64 // B⁻¹ times the entering column
	inverse []float64 // the leaving row of B⁻¹
	row     []float64 // that row times [−I, A]
	scratch []float64 // by row
	wide    []float64 // by variable
}

// Solve moves the basis to what seems optimal.
func Solve(ctx context.Context, program *Program, basis *Basis) (report Report, err error) {
	if err := ctx.Err(); err != nil {
		return report, err // before a factorisation, which cannot be interrupted
	}
	s := newSolver(ctx, program, basis)
	for pass := range passes {
		// Each pass perturbs less, so that it disturbs little of what the one before found.
		scale := math.Pow(0.03, float64(pass))
		if s.flipToDualFeasible() && !s.feasible() {
			blame, err := s.dual(scale)
			if err != nil || blame != nil && s.Generate == nil {
				return Report{Blame: blame}, err
			}
			if blame == nil && pass < passes-1 && s.flipToDualFeasible() && !s.feasible() {
				continue
			}
		}
		// A perturbed program can be infeasible, or feasible, where the true one is not.
		report.Blame, err = s.primal(scale)
		if err != nil || !s.removeShift() || report.Blame == nil && s.feasible() {
			break
		}
	}
	return report, err
}

// Values returns the basic variables, their values and the duals at a basis.
func Values(program *Program, basis *Basis) (basics []int, values, duals []float64) {
	s := newSolver(context.Background(), program, basis)
	return s.basics, s.values, s.duals
}

func newSolver(ctx context.Context, program *Program, basis *Basis) *solver {
	s := &solver{
		Program: program, ctx: ctx, basis: basis, basics: basis.Basics(program.Rows),
		random: rand.New(rand.NewPCG(1, 2)), cost: program.Cost,
	}
	for _, byRow := range []*[]float64{&s.shift, &s.values, &s.duals, &s.column, &s.inverse, &s.scratch} {
		*byRow = make([]float64, s.Rows)
	}
	s.grow()
	for v, status := range basis.Status {
		if status != Basic && math.IsInf(s.bound(v), 0) {
			basis.Status[v] = -status
		}
	}
	s.refresh()
	return s
}

// grow makes room for variables that were appended.
func (s *solver) grow() {
	for _, byVariable := range []*[]float64{&s.reduced, &s.row, &s.wide} {
		*byVariable = append(*byVariable, make([]float64, len(s.Cost)-len(*byVariable))...)
	}
}

// bound returns the value of a nonbasic variable.
func (s *solver) bound(v int) float64 {
	if s.basis.Status[v] == AtUpper {
		return s.Upper[v]
	}
	return s.Lower[v]
}

// refresh factorises the basis and recomputes all that has been updated step by step.
func (s *solver) refresh() {
	column := func(position int) ([]int32, []float64) { return s.Column(s.basics[position]) }
	for {
		dependent := s.eliminator.factorise(&s.factor, s.Rows, column)
		if len(dependent) == 0 {
			break
		}
		s.replaceByLogicals(dependent, s.eliminator.spareRows())
	}
	s.factor.invert()
	s.computeValues()
	s.computeReduced()
}

func (s *solver) replaceByLogicals(positions, rows []int) {
	for _, position := range positions {
		v := s.basics[position]
		s.basis.Status[v] = AtLower
		if math.Abs(s.Upper[v]) < math.Abs(s.Lower[v]) {
			s.basis.Status[v] = AtUpper
		}
	}
	for k, position := range positions {
		s.basics[position], s.basis.Status[rows[k]] = rows[k], Basic
	}
}

func (s *solver) computeValues() {
	for v, status := range s.basis.Status {
		s.wide[v] = 0
		if status != Basic {
			s.wide[v] = s.bound(v)
		}
	}
	s.Matrix.Activity(s.wide[s.Rows:], s.values)
	for i := range s.values {
		s.values[i] = s.shift[i] + s.wide[i] - s.values[i]
	}
	s.factor.solve(s.values)
}

func (s *solver) computeReduced() {
	s.blamed = s.blamed[:0]
	for position, v := range s.basics {
		s.duals[position] = s.cost[v]
	}
	s.factor.solveTransposed(s.duals)
	s.products(s.duals, s.reduced)
	for v, cost := range s.cost {
		s.reduced[v] = cost - s.reduced[v]
	}
}

// products sets out to yᵀ[−I, A].
func (s *solver) products(y, out []float64) {
	for i := range y {
		out[i] = -y[i]
	}
	s.Matrix.Products(y, out[s.Rows:])
}

// solveColumn sets out to B⁻¹ times the column of v.
func (s *solver) solveColumn(v int, out []float64) {
	clear(out)
	rows, values := s.Column(v)
	addScaled(out, 1, rows, values)
	s.factor.solve(out)
}

func (s *solver) computeRow(position int) {
	s.factor.row(position, s.inverse)
	s.products(s.inverse, s.row)
}

// excess returns how far the variable at a position is above its upper bound (positive) or below
// its lower bound (negative), and 0 within the tolerance.
func (s *solver) excess(position int) float64 {
	v, value := s.basics[position], s.values[position]
	switch {
	case value > s.Upper[v]+primalTolerance:
		return value - s.Upper[v]
	case value < s.Lower[v]-primalTolerance:
		return value - s.Lower[v]
	}
	return 0
}

func (s *solver) feasible() bool {
	for position := range s.basics {
		if s.excess(position) != 0 {
			return false
		}
	}
	return true
}

// accurate reports whether the pivot came out the same by column as by the row in s.inverse.
// If not, a new factorisation is worth trying, unless this one is new. The two always agree under
// an explicit inverse, whose row is therefore tried on the leaving column, where it should give 1.
func (s *solver) accurate(entering, position int) bool {
	v, want := entering, s.column[position]
	if s.factor.explicit {
		v, want = s.basics[position], 1
	}
	rows, values := s.Column(v)
	return s.factor.fresh() || math.Abs(Dot(rows, values, s.inverse)-want) <= 1e-7*math.Abs(want)
}

// exchange moves the entering variable by step and puts it at a position, whose variable
// leaves for the given bound. It needs s.column and s.row, and the factor to be exchanged.
func (s *solver) exchange(entering, position int, step float64, leaveTo Status) {
	subtractScaled(s.values, step, s.column)
	s.values[position] = s.bound(entering) + step
	subtractScaled(s.reduced, s.reduced[entering]/s.row[entering], s.row)
	s.basis.Status[s.basics[position]], s.basis.Status[entering] = leaveTo, Basic
	s.basics[position] = entering
	if s.factor.stale() {
		s.refresh()
	}
}

// refill grants enough pivots for any honest run over the present columns.
func (s *solver) refill() { s.budget = 2000 + 200*s.Rows }

// spend accounts for one pivot, and returns an error when it is time to stop.
func (s *solver) spend() error {
	if s.budget--; s.budget < 0 {
		return ErrStuck
	}
	return cmp.Or(s.ctx.Err(), s.Effort.Spend(s.pivotWork()))
}

// pivotWork is about the arithmetic of one pivot, with its share of the next factorisation.
func (s *solver) pivotWork() int {
	const perRow, perVariable = 64, 8
	work := perRow*s.Rows + perVariable*len(s.Cost) + solvesPerPivot*s.factor.solveWork()
	if m, stored := s.Matrix.(*Sparse); stored {
		work += m.entries / 2
	}
	return work
}
