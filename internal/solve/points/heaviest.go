package points

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Heaviest returns the count points of a witness whose mass times the weight of their quantity is
// largest, and the count whose mass is. It is for display, where a model has point bounds and
// verify.Distribution would make a fraction of every point. The side must have been verified.
func Heaviest(ctx context.Context, p *problem.Problem, side *verify.Side, sense model.Sense, count int, weight func(quantity *big.Rat) float64) ([]model.Mass, error) {
	l, err := lattice.New(ctx, p)
	if err != nil {
		return nil, err
	}
	box, err := l.Box(ctx)
	if err != nil {
		return nil, err
	}
	signs, err := l.Signs(ctx, lattice.ReducedCost(p, int(sense), side.Dual.Constant, side.Dual.States, side.Dual.Known))
	if err != nil {
		return nil, err
	}
	masses, listed := approximateMasses(l, box, signs, side.Witness)
	quantity := l.Tables[len(p.Facts)]
	weights := make([]float64, len(quantity.Nums))
	for class, num := range quantity.Nums {
		weights[class] = weight(number.Frac(num, quantity.Den))
	}
	point := l.Point(0)
	chosen := slices.Concat(largest(masses, count, nil), largest(masses, count, func(x int) float64 {
		l.Locate(x, point)
		return weights[quantity.Class(point)]
	}))
	slices.Sort(chosen)
	var heaviest []model.Mass
	for _, x := range slices.Compact(chosen) {
		mass := listed[x]
		if mass == nil {
			mass = number.Frac(box.Cursor().Favoured(x, signs[x]), box.Den)
		}
		heaviest = append(heaviest, model.Mass{At: l.Point(x), P: mass})
	}
	return heaviest, nil
}

func approximateMasses(l *lattice.Lattice, box *lattice.Box, signs []int32, witness []model.Mass) (masses []float64, listed []*big.Rat) {
	masses, listed = make([]float64, l.Len), make([]*big.Rat, l.Len)
	upper := make([]float64, l.Len)
	floatBounds(box, masses, upper)
	for x, sign := range signs {
		if sign < 0 {
			masses[x] = upper[x]
		}
	}
	for _, mass := range witness {
		x := l.Index(mass.At)
		masses[x], listed[x] = number.Ratio(mass.P.Num(), mass.P.Denom(), 0), mass.P
	}
	return masses, listed
}

// largest returns the count points with the largest positive mass times weight, which is at most 1.
func largest(masses []float64, count int, weight func(x int) float64) []int {
	type scored struct {
		x     int
		score float64
	}
	var best []scored
	least := 0.0
	trim := func() {
		slices.SortStableFunc(best, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
		if len(best) > count {
			best, least = best[:count], best[count].score
		}
	}
	for x, score := range masses {
		if score > least && weight != nil {
			score *= weight(x)
		}
		if score > least {
			if best = append(best, scored{x, score}); len(best)/4 > count {
				trim()
			}
		}
	}
	trim()
	points := make([]int, len(best))
	for k := range best {
		points[k] = best[k].x
	}
	return points
}
