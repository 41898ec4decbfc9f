package independent

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

// BenchmarkValue takes the trees of the Aralia set that have the largest diagrams.
func BenchmarkValue(b *testing.B) {
	corpus := os.Getenv("RELBOUND_CORPUS")
	if corpus == "" {
		b.Skip("RELBOUND_CORPUS is not set")
	}
	for _, name := range []string{"edf9204", "cea9601", "das9701"} {
		b.Run(name, func(b *testing.B) {
			m, err := model.Load(filepath.Join(corpus, "aralia", name+".xml"))
			if err != nil {
				b.Fatal(err)
			}
			p := *problem.Of(m)
			p.Memo = nil
			for b.Loop() {
				if _, _, err := Value(b.Context(), &p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
