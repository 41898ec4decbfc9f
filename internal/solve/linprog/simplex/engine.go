// Package simplex is the built-in floating-point engine: a revised simplex method for
//
//	minimise cost·v  subject to  A·x − s = 0,  lower ≤ v ≤ upper,  where v = (s, x).
//
// The logical variable s_i is the activity of row i, so a row's bounds are those of a variable.
// The primal method prices by steepest edge and can ask for new columns as it goes; the dual
// method takes long steps, which suits programs whose variables nearly all sit at a bound.
//
// Nothing here is trusted. Package rational takes the basis, and nothing else.
package simplex

import "context"

// Engine improves a basis of a floating-point program. Values are computed afresh in exact
// arithmetic, so a wrong answer costs time and nothing else.
type Engine interface {
	// Solve starts from the basis and leaves the best one it found there, also on an error.
	Solve(ctx context.Context, program *Program, basis *Basis) error
}

// Matrix is A. It may compute its columns instead of storing them.
type Matrix interface {
	// Column returns the entries of column j, which are valid until the next call.
	Column(j int) (rows []int32, values []float64)
	// Products sets out[j] to y·A_j for every column.
	Products(y, out []float64)
	// Activity sets out to A·x. It may overwrite x.
	Activity(x, out []float64)
}

// Program is a linear program in floating point. Variables below Rows are the logical ones,
// and variable Rows+j belongs to column j. Each has at least one finite bound.
type Program struct {
	Rows               int
	Matrix             Matrix
	Cost, Lower, Upper []float64
	Effort             *Effort // optional
	// Generate, if set, is called with the duals when the present columns give no more. While
	// feasibility is set, costs count as 0. It may append variables, or replace nonbasic ones, in
	// the program and the basis, and returns their numbers. New variables sit at a lower bound of 0.
	Generate func(y []float64, feasibility bool) ([]int, error)
}

// Column returns the column of variable v in [−I, A].
func (p *Program) Column(v int) (rows []int32, values []float64) {
	if v < p.Rows {
		return []int32{int32(v)}, []float64{-1}
	}
	return p.Matrix.Column(v - p.Rows)
}

// Status says where a variable sits. Its value is the direction in which a nonbasic one can move.
type Status int8

// The statuses.
const (
	AtUpper Status = -1
	Basic   Status = 0
	AtLower Status = 1
)

// Basis is a vertex of a program.
type Basis struct {
	Status []Status // of every variable; as many are Basic as there are rows
}

// LogicalBasis returns the basis in which every column sits at its lower bound.
func LogicalBasis(rows, columns int) *Basis {
	status := make([]Status, rows+columns)
	for v := rows; v < len(status); v++ {
		status[v] = AtLower
	}
	return &Basis{Status: status}
}

// Basics returns the basic variables. Should there be too many or too few for the rows,
// it first makes the count right, so that any statuses at all are a basis to start from.
func (b *Basis) Basics(rows int) []int {
	basics := make([]int, 0, rows)
	for v, status := range b.Status {
		if status == Basic && len(basics) < rows {
			basics = append(basics, v)
		} else if status == Basic {
			b.Status[v] = AtLower
		}
	}
	for v := 0; len(basics) < rows; v++ {
		if b.Status[v] != Basic {
			b.Status[v] = Basic
			basics = append(basics, v)
		}
	}
	return basics
}

// Builtin is the engine of this package.
type Builtin struct{}

// Solve implements Engine.
func (Builtin) Solve(ctx context.Context, program *Program, basis *Basis) error {
	_, err := Solve(ctx, program, basis)
	return err
}
