package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomProgram has small whole entries, so that ties and dependent rows are common. It is feasible
// and bounded: its rows fit a hidden point, and variables without an upper bound cost something.
func randomProgram(random *rand.Rand, rows, columns int, boxed bool) *Program {
	matrix, x := new(Sparse), make([]float64, columns)
	p := &Program{Rows: rows, Matrix: matrix, Cost: make([]float64, rows), Lower: make([]float64, rows), Upper: make([]float64, rows)}
	density := 0.05 + 0.6*random.Float64()
	for j := range columns {
		at, values := []int32{}, []float64{}
		for i := range int32(rows) {
			if random.Float64() < density {
				at, values = append(at, i), append(values, []float64{1, 1, -1, 2}[random.IntN(4)])
			}
		}
		matrix.Set(j, at, values)
		x[j] = float64(random.IntN(3)/2) / float64(columns)
		cost, upper := float64(random.IntN(4)), math.Inf(1)
		if boxed || random.IntN(3) == 0 {
			cost, upper = cost-2, x[j]+float64(random.IntN(3))/float64(columns)
		}
		p.Cost, p.Lower, p.Upper = append(p.Cost, cost), append(p.Lower, 0), append(p.Upper, upper)
	}
	matrix.Activity(x, p.Lower)
	for i, activity := range p.Lower[:rows] {
		p.Upper[i] = activity + []float64{0, 0, 0.1, math.Inf(1)}[random.IntN(4)]
	}
	return p
}

// checkOptimal tests primal and dual feasibility without the solver's own bookkeeping.
func checkOptimal(t *testing.T, p *Program, basis *Basis) {
	t.Helper()
	const tolerance = 1e-7
	basics, values, duals := Values(p, basis)
	residual := make([]float64, p.Rows)
	for v, status := range basis.Status {
		value := map[Status]float64{AtLower: p.Lower[v], AtUpper: p.Upper[v]}[status]
		if status == Basic {
			value = values[slices.Index(basics, v)]
		}
		rows, entries := p.Column(v)
		addScaled(residual, value, rows, entries)
		reduced := p.Cost[v] - Dot(rows, entries, duals)
		if value < p.Lower[v]-tolerance || value > p.Upper[v]+tolerance ||
			reduced > tolerance && value > p.Lower[v]+tolerance || reduced < -tolerance && value < p.Upper[v]-tolerance {
			t.Fatalf("variable %d is %g in [%g, %g], with reduced cost %g", v, value, p.Lower[v], p.Upper[v], reduced)
		}
	}
	if squaredNorm(residual) > tolerance*tolerance {
		t.Fatalf("the rows are off by %v", residual)
	}
}

func TestRandomProgramsMeetTheOptimalityConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 600 {
		rows, columns, boxed := 1+random.IntN(25), 1+random.IntN(80), trial%2 == 0
		if trial%50 > 47 {
			rows, columns = leastInverseRows+rows, 150+columns // enough to write the inverse out
		}
		if trial%200 == 0 && !testing.Short() {
			columns = 15_000 // enough for the sampled ratio test
		}
		p, basis := randomProgram(random, rows, columns, boxed), LogicalBasis(rows, columns)
		if trial%3 == 1 && columns < 100 {
			for v := range basis.Status {
				basis.Status[v] = Status(random.IntN(3) - 1)
			}
		}
		if report, err := Solve(t.Context(), p, basis); err != nil || report.Blame != nil {
			t.Fatalf("trial %d: blame %v, error %v", trial, report.Blame, err)
		}
		checkOptimal(t, p, basis)
	}
}

func TestAnInfeasibleProgramIsBlamed(t *testing.T) {
	for _, cost := range []float64{1, -1} { // the dual method takes one, and the primal the other
		matrix := new(Sparse)
		matrix.Set(0, []int32{0, 1}, nil)
		p := &Program{Rows: 2, Matrix: matrix, Cost: []float64{0, 0, cost}, Lower: []float64{2, 0, 0}, Upper: []float64{3, 1, math.Inf(1)}}
		if report, err := Solve(t.Context(), p, LogicalBasis(2, 1)); err != nil || len(report.Blame) == 0 {
			t.Errorf("cost %g: blame %v, error %v", cost, report.Blame, err)
		}
	}
}

func TestPartitionMatchesSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		var test ratioTest
		for range random.IntN(40) {
			ratio := float64(random.IntN(12))
			test.points = append(test.points, breakpoint{ratio: ratio, relief: 1 + ratio})
		}
		sorted, excess := slices.Clone(test.points), 0.5+float64(random.IntN(200))
		slices.SortFunc(sorted, func(a, b breakpoint) int { return int(a.ratio - b.ratio) })
		want := 0
		for left := excess; want < len(sorted) && sorted[want].relief < left; want++ {
			left -= sorted[want].relief
		}
		if got := test.partition(excess); got != want || got < len(sorted) && test.points[got] != sorted[want] {
			t.Fatalf("got %d, want %d, for %g of %v", got, want, excess, sorted)
		}
	}
}
