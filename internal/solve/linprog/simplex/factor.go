package simplex

import "math"

// factor represents the inverse of a basis matrix B: an LU factorisation, and one elementary
// matrix (the product form) for each column exchanged since. Rows of B are those of the program;
// its columns are called positions.
type factor struct {
	pivots       []pivot
	lower, upper vectors // for each pivot: multipliers by row, and the rest of its row by position
	exchanges    []pivot
	etas         vectors // for each exchange: the entering column, by position
	effort       int     // arithmetic that the factorisation took
	etaEffort    int     // arithmetic that the etas have added to solves since
	work         []float64

	explicit bool // the inverse stands in for all of the above
	inverse  inverse
}

type pivot struct {
	row, position int32
	value         float64
}

// vectors is a sequence of sparse vectors in one allocation.
type vectors struct {
	ends   []int
	at     []int32
	values []float64
}

func (v *vectors) reset() { v.ends, v.at, v.values = append(v.ends[:0], 0), v.at[:0], v.values[:0] }

func (v *vectors) add(at int32, value float64) {
	v.at, v.values = append(v.at, at), append(v.values, value)
}

func (v *vectors) finish() { v.ends = append(v.ends, len(v.at)) }

func (v *vectors) get(k int) ([]int32, []float64) {
	return v.at[v.ends[k]:v.ends[k+1]], v.values[v.ends[k]:v.ends[k+1]]
}

// solve replaces b, by row, with B⁻¹b, by position.
func (f *factor) solve(b []float64) {
	if copy(f.work, b); f.explicit {
		f.inverse.solve(f.work, b)
		return
	}
	for k, p := range f.pivots {
		if t := f.work[p.row]; t != 0 {
			at, values := f.lower.get(k)
			addScaled(f.work, -t, at, values)
		}
	}
	for k := len(f.pivots) - 1; k >= 0; k-- {
		p := f.pivots[k]
		at, values := f.upper.get(k)
		b[p.position] = (f.work[p.row] - Dot(at, values, b)) / p.value
	}
	for k, p := range f.exchanges {
		if t := b[p.position] / p.value; t != 0 {
			at, values := f.etas.get(k)
			addScaled(b, -t, at, values)
			b[p.position] = t
		}
	}
}

// solveTransposed replaces c, by position, with B⁻ᵀc, by row.
func (f *factor) solveTransposed(c []float64) {
	if copy(f.work, c); f.explicit {
		for row, column := range f.inverse.columns {
			c[row] = denseDot(column, f.work)
		}
		return
	}
	for k := len(f.exchanges) - 1; k >= 0; k-- {
		p := f.exchanges[k]
		at, values := f.etas.get(k)
		f.work[p.position] = (f.work[p.position] - Dot(at, values, f.work)) / p.value
	}
	for k, p := range f.pivots {
		t := f.work[p.position] / p.value
		c[p.row] = t
		if t != 0 {
			at, values := f.upper.get(k)
			addScaled(f.work, -t, at, values)
		}
	}
	for k := len(f.pivots) - 1; k >= 0; k-- {
		at, values := f.lower.get(k)
		c[f.pivots[k].row] -= Dot(at, values, c)
	}
}

// row sets out to the row of B⁻¹ at a position.
func (f *factor) row(position int, out []float64) {
	if f.explicit {
		for row, column := range f.inverse.columns {
			out[row] = column[position]
		}
		return
	}
	clear(out)
	out[position] = 1
	f.solveTransposed(out)
}

// exchange puts a new column at a position, given B⁻¹ times that column. Unless products is nil,
// it first sets that to B⁻ᵀ times the same.
func (f *factor) exchange(position int, column, products []float64) {
	if f.explicit {
		f.inverse.exchange(position, column, products)
		return
	}
	if products != nil {
		copy(products, column)
		f.solveTransposed(products)
	}
	for i, value := range column {
		if i != position && math.Abs(value) > dropTolerance {
			f.etas.add(int32(i), value)
		}
	}
	f.etas.finish()
	f.exchanges = append(f.exchanges, pivot{position: int32(position), value: column[position]})
	f.etaEffort += solvesPerPivot * len(f.etas.at)
}

const (
	solvesPerPivot = 4
	// maxExchanges bounds the rounding error that the product form gathers.
	maxExchanges = 200
)

// stale reports whether the etas have cost as much as a new factorisation would.
func (f *factor) stale() bool {
	if f.explicit {
		return f.inverse.exchanges >= exchangesPerRow*len(f.pivots)
	}
	return len(f.exchanges) >= maxExchanges || f.etaEffort > f.effort
}

// fresh reports whether there was no exchange since the factorisation.
func (f *factor) fresh() bool {
	return len(f.exchanges) == 0 && (!f.explicit || f.inverse.exchanges == 0)
}

// solveWork is about what a solve costs, in the multiplications of an indexed loop.
func (f *factor) solveWork() int {
	if f.explicit {
		return len(f.pivots) * len(f.pivots) / 16
	}
	return len(f.lower.at) + len(f.upper.at) + 2*len(f.etas.at)
}
