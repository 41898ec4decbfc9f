package modules

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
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

// drawMarginal returns one whose numerators often stay the same from draw to draw.
func drawMarginal(random *rand.Rand, size int) []*big.Rat {
	if random.IntN(6) == 0 {
		marginal := slices.Repeat([]*big.Rat{new(big.Rat)}, size)
		marginal[random.IntN(size)] = number.Int(1)
		return marginal
	}
	each := big.NewRat(1, []int64{7, 11, 1e15}[random.IntN(3)])
	marginal := slices.Repeat([]*big.Rat{each}, size)
	marginal[0] = number.Complement(number.Mul(each, number.Int(int64(size-1))))
	return marginal
}

// Each problem differs in one thing from the one before it, whose memo it shares.
func TestSumsMatchEveryPointWhateverWasAskedBefore(t *testing.T) {
	for seed := range uint64(150) {
		random, draw := rand.New(rand.NewPCG(seed, 7)), testmodel.Circuit
		if seed%2 == 0 {
			draw = testmodel.Tangle
		}
		c, events := draw(random, testmodel.Sizes(random, 5), 2+random.IntN(12))
		p := &problem.Problem{Circuit: c, Memo: new(problem.Memo)}
		for _, size := range c.Sizes() {
			marginal := drawMarginal(random, size)
			p.Components = append(p.Components, problem.Component{States: make([]string, size), Lo: marginal, Hi: marginal})
		}
		p.Terms = []problem.Term{{When: events[len(events)-1], Gives: number.Int(1)}, {When: events[len(events)/2], Gives: number.Int(-1)}}
		for step := range 8 {
			switch i, term := random.IntN(len(p.Components)), &p.Terms[random.IntN(2)]; random.IntN(4) {
			case 0:
				term.When = events[random.IntN(len(events))].Not()
			case 1:
				term.Gives = big.NewRat(int64(term.Gives.Sign()), 1+random.Int64N(3))
			case 2:
				p = p.WithMarginal(i, drawMarginal(random, c.Sizes()[i]))
			}
			sum, err := Of(t.Context(), p, Search{Nodes: 1 << 20})
			testmodel.NoError(t, err)
			exact, exactErr := sum.Exact(t.Context(), p)
			lo, hi, err := sum.Enclose(t.Context(), p)
			testmodel.NoError(t, errors.Join(exactErr, err))
			if want := testmodel.Independent(p); exact.Cmp(want) != 0 || lo.Cmp(want) > 0 || hi.Cmp(want) < 0 || number.Sub(hi, lo).Cmp(number.TenTo(-15)) > 0 {
				t.Fatalf("seed %d, step %d: got %v between %v and %v, want %v", seed, step, exact, lo, hi, want)
			}
			exact.SetInt64(9) // a caller may change what it is given
		}
	}
}

func TestAnInterruptedSumIsNotKept(t *testing.T) {
	p := problem.Of(testmodel.Parse(t, "components: {A: 0.5, B: 0.5}\nsystem: A and B"))
	sum, err := Of(t.Context(), p, Search{Nodes: 100})
	testmodel.NoError(t, err)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := sum.Enclose(ended, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if lo, hi, err := sum.Enclose(t.Context(), p); err != nil || lo.RatString() != "1/4" || hi.RatString() != "1/4" {
		t.Errorf("got %v to %v, %v", lo, hi, err)
	}
}
