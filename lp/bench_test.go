package lp_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

// BenchmarkSolve is for profiling. The comparison with other solvers is in internal/dev/bench.
func BenchmarkSolve(b *testing.B) {
	for _, file := range testmodel.Files(b, "bench/*.yaml") {
		b.Run(strings.TrimSuffix(filepath.Base(file), ".yaml"), func(b *testing.B) {
			for b.Loop() {
				if _, err := lp.Solve(b.Context(), testmodel.Load(b, file), lp.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
