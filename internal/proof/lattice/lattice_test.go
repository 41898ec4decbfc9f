package lattice_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// places lists the numbers of Rows in one order.
func places[T any](rows *lattice.Rows[T]) (all []*T) {
	all = append(all, &rows.Total)
	for _, group := range append(rows.States[:len(rows.States):len(rows.States)], rows.Facts) {
		for k := range group {
			all = append(all, &group[k])
		}
	}
	return append(all, &rows.Quantity)
}

// sample is a random model, with the value of every row at every point found one point at a time.
type sample struct {
	*lattice.Lattice
	problem *problem.Problem
	at      *eval.Measure
	values  [][]*big.Rat // by point, in the order of places
	random  *rand.Rand
}

func forSamples(t *testing.T, test func(s *sample)) {
	for seed := range 120 {
		options := testmodel.Everything()
		if seed%30 == 0 && !testing.Short() {
			options.Components = 12 // enough for wide tables
		}
		p := problem.Of(testmodel.Parse(t, testmodel.Random(seed, options)))
		if p.Points() > 1<<14 {
			continue
		}
		test(newSample(t, p, seed))
	}
	test(newSample(t, problem.Of(testmodel.Bench(t, "boxed-12")), 0))
}

func newSample(t *testing.T, p *problem.Problem, seed int) *sample {
	s := &sample{problem: p, random: rand.New(rand.NewPCG(uint64(seed), 0))}
	var err error
	if s.Lattice, err = lattice.New(t.Context(), p); err != nil {
		t.Fatal(err)
	}
	if s.at, err = eval.New(t.Context(), p); err != nil {
		t.Fatal(err)
	}
	for index := range s.Len {
		x, rows := s.Point(index), lattice.NewRows[*big.Rat](p)
		rows.Total, rows.Quantity = number.Int(1), s.at.Quantity(x)
		for i, state := range x {
			rows.States[i][state] = rows.Total
		}
		for k := range rows.Facts {
			rows.Facts[k] = s.at.Fact(k, x)
		}
		var values []*big.Rat
		for _, place := range places(rows) {
			values = append(values, *place)
		}
		s.values = append(s.values, values)
	}
	return s
}

func dot(weights []**big.Rat, values []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for k, value := range values {
		if value != nil && value.Sign() != 0 {
			sum.Add(sum, number.Mul(*weights[k], value))
		}
	}
	return sum
}

// Weights near powers of two make carries, and the constant makes the sum at one point 0 or nearly.
func TestSignsMatchFractions(t *testing.T) {
	forSamples(t, func(s *sample) {
		weights := lattice.NewRows[*big.Rat](s.problem)
		for _, w := range places(weights) {
			z := new(big.Int).Lsh(big.NewInt(s.random.Int64N(5)-2), uint(s.random.IntN(5)*32+31*s.random.IntN(2)))
			*w = number.Frac(z.Add(z, big.NewInt(s.random.Int64N(3)-1)), big.NewInt(1+2*s.random.Int64N(2)))
		}
		weights.Total.Sub(weights.Total, dot(places(weights), s.values[s.random.IntN(s.Len)]))
		weights.Total.Add(weights.Total, big.NewRat(s.random.Int64N(3)-1, 3))
		signs, err := s.Signs(t.Context(), weights)
		if err != nil {
			t.Fatal(err)
		}
		for x, sign := range signs {
			if want := dot(places(weights), s.values[x]); int(max(-1, min(sign, 1))) != want.Sign() {
				t.Fatalf("point %v: sign %d of %v", s.Point(x), sign, want)
			}
		}
	})
}

func TestMomentsMatchFractions(t *testing.T) {
	forSamples(t, func(s *sample) {
		mass := func(x int) int64 { return int64(x*x%17 + 1) }
		got, err := s.Moments(t.Context(), big.NewInt(7), func(x int, z *big.Int) { z.SetInt64(mass(x)) })
		if err != nil {
			t.Fatal(err)
		}
		for k, moment := range places(got) {
			want := new(big.Rat)
			for x, values := range s.values {
				if values[k] != nil {
					want.Add(want, number.Mul(big.NewRat(mass(x), 7), values[k]))
				}
			}
			if want.Cmp(*moment) != 0 {
				t.Fatalf("row %d: got %v, want %v", k, *moment, want)
			}
		}
	})
}

func TestBoxMatchesFractions(t *testing.T) {
	forSamples(t, func(s *sample) {
		if len(s.problem.Rules) == 0 {
			return
		}
		box, err := s.Box(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for x := range s.Len {
			wantLo, wantHi := s.at.Bounds(s.Point(x))
			lo, hi := box.Cursor().At(x)
			if number.Frac(lo, box.Den).Cmp(wantLo) != 0 || number.Frac(hi, box.Den).Cmp(wantHi) != 0 {
				t.Fatalf("point %v: got %v and %v over %v, want %v and %v", s.Point(x), lo, hi, box.Den, wantLo, wantHi)
			}
		}
	})
}
