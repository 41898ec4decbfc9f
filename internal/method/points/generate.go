package points

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/colgen"
	"github.com/relbound/relbound/internal/method"
	"github.com/relbound/relbound/internal/number"
	"github.com/relbound/relbound/internal/simplex"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// generate solves a program without point bounds by column generation.
func generate(f *formulation, task method.Task) (method.Outcome, error) {
	p := &pricer{formulation: f, reduced: make([]float64, f.Len), bestBound: math.Inf(-1)}
	warm, _ := task.Warm.(*warmStart)
	master := colgen.Master{Rows: f.rows, Pricer: p, Engine: task.Engine}
	if warm != nil && warm.points == f.Len {
		// Entries may depend on the marginals, so only the points carry over.
		for _, x := range warm.support {
			master.Columns = append(master.Columns, p.keyed(x))
		}
	}
	solution, err := colgen.Solve(task.Search, master)
	if err != nil {
		return method.Outcome{Side: p.enclosure()}, err
	}
	if solution.Infeasible {
		return f.infeasible(solution.Duals), nil
	}
	side, warm := f.side(solution.Duals, new(big.Rat)), &warmStart{points: f.Len}
	side.Attained = side.Bound
	for k, c := range solution.Columns {
		x, _ := strconv.Atoi(c.Key)
		warm.support = append(warm.support, x)
		side.Witness = append(side.Witness, model.Mass{At: f.Point(x), P: solution.Weights[k]})
	}
	slices.SortFunc(side.Witness, func(a, b model.Mass) int { return slices.Compare(a.At, b.At) })
	return method.Outcome{Side: side, Warm: warm}, nil
}

type warmStart struct {
	points  int
	support []int
}

// pricer computes the reduced cost of every point, and offers the best of each block of points:
// the best of all would be near copies of each other.
type pricer struct {
	*formulation
	reduced []float64
	// Any duals prove a bound once the least reduced cost is added to the constant.
	bestDuals []float64
	bestBound float64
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

// bestOfBlocks returns the column of least value in each block, if that is below the limit,
// and the least of those values and the limit.
func bestOfBlocks[T int32 | float64](p *pricer, values []T, limit T) (columns []colgen.Column, least T) {
	size := 1 + (len(values)-1)/(16+len(p.rows))
	least = limit
	for first := 0; first < len(values); first += size {
		best, bestValue := -1, limit
		for x, value := range values[first:min(first+size, len(values))] {
			if value < bestValue {
				best, bestValue = x, value
			}
		}
		if best >= 0 {
			columns, least = append(columns, p.keyed(first+best)), min(least, bestValue)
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
func (p *pricer) enclosure() *verify.Side {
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
