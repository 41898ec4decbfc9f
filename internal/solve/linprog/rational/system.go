package rational

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// system is a square rational matrix B, factorised. Each row is scaled to integers.
type system struct {
	columns  []intColumn
	rowScale []*big.Int
	lu       *modularLU
}

type intColumn struct {
	rows   []int32
	values []*big.Int
}

// newSystem factorises the matrix modulo p. If it is singular there, the system is nil, and
// putting unit columns for the spare rows at the dependent positions mends that.
func newSystem(p prime, columns []Column) (s *system, dependent, spare []int) {
	s = &system{columns: make([]intColumn, len(columns)), rowScale: make([]*big.Int, len(columns))}
	for row := range s.rowScale {
		s.rowScale[row] = big.NewInt(1)
	}
	for _, c := range columns {
		for k, value := range c.Values {
			if value != nil && !value.IsInt() {
				number.ExtendLCM(s.rowScale[c.Rows[k]], value.Denom())
			}
		}
	}
	for position, c := range columns {
		s.columns[position] = s.toIntegers(c)
	}
	positions, rows := simplex.PivotOrder(len(columns), func(position int) ([]int32, []float64) {
		return columns[position].Rows, columns[position].Floats()
	})
	if s.lu, dependent, spare = factorModulo(p, s.columns, positions, rows); dependent != nil {
		return nil, dependent, spare
	}
	return s, nil, nil
}

func (s *system) toIntegers(c Column) intColumn {
	values := make([]*big.Int, len(c.Rows))
	for k, row := range c.Rows {
		values[k] = s.rowScale[row]
		if c.Values != nil && c.Values[k] != nil {
			values[k] = number.Over(c.Values[k], s.rowScale[row])
		}
	}
	return intColumn{c.Rows, values}
}

// solve returns B⁻¹b. Nil entries of b are 0.
func (s *system) solve(ctx context.Context, b []*big.Rat) (Vector, error) {
	nums, den := number.Scale(b)
	for row, num := range nums {
		num.Mul(num, s.rowScale[row])
	}
	var product big.Int
	x, err := lifting{s.lu.p, s.lu.solve, func(b, x []*big.Int) {
		for position, c := range s.columns {
			for k, row := range c.rows {
				b[row].Sub(b[row], product.Mul(c.values[k], x[position]))
			}
		}
	}}.run(ctx, nums)
	if err != nil {
		return Vector{}, err
	}
	x.Den.Mul(x.Den, den)
	return x, nil
}

// solveTransposed returns B⁻ᵀc. Nil entries of c are 0.
func (s *system) solveTransposed(ctx context.Context, c []*big.Rat) (Vector, error) {
	nums, den := number.Scale(c)
	var product big.Int
	y, err := lifting{s.lu.p, s.lu.solveTransposed, func(c, y []*big.Int) {
		for position, column := range s.columns {
			for k, row := range column.rows {
				c[position].Sub(c[position], product.Mul(column.values[k], y[row]))
			}
		}
	}}.run(ctx, nums)
	if err != nil {
		return Vector{}, err
	}
	for row, num := range y.Nums {
		num.Mul(num, s.rowScale[row])
	}
	y.Den.Mul(y.Den, den)
	return y, nil
}
