package points

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// Sums and Totals are transposes: weights·Totals(masses) = masses·Sums(weights).
func TestFloatsAreTransposesAndBoundsAreClose(t *testing.T) {
	for seed := range 120 {
		p, random := problem.Of(testmodel.Parse(t, testmodel.Random(seed, testmodel.Everything()))), rand.New(rand.NewPCG(uint64(seed), 0))
		if seed == 0 {
			p = problem.Of(testmodel.Bench(t, "boxed-12")) // has a wide table
		}
		l, err := lattice.New(t.Context(), p)
		testmodel.NoError(t, err)
		f, y, sums, masses := newFormulation(p, l, problem.Min), []float64{}, make([]float64, l.Len), make([]float64, l.Len)
		for range f.rows {
			y = append(y, random.Float64())
		}
		f.sums(0, 1, y, sums)
		var difference float64
		for x := range masses {
			masses[x] = random.Float64()
			difference += masses[x] * sums[x]
		}
		totals := lattice.NewRows[float64](p)
		f.Totals(masses, totals)
		if eachRow(f, totals, func(row int, total *float64) { difference -= y[row] * *total }); math.Abs(difference) > 1e-9*float64(l.Len) {
			t.Fatalf("seed %d: the sums by point and by row differ by %g", seed, difference)
		}
		box, _ := l.Box(t.Context())
		floatBounds(box, sums, masses)
		for x, upper := range masses {
			lo, hi := box.Cursor().At(x)
			wantLo, wantHi := number.Ratio(lo, box.Den, 0), number.Ratio(hi, box.Den, 0)
			if math.Abs(sums[x]-wantLo)+math.Abs(upper-max(wantLo, wantHi)) > 1e-12*upper {
				t.Fatalf("seed %d, point %v: floats %g and %g, for %g and %g", seed, l.Point(x), sums[x], upper, wantLo, wantHi)
			}
		}
	}
}
