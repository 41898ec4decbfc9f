package points

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/proof/lattice"
)

// floats is a lattice in floating point.
// It is not safe for concurrent use.
type floats struct {
	*lattice.Lattice
	// Scales holds for each table a power of two that brings its largest value near 1.
	// Here all values are multiplied by 2 to that power.
	Scales       []int
	Values       [][]float64 // by table and class
	polynomials  [][]float64 // by table and monomial
	coefficients []float64   // by slot
	byClass      []float64
}

func newFloats(l *lattice.Lattice) *floats {
	f := &floats{Lattice: l, coefficients: make([]float64, len(l.Monomials))}
	for _, t := range l.Tables {
		scale := 0
		if largest := slices.MaxFunc(t.Nums, (*big.Int).CmpAbs); largest.Sign() != 0 {
			scale = t.Den.BitLen() - largest.BitLen()
		}
		// Leaving values near 1 alone keeps an indicator's entries at exactly 1.
		if -2 <= scale && scale <= 2 {
			scale = 0
		}
		var values, polynomial []float64
		for _, num := range t.Nums {
			values = append(values, number.Ratio(num, t.Den, scale))
		}
		for _, m := range t.Polynomial {
			polynomial = append(polynomial, number.Ratio(m.Coefficient, t.Den, scale))
		}
		f.Scales, f.Values, f.polynomials = append(f.Scales, scale), append(f.Values, values), append(f.polynomials, polynomial)
	}
	return f
}

// Sums sets out to the weighted sum of the rows at every point. It is the twin of Signs.
func (f *floats) Sums(weights *lattice.Rows[float64], out []float64) {
	clear(f.coefficients)
	f.coefficients[0] = weights.Total
	for axis, states := range weights.States {
		f.coefficients[0] += states[0]
		for state := 1; state < len(states); state++ {
			f.coefficients[f.Slot(state*f.Strides[axis])] = states[state] - states[0]
		}
	}
	for k, t := range f.Tables {
		for n, m := range t.Polynomial {
			f.coefficients[m.Slot] += *weights.OfTable(k) * f.polynomials[k][n]
		}
	}
	lattice.Evaluate(out, 0, f.Sizes, f.Monomials, f.coefficients)
	for k, t := range f.Tables {
		if w := *weights.OfTable(k); t.Wide && w != 0 {
			f.byClass = f.byClass[:0]
			for _, value := range f.Values[k] {
				f.byClass = append(f.byClass, w*value)
			}
			lattice.AddByClass(out, t.Classes, f.byClass)
		}
	}
}

// Totals is the twin of Moments, for all rows but the quantity. It overwrites the masses.
func (f *floats) Totals(masses []float64, out *lattice.Rows[float64]) {
	clear(out.Facts)
	for k := range out.Facts {
		if t := f.Tables[k]; t.Wide {
			for x, class := range t.Classes {
				out.Facts[k] += masses[x] * f.Values[k][class]
			}
		}
	}
	gather(masses, 0, f.Sizes, f.Monomials, f.coefficients)
	out.Total = f.coefficients[0]
	for axis, states := range out.States {
		states[0] = out.Total
		for state := 1; state < len(states); state++ {
			states[state] = f.coefficients[f.Slot(state*f.Strides[axis])]
			states[0] -= states[state]
		}
	}
	for k := range out.Facts {
		for n, m := range f.Tables[k].Polynomial {
			out.Facts[k] += f.coefficients[m.Slot] * f.polynomials[k][n]
		}
	}
}

// gather is the transpose of lattice.Evaluate: it sets totals to the mass on which each monomial is 1.
func gather(masses []float64, first int, sizes, monomials []int, totals []float64) {
	if len(monomials) == 0 {
		return
	}
	if monomials[len(monomials)-1] == first {
		totals[0] = sum(masses)
		return
	}
	stride := len(masses) / sizes[0]
	for state := sizes[0] - 1; state >= 0; state-- {
		part, start := masses[state*stride:][:stride], first+state*stride
		if state > 0 {
			lattice.AddTo(masses[:stride], part)
		}
		before, _ := slices.BinarySearch(monomials, start)
		gather(part, start, sizes[1:], monomials[before:], totals[before:])
		monomials = monomials[:before]
	}
}

// sum adds in pairs, which keeps the rounding error of a million terms near that of one.
func sum(terms []float64) (total float64) {
	if len(terms) > 32 {
		return sum(terms[:len(terms)/2]) + sum(terms[len(terms)/2:])
	}
	for _, term := range terms {
		total += term
	}
	return total
}

// floatBounds sets lower and upper to about lo(x) and hi(x) at every point.
func floatBounds(b *lattice.Box, lower, upper []float64) {
	ratioDen := new(big.Int).Quo(b.Den, b.ProductDen)
	ends := make([][4]float64, len(b.Limits))
	for class, l := range b.Limits {
		ends[class] = [4]float64{number.Ratio(l.Min, b.Den, 0), number.Ratio(l.Max, b.Den, 0), 0, -1}
		if l.MinRatio != nil {
			ends[class][2] = number.Ratio(l.MinRatio, ratioDen, 0)
		}
		if l.MaxRatio != nil {
			ends[class][3] = number.Ratio(l.MaxRatio, ratioDen, 0)
		}
	}
	head, tail := number.Shares(b.Head), number.Shares(b.Tail)
	for x, class := range b.Classes {
		end := &ends[class]
		lower[x], upper[x] = end[0], end[1]
		if b.Head != nil {
			product := head[x/len(tail)] * tail[x%len(tail)]
			if lower[x] = max(end[0], end[2]*product); end[3] >= 0 {
				upper[x] = min(end[1], end[3]*product)
			}
		}
		upper[x] = max(lower[x], upper[x])
	}
}
