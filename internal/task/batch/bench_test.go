package batch

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func runAll(b *testing.B, source Source) {
	batch := Batch{Source: source, Format: CSV(source), Workers: runtime.GOMAXPROCS(0), Observe: func(row Row) {
		if row.Status != lp.Optimal {
			b.Errorf("%s", row.line)
		}
	}}
	check(b, batch.Run(b.Context(), io.Discard))
}

func BenchmarkSmallFiles(b *testing.B) {
	for _, files := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(files), func(b *testing.B) {
			folder := b.TempDir()
			for i := range files {
				text := fmt.Sprintf("components: {A: 0.%d, B: 0.%d, C: 0.%d}\nsystem: atleast(2, A, B, C)\n", 500+i%499, 50+i%47, 600+i%389)
				check(b, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%06d.yaml", i)), []byte(text), 0o666))
			}
			for b.Loop() {
				paths, err := modelfile.FindModels([]string{folder})
				check(b, err)
				runAll(b, &Files{Paths: paths})
			}
		})
	}
}

// BenchmarkSweep sets one solve of an industrial fault tree beside a sweep of 100 points.
func BenchmarkSweep(b *testing.B) {
	corpus := os.Getenv("RELBOUND_CORPUS")
	if corpus == "" {
		b.Skip("RELBOUND_CORPUS is not set")
	}
	tree := filepath.Join(corpus, "aralia", "baobab1.xml")
	b.Run("one", func(b *testing.B) {
		for b.Loop() {
			runAll(b, &Files{Paths: []string{tree}})
		}
	})
	b.Run("hundred", func(b *testing.B) {
		values, err := ParseRange("e1=0.001:0.1:0.001")
		check(b, err)
		for b.Loop() {
			s, err := NewSweep(b.Context(), []string{tree}, model.Options{}, []Range{values}, "")
			check(b, err)
			runAll(b, s)
		}
	})
}
