// Package output encodes lines, tables, CSV and JSON, and knows nothing of models.
// Whatever a user wrote stays plain text in each.
package output

import (
	"math"
	"math/big"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
)

// Number is a number in JSON: a reduced fraction, and the nearest float64.
type Number struct {
	Exact   string  `json:"exact,omitempty"`
	Decimal float64 `json:"decimal"`
}

// Exact returns the JSON form of x, or nil if x is nil.
func Exact(x *big.Rat) *Number {
	n := Approximate(x)
	if n != nil {
		n.Exact = x.RatString()
	}
	return n
}

// Approximate returns the JSON form of a value that is only close to x, or nil if x is nil.
func Approximate(x *big.Rat) *Number {
	if x == nil {
		return nil
	}
	// JSON has no infinity.
	return &Number{Decimal: max(-math.MaxFloat64, min(number.Float(x), math.MaxFloat64))}
}

// Cells returns the number as two cells of a CSV row, the fraction and the decimal.
// Both are empty if n is nil.
func (n *Number) Cells() []string {
	if n == nil {
		return []string{"", ""}
	}
	return []string{n.Exact, strconv.FormatFloat(n.Decimal, 'g', -1, 64)}
}
