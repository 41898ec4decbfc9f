package independent

import (
	"math/big"

	"github.com/relbound/relbound/internal/proof/bdd"
)

// wide is a probability in floating point that cannot underflow: fraction·2^(−500·depth).
// The fraction is 0 or at least 2^−500, so the product of two is a normal float64.
type wide struct {
	fraction float64
	depth    int
}

const (
	wideBits = 500
	wideUnit = 0x1p-500
)

func widen(p *big.Rat) wide {
	f := new(big.Float).SetPrec(64).SetRat(p)
	depth := max(0, -f.MantExp(nil)/wideBits)
	fraction, _ := f.SetMantExp(f, depth*wideBits).Float64()
	return wide{fraction, depth}
}

func (a wide) rat() *big.Rat {
	f := big.NewFloat(a.fraction)
	r, _ := f.SetMantExp(f, -a.depth*wideBits).Rat(nil)
	return r
}

func (a wide) times(b wide) wide {
	// The conversion forbids a fused multiply-add, which would round differently by machine.
	product := wide{float64(a.fraction * b.fraction), a.depth + b.depth}
	if product.fraction < wideUnit {
		return wide{product.fraction / wideUnit, product.depth + 1}
	}
	return product
}

func (a wide) plus(b wide) wide {
	if a.fraction == 0 || b.fraction != 0 && a.depth > b.depth {
		a, b = b, a
	}
	switch b.depth - a.depth {
	case 0:
		a.fraction += b.fraction
	case 1:
		a.fraction += float64(b.fraction * wideUnit)
	}
	return a
}

// reach returns the probability that the diagram's root leads to a leaf. It only adds and
// multiplies numbers that are not negative, so a rare event keeps its digits.
func reach(d *bdd.Diagram, leaf bdd.Node, marginals [][]wide) wide {
	values := make([]wide, d.Len())
	values[leaf] = wide{fraction: 1}
	for n := bdd.True + 1; int(n) < d.Len(); n++ {
		marginal := marginals[d.Component(n)]
		for s, child := range d.Children(n) {
			values[n] = values[n].plus(marginal[s].times(values[child]))
		}
	}
	return values[d.Roots[0]]
}
