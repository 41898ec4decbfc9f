package cheapest

import "math/big"

// quadratic holds the exact coefficients of a branching's sum, less its budget.
type quadratic struct {
	constant big.Int
	singles  []big.Int
	pairs    map[[2]int]*big.Int
}

// expand writes the prices and the events on two components as a quadratic, and lists the others.
// With f the indicator of such an event and 0 the usual state, its coefficients are f(0,0),
// f(s,0) − f(0,0), f(0,t) − f(0,0), and f(s,t) − f(s,0) − f(0,t) + f(0,0).
func (b *branching) expand() *quadratic {
	s := b.sum
	q := &quadratic{singles: make([]big.Int, b.first[len(s.Order)]), pairs: map[[2]int]*big.Int{}}
	q.constant.Neg(b.query.Budget)
	for level, i := range s.Order {
		usual := b.query.Prices[i][b.state(level, -1)]
		q.constant.Add(&q.constant, usual)
		for k := range b.first[level+1] - b.first[level] {
			q.singles[b.first[level]+k].Sub(b.query.Prices[i][b.state(level, k)], usual)
		}
	}
	for j := range s.parts {
		if upper, lower, ok := s.pair(j); ok {
			b.expandPair(q, j, upper, lower)
		} else {
			b.wide = append(b.wide, j)
		}
	}
	return q
}

func (b *branching) expandPair(q *quadratic, event, upper, lower int) {
	d := b.sum.parts[event]
	f := func(k, m int) int64 {
		b.x[b.sum.Order[upper]], b.x[b.sum.Order[lower]] = b.state(upper, k), b.state(lower, m)
		if d.Holds(d.Roots[0], b.x) {
			return 1
		}
		return 0
	}
	add := func(to *big.Int, times int64) {
		to.Add(to, new(big.Int).Mul(b.query.Charges[event], big.NewInt(times)))
	}
	add(&q.constant, f(-1, -1))
	for m := range b.first[lower+1] - b.first[lower] {
		add(&q.singles[b.first[lower]+m], f(-1, m)-f(-1, -1))
	}
	for k := range b.first[upper+1] - b.first[upper] {
		add(&q.singles[b.first[upper]+k], f(k, -1)-f(-1, -1))
		for m := range b.first[lower+1] - b.first[lower] {
			key := [2]int{b.first[upper] + k, b.first[lower] + m}
			if q.pairs[key] == nil {
				q.pairs[key] = new(big.Int)
			}
			add(q.pairs[key], f(k, m)-f(k, -1)-f(-1, m)+f(-1, -1))
		}
	}
}

// wordBits bounds the sum of the sizes of all rounded coefficients. The search adds each at most
// twice, and rounding adds at most 1 to each, so no sum overflows.
const wordBits = 60

// round sets the pairs, reliefs and charges, and returns the constant and the first gains.
func (b *branching) round(q *quadratic) (constant int64, gains []int64) {
	size := new(big.Int).Abs(&q.constant)
	grow := func(n *big.Int) { size.Add(size, new(big.Int).Abs(n)) }
	for u := range q.singles {
		grow(&q.singles[u])
	}
	for _, n := range q.pairs {
		grow(n)
	}
	for _, j := range b.wide {
		grow(b.query.Charges[j])
	}
	// Rsh rounds down, negative numbers too.
	word := func(n *big.Int) int64 { return new(big.Int).Rsh(n, uint(max(size.BitLen()-wordBits, 0))).Int64() }
	for level := range b.sum.Order {
		later := b.first[level+1]
		for u := b.first[level]; u < later; u++ {
			row := make([]int64, len(q.singles)-later)
			for v := range row {
				if n := q.pairs[[2]int{u, later + v}]; n != nil {
					row[v] = word(n)
				}
			}
			b.pairs, b.reliefs = append(b.pairs, row), append(b.reliefs, negatives(row))
			gains = append(gains, word(&q.singles[u])+b.reliefs[u])
		}
	}
	for _, j := range b.wide {
		b.charges = append(b.charges, word(b.query.Charges[j]))
	}
	return word(&q.constant), gains
}
