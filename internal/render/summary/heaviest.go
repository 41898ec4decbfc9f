package summary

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

// heaviest returns the count points of a verified witness that add most to the feared outcome, and
// the count that have most mass. With point bounds the witness lists few of what may be a million
// points, and verify.Distribution would make a fraction of each.
func heaviest(ctx context.Context, p *problem.Problem, side *verify.Side, sense model.Sense, count int) ([]model.Mass, error) {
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
	cursor, masses, listed := box.Cursor(), favoured(box, signs), map[int]*big.Rat{}
	for _, mass := range side.Witness {
		x := l.Index(mass.At)
		masses[x], listed[x] = number.Ratio(mass.P.Num(), mass.P.Denom(), 0), mass.P
	}
	quantity := l.Tables[len(p.Facts)]
	weights := make([]float64, len(quantity.Nums))
	for class, num := range quantity.Nums {
		weights[class] = number.Float(harm(p, number.Frac(num, quantity.Den)))
	}
	point := l.Point(0)
	chosen := slices.Concat(largest(masses, count, nil), largest(masses, count, func(x int) float64 {
		l.Locate(x, point)
		return weights[quantity.Class(point)]
	}))
	slices.Sort(chosen)
	var found []model.Mass
	for _, x := range slices.Compact(chosen) {
		found = append(found, model.Mass{At: l.Point(x), P: cmp.Or(listed[x], number.Frac(cursor.Favoured(x, signs[x]), box.Den))})
	}
	return found, nil
}

// favoured returns about the mass that lattice.Cursor.Favoured gives each point.
func favoured(b *lattice.Box, signs []int32) []float64 {
	ratioDen := new(big.Int).Quo(b.Den, b.ProductDen)
	ends := make([]struct{ min, max, minRatio, maxRatio float64 }, len(b.Limits))
	for class, l := range b.Limits {
		e := &ends[class]
		e.min, e.max = number.Ratio(l.Min, b.Den, 0), number.Ratio(l.Max, b.Den, 0)
		e.minRatio = number.Ratio(cmp.Or(l.MinRatio, new(big.Int)), ratioDen, 0)
		e.maxRatio = number.Ratio(cmp.Or(l.MaxRatio, new(big.Int)), ratioDen, 0)
	}
	masses, head, tail := make([]float64, len(signs)), number.Shares(b.Head), number.Shares(b.Tail)
	for x, class := range b.Classes {
		e := ends[class]
		if b.Head != nil {
			product := head[x/len(tail)] * tail[x%len(tail)]
			if e.min = max(e.min, e.minRatio*product); b.Limits[class].MaxRatio != nil {
				e.max = min(e.max, e.maxRatio*product)
			}
		}
		if masses[x] = e.min; signs[x] < 0 {
			masses[x] = max(e.min, e.max)
		}
	}
	return masses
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
