package layers

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
)

// Basis turns the values of a fan's exits into a multiplier for each row of a polytope: those under
// which the reduced cost is 0 at its points. Any multipliers prove some bound, so a fault in this
// file's inverse could weaken a bound, and could not make a false one.
type Basis struct {
	Points  []problem.Point // by position; nil where the row of that number has no multiplier
	Inverse [][]big.Int     // Det times the inverse, by position and row
	Det     *big.Int        // positive
}

// NewBasis returns the basis of some points in which the loose rows have no multiplier.
// A point that the earlier ones make redundant is passed over.
func (p *Polytope) NewBasis(listed claim.Basis) *Basis {
	b := &Basis{Points: make([]problem.Point, len(p.Rows)), Inverse: squareMatrix(len(p.Rows)), Det: one}
	for r := range b.Inverse {
		b.Inverse[r][r].SetInt64(1)
	}
	for _, x := range listed.Points {
		column := p.Column(b, x)
		for k := range column {
			if b.Points[k] == nil && column[k].Sign() != 0 && !slices.Contains(listed.Loose, k) {
				b = b.Exchange(k, x, column)
				break
			}
		}
	}
	return b
}

func squareMatrix(n int) [][]big.Int {
	return slices.Collect(slices.Chunk(make([]big.Int, n*n), n))
}

// Column returns Det times the column of a point, in terms of the basis.
func (p *Polytope) Column(b *Basis, x problem.Point) []big.Int {
	column := make([]big.Int, len(p.Rows))
	var term big.Int
	for r := range p.Rows {
		if a := p.Entry(r, x); a.Sign() != 0 {
			for k := range column {
				column[k].Add(&column[k], term.Mul(&b.Inverse[k][r], a))
			}
		}
	}
	return column
}

// Exchange returns the basis that has x, whose Column is given, at position k. This is a step of
// fraction-free elimination (Edmonds), in which every division is exact.
func (b *Basis) Exchange(k int, x problem.Point, column []big.Int) *Basis {
	next := &Basis{Points: slices.Clone(b.Points), Inverse: squareMatrix(len(column)), Det: new(big.Int).Abs(&column[k])}
	next.Points[k] = x
	var sum, term, rest big.Int
	for j, row := range next.Inverse {
		for r := range row {
			if j == k {
				row[r].Set(&b.Inverse[k][r])
			} else {
				sum.Sub(sum.Mul(&b.Inverse[j][r], &column[k]), term.Mul(&b.Inverse[k][r], &column[j]))
				if sum.Sign() != 0 {
					row[r].QuoRem(&sum, b.Det, &rest)
				}
			}
			if column[k].Sign() < 0 {
				row[r].Neg(&row[r])
			}
		}
	}
	return next
}
