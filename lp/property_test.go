package lp_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

func bounds(r *lp.Result) string { return fmt.Sprint(r.Status, r.Min, r.Max) }

func TestEnginesAgreeOnRandomModels(t *testing.T) {
	t.Parallel()
	statuses := map[lp.Status]int{}
	for seed := range methodtest.Seeds(600) {
		options := testmodel.Everything()
		options.Components = 3 + seed%5
		text := testmodel.Random(seed, options)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m, first := testmodel.Parse(t, text), ""
			for _, engine := range engines(t) {
				r := solve(t, m, engine)
				if statuses[r.Status]++; first == "" {
					first = bounds(r)
				} else if bounds(r) != first {
					t.Errorf("%s gives %s, and builtin %s, on\n%s", engine, bounds(r), first, text)
				}
			}
		})
	}
	if statuses[lp.Optimal] == 0 || statuses[lp.Infeasible] == 0 || statuses[lp.Enclosed] > 0 {
		t.Errorf("statuses: %v", statuses)
	}
}

func TestTwoComponentsGiveFrechetsBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	draw := func() *big.Rat {
		p := big.NewRat(random.Int64N(11), 10)
		if random.IntN(2) == 0 {
			p.Quo(p, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(random.Int64N(30)), nil)))
		}
		if random.IntN(2) == 0 {
			return number.Complement(p)
		}
		return p
	}
	zero, one := number.Int(0), number.Int(1)
	for range methodtest.Seeds(250) {
		a, b := draw(), draw()
		sum := number.Add(a, b)
		for gate, want := range map[string][2]*big.Rat{
			"and": {number.Max(zero, number.Sub(sum, one)), number.Min(a, b)},
			"or":  {number.Max(a, b), number.Min(one, sum)},
		} {
			text := fmt.Sprintf("components: {A: %s, B: %s}\nsystem: A %s B\n", a.RatString(), b.RatString(), gate)
			for _, engine := range engines(t) {
				if r := solve(t, testmodel.Parse(t, text), engine); r.Min.Cmp(want[0]) != 0 || r.Max.Cmp(want[1]) != 0 {
					t.Fatalf("%s gives %s, want %v, on\n%s", engine, bounds(r), want, text)
				}
			}
		}
	}
}
