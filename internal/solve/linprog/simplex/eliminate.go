package simplex

import (
	"math"
	"slices"
)

const (
	dropTolerance     = 1e-14 // smaller entries are rounding noise
	singularTolerance = 1e-11 // a column with no larger entry left depends on the others
	pivotThreshold    = 0.1   // a pivot is at least this part of its column's largest entry
	denseShare        = 4     // elimination goes dense when each column fills 1/denseShare of the rows left
	sparseCost        = 6     // a sparse update costs about this many dense ones
	rowCost           = 400   // and each row this many, in bookkeeping and recomputed values
)

// eliminator factorises a basis matrix by Gaussian elimination, keeping it sparse in Markowitz's
// way: a row with one entry first, otherwise the shortest column and its shortest usable row.
// It keeps its storage from one factorisation to the next.
type eliminator struct {
	f        *factor
	columns  []sparseColumn // what is left of each position's column
	holders  [][]int32      // for each row, positions that hold or once held an entry in it
	rowCount []int          // entries left in each row; −1 once it was a pivot row
	done     []bool         // positions that were pivoted on, or found dependent
	byLength [][]int32      // positions by column length; an item may be out of date
	shortest int            // no column is shorter
	singles  []int32        // rows that came to have one entry
	slot     []int32        // for each row, 1 + its place in the column being updated
	dense    []float64
}

// factorise fills f from the columns. It returns the positions whose columns depend on the
// others; f is then incomplete, and spareRows names as many rows that have no pivot.
func (e *eliminator) factorise(f *factor, size int, column func(position int) ([]int32, []float64)) (dependent []int) {
	e.load(f, size, column)
	for left := size; left > 0; left-- {
		row, position := e.singleton()
		if position < 0 {
			position = e.shortestColumn()
			if length := len(e.columns[position].rows); length > 4 && length*denseShare > left {
				return append(dependent, e.finishDense()...)
			}
			row = e.bestRow(position)
		}
		if row < 0 {
			dependent = append(dependent, int(position))
			e.retire(position)
			continue
		}
		e.eliminate(row, position)
	}
	return dependent
}

func (e *eliminator) spareRows() (rows []int) {
	for row, count := range e.rowCount {
		if count >= 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

func (e *eliminator) load(f *factor, size int, column func(int) ([]int32, []float64)) {
	if len(e.columns) != size || e.byLength == nil {
		*e = eliminator{
			columns: make([]sparseColumn, size), holders: make([][]int32, size), rowCount: make([]int, size),
			done: make([]bool, size), byLength: make([][]int32, size+1), slot: make([]int32, size),
		}
		f.work = make([]float64, size)
	}
	e.f, e.shortest, e.singles = f, 0, e.singles[:0]
	f.pivots, f.exchanges, f.effort, f.etaEffort = f.pivots[:0], f.exchanges[:0], rowCost*size, 0
	f.lower.reset()
	f.upper.reset()
	f.etas.reset()
	clear(e.done)
	for i := range size {
		e.holders[i], e.byLength[i], e.byLength[i+1] = e.holders[i][:0], e.byLength[i][:0], e.byLength[i+1][:0]
	}
	for position := range int32(size) {
		rows, values := column(int(position))
		c := &e.columns[position]
		c.rows, c.values = append(c.rows[:0], rows...), append(c.values[:0], values...)
		for _, row := range rows {
			e.holders[row] = append(e.holders[row], position)
		}
		e.file(position)
	}
	for row := range e.holders {
		e.rowCount[row] = len(e.holders[row])
		if e.rowCount[row] == 1 {
			e.singles = append(e.singles, int32(row))
		}
	}
}

func (e *eliminator) file(position int32) {
	length := len(e.columns[position].rows)
	e.byLength[length] = append(e.byLength[length], position)
	e.shortest = min(e.shortest, length)
}

func (e *eliminator) shortestColumn() int32 {
	for {
		list := e.byLength[e.shortest]
		if len(list) == 0 {
			e.shortest++
			continue
		}
		position := list[len(list)-1]
		e.byLength[e.shortest] = list[:len(list)-1]
		if !e.done[position] && len(e.columns[position].rows) == e.shortest {
			return position
		}
	}
}

// singleton finds a row with one entry, which is a pivot that fills nothing in.
func (e *eliminator) singleton() (row, position int32) {
	for len(e.singles) > 0 {
		row, e.singles = e.singles[len(e.singles)-1], e.singles[:len(e.singles)-1]
		if e.rowCount[row] != 1 {
			continue
		}
		for _, position := range e.holders[row] {
			c := &e.columns[position]
			if !e.done[position] && math.Abs(c.values[slices.Index(c.rows, row)]) >= smallestPivot(c.values) {
				return row, position
			}
		}
	}
	return -1, -1
}

func smallestPivot(values []float64) float64 {
	largest := 0.0
	for _, v := range values {
		largest = max(largest, math.Abs(v))
	}
	return max(pivotThreshold*largest, singularTolerance)
}

func (e *eliminator) bestRow(position int32) int32 {
	c, best := &e.columns[position], int32(-1)
	enough := smallestPivot(c.values)
	for k, row := range c.rows {
		if math.Abs(c.values[k]) >= enough && (best < 0 || e.rowCount[row] < e.rowCount[best]) {
			best = row
		}
	}
	return best
}

func (e *eliminator) retire(position int32) {
	e.done[position] = true
	for _, row := range e.columns[position].rows {
		if e.rowCount[row]--; e.rowCount[row] == 1 {
			e.singles = append(e.singles, row)
		}
	}
}

func (e *eliminator) eliminate(row, position int32) {
	f, c := e.f, &e.columns[position]
	value := c.take(row)
	for k, other := range c.rows {
		if math.Abs(c.values[k]) > dropTolerance {
			f.lower.add(other, c.values[k]/value)
		}
	}
	f.lower.finish()
	e.retire(position)
	e.rowCount[row] = -1
	rows, multipliers := f.lower.get(len(f.pivots))
	for _, other := range e.holders[row] {
		if e.done[other] {
			continue
		}
		if entry := e.columns[other].take(row); math.Abs(entry) > dropTolerance {
			f.upper.add(other, entry)
			e.subtract(other, entry, rows, multipliers)
		}
		e.file(other)
	}
	f.upper.finish()
	f.pivots = append(f.pivots, pivot{row, position, value})
}

// take removes the entry in a row and returns it.
func (c *sparseColumn) take(row int32) float64 {
	k, last := slices.Index(c.rows, row), len(c.rows)-1
	value := c.values[k]
	c.rows[k], c.values[k] = c.rows[last], c.values[last]
	c.rows, c.values = c.rows[:last], c.values[:last]
	return value
}

// subtract takes scale times the multipliers from a column.
func (e *eliminator) subtract(position int32, scale float64, rows []int32, multipliers []float64) {
	if len(rows) == 0 {
		return
	}
	c := &e.columns[position]
	for k, row := range c.rows {
		e.slot[row] = int32(k + 1)
	}
	for k, row := range rows {
		if slot := e.slot[row]; slot > 0 {
			c.values[slot-1] -= scale * multipliers[k]
			continue
		}
		c.rows, c.values = append(c.rows, row), append(c.values, -scale*multipliers[k])
		e.holders[row] = append(e.holders[row], position)
		e.rowCount[row]++
	}
	for _, row := range c.rows {
		e.slot[row] = 0
	}
	e.f.effort += sparseCost * len(c.rows)
}

// PivotOrder returns the positions of a square matrix in an order that keeps elimination sparse,
// and for each the row to pivot on, or −1 where the matrix seems singular.
func PivotOrder(size int, column func(position int) ([]int32, []float64)) (positions, rows []int) {
	var f factor
	dependent := new(eliminator).factorise(&f, size, column)
	for _, p := range f.pivots {
		positions, rows = append(positions, int(p.position)), append(rows, int(p.row))
	}
	for _, position := range dependent {
		positions, rows = append(positions, position), append(rows, -1)
	}
	return positions, rows
}
