package simplex

// Sparse is a Matrix that stores its columns.
type Sparse struct {
	columns []sparseColumn
	ones    []float64
	entries int
}

// sparseColumn has nil values when all are 1, as most are; products then need no multiplication.
type sparseColumn struct {
	rows   []int32
	values []float64
}

// Set replaces column j, or appends it if it is the next. Nil values are all 1.
// The matrix keeps the slices.
func (m *Sparse) Set(j int, rows []int32, values []float64) {
	if j == len(m.columns) {
		m.columns = append(m.columns, sparseColumn{})
	}
	m.entries += len(rows) - len(m.columns[j].rows)
	m.columns[j] = sparseColumn{rows, values}
	for len(m.ones) < len(rows) {
		m.ones = append(m.ones, 1)
	}
}

// Column implements Matrix.
func (m *Sparse) Column(j int) ([]int32, []float64) {
	c := m.columns[j]
	if c.values == nil {
		return c.rows, m.ones[:len(c.rows)]
	}
	return c.rows, c.values
}

// Products implements Matrix.
func (m *Sparse) Products(y, out []float64) {
	for j := range m.columns {
		if c := &m.columns[j]; c.values == nil {
			out[j] = sumAt(c.rows, y)
		} else {
			out[j] = Dot(c.rows, c.values, y)
		}
	}
}

// times returns the products of a column with two vectors, whose entries alternate.
func (c *sparseColumn) times(pairs [][2]float64) (first, second float64) {
	if c.values == nil {
		return sumPairs(c.rows, pairs)
	}
	for k, value := range c.values {
		pair := &pairs[c.rows[k]]
		first, second = first+value*pair[0], second+value*pair[1]
	}
	return first, second
}

// Activity implements Matrix.
func (m *Sparse) Activity(x, out []float64) {
	clear(out)
	for j, weight := range x {
		if weight != 0 {
			rows, values := m.Column(j)
			addScaled(out, weight, rows, values)
		}
	}
}

// sumAt and Dot keep several sums, because one would wait on the latency of each addition.
func sumAt(at []int32, y []float64) float64 {
	var a, b float64
	for ; len(at) >= 2; at = at[2:] {
		a += y[at[0]]
		b += y[at[1]]
	}
	if len(at) == 1 {
		a += y[at[0]]
	}
	return a + b
}

// Dot returns the product of a sparse vector and a dense one.
func Dot(at []int32, values, y []float64) float64 {
	var a, b, c, d float64
	values = values[:len(at)]
	k := 0
	for ; k+4 <= len(at); k += 4 {
		i, v := at[k:k+4:k+4], values[k:k+4:k+4]
		a += v[0] * y[i[0]]
		b += v[1] * y[i[1]]
		c += v[2] * y[i[2]]
		d += v[3] * y[i[3]]
	}
	for ; k < len(at); k++ {
		a += values[k] * y[at[k]]
	}
	return a + b + c + d
}

func addScaled(y []float64, scale float64, at []int32, values []float64) {
	values = values[:len(at)]
	for k, i := range at {
		y[i] += scale * values[k]
	}
}

func squaredNorm(v []float64) float64 { return denseDot(v, v) }
