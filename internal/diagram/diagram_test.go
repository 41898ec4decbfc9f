package diagram

import (
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/logic"
)

func TestTruth(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		sizes := make([]int, 1+rng.IntN(5))
		for i := range sizes {
			sizes[i] = 1 + rng.IntN(5)
		}
		c := logic.New(sizes)
		var refs []logic.Ref
		for range 8 {
			i := rng.IntN(len(sizes))
			refs = append(refs, c.Is(i, rng.IntN(sizes[i])))
		}
		for range 8 {
			args := make([]logic.Ref, 2+rng.IntN(4))
			for k := range args {
				args[k] = refs[rng.IntN(len(refs))] ^ logic.Ref(rng.IntN(2))
			}
			refs = append(refs, c.AtLeast(1+rng.IntN(len(args)), args...))
		}
		d, err := Build(t.Context(), c, refs, Options{Nodes: 1 << 20})
		if err != nil {
			t.Fatal(err)
		}
		e := c.Evaluator(refs...)
		x := make([]uint16, len(sizes))
		for range 50 {
			for i := range x {
				x[i] = uint16(rng.IntN(sizes[i]))
			}
			e.At(x)
			for k, r := range refs {
				if d.Holds(d.Roots[k], x) != e.Holds(r) {
					t.Fatalf("seed %d: root %d is wrong at %v", seed, k, x)
				}
			}
		}
	}
}
