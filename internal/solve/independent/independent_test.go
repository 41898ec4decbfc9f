package independent

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

func agree(got, want *big.Rat) bool {
	gap := number.Sub(got, want)
	return gap.Abs(gap).Cmp(number.Mul(want, big.NewRat(int64(want.Sign()), 1e12))) <= 0
}

// over returns the problem of one event, in which each state but the first has this probability.
func over(c *logic.Circuit, event logic.Ref, each *big.Rat) *problem.Problem {
	p := &problem.Problem{Circuit: c, Terms: []problem.Term{{When: event, Gives: number.Int(1)}}, Limits: problem.DefaultLimits}
	for _, size := range c.Sizes() {
		marginal := slices.Repeat([]*big.Rat{each}, size)
		marginal[0] = number.Complement(number.Mul(each, number.Int(int64(size-1))))
		p.Components = append(p.Components, problem.Component{States: make([]string, size), Lo: marginal, Hi: marginal})
	}
	return p
}

func TestValueMatchesEveryPoint(t *testing.T) {
	options := testmodel.Options{MultiState: true, NonMonotone: true, Certain: true, Rare: true, Networks: true, Value: true}
	for seed := range 200 {
		p := problem.Of(testmodel.Parse(t, testmodel.Random(seed, options)))
		got, approximate, err := Value(t.Context(), p)
		if want := testmodel.Independent(p); err != nil || approximate || got.Cmp(want) != 0 {
			t.Fatalf("seed %d: got %v, %v, %v; want %v", seed, got, approximate, err, want)
		}
	}
}

// Deep circuits with shared gates are what simplifying and splitting could get wrong.
func TestBothSumsMatchEveryPointOfDeepEvents(t *testing.T) {
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 3))
		draw := testmodel.Circuit
		if seed%4 > 1 {
			draw = testmodel.Tangle
		}
		c, events := draw(random, testmodel.Sizes(random, 7), 2+random.IntN(12))
		p := over(c, events[len(events)-1]^logic.Ref(random.IntN(2)), big.NewRat(1, []int64{7, 1e15}[seed%2]))
		p.Terms[0].Gives = number.Int(1 - 2*int64(random.IntN(2)))
		sum, err := Sum(t.Context(), p)
		testmodel.NoError(t, err)
		exact, err1 := sum.Exact(t.Context(), p)
		lo, hi, err2 := sum.Enclose(t.Context(), p)
		testmodel.NoError(t, errors.Join(err1, err2))
		want, whole := testmodel.Independent(p), p.Terms[0].Gives
		if exact.Cmp(want) != 0 || lo.Cmp(want) > 0 || hi.Cmp(want) < 0 || !agree(lo, hi) || !agree(number.Sub(whole, lo), number.Sub(whole, hi)) {
			t.Fatalf("seed %d: got %v between %v and %v, want %v", seed, exact, lo, hi, want)
		}
	}
}

func allDown(n int) (*logic.Circuit, []logic.Ref) {
	c := logic.New(slices.Repeat([]int{2}, n))
	down := make([]logic.Ref, n)
	for i := range down {
		down[i] = c.Is(i, 1)
	}
	return c, down
}

func TestApproximateValueDoesNotUnderflow(t *testing.T) {
	const n = 5000
	c, down := allDown(n)
	got, approximate, err := Value(t.Context(), over(c, c.And(down...), big.NewRat(1, 1e9)))
	want := number.Frac(big.NewInt(1), new(big.Int).Exp(big.NewInt(1e9), big.NewInt(n), nil))
	if err != nil || !approximate || !agree(got, want) {
		t.Errorf("approximate %v, error %v; want about 1e-45000", approximate, err)
	}
}

func TestApproximateValueKeepsTheDigitsOfItsComplement(t *testing.T) {
	const n = 5000
	c, down := allDown(n)
	p := over(c, c.Or(down...).Not(), big.NewRat(1, 1e18))
	got, approximate, err := Value(t.Context(), p)
	if err != nil || !approximate || !agree(number.Complement(got), big.NewRat(n, 1e18)) {
		t.Errorf("got %v, approximate %v, error %v; want about 1 − 5e-15", got, approximate, err)
	}
}

// "Any of n" less "any of the first n − 1" is the small chance that only the last is down.
func TestTermsThatCancelAreExactOrRefused(t *testing.T) {
	difference := func(n int) *problem.Problem {
		c, down := allDown(n)
		p := over(c, c.Or(down...), big.NewRat(1, 1e9))
		p.Terms = append(p.Terms, problem.Term{When: c.Or(down[:n-1]...), Gives: number.Int(-1)})
		return p
	}
	const n = 1500
	p := difference(n)
	want := p.Product(append(make([]uint16, n-1), 1))
	if got, approximate, err := Value(t.Context(), p); err != nil || approximate || got.Cmp(want) != 0 {
		t.Errorf("approximate %v, error %v; want the exact value", approximate, err)
	}
	if _, _, err := Value(t.Context(), difference(5000)); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v, want a limit error", err)
	}
}

func TestMemoFollowsCertainStatesAndTheLimit(t *testing.T) {
	c, down := allDown(9)
	p := over(c, c.AtLeast(4, down...), big.NewRat(1, 3))
	p.Memo = new(problem.Memo)
	for _, q := range []*big.Rat{number.Int(0), big.NewRat(1, 2), number.Int(1), big.NewRat(1, 5)} {
		varied := p.WithMarginal(0, []*big.Rat{number.Complement(q), q})
		if got, _, err := Value(t.Context(), varied); err != nil || got.Cmp(testmodel.Independent(varied)) != 0 {
			t.Errorf("at %v: got %v, %v; want %v", q, got, err, testmodel.Independent(varied))
		}
	}
	p.Limits.Nodes = 12
	if _, _, err := Value(t.Context(), p); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v, want a limit error", err)
	}
}

func TestIntervalsHaveNoValue(t *testing.T) {
	p := problem.Of(testmodel.Parse(t, "{components: {A: [0.1, 0.2]}, system: A}"))
	if got, _, err := Value(t.Context(), p); got != nil || err != nil {
		t.Errorf("got %v, %v; want neither", got, err)
	}
}
