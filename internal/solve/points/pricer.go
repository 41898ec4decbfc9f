package points

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// pricer computes the reduced cost of every point, and offers the best of each block of points:
// the best of all would be near copies of each other.
type pricer struct {
	*formulation
	reduced []float64
	// appeal discounts a point's reduced cost by the length of its column. It is a cheap stand-in
	// for steepest edge, without which the longest columns win and pivots are three times as many.
	appeal []float32
	// Any duals prove a bound once the least reduced cost is added to the constant.
	bestDuals []float64
	bestBound float64
}

func newPricer(f *formulation) *pricer {
	p := &pricer{formulation: f, reduced: make([]float64, f.Len), appeal: make([]float32, f.Len), bestBound: math.Inf(-1)}
	f.sums(0, 1, slices.Repeat([]float64{1}, len(f.rows)), p.reduced)
	for x, sum := range p.reduced {
		length := max(sum, 1)
		p.appeal[x] = float32(1 / (length * math.Sqrt(length)))
	}
	return p
}

func (p *pricer) keyed(x int) colgen.Column {
	c := p.column(x)
	c.Key = strconv.Itoa(x)
	return c
}

func (p *pricer) Guess(ctx context.Context, y []float64, feasibility bool) ([]colgen.Column, error) {
	costWeight := 1.0
	if feasibility {
		costWeight = 0
	}
	p.sums(costWeight, -1, y, p.reduced)
	columns, least := bestOfBlocks(p, p.reduced, -simplex.DualTolerance)
	if !feasibility {
		p.remember(y, least)
	}
	return columns, ctx.Err()
}

func (p *pricer) Prove(ctx context.Context, y colgen.Prices) ([]colgen.Column, error) {
	signs, err := p.signs(ctx, y)
	columns, _ := bestOfBlocks(p, signs, 0)
	return columns, err
}

// bestOfBlocks returns the most appealing column of each block among those whose value is below
// the limit, and the least of all values and the limit.
func bestOfBlocks[T int32 | float64](p *pricer, values []T, limit T) (columns []colgen.Column, least T) {
	size := 1 + (len(values)-1)/(16+len(p.rows)*3/4)
	least = limit
	for first := 0; first < len(values); first += size {
		block := values[first:min(first+size, len(values))]
		appeal, best, bestScore := p.appeal[first:][:len(block)], -1, 0.0
		for x, value := range block {
			if score := float64(value) * float64(appeal[x]); score < bestScore && value < limit {
				best, bestScore = x, score
			}
			if value < least {
				least = value
			}
		}
		if best >= 0 {
			columns = append(columns, p.keyed(first+best))
		}
	}
	return columns, least
}

func (p *pricer) remember(y []float64, bound float64) {
	for i, row := range p.rows {
		if lower, upper := row.Floats(); y[i] > 0 && row.Min != nil {
			bound += y[i] * lower
		} else if y[i] < 0 && row.Max != nil {
			bound += y[i] * upper
		}
	}
	if bound > p.bestBound {
		p.bestBound, p.bestDuals = bound, slices.Clone(y)
	}
}

// enclosure proposes a bound from the best duals seen, or nil.
func (p *pricer) enclosure() *claim.Side {
	if p.bestDuals == nil {
		return nil
	}
	y, rounded, size := p.admissible(p.bestDuals), make([]float64, len(p.rows)), 1.0
	for i := range y {
		rounded[i] = number.Float(y[i])
		size += math.Abs(rounded[i])
	}
	p.sums(1, -1, rounded, p.reduced)
	// The margin covers the rounding error of the sums many times over.
	y[0].Add(y[0], new(big.Rat).SetFloat64(slices.Min(p.reduced)-1e-12*size))
	return p.side(y, new(big.Rat))
}
