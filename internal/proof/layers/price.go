package layers

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/problem"
)

// Priced is the number Num/Den, which no mean of some values over a fan's exits is below.
// It is valid until the polytope is next asked.
type Priced struct {
	Num, Den *big.Int
	// Better, for a plain polytope, is the point of least reduced cost if that is negative.
	Better problem.Point
}

// scratch saves allocations, since a sweep prices every entry.
type scratch struct {
	y, exits, costs     []big.Int
	prices              [][]big.Int
	point               problem.Point
	num, den, sum, term big.Int
}

func resize(numbers []big.Int, n int) []big.Int {
	return slices.Grow(numbers, max(0, n-len(numbers)))[:n]
}

// Price bounds the mean of the values by weak duality. For multipliers y and the reduced cost
// r(x) = value(x) − Σ y·a(x), the excess adds Σ y·(the row's activity) + Σ r(x)·h(x) to the mean
// under the lower bounds, and each term is taken at its least.
func (p *Polytope) Price(b *Basis, f *Fan, values []*big.Int) Priced {
	w, v := &p.work, p.view(f)
	w.num.Mul(dot(&w.sum, &w.term, v.sure, values), b.Det)
	p.setMultipliers(b, f, values)
	w.exits = resize(w.exits, len(values))
	for k, value := range values {
		w.exits[k].Sub(w.term.Mul(value, b.Det), &w.y[0])
	}
	priced := Priced{Num: &w.num, Den: w.den.Mul(b.Det, p.Den)}
	if p.Points != nil {
		p.addNegativeCosts(v)
	} else if p.addLeastCost(f) < 0 {
		priced.Better = w.point
	}
	return priced
}

// setMultipliers also adds the rows' terms to the bound, and makes the states' prices of them.
func (p *Polytope) setMultipliers(b *Basis, f *Fan, values []*big.Int) {
	w := &p.work
	if w.y == nil {
		w.y, w.point = make([]big.Int, len(p.Rows)), make(problem.Point, len(p.Members))
		for _, c := range p.Members {
			w.prices = append(w.prices, make([]big.Int, len(c.States)))
		}
	}
	for _, numbers := range append(w.prices[:len(w.prices):len(w.prices)], w.y) {
		for k := range numbers {
			numbers[k].SetInt64(0)
		}
	}
	// Where the basis leaves the total's multiplier open, the least value is the one that serves.
	least := zero
	if b.Points[0] == nil {
		least = slices.MinFunc(values, (*big.Int).Cmp)
		w.y[0].Mul(least, b.Det)
	}
	for k, x := range b.Points {
		if x == nil {
			continue
		}
		value := w.sum.Sub(values[f.Exit(x)], least)
		for r := range w.y {
			if entry := &b.Inverse[k][r]; entry.Sign() != 0 {
				w.y[r].Add(&w.y[r], w.term.Mul(value, entry))
			}
		}
	}
	for r, row := range p.Rows {
		y, end := &w.y[r], row.Min
		if y.Sign() < 0 {
			end = row.Max
		}
		if end == nil {
			y.SetInt64(0)
			continue
		}
		if w.num.Add(&w.num, w.term.Mul(y, end)); row.values == nil && row.axis >= 0 {
			w.prices[row.axis][row.state].Neg(y)
		}
	}
}

// addLeastCost puts the whole excess at the point of least reduced cost, and returns the sign of that.
func (p *Polytope) addLeastCost(f *Fan) int {
	w := &p.work
	w.sum.SetInt64(0)
	for axis, prices := range w.prices {
		lowest := 0
		for s := range prices {
			if prices[s].Cmp(&prices[lowest]) < 0 {
				lowest = s
			}
		}
		w.point[axis] = uint16(lowest)
		w.sum.Add(&w.sum, w.term.Set(&prices[lowest]))
		for s := range prices {
			prices[s].Sub(&prices[s], &w.term)
		}
	}
	w.costs = resize(w.costs, len(f.tests))
	w.sum.Add(&w.sum, f.cheapest(w.exits, w.prices, w.costs, w.point))
	w.num.Add(&w.num, w.term.Mul(&w.sum, p.Rows[0].Min))
	return w.sum.Sign()
}

// addNegativeCosts fills the room of each point whose reduced cost is negative.
func (p *Polytope) addNegativeCosts(v *view) {
	w := &p.work
	for x, point := range p.Points {
		w.sum.Set(&w.exits[v.exits[x]])
		for axis, s := range point {
			w.sum.Add(&w.sum, &w.prices[axis][s])
		}
		for r := len(p.Rows) - 1; p.Rows[r].values != nil; r-- {
			w.sum.Sub(&w.sum, w.term.Mul(&w.y[r], p.Rows[r].values[x]))
		}
		if w.sum.Sign() < 0 {
			w.num.Add(&w.num, w.term.Mul(&w.sum, p.Room[x]))
		}
	}
}

// Chooser prices the values of a fan's exits by a basis of its choice.
type Chooser func(factor int, f *Fan, values []*big.Int) (Priced, error)

// least bounds the mean of the values, and asks for a basis only where one is needed.
func (p *Polytope) least(factor int, f *Fan, values []*big.Int, choose Chooser) (Priced, error) {
	w, v := &p.work, p.view(f)
	if v.rigid {
		return Priced{Num: dot(&w.num, &w.term, v.sure, values), Den: p.Den}, nil
	}
	if p.Vertices == nil {
		return choose(factor, f, values)
	}
	for k, masses := range v.vertices {
		if dot(&w.sum, &w.term, masses, values); k == 0 || w.sum.Cmp(&w.num) < 0 {
			w.num.Set(&w.sum)
		}
	}
	return Priced{Num: &w.num, Den: p.Den}, nil
}

// maxPricedExits bounds the programs that are solved for the least probabilities of a fan's exits.
const maxPricedExits = 16

// leastShares bounds the probability of each exit from below.
func (p *Polytope) leastShares(factor int, f *Fan, choose Chooser) (Shares, error) {
	if p.Rigid(f) || f.Exits > maxPricedExits && p.Vertices == nil {
		return p.Shares(f, nil), nil
	}
	s := Shares{zeros(f.Exits), p.Den}
	for k, share := range s.Nums {
		indicator := slices.Repeat([]*big.Int{zero}, f.Exits)
		indicator[k] = one
		priced, err := p.least(factor, f, indicator, choose)
		if err != nil {
			return s, err
		}
		if priced.Num.Sign() > 0 {
			share.Quo(share.Mul(priced.Num, p.Den), priced.Den)
		}
	}
	return s, nil
}
