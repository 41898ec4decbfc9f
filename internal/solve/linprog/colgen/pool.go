package colgen

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/rational"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// A pivot costs time in proportion to the working set. Past this many columns, new ones take the
// places of the least promising.
const (
	roomPerRow = 3
	leastRoom  = 300
)

// pool is the working set of columns, as a rational.Program.
type pool struct {
	master  Master
	columns []Column
	slots   map[string]int // by Column.Key
	proved  []bool         // columns that exact pricing found; keeping them all ensures an end
	matrix  simplex.Sparse
	float   *simplex.Program
	basis   *simplex.Basis
	scale   float64 // of the bounds in float

	costed   bool // a guess was asked for with costs, so the rows could be met
	atFloor  bool
	costless bool // costs are ignored
}

func newPool(ctx context.Context, m Master) *pool {
	p := &pool{master: m, slots: map[string]int{}, basis: simplex.LogicalBasis(len(m.Rows), 0)}
	p.float = &simplex.Program{Rows: len(m.Rows), Matrix: &p.matrix, Effort: m.Effort}
	if m.Pricer != nil {
		p.float.Generate = func(y []float64, feasibility bool) ([]int, error) { return p.generate(ctx, y, feasibility) }
	}
	if p.scale = 1; m.Magnify {
		p.scale = magnification(m.Rows)
	}
	for _, row := range m.Rows {
		lower, upper := row.Floats()
		p.appendVariable(p.scale*lower, p.scale*upper)
	}
	if m.Warm != nil && len(m.Warm.rowStatus) == len(m.Rows) {
		copy(p.basis.Status, m.Warm.rowStatus)
		for _, c := range m.Warm.basics {
			p.basis.Status[p.put(len(p.columns), c)] = simplex.Basic
		}
	}
	for row, c := range m.Start {
		if c.Key != "" && !p.holds(c) {
			p.basis.Status[row] = simplex.AtLower
			v := p.put(len(p.columns), c)
			p.basis.Status[v] = simplex.Basic
		}
	}
	for _, c := range m.Columns {
		if !p.holds(c) {
			p.put(len(p.columns), c)
		}
	}
	return p
}

// magnification returns the power of two that takes the lower quartile of the bounds to about 1/16,
// as far as that leaves digits for the largest.
func magnification(rows []Row) float64 {
	const typical, mostBits = -4, 24
	exponents := []int{0}
	for _, row := range rows {
		if end := cmp.Or(row.Max, row.Min); end.Sign() != 0 {
			exponents = append(exponents, end.Num().BitLen()-end.Denom().BitLen())
		}
	}
	slices.Sort(exponents)
	return math.Ldexp(1, min(max(typical-exponents[len(exponents)/4], 0), mostBits))
}

func (p *pool) appendVariable(lower, upper float64) {
	f := p.float
	f.Cost, f.Lower, f.Upper = append(f.Cost, 0), append(f.Lower, lower), append(f.Upper, upper)
}

func (p *pool) holds(c Column) bool {
	_, held := p.slots[c.Key]
	return held
}

// put stores a column at a slot, which may be the next new one, and returns its variable.
func (p *pool) put(slot int, c Column) int {
	if slot == len(p.columns) {
		p.columns, p.proved = append(p.columns, c), append(p.proved, false)
		p.basis.Status = append(p.basis.Status, simplex.AtLower)
		p.appendVariable(0, math.Inf(1))
	}
	delete(p.slots, p.columns[slot].Key)
	p.columns[slot], p.slots[c.Key] = c, slot
	var values []float64
	if c.Values != nil {
		values = c.Floats()
	}
	if !slices.ContainsFunc(values, func(v float64) bool { return v != 1 }) {
		values = nil // quicker to price
	}
	p.matrix.Set(slot, c.Rows, values)
	p.float.Cost[p.float.Rows+slot] = c.FloatCost()
	return p.float.Rows + slot
}

func (p *pool) generate(ctx context.Context, y []float64, feasibility bool) (fresh []int, err error) {
	if p.costed = p.costed || !feasibility; !feasibility && p.nearFloor(y) {
		return nil, nil
	}
	if follower, ok := p.master.Pricer.(Follower); ok {
		follower.Follow(p.basics())
	}
	columns, err := p.master.Pricer.Guess(ctx, y, feasibility)
	if err != nil {
		return nil, err
	}
	columns = slices.DeleteFunc(slices.Clone(columns), p.holds)
	free := p.leastPromising(y, feasibility, len(p.columns)+len(columns)-leastRoom-roomPerRow*len(y))
	for _, c := range columns {
		if p.holds(c) {
			continue
		}
		slot := len(p.columns)
		if len(free) > 0 {
			slot, free = free[0], free[1:]
		}
		fresh = append(fresh, p.put(slot, c))
	}
	return fresh, nil
}

func (p *pool) basics() (columns []Column) {
	for j, c := range p.columns {
		if p.basis.Status[p.float.Rows+j] == simplex.Basic {
			columns = append(columns, c)
		}
	}
	return columns
}

// wasFeasible reports whether it is worth looking for a solution among the present columns.
func (p *pool) wasFeasible() bool { return p.costed || p.master.Pricer == nil }

// nearFloor reports whether the basis with the duals y costs the floor, as far as floats can tell.
func (p *pool) nearFloor(y []float64) bool {
	const tolerance = 1e-12
	if p.master.Floor == nil {
		return false
	}
	excess := -number.Float(p.master.Floor)
	size := math.Abs(excess)
	for i, row := range p.master.Rows {
		if end := row.Priced(int(p.basis.Status[i])); end != nil {
			term := y[i] * number.Float(end)
			excess, size = excess+term, size+math.Abs(term)
		}
	}
	return excess <= tolerance*size
}

// costsFloor is nearFloor in exact arithmetic.
func (p *pool) costsFloor(y Prices) bool {
	if p.master.Floor == nil || y.Feasibility {
		return false
	}
	var sum number.Sum
	for i, row := range p.master.Rows {
		if end := row.Priced(int(p.basis.Status[i])); end != nil {
			sum.AddProduct(y.Rows[i], end)
		}
	}
	return sum.Over(y.Den).Cmp(p.master.Floor) == 0
}

// leastPromising returns up to count slots whose columns are furthest from entering the basis.
func (p *pool) leastPromising(y []float64, feasibility bool, count int) (slots []int) {
	if count <= 0 {
		return nil
	}
	reduced := make([]float64, len(p.columns))
	p.matrix.Products(y, reduced)
	for j := range reduced {
		if reduced[j] = -reduced[j]; !feasibility {
			reduced[j] += p.float.Cost[len(y)+j]
		}
		// During refinement, a column that the origin of the program depends on has a bound below 0.
		idle := p.basis.Status[len(y)+j] != simplex.Basic && p.float.Lower[len(y)+j] == 0
		if idle && reduced[j] > simplex.DualTolerance && !p.proved[j] {
			slots = append(slots, j)
		}
	}
	slices.SortFunc(slots, func(a, b int) int { return cmp.Compare(reduced[b], reduced[a]) })
	return slots[:min(count, len(slots))]
}

func (p *pool) Extend(ctx context.Context, y Prices) (grew bool, err error) {
	if p.atFloor = p.costsFloor(y); p.atFloor || p.master.Pricer == nil {
		return false, nil
	}
	columns, err := p.master.Pricer.Prove(ctx, y)
	for _, c := range columns {
		if reduced, _ := y.Reduced(c); reduced.Sign() < 0 && !p.holds(c) {
			slot := len(p.columns)
			p.put(slot, c)
			p.proved[slot], grew = true, true
		}
	}
	return grew, err
}

func (p *pool) Signs(_ context.Context, y Prices) ([]int8, error) {
	signs := make([]int8, len(p.columns))
	for j := range p.columns {
		reduced, _ := y.Reduced(p.Column(j))
		signs[j] = int8(reduced.Sign())
	}
	return signs, nil
}

func (p *pool) Rows() []Row               { return p.master.Rows }
func (p *pool) Bounds(int) rational.Range { return rational.Range{Min: new(big.Rat)} }
func (p *pool) Float() *simplex.Program   { return p.float }

func (p *pool) Column(j int) Column {
	c := p.columns[j]
	if p.costless {
		c.Cost = nil
	}
	return c
}

// Activity is 0, since every column that is not basic is.
func (p *pool) Activity(context.Context, []simplex.Status) ([]*big.Rat, error) {
	return slices.Repeat([]*big.Rat{new(big.Rat)}, len(p.master.Rows)), nil
}

func (p *pool) Widths(_ int, out []float64) {
	for j := range out {
		out[j] = math.Inf(1)
	}
}
