package simplex

import (
	"math"
	"slices"
)

// inverse is B⁻¹ written out, a vector over positions for each row. Once the factors of a basis
// have filled in, its contiguous loops are several times quicker than their indexed ones.
type inverse struct {
	columns   [][]float64
	exchanges int
}

const (
	// The inverse is written out for so many rows, if the factors fill 1/inverseShare of it.
	leastInverseRows, mostInverseRows = 48, 2500
	inverseShare                      = 12
	// It costs about as much as one exchange for each row, and is kept for a few times as many.
	exchangesPerRow = 3
)

// invert writes the inverse out if that is worth it. It is solveTransposed on all unit vectors at once.
func (f *factor) invert() {
	size := len(f.pivots)
	if f.explicit = size >= leastInverseRows && size <= mostInverseRows && inverseShare*(len(f.lower.at)+len(f.upper.at)) >= size*size; !f.explicit {
		return
	}
	if f.inverse.exchanges = 0; f.inverse.columns == nil {
		f.inverse.columns = slices.Collect(slices.Chunk(make([]float64, size*size), size))
	}
	columns, byPosition := f.inverse.columns, make([][]float64, size)
	for _, p := range f.pivots {
		clear(columns[p.row])
		byPosition[p.position], columns[p.row][p.position] = columns[p.row], 1
	}
	for k, p := range f.pivots {
		column, scale := columns[p.row], 1/p.value
		for position := range column {
			column[position] *= scale
		}
		at, values := f.upper.get(k)
		for n, position := range at {
			subtractScaled(byPosition[position], values[n], column)
		}
	}
	for k, p := range slices.Backward(f.pivots) {
		at, values := f.lower.get(k)
		for n, row := range at {
			subtractScaled(columns[p.row], values[n], columns[row])
		}
	}
}

// solve sets out to B⁻¹b.
func (v *inverse) solve(b, out []float64) {
	clear(out)
	for row, entry := range b {
		if entry != 0 {
			subtractScaled(out, -entry, v.columns[row])
		}
	}
}

// exchange puts a new column at a position, given B⁻¹ times it. Unless products is nil, it first
// sets that to B⁻ᵀ times the same, while each vector is in the processor's cache.
func (v *inverse) exchange(position int, entering, products []float64) {
	for row, column := range v.columns {
		if products != nil {
			products[row] = denseDot(column, entering)
		}
		if t := column[position] / entering[position]; math.Abs(t) > dropTolerance {
			subtractScaled(column, t, entering)
			column[position] = t
		} else {
			column[position] = 0
		}
	}
	v.exchanges++
}
