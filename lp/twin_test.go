package lp_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

// The twin writes the program down as the manual defines it, and solves it on a full tableau of
// fractions. It shares only the model reader with the solver and the checker.

// inequality is Σ a[x]·f(x) ≤ b.
type inequality struct {
	a []*big.Rat
	b *big.Rat
}

type twin struct {
	problem *problem.Problem
	points  [][]uint16 // of the joint components
	rows    []inequality
}

func sizesOf(components []problem.Component) (sizes []int) {
	for _, c := range components {
		sizes = append(sizes, len(c.States))
	}
	return sizes
}

// expectation returns a sum of terms at each joint point, by adding over all whole points.
func (w *twin) expectation(terms []problem.Term) []*big.Rat {
	p, sums := w.problem, map[string]*big.Rat{}
	events := p.Circuit.Evaluator(problem.Roots(terms)...)
	for _, x := range testmodel.Points(sizesOf(p.Components)) {
		weight, joint, inGroup := number.Int(1), []uint16{}, map[int]bool{}
		for _, i := range p.JointIndices() {
			joint, inGroup[i] = append(joint, x[i]), true
		}
		for i, c := range p.Components {
			if !inGroup[i] {
				weight.Mul(weight, c.Lo[x[i]])
			}
		}
		key := problem.Key(joint)
		if sums[key] == nil {
			sums[key] = new(big.Rat)
		}
		events.At(x)
		for _, t := range terms {
			if events.Holds(t.When) {
				sums[key].Add(sums[key], number.Mul(weight, t.Gives))
			}
		}
	}
	var values []*big.Rat
	for _, x := range w.points {
		values = append(values, sums[problem.Key(x)])
	}
	return values
}

func (w *twin) indicator(holds func(k int, x []uint16) bool) (a []*big.Rat) {
	for k, x := range w.points {
		if a = append(a, new(big.Rat)); holds(k, x) {
			a[k].SetInt64(1)
		}
	}
	return a
}

func negated(a []*big.Rat) (minus []*big.Rat) {
	for _, value := range a {
		minus = append(minus, number.Neg(value))
	}
	return minus
}

func (w *twin) between(a []*big.Rat, lo, hi *big.Rat) {
	if lo != nil {
		w.rows = append(w.rows, inequality{negated(a), number.Neg(lo)})
	}
	if hi != nil {
		w.rows = append(w.rows, inequality{a, hi})
	}
}

func (w *twin) addRule(rule problem.Rule) {
	for k, selected := range w.expectation([]problem.Term{{When: rule.Where, Gives: number.Int(1)}}) {
		if selected.Sign() == 0 {
			continue
		}
		a := w.indicator(func(other int, _ []uint16) bool { return other == k })
		times := func(ratio *big.Rat) *big.Rat {
			if ratio == nil {
				return nil
			}
			return number.Mul(ratio, w.problem.Product(w.points[k]))
		}
		w.between(a, rule.Min, rule.Max)
		w.between(a, times(rule.MinRatio), times(rule.MaxRatio))
	}
}

func twinBounds(p *problem.Problem) string {
	w := &twin{problem: p, points: testmodel.Points(sizesOf(p.Joint()))}
	w.between(w.indicator(func(int, []uint16) bool { return true }), number.Int(1), number.Int(1))
	for i, c := range p.Joint() {
		for s := range c.States {
			w.between(w.indicator(func(_ int, x []uint16) bool { return int(x[i]) == s }), c.Lo[s], c.Hi[s])
		}
	}
	for k := range p.Facts {
		lo, hi := p.Facts[k].Range()
		w.between(w.expectation(p.Facts[k].Terms()), lo, hi)
	}
	for _, rule := range p.Rules {
		w.addRule(rule)
	}
	c := w.expectation(p.Terms)
	lowest, highest := minimise(c, w.rows), minimise(negated(c), w.rows)
	if lowest == nil {
		return fmt.Sprint(lp.Infeasible, lowest, lowest)
	}
	return fmt.Sprint(lp.Optimal, lowest, number.Neg(highest))
}

// minimise is the dual simplex with the least-index rule; nil means infeasible. Masses add up to 1,
// so raising all costs by one amount changes no optimum and makes the slack basis dual feasible.
func minimise(c []*big.Rat, rows []inequality) *big.Rat {
	n, lift := len(c), c[0]
	for _, cost := range c {
		lift = number.Min(lift, cost)
	}
	// Each line is: basic variable = line[n] + Σ line[j]·(nonbasic variable j). The last is the cost.
	var lines [][]*big.Rat
	var basic, nonbasic []int
	for i, row := range rows {
		lines, basic = append(lines, append(negated(row.a), row.b)), append(basic, n+i)
	}
	var cost []*big.Rat
	for j := range c {
		cost, nonbasic = append(cost, number.Sub(c[j], lift)), append(nonbasic, j)
	}
	lines = append(lines, append(cost, lift))
	for {
		leaving := -1
		for i := range basic {
			if lines[i][n].Sign() < 0 && (leaving < 0 || basic[i] < basic[leaving]) {
				leaving = i
			}
		}
		if leaving < 0 {
			return lines[len(rows)][n]
		}
		entering := leastRatio(lines[len(rows)], lines[leaving], nonbasic)
		if entering < 0 {
			return nil
		}
		exchange(lines, leaving, entering)
		basic[leaving], nonbasic[entering] = nonbasic[entering], basic[leaving]
	}
}

func leastRatio(cost, line []*big.Rat, nonbasic []int) int {
	best, bestRatio := -1, new(big.Rat)
	for j := range nonbasic {
		if line[j].Sign() <= 0 {
			continue
		}
		ratio := new(big.Rat).Quo(cost[j], line[j])
		if order := ratio.Cmp(bestRatio); best < 0 || order < 0 || order == 0 && nonbasic[j] < nonbasic[best] {
			best, bestRatio = j, ratio
		}
	}
	return best
}

func exchange(lines [][]*big.Rat, leaving, entering int) {
	solved, inverse := lines[leaving], new(big.Rat).Inv(lines[leaving][entering])
	for j := range solved {
		solved[j] = number.Neg(number.Mul(solved[j], inverse))
	}
	solved[entering] = inverse
	for i, line := range lines {
		if factor := line[entering]; i != leaving && factor.Sign() != 0 {
			line[entering] = new(big.Rat)
			for j := range line {
				line[j] = number.Add(line[j], number.Mul(factor, solved[j]))
			}
		}
	}
}

func TestEveryCombinationOfKeysMatchesTheTwin(t *testing.T) {
	t.Parallel()
	for seed := range methodtest.Seeds(640) {
		on := func(bit int) bool { return seed>>bit&1 == 1 }
		text := testmodel.Random(seed, testmodel.Options{
			Components: 3, NonMonotone: true, Degenerate: true, Certain: true, Networks: true, Rare: seed%3 == 0,
			Rules: on(0), Facts: on(1), Intervals: on(2), Dependent: on(3), Value: on(4), MultiState: on(5),
		})
		m := testmodel.Parse(t, text)
		if got, want := bounds(solve(t, m, lp.Builtin)), twinBounds(problem.Of(m)); got != want {
			t.Fatalf("got %s, and the twin %s, on\n%s", got, want, text)
		}
	}
}
