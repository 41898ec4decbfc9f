package theta

import (
	"iter"
	"math/big"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/model"
)

// stages leads from the product of a distribution's marginals to the distribution itself.
//
// Let g_k be the target's distribution of the first k components, times the marginals of the
// rest. Then g_1 is the product and g_n is the target. Stage k turns g_k into g_(k+1). The two
// differ only in a table of (prefix of k states) × (state of the next component), where they have
// the same row and column sums, and each exchange that settles the difference is one block.
type stages struct {
	target    *weights
	marginals [][]*big.Rat
	shared    []int // how many leading states each point has in common with the one before it
}

func newStages(target *weights, marginals [][]*big.Rat) *stages {
	shared := make([]int, len(target.points))
	for j := 1; j < len(shared); j++ {
		for target.points[j][shared[j]] == target.points[j-1][shared[j]] {
			shared[j]++
		}
	}
	return &stages{target, marginals, shared}
}

// blocks yields the exchanges of every stage.
func (st *stages) blocks(yield func(Move) bool) {
	for k := 1; k < len(st.marginals); k++ {
		t, prefixes, den := st.table(k)
		for e := range t.settle() {
			if !yield(e.move(prefixes[e.a][:k+1], prefixes[e.b][:k+1], k, number.Frac(e.theta, den))) {
				return
			}
		}
	}
}

// table returns g_k − g_(k+1) over den, and for each row a point that starts with its prefix.
func (st *stages) table(k int) (t *table, prefixes []model.Point, den *big.Int) {
	marginal, scale := number.Scale(st.marginals[k])
	points := st.target.points
	for j, x := range points {
		if st.shared[j] < k {
			prefixes = append(prefixes, x)
		}
	}
	t = newTable(len(prefixes), len(marginal))
	var total, product big.Int
	for r, j := 0, 0; j < len(points); r++ {
		row := t.row(r)
		total.SetInt64(0)
		for first := j; j < len(points) && (j == first || st.shared[j] >= k); j++ {
			cell := &row[points[j][k]]
			cell.Add(cell, st.target.nums[j])
			total.Add(&total, st.target.nums[j])
		}
		for s := range row {
			product.Mul(&row[s], scale)
			row[s].Mul(&total, marginal[s]).Sub(&row[s], &product)
		}
	}
	return t, prefixes, scale.Mul(scale, st.target.den)
}

// size estimates the number of blocks, each times weight(its length).
func (st *stages) size(weight func(length int) float64) float64 {
	fresh := make([]int, len(st.marginals)) // prefixes that first differ in each component
	for _, shared := range st.shared[1:] {
		fresh[shared]++
	}
	size, rows := 0.0, 1
	for k := 1; k < len(st.marginals); k++ {
		rows += fresh[k-1]
		size += float64(rows-1) * float64(possible(st.marginals[k])-1) * weight(k+1)
	}
	return size
}

// spreadSize estimates the number of moves of spread.
func (st *stages) spreadSize() float64 {
	return st.size(func(length int) float64 {
		suffixes := 1.0
		for _, marginal := range st.marginals[length:] {
			suffixes *= float64(possible(marginal))
		}
		return suffixes
	})
}

// possible counts the states that have any probability.
func possible(marginal []*big.Rat) (states int) {
	for _, p := range marginal {
		states += p.Sign()
	}
	return states
}

// spread writes out each block as one move for each point of the remaining components.
func (st *stages) spread() iter.Seq[Move] {
	n := len(st.marginals)
	suffixes := make([][]model.Mass, n+1) // by the length of the prefix; no block is shorter than 2
	suffixes[n] = []model.Mass{{P: number.Int(1)}}
	for k := n - 1; k >= 2; k-- {
		for s, p := range st.marginals[k] {
			if p.Sign() == 0 {
				continue
			}
			for _, rest := range suffixes[k+1] {
				at := append(model.Point{uint16(s)}, rest.At...)
				suffixes[k] = append(suffixes[k], model.Mass{At: at, P: number.Mul(p, rest.P)})
			}
		}
	}
	return func(yield func(Move) bool) {
		for block := range st.blocks {
			for _, rest := range suffixes[len(block.From[0])] {
				all := make([]uint16, 0, 4*n)
				for _, prefix := range [...]model.Point{block.From[0], block.From[1], block.To[0], block.To[1]} {
					all = append(append(all, prefix...), rest.At...)
				}
				if !yield(moveAmong(all, number.Mul(block.Theta, rest.P))) {
					return
				}
			}
		}
	}
}
