package simplex

import (
	"math"
	"slices"
)

// finishDense eliminates what is left as a full matrix, with partial pivoting.
// It returns the positions whose columns depend on the others.
func (e *eliminator) finishDense() (dependent []int) {
	rows, positions, matrix := e.gather()
	top := 0
	for k, position := range positions {
		best := top
		for i := top; i < len(rows); i++ {
			if math.Abs(matrix[i][k]) > math.Abs(matrix[best][k]) {
				best = i
			}
		}
		if math.Abs(matrix[best][k]) < singularTolerance {
			dependent = append(dependent, int(position))
			continue
		}
		rows[top], rows[best] = rows[best], rows[top]
		matrix[top], matrix[best] = matrix[best], matrix[top]
		e.eliminateDense(rows[top:], positions[k:], matrix[top:], k)
		top++
	}
	return dependent
}

// gather copies what is left into full rows, shortest columns first.
func (e *eliminator) gather() (rows []int, positions []int32, matrix [][]float64) {
	rows = e.spareRows()
	for position, done := range e.done {
		if !done {
			positions = append(positions, int32(position))
		}
	}
	slices.SortStableFunc(positions, func(a, b int32) int { return len(e.columns[a].rows) - len(e.columns[b].rows) })
	width := len(positions)
	e.dense = slices.Grow(e.dense[:0], width*len(rows))[:width*len(rows)]
	clear(e.dense)
	for i, row := range rows {
		e.slot[row] = int32(i)
		matrix = append(matrix, e.dense[i*width:(i+1)*width])
	}
	for k, position := range positions {
		c := &e.columns[position]
		for n, row := range c.rows {
			matrix[e.slot[row]][k] = c.values[n]
		}
	}
	clear(e.slot)
	return rows, positions, matrix
}

// eliminateDense pivots on column k of the first row.
func (e *eliminator) eliminateDense(rows []int, positions []int32, matrix [][]float64, k int) {
	f, value, rest := e.f, matrix[0][k], matrix[0][k+1:]
	for i := 1; i < len(rows); i++ {
		if multiplier := matrix[i][k] / value; math.Abs(multiplier) > dropTolerance {
			f.lower.add(int32(rows[i]), multiplier)
			subtractScaled(matrix[i][k+1:], multiplier, rest)
			f.effort += len(rest)
		}
	}
	for n, entry := range rest {
		if math.Abs(entry) > dropTolerance {
			f.upper.add(positions[n+1], entry)
		}
	}
	f.lower.finish()
	f.upper.finish()
	f.pivots = append(f.pivots, pivot{int32(rows[0]), positions[0], value})
	e.rowCount[rows[0]] = -1
}
