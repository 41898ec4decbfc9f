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
