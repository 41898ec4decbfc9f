package cheapest_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
	"github.com/relbound/relbound/internal/solve/varorder"
)

// sumCase is a weighted sum of events and prices, with the obvious way to search it.
type sumCase struct {
	circuit *logic.Circuit
	events  []logic.Ref
	cheapest.Query
}

// drawNumbers returns integers of either sign that overflow a word, many of them 0 or equal.
func drawNumbers(random *rand.Rand, count int, spread int64) []*big.Int {
	numbers := make([]*big.Int, count)
	for k := range numbers {
		if numbers[k] = new(big.Int); random.IntN(3) > 0 {
			numbers[k].Lsh(big.NewInt(random.Int64N(2*spread+1)-spread), 70)
		}
	}
	return numbers
}

func drawSum(t *testing.T, seed int) sumCase {
	options := testmodel.Options{Components: 7, MultiState: seed%2 == 0, NonMonotone: seed%3 == 0, Networks: true, Facts: true, Value: true}
	p, random := problem.Of(testmodel.Parse(t, testmodel.Random(seed, options))), rand.New(rand.NewPCG(uint64(seed), 1))
	s := sumCase{circuit: p.Circuit, events: problem.Roots(p.Terms)}
	for _, fact := range p.Facts {
		s.events = append(s.events, fact.Event, fact.Given)
	}
	s.Charges = drawNumbers(random, len(s.events), 9)
	for _, size := range p.Circuit.Sizes() {
		s.Prices = append(s.Prices, drawNumbers(random, size, 4))
	}
	return s
}

func (s sumCase) at(x []uint16) *big.Int {
	sum, truth := new(big.Int), s.circuit.Evaluator(s.events...)
	truth.At(x)
	for j, event := range s.events {
		if truth.Holds(event) {
			sum.Add(sum, s.Charges[j])
		}
	}
	for i, state := range x {
		sum.Add(sum, s.Prices[i][state])
	}
	return sum
}

func (s sumCase) least() *big.Int {
	var sums []*big.Int
	for _, x := range testmodel.Points(s.circuit.Sizes()) {
		sums = append(sums, s.at(x))
	}
	return slices.MinFunc(sums, (*big.Int).Cmp)
}

func TestSumBelowFindsAPointJustWhenThereIsOne(t *testing.T) {
	for seed := range methodtest.Seeds(300) {
		s := drawSum(t, seed)
		least := s.least()
		for _, above := range []*big.Int{big.NewInt(0), big.NewInt(1), new(big.Int).Lsh(big.NewInt(5), 70)} {
			s.Budget = new(big.Int).Add(least, above)
			x, err := cheapest.SumBelow(t.Context(), s.circuit, s.events, s.Query, bdd.Options{Nodes: 1 << 20, Orders: varorder.Heuristics{}})
			if err != nil || (x != nil) != (above.Sign() > 0) || x != nil && s.at(x).Cmp(s.Budget) >= 0 {
				t.Fatalf("seed %d, budget %v above the least: got point %v, error %v", seed, above, x, err)
			}
		}
	}
}

func TestABeamOfAnyWidthGivesATrueFloor(t *testing.T) {
	inexact := 0
	for seed := range methodtest.Seeds(300) {
		s := drawSum(t, seed)
		_, s.Prices, _ = cheapest.Rebase(s.Prices, new(big.Int))
		sum, err := cheapest.NewSum(t.Context(), s.circuit, s.events, bdd.Options{Nodes: 1 << 20, Orders: varorder.Heuristics{}})
		if err != nil {
			t.Fatal(err)
		}
		search, _ := sum.Exact(t.Context(), s.Charges, s.Prices)
		least, generous := s.least(), cheapest.Exact{N: new(big.Int).Lsh(big.NewInt(1), 100)}
		narrow, _ := search.Beam(t.Context(), generous, 1)
		wide, _ := search.Beam(t.Context(), generous, 1<<20)
		if narrow.Floor.Int().Cmp(least) > 0 || wide.Floor.Int().Cmp(least) != 0 {
			t.Fatalf("seed %d: got floors %v and %v, want %v", seed, narrow.Floor.N, wide.Floor.N, least)
		}
		if narrow.Floor.Less(wide.Floor) {
			inexact++
		}
	}
	if inexact == 0 {
		t.Error("no narrow beam dropped a place that mattered")
	}
}

// needle returns a sum that is −1 at one point and 0 or more at all others. It charges for each
// component that differs from its partner, and no estimate sees that before the partner's turn.
// The first half of the components come first, and the point's half looks the least promising.
func needle(pairs int) (sumCase, bdd.Options) {
	s := sumCase{circuit: logic.New(slices.Repeat([]int{2}, 2*pairs))}
	options, c := bdd.Options{Nodes: 1 << 20, Orders: varorder.Heuristics{}}, s.circuit
	var seconds []logic.Ref
	for i := range pairs {
		options.Hint, seconds = append(options.Hint, i), append(seconds, c.Is(pairs+i, 1))
		s.events, s.Charges = append(s.events, c.Xor(c.Is(i, 1), seconds[i])), append(s.Charges, big.NewInt(1000))
		s.Prices = append(s.Prices, []*big.Int{big.NewInt(0), big.NewInt(1)})
	}
	for range pairs {
		s.Prices = append(s.Prices, []*big.Int{big.NewInt(0), big.NewInt(0)})
	}
	s.events, s.Charges = append(s.events, c.And(seconds...)), append(s.Charges, big.NewInt(int64(-pairs-1)))
	s.Budget = new(big.Int)
	return s, options
}

func TestSumBelowWidensItsBeamUntilItIsSure(t *testing.T) {
	s, options := needle(10)
	x, err := cheapest.SumBelow(t.Context(), s.circuit, s.events, s.Query, options)
	if want := slices.Repeat([]uint16{1}, 20); err != nil || !slices.Equal(x, want) {
		t.Errorf("got point %v, error %v; want %v", x, err, want)
	}
}

func TestSumBelowStopsAtItsLimit(t *testing.T) {
	s, options := needle(30)
	options.Nodes = 1 << 16
	if x, err := cheapest.SumBelow(t.Context(), s.circuit, s.events, s.Query, options); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got point %v, error %v; want a limit", x, err)
	}
}
