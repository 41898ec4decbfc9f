package testmodel

import (
	"context"
	"iter"
	"sync/atomic"
	"testing"
)

// fuse is a context that ends after so many calls of Err.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Interruptions yields contexts that are cancelled at the first call of Err, at the second, and so
// on, until the loop's body finishes without being interrupted.
func Interruptions(t testing.TB) iter.Seq[context.Context] {
	return func(yield func(context.Context) bool) {
		for calls := int64(0); ; calls++ {
			ctx := &fuse{Context: t.Context()}
			if ctx.left.Store(calls); !yield(ctx) || ctx.left.Load() >= 0 {
				return
			}
		}
	}
}
