package modules

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
)

func TestSplitFindsModulesBehindASharedArgument(t *testing.T) {
	c, x := logic.New(slices.Repeat([]int{2}, 7)), make([]logic.Ref, 7)
	for i := range x {
		x[i] = c.Is(i, 1)
	}
	event := c.Or(c.And(x[0], c.Or(x[1], x[2])), c.And(x[0], x[3], x[4]), x[5], x[6])
	for _, m := range split(simplify(c, event)) {
		if gates := m.circuit.Len() - 1 - len(m.inputs); gates != 1 {
			t.Errorf("a module of %v has %d gates; the event is a tree once x0 is taken out", m.inputs, gates)
		}
	}
}

// The sums themselves are compared with every point by the tests of package independent.
func TestEachOperationRoundsItsWayAndByLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() *big.Rat {
		den := []int64{1 << 40, 1e18, 7}[random.IntN(3)]
		return number.Mul(big.NewRat(random.Int64N(den+1), den), number.TenTo(-random.IntN(2)*random.IntN(30)))
	}
	for range 2000 {
		x, y := draw(), draw()
		for r, sign := range map[rounding]int64{down: -1, up: 1} {
			a, b := r.of(x), r.of(y)
			for _, pair := range [][2]*big.Rat{
				{a.rat(), x}, {r.add(a, b).rat(), number.Add(a.rat(), b.rat())}, {r.mul(a, b).rat(), number.Mul(a.rat(), b.rat())},
			} {
				if off := number.Mul(number.Sub(pair[0], pair[1]), number.Int(sign<<59)); off.Sign() < 0 || off.Cmp(pair[1]) > 0 {
					t.Fatalf("with %v and %v, %v was rounded to %v in the direction %d", x, y, pair[1], pair[0], sign)
				}
			}
		}
	}
}
