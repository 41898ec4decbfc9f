package simplex

import "context"

// Engine improves a basis of a floating-point program. Only the basis is taken from it:
// values are computed afresh in exact arithmetic, so a wrong answer costs time and nothing else.
type Engine interface {
	// Solve starts from the basis and leaves the best one it found there, also on an error.
	Solve(ctx context.Context, program *Program, basis *Basis) error
}

// Program is a linear program in floating point.
type Program struct{}

// Basis is a vertex of a program.
type Basis struct{}
