package points

import (
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/lattice"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// matrix is a simplex.Matrix with a column for every point, none of them stored.
type matrix struct {
	*formulation
	point   problem.Point
	indices []int32
	values  []float64
	totals  *lattice.Rows[float64]
}

func floatProgram(f *formulation, box *lattice.Box) *simplex.Program {
	rows := len(f.rows)
	p := &simplex.Program{
		Rows: rows, Matrix: &matrix{formulation: f, point: f.Point(0), totals: lattice.NewRows[float64](f.problem)},
		Cost: make([]float64, rows+f.Len), Lower: make([]float64, rows+f.Len), Upper: make([]float64, rows+f.Len),
	}
	for i, row := range f.rows {
		p.Lower[i], p.Upper[i] = row.Floats()
	}
	f.sums(1, 0, make([]float64, rows), p.Cost[rows:])
	floatBounds(box, p.Lower[rows:], p.Upper[rows:])
	return p
}

func (m *matrix) Column(x int) ([]int32, []float64) {
	m.indices, m.values = m.indices[:0], m.values[:0]
	m.Locate(x, m.point)
	m.eachEntry(m.point, func(row int32, table int, class int32) {
		value := 1.0
		if table >= 0 {
			value = m.Values[table][class]
		}
		m.indices, m.values = append(m.indices, row), append(m.values, value)
	})
	return m.indices, m.values
}

func (m *matrix) Products(y, out []float64) { m.sums(0, 1, y, out) }

func (m *matrix) Activity(x, out []float64) {
	m.Totals(x, m.totals)
	eachRow(m.formulation, m.totals, func(row int, total *float64) { out[row] = *total })
}
