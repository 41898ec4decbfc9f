package kernel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

// drawEvents returns tangled gates, or a network whose edges are components of their own.
func drawEvents(random *rand.Rand) (*logic.Circuit, []logic.Ref) {
	if random.IntN(4) > 0 {
		return testmodel.Tangle(random, testmodel.Sizes(random, 7), 1+random.IntN(8))
	}
	works := make([]logic.Ref, 3+random.IntN(7))
	c := logic.New(slices.Repeat([]int{2}, len(works)))
	for e, i := range random.Perm(len(works)) {
		works[e] = c.Is(i, random.IntN(2))
	}
	return c, []logic.Ref{c.Connected(testmodel.Network(random, len(works)), works)}
}

// wholeSum is the sum that negativeSum searches, in small integers.
type wholeSum struct {
	truth   *logic.Evaluator
	events  []logic.Ref
	charges []int64
	prices  [][]int64
}

// drawSum makes free, tied, prohibitive and negative prices all common.
func drawSum(random *rand.Rand, c *logic.Circuit, events []logic.Ref) wholeSum {
	var s wholeSum
	for k := range []int{1, 1, 2, 5}[random.IntN(4)] {
		s.events = append(s.events, events[len(events)-1-random.IntN(min(1+2*k, len(events)))]^logic.Ref(random.IntN(2)))
		s.charges = append(s.charges, random.Int64N(25)-12)
	}
	menu := [][]int64{{0, 0, 0, 1}, {0, 0, 0, 1, 1, 2, 3, 20, -2}, {0, 1, 2, 3, 4, 5}}[random.IntN(3)]
	for _, size := range c.Sizes() {
		prices := make([]int64, size)
		for state := range prices {
			prices[state] = menu[random.IntN(len(menu))]
		}
		s.prices = append(s.prices, prices)
	}
	s.truth = c.Evaluator(s.events...)
	return s
}

func (s wholeSum) at(x []uint16) (sum int64) {
	s.truth.At(x)
	for k, event := range s.events {
		if s.truth.Holds(event) {
			sum += s.charges[k]
		}
	}
	for i, state := range x {
		sum += s.prices[i][state]
	}
	return sum
}

// in returns the sum as multiples of a unit.
func (s wholeSum) in(unit *big.Rat) (terms []problem.Term, prices [][]*big.Rat) {
	for k, event := range s.events {
		terms = append(terms, problem.Term{When: event, Gives: number.Mul(unit, number.Int(s.charges[k]))})
	}
	prices = make([][]*big.Rat, len(s.prices))
	for i, states := range s.prices {
		for _, price := range states {
			prices[i] = append(prices[i], number.Mul(unit, number.Int(price)))
		}
	}
	return terms, prices
}

// Each sum is shifted until its least is just 0, and then lower by far less than a float64 can tell.
// One memo serves all the sums of a circuit, as in a sweep.
func TestTheLeastSumIsFoundToTheLastBit(t *testing.T) {
	hair, seeds := number.Frac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 200)), uint64(1500)
	if testing.Short() {
		seeds = 100
	}
	for seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 8))
		c, events := drawEvents(random)
		p := &problem.Problem{Circuit: c, Limits: problem.DefaultLimits, Memo: new(problem.Memo)}
		points := testmodel.Points(c.Sizes())
		for range 4 {
			s, unit := drawSum(random, c, events), big.NewRat(1+random.Int64N(1<<62), 1+random.Int64N(1<<62))
			least := s.at(points[0])
			for _, x := range points {
				least = min(least, s.at(x))
			}
			terms, prices := s.in(unit)
			terms = append(terms, problem.Term{When: logic.True, Gives: number.Mul(unit, number.Int(-least))})
			if x, err := negativeSum(t.Context(), p, terms, prices, nil); x != nil || err != nil {
				t.Fatalf("seed %d: a true dual is refused at %v, with error %v", seed, x, err)
			}
			terms = append(terms, problem.Term{When: logic.True, Gives: number.Neg(hair)})
			if x, err := negativeSum(t.Context(), p, terms, prices, random.Perm(len(prices))); x == nil || s.at(x) != least {
				t.Fatalf("seed %d: a false dual gives point %v, error %v", seed, x, err)
			}
		}
	}
}
