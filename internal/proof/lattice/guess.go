package lattice

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

// Floats is a lattice in floating point, for the solver's guesses. The checker never uses it.
// It is not safe for concurrent use.
type Floats struct {
	*Lattice
	// Scales holds for each table a power of two that brings its largest value near 1.
	// Here all values are multiplied by 2 to that power.
	Scales       []int
	Values       [][]float64 // by table and class
	polynomials  [][]float64 // by table and monomial
	coefficients []float64   // by slot
	byClass      []float64
}

// Floats returns the lattice in floating point. Its tables are the facts, then the quantity.
func (l *Lattice) Floats() *Floats {
	f := &Floats{Lattice: l, coefficients: make([]float64, len(l.monomials))}
	for _, t := range l.tables {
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
		for _, m := range t.polynomial {
			polynomial = append(polynomial, number.Ratio(m.coefficient, t.Den, scale))
		}
		f.Scales, f.Values, f.polynomials = append(f.Scales, scale), append(f.Values, values), append(f.polynomials, polynomial)
	}
	return f
}

// Sums sets out to the weighted sum of the rows at every point. It is the twin of Signs.
func (f *Floats) Sums(weights *Rows[float64], out []float64) {
	clear(f.coefficients)
	f.coefficients[0] = weights.Total
	for axis, states := range weights.States {
		f.coefficients[0] += states[0]
		for state := 1; state < len(states); state++ {
			f.coefficients[f.slot(state*f.strides[axis])] = states[state] - states[0]
		}
	}
	for k, t := range f.tables {
		for n, m := range t.polynomial {
			f.coefficients[m.slot] += *weights.ofTable(k) * f.polynomials[k][n]
		}
	}
	evaluate(out, 0, f.sizes, f.monomials, f.coefficients)
	for k, t := range f.tables {
		if w := *weights.ofTable(k); t.wide && w != 0 {
			f.byClass = f.byClass[:0]
			for _, value := range f.Values[k] {
				f.byClass = append(f.byClass, w*value)
			}
			addByClass(out, t.classes, f.byClass)
		}
	}
}

// Totals is the twin of Moments, for all rows but the quantity. It overwrites the masses.
func (f *Floats) Totals(masses []float64, out *Rows[float64]) {
	clear(out.Facts)
	for k := range out.Facts {
		if t := f.tables[k]; t.wide {
			for x, class := range t.classes {
				out.Facts[k] += masses[x] * f.Values[k][class]
			}
		}
	}
	gather(masses, 0, f.sizes, f.monomials, f.coefficients)
	out.Total = f.coefficients[0]
	for axis, states := range out.States {
		states[0] = out.Total
		for state := 1; state < len(states); state++ {
			states[state] = f.coefficients[f.slot(state*f.strides[axis])]
			states[0] -= states[state]
		}
	}
	for k := range out.Facts {
		for n, m := range f.tables[k].polynomial {
			out.Facts[k] += f.coefficients[m.slot] * f.polynomials[k][n]
		}
	}
}

// gather is the transpose of evaluate: it sets totals to the mass on which each monomial is 1.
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
			addTo(masses[:stride], part)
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

// Floats sets lower and upper to about lo(x) and hi(x) at every point.
func (b *Box) Floats(lower, upper []float64) {
	ratioDen := new(big.Int).Quo(b.Den, b.productDen)
	ends := make([][4]float64, len(b.limits))
	for class, l := range b.limits {
		ends[class] = [4]float64{number.Ratio(l.min, b.Den, 0), number.Ratio(l.max, b.Den, 0), 0, -1}
		if l.minRatio != nil {
			ends[class][2] = number.Ratio(l.minRatio, ratioDen, 0)
		}
		if l.maxRatio != nil {
			ends[class][3] = number.Ratio(l.maxRatio, ratioDen, 0)
		}
	}
	head, tail := shares(b.head), shares(b.tail)
	for x, class := range b.classes {
		end := &ends[class]
		lower[x], upper[x] = end[0], end[1]
		if b.head != nil {
			product := head[x/len(tail)] * tail[x%len(tail)]
			if lower[x] = max(end[0], end[2]*product); end[3] >= 0 {
				upper[x] = min(end[1], end[3]*product)
			}
		}
		upper[x] = max(lower[x], upper[x])
	}
}

// shares returns each number's part of their sum.
func shares(nums []*big.Int) (parts []float64) {
	total := new(big.Int)
	for _, num := range nums {
		total.Add(total, num)
	}
	for _, num := range nums {
		parts = append(parts, number.Ratio(num, total, 0))
	}
	return parts
}
