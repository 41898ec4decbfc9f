package rank

import (
	"cmp"
	"math"
	"slices"
)

// worstMean returns, in floats, the highest mean of some values over the joint distributions of a
// few components. The values are by point, with the last component varying fastest.
//
// Mass goes to a point with several unusual states only for what it adds beyond those states one at
// a time. That leaves a packing program, with a row for each unusual state. The limit on the total
// mass is left out, so the result may be too high where unusual states are likely.
func worstMean(chances [][]float64, usual []int, points [][]int, values []float64) float64 {
	var supply, single []float64 // by row: the state's probability, and what it adds by itself
	first, strides, origin := make([]int, len(chances)), make([]int, len(chances)), 0
	for k, stride := len(chances)-1, 1; k >= 0; k, stride = k-1, stride*len(chances[k]) {
		strides[k], origin = stride, origin+stride*usual[k]
	}
	mean := values[origin]
	for k := range chances {
		first[k] = len(supply)
		for state, chance := range chances[k] {
			adds := values[origin+(state-usual[k])*strides[k]] - values[origin]
			supply, single, mean = append(supply, chance), append(single, adds), mean+chance*adds
		}
	}
	// Each column is scaled by the most mass that its point can have, and each row by its supply.
	var columns [][]float64
	var rows []int
	for at, x := range points {
		gain, most := values[at]-values[origin], 1.0
		rows = rows[:0]
		for k, state := range x {
			if row := first[k] + state; state != usual[k] {
				rows, gain, most = append(rows, row), gain-single[row], min(most, supply[row])
			}
		}
		if len(rows) < 2 || gain*most <= 0 {
			continue
		}
		column := make([]float64, len(supply)+1)
		for _, row := range rows {
			column[row] = most / supply[row]
		}
		column[len(supply)] = -gain * most
		columns = append(columns, column)
	}
	return mean + pack(columns, len(supply))
}

// pack maximises c·x subject to A·x ≤ 1 and x ≥ 0, by the simplex method on a condensed tableau.
// Each column holds that of A, and then −c.
func pack(columns [][]float64, rows int) float64 {
	const tolerance = 1e-11
	right, scale := append(slices.Repeat([]float64{1}, rows), 0), 0.0
	for _, column := range columns {
		scale = max(scale, -column[rows])
	}
	for range 4 * len(columns) { // the count only guards against cycling
		entering := slices.MinFunc(columns, func(a, b []float64) int { return cmp.Compare(a[rows], b[rows]) })
		row, step := -1, math.Inf(1)
		for i, entry := range entering[:rows] {
			if entry > tolerance && right[i]/entry < step {
				row, step = i, right[i]/entry
			}
		}
		if row < 0 || entering[rows] >= -tolerance*scale {
			break
		}
		pivot := slices.Clone(entering)
		clear(entering) // it now stands for the variable that leaves
		entering[row] = 1
		for _, column := range columns {
			eliminate(column, pivot, row)
		}
		eliminate(right, pivot, row)
	}
	return right[rows]
}

func eliminate(column, pivot []float64, row int) {
	ratio := column[row] / pivot[row]
	for i := range column {
		column[i] -= ratio * pivot[i]
	}
	column[row] = ratio
}
