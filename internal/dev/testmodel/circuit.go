package testmodel

import (
	"math/rand/v2"

	"github.com/relbound/relbound/internal/core/logic"
)

// Circuit returns random nested events over components with these numbers of states, the deepest
// last. They share gates freely. Some circuits have no negation, some a few and some many.
func Circuit(random *rand.Rand, sizes []int, gates int) (*logic.Circuit, []logic.Ref) {
	c := logic.New(sizes)
	var events []logic.Ref
	for i, size := range sizes {
		for range 1 + size/3 {
			events = append(events, c.Is(i, size-1-random.IntN(max(size-1, 1))))
		}
	}
	negations := []float64{0, 0.1, 0.5}[random.IntN(3)]
	for range gates {
		args := make([]logic.Ref, 2+random.IntN(3))
		for k := range args {
			// The larger of two draws favours late events, which makes circuits deep.
			args[k] = events[max(random.IntN(len(events)), random.IntN(len(events)))]
			if random.Float64() < negations {
				args[k] = args[k].Not()
			}
		}
		events = append(events, c.AtLeast(1+random.IntN(len(args)), args...))
	}
	return c, events
}

// Sizes returns the numbers of states of up to so many components. Most have two.
func Sizes(random *rand.Rand, most int) []int {
	sizes := make([]int, 1+random.IntN(most))
	for i := range sizes {
		sizes[i] = []int{1, 2, 2, 2, 2, 2, 2, 3, 3, 5}[random.IntN(10)]
	}
	return sizes
}
