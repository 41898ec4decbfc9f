package lattice

import (
	"context"
	"math/bits"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// grid numbers the combinations of states of some components, its cells.
type grid struct {
	Len     int
	axes    []int // the components, in increasing order
	Sizes   []int // of every component
	Strides []int // of every component; 0 if it is no axis
}

// newGrid returns the grid over some axes, or over all if they are nil.
func newGrid(sizes, axes []int) grid {
	g := grid{Len: 1, axes: axes, Sizes: sizes, Strides: make([]int, len(sizes))}
	if axes == nil {
		for axis := range sizes {
			g.axes = append(g.axes, axis)
		}
	}
	for k := len(g.axes) - 1; k >= 0; k-- {
		g.Strides[g.axes[k]] = g.Len
		g.Len *= sizes[g.axes[k]]
	}
	return g
}

// Index returns the cell that holds a point.
func (g *grid) Index(x problem.Point) (cell int) {
	for _, axis := range g.axes {
		cell += int(x[axis]) * g.Strides[axis]
	}
	return cell
}

// Point returns the point of a cell, with the other components in their first state.
func (g *grid) Point(cell int) problem.Point {
	x := make(problem.Point, len(g.Sizes))
	g.Locate(cell, x)
	return x
}

// Locate is Point without allocation: it sets the axes of x.
func (g *grid) Locate(cell int, x problem.Point) {
	rest := uint32(cell)
	for k := len(g.axes) - 1; k >= 0; k-- {
		size := uint32(g.Sizes[g.axes[k]])
		x[g.axes[k]], rest = uint16(rest%size), rest/size
	}
}

// mask has bit b set if cell first+b has a component in a state.
func (g *grid) mask(first, axis, state int) (mask uint64) {
	run := g.Strides[axis]
	period := run * g.Sizes[axis]
	for start := state*run - first%period; start < 64; start += period {
		if end := start + run; end > 0 {
			mask |= ^uint64(0) << max(start, 0) &^ (^uint64(0) << min(end, 64))
		}
	}
	return mask
}

// classify sorts the cells by which of the events hold in them. Class 0 is where none does; any
// other is made by a call of split, for the cells of an earlier class in which one more event holds.
func (g *grid) classify(ctx context.Context, c *logic.Circuit, events []logic.Ref, split func(class int32, event int)) ([]int32, error) {
	classes, evaluator := make([]int32, g.Len), c.Evaluator(events...)
	type step struct{ from, event int32 }
	made := map[step]int32{}
	for first := 0; first < g.Len; first += 64 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		evaluator.At64(func(component, state int) uint64 { return g.mask(first, component, state) })
		block := classes[first:min(first+64, g.Len)]
		for k, event := range events {
			from, to := int32(-1), int32(0)
			for holds := evaluator.Holds64(event) &^ (^uint64(0) << len(block)); holds != 0; holds &= holds - 1 {
				class := &block[bits.TrailingZeros64(holds)]
				if *class != from {
					if from, to = *class, made[step{*class, int32(k)}]; to == 0 {
						to = int32(len(made) + 1)
						made[step{from, int32(k)}] = to
						split(from, k)
					}
				}
				*class = to
			}
		}
	}
	return classes, nil
}
