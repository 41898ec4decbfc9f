package simplex

import (
	"context"
	"sync/atomic"
)

// Record is an Engine that notes what became of the engine within it. It is safe for concurrent use.
type Record struct {
	Engine          Engine
	Used, Corrected atomic.Bool
}

// Solve implements Engine.
func (r *Record) Solve(ctx context.Context, program *Program, basis *Basis) error {
	r.Used.Store(true)
	return r.Engine.Solve(ctx, program, basis)
}

// NoteCorrection tells an engine that keeps a Record that its basis was not the last one.
func NoteCorrection(engine Engine) {
	if r, ok := engine.(*Record); ok {
		r.Corrected.Store(true)
	}
}

// NoteOwnPivots tells an engine that keeps a Record that a program was solved without it.
func NoteOwnPivots(engine Engine) {
	if r, ok := engine.(*Record); ok {
		r.Used.Store(true)
		r.Corrected.Store(true)
	}
}

// IsBuiltin reports whether an engine is that of this package.
func IsBuiltin(engine Engine) bool {
	if r, ok := engine.(*Record); ok {
		engine = r.Engine
	}
	return engine == Builtin{}
}
