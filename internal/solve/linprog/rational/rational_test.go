package rational

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// listed is a Program that does everything the obvious way.
type listed struct {
	rows    []Range
	columns []Column
	bounds  []Range
	float   *simplex.Program
}

func (l *listed) Rows() []Range                                { return l.rows }
func (l *listed) Column(j int) Column                          { return l.columns[j] }
func (l *listed) Bounds(j int) Range                           { return l.bounds[j] }
func (l *listed) Extend(context.Context, Prices) (bool, error) { return false, nil }

func (l *listed) Float() *simplex.Program {
	if l.float != nil {
		return l.float
	}
	matrix := new(simplex.Sparse)
	l.float = &simplex.Program{Rows: len(l.rows), Matrix: matrix, Cost: make([]float64, len(l.rows))}
	for j, c := range l.columns {
		matrix.Set(j, c.Rows, c.Floats())
		l.float.Cost = append(l.float.Cost, c.FloatCost())
	}
	for _, r := range slices.Concat(l.rows, l.bounds) {
		lower, upper := r.Floats()
		l.float.Lower, l.float.Upper = append(l.float.Lower, lower), append(l.float.Upper, upper)
	}
	return l.float
}

func (l *listed) zeros() []*big.Rat { return slices.Repeat([]*big.Rat{new(big.Rat)}, len(l.rows)) }

func (l *listed) Activity(_ context.Context, status []simplex.Status) ([]*big.Rat, error) {
	sums := l.zeros()
	for j, c := range l.columns {
		if status[j] != simplex.Basic {
			c.addTo(sums, l.bounds[j].at(status[j]))
		}
	}
	return sums, nil
}

func (l *listed) Signs(_ context.Context, y Prices) (signs []int8, err error) {
	for _, c := range l.columns {
		reduced, _ := y.Reduced(c)
		signs = append(signs, int8(reduced.Sign()))
	}
	return signs, nil
}

func (l *listed) Widths(shift int, out []float64) {
	for j, b := range l.bounds {
		out[j] = min(approximate(number.Sub(b.Max, b.Min), shift), Far)
	}
}

// tiny draws from a few numbers of very different sizes, so that floats see ties that are none.
func tiny(random *rand.Rand) *big.Rat {
	small := new(big.Rat).SetFrac(big.NewInt(random.Int64N(3)), new(big.Int).Lsh(big.NewInt(3), uint(50*random.IntN(4))))
	return small.Add(small, number.Int(random.Int64N(2)))
}

func randomProgram(random *rand.Rand) *listed {
	l := &listed{rows: make([]Range, 1+random.IntN(5))}
	activity := l.zeros()
	for range 1 + random.IntN(10) {
		c := Column{Cost: number.Sub(tiny(random), tiny(random))}
		for i := range int32(len(l.rows)) {
			if value := tiny(random); value.Sign() != 0 {
				c.Rows, c.Values = append(c.Rows, i), append(c.Values, value)
			}
		}
		x := tiny(random)
		c.addTo(activity, x)
		l.columns, l.bounds = append(l.columns, c), append(l.bounds, Range{new(big.Rat), number.Add(x, tiny(random))})
	}
	for i, a := range activity {
		if random.IntN(8) == 0 {
			a = number.Add(a, tiny(random))
		}
		l.rows[i] = []Range{{a, a}, {a, nil}, {nil, a}, {a, number.Add(a, tiny(random))}}[random.IntN(4)]
	}
	return l
}

// proved returns the bound that the duals prove, by the definition.
func (l *listed) proved(s *Solution) *big.Rat {
	sum := new(big.Rat)
	least := func(weight *big.Rat, r Range) {
		if weight.Sign() != 0 {
			sum.Add(sum, number.Mul(weight, r.at(simplex.Status(weight.Sign()))))
		}
	}
	for i, y := range s.Duals {
		least(y, l.rows[i])
	}
	for j, c := range l.columns {
		reduced := new(big.Rat)
		if !s.Infeasible {
			reduced.Set(c.Cost)
		}
		for k, i := range c.Rows {
			reduced.Sub(reduced, number.Mul(s.Duals[i], c.Values[k]))
		}
		least(reduced, l.bounds[j])
	}
	return sum
}

func (l *listed) check(t *testing.T, s *Solution, basis *simplex.Basis) {
	t.Helper()
	if s.Infeasible {
		if l.proved(s).Sign() <= 0 {
			t.Fatalf("the duals %v prove no contradiction", s.Duals)
		}
		return
	}
	cost, activity := new(big.Rat), l.zeros()
	for j, c := range l.columns {
		x := s.Values[j]
		if x == nil {
			x = l.bounds[j].at(basis.Status[len(l.rows)+j])
		}
		if excess(x, l.bounds[j]) != nil {
			t.Fatalf("variable %d is out of bounds", j)
		}
		c.addTo(activity, x)
		cost.Add(cost, number.Mul(x, c.Cost))
	}
	for i, a := range activity {
		if excess(a, l.rows[i]) != nil {
			t.Fatalf("row %d is out of bounds", i)
		}
	}
	if cost.Cmp(l.proved(s)) != 0 {
		t.Fatalf("the cost is %v, and the duals prove %v", cost, l.proved(s))
	}
}

func TestRefinementAndBlandsRuleEachProveTheirAnswer(t *testing.T) {
	random, infeasible := rand.New(rand.NewPCG(1, 1)), 0
	for trial := range 500 {
		if testing.Short() && trial > 100 {
			break
		}
		l := randomProgram(random)
		basis := simplex.LogicalBasis(len(l.rows), len(l.columns))
		solution, err := (&finisher{Program: l, ctx: t.Context(), rows: l.rows, basis: basis}).pivotToOptimum()
		if err != nil {
			t.Fatal(err)
		}
		l.check(t, solution, basis)
		basis = simplex.LogicalBasis(len(l.rows), len(l.columns))
		if solution, err = Solve(t.Context(), l, basis, simplex.Builtin{}); err != nil {
			t.Fatal(err)
		}
		if l.check(t, solution, basis); solution.Infeasible {
			infeasible++
		}
	}
	if infeasible == 0 {
		t.Error("no program was infeasible")
	}
}

// The only optimal basis has a determinant that the first prime divides.
func TestABasisThatIsSingularOnlyModuloThePrime(t *testing.T) {
	one := number.Int(1)
	l := &listed{
		rows:    []Range{{one, one}},
		columns: []Column{{Rows: []int32{0}, Values: []*big.Rat{number.Int(int64(firstPrime))}, Cost: one}},
		bounds:  []Range{{new(big.Rat), one}},
	}
	solution, err := Solve(t.Context(), l, simplex.LogicalBasis(1, 1), simplex.Builtin{})
	if err != nil || solution.Values[0].Cmp(big.NewRat(1, int64(firstPrime))) != 0 {
		t.Fatalf("got %v, %v", solution, err)
	}
}

// The Hilbert matrix is singular in floating point, and its inverse has long entries.
func TestLiftingSolvesAHilbertSystem(t *testing.T) {
	const n = 30
	columns, b := make([]Column, n), make([]*big.Rat, n)
	for j := range columns {
		for i := range int32(n) {
			columns[j].Rows = append(columns[j].Rows, i)
			columns[j].Values = append(columns[j].Values, big.NewRat(1, int64(i)+int64(j)+1))
		}
		b[j] = big.NewRat(int64(j%3)-1, int64(j)+7)
	}
	s, _, _ := newSystem(firstPrime, columns)
	for _, solve := range []func(context.Context, []*big.Rat) (Vector, error){s.solve, s.solveTransposed} {
		x, err := solve(t.Context(), b)
		if err != nil {
			t.Fatal(err)
		}
		product := make([]*big.Rat, n)
		for j, value := range x.Rats() {
			columns[j].addTo(product, value)
		}
		if !slices.EqualFunc(product, b, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
			t.Errorf("B·x = %v, want %v", product, b)
		}
	}
}
