package lp_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/solve/linprog/lpsolve"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

var groupSeeds = flag.Int("group-seeds", 150, "how many random models with groups to compare with their vertices")

// drawGroups returns a small model with two or three groups, and all else that they may have.
func drawGroups(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 13))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var components, groups, known, rules, atoms []string
	for g := range 2 + random.IntN(2) {
		size, kind := 1+random.IntN(3), random.IntN(8)
		var members, own []string
		for k := range size {
			name := fmt.Sprintf("%c%d", 'A'+g, k)
			marginal, atom := pick("0.5", "0.9", "0.8", "0.5", "2/3", "0.999", "0.7", "0.6", "0.75", "0.4", "1", "0.3"), name
			if k == 0 && size < 3 && random.IntN(4) == 0 {
				marginal, atom = "{up: rest, open: 0.1, short: 0.25}", name+pick("=up", "=open", "!=short")
				atoms = append(atoms, name+"=short")
			} else if kind == 0 && k < 2 && size < 3 {
				marginal = pick("[0.4, 0.6]", "[0.9, 1]")
			}
			components, members, own = append(components, name+": "+marginal), append(members, name), append(own, atom)
		}
		group := fmt.Sprintf("g%d: {members: [%s]", g, strings.Join(members, ", "))
		switch event := "(" + own[0] + pick(" and ", " or ", " and not ") + own[size-1] + ")"; {
		case kind == 1 || kind == 2:
			group += ", beta: " + pick("0.1", "0.5", "0", "1/3")
		case kind == 3 || kind == 4:
			known = append(known, fmt.Sprintf("'P(%s%s) %s'", event, pick("", "", " | X", " | "+own[0]), pick("<= 0.7", "<= 0.9", ">= 0.3", ">= 0.1", ">= 0.6", "= 0.5")))
		case kind == 5 && size == 2:
			rules = append(rules, fmt.Sprintf("{where: '%s', %s}", own[0], pick("max: 0.45", "min: 0.02", "max_ratio: 1.2", "min_ratio: 0.5")))
		}
		groups, atoms = append(groups, group+"}"), append(atoms, own...)
	}
	components, atoms = append(components, "X: 0.6", "Y: "+pick("0.25", "[0.2, 0.5]", "0")), append(atoms, "X", "Y")
	var event func(depth int) string
	event = func(depth int) string {
		if depth == 0 {
			return pick("", "", "not ") + pick(atoms...)
		}
		return fmt.Sprintf("atleast(%s, %s, %s, %s)", pick("1", "2", "2", "3"), event(depth-1), event(depth-1), event(random.IntN(depth)))
	}
	quantity := "system: '" + event(2+random.IntN(2)) + "'"
	if seed%5 == 0 {
		quantity = fmt.Sprintf("value: [{when: '%s', gives: 3}, {when: '%s', gives: -1/2}]", event(2), event(2))
	}
	if seed%3 == 0 {
		quantity += "\ngiven: '" + event(1) + "'"
	}
	if seed%12 == 6 {
		groups, known, rules = groups[:1], nil, nil
		components = strings.Split(regexp.MustCompile(`\[[^]]*\]`).ReplaceAllString(strings.Join(components, ";"), "0.4"), ";")
	}
	join := func(items []string) string { return strings.Join(items, ", ") }
	return fmt.Sprintf("components: {%s}\n%s\ndependent: {%s}\nknown: [%s]\npoints: [%s]\n", join(components), quantity, join(groups), join(known), join(rules))
}

// halfspace is Σ a·f ≥ b, with b last.
type halfspace []*big.Rat

// constraintsOf returns what is known of the only group of a problem, over its points.
func constraintsOf(t *testing.T, p *problem.Problem, points [][]uint16) (equal, atLeast []halfspace) {
	t.Helper()
	at, err := eval.New(t.Context(), p)
	testmodel.NoError(t, err)
	add := func(a func(x problem.Point) *big.Rat, lo, hi *big.Rat) {
		row := func(b *big.Rat, sign int64) (h halfspace) {
			for _, x := range points {
				h = append(h, number.Mul(a(x), number.Int(sign)))
			}
			return append(h, number.Mul(b, number.Int(sign)))
		}
		if lo != nil && hi != nil && lo.Cmp(hi) == 0 {
			equal = append(equal, row(lo, 1))
			return
		}
		if lo != nil {
			atLeast = append(atLeast, row(lo, 1))
		}
		if hi != nil && hi.Cmp(number.Int(1)) != 0 {
			atLeast = append(atLeast, row(hi, -1))
		}
	}
	indicator := func(holds func(problem.Point) bool) func(problem.Point) *big.Rat {
		return func(x problem.Point) *big.Rat { return number.Int(int64(logic.Constant(holds(x)))) }
	}
	add(indicator(func(problem.Point) bool { return true }), number.Int(1), number.Int(1))
	for axis, c := range p.Joint() {
		for s := 1; s < len(c.States); s++ {
			add(indicator(func(x problem.Point) bool { return int(x[axis]) == s }), c.Lo[s], c.Hi[s])
		}
	}
	for k := range p.Facts {
		lo, hi := p.Facts[k].Range()
		add(func(x problem.Point) *big.Rat { return at.Fact(k, x) }, lo, hi)
	}
	for _, y := range points {
		lo, hi := at.Bounds(y)
		add(indicator(func(x problem.Point) bool { return slices.Equal(x, y) }), lo, hi)
	}
	return equal, atLeast
}

// eliminate adds an equation to some in reduced echelon form, or returns nil if it adds nothing.
func eliminate(rows []halfspace, h halfspace) []halfspace {
	lead := func(h halfspace) int { return slices.IndexFunc(h, func(a *big.Rat) bool { return a.Sign() != 0 }) }
	reduce := func(h, by halfspace) halfspace {
		if h[lead(by)].Sign() == 0 {
			return h
		}
		factor, out := new(big.Rat).Quo(h[lead(by)], by[lead(by)]), slices.Clone(h)
		for k := range out {
			out[k] = number.Sub(h[k], number.Mul(factor, by[k]))
		}
		return out
	}
	for _, row := range rows {
		h = reduce(h, row)
	}
	if k := lead(h); k < 0 || k == len(h)-1 {
		return nil
	}
	next := []halfspace{h}
	for _, row := range rows {
		next = append(next, reduce(row, h))
	}
	return next
}

// verticesOf tries every set of inequalities as equations.
func verticesOf(equal, atLeast []halfspace) (vertices [][]*big.Rat) {
	n, seen := len(equal[0])-1, map[string]bool{}
	var rows []halfspace
	for _, h := range equal {
		if next := eliminate(rows, h); next != nil {
			rows = next
		}
	}
	var grow func(rows, left []halfspace)
	grow = func(rows, left []halfspace) {
		for k := 0; len(rows) < n && k < len(left); k++ {
			if next := eliminate(rows, left[k]); next != nil {
				grow(next, left[k+1:])
			}
		}
		if len(rows) < n {
			return
		}
		f := make([]*big.Rat, n)
		for _, row := range rows {
			k := slices.IndexFunc(row, func(a *big.Rat) bool { return a.Sign() != 0 })
			f[k] = new(big.Rat).Quo(row[n], row[k])
		}
		breaks := func(most int) func(halfspace) bool {
			return func(h halfspace) bool { sign := mean(f, h).Cmp(h[n]); return sign < 0 || sign > most }
		}
		if key := fmt.Sprint(f); !seen[key] && !slices.ContainsFunc(equal, breaks(0)) && !slices.ContainsFunc(atLeast, breaks(1)) {
			seen[key], vertices = true, append(vertices, f)
		}
	}
	grow(rows, atLeast)
	return vertices
}

func mean(f, values []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for k, mass := range f {
		if mass.Sign() != 0 && values[k].Sign() != 0 {
			sum.Add(sum, number.Mul(mass, values[k]))
		}
	}
	return sum
}

// byVertices tries every combination of the groups' vertices. It says "infeasible", "impossible"
// for a condition that cannot occur, or the two bounds.
func byVertices(t *testing.T, p *problem.Problem) string {
	t.Helper()
	var factors [][][]*big.Rat
	var order []int
	for g, group := range p.Groups {
		var sizes []int
		for _, i := range group.Members {
			sizes, order = append(sizes, len(p.Components[i].States)), append(order, i)
		}
		factors = append(factors, verticesOf(constraintsOf(t, p.Local(g), testmodel.Points(sizes))))
		if factors[g] == nil {
			return "infeasible"
		}
	}
	for i, g := range p.GroupOf() {
		if g < 0 {
			factors, order = append(factors, [][]*big.Rat{p.Components[i].Lo}), append(order, i)
		}
	}
	var ratios []*big.Rat
	var sumOut func(k int, weighted, given []*big.Rat)
	sumOut = func(k int, weighted, given []*big.Rat) {
		if k < 0 {
			if given[0].Sign() > 0 {
				ratios = append(ratios, new(big.Rat).Quo(weighted[0], given[0]))
			}
			return
		}
		for _, f := range factors[k] {
			var a, b []*big.Rat
			for first := 0; first < len(given); first += len(f) {
				a, b = append(a, mean(f, weighted[first:])), append(b, mean(f, given[first:]))
			}
			sumOut(k-1, a, b)
		}
	}
	weighted, given := tabulate(p, order)
	if sumOut(len(factors)-1, weighted, given); ratios == nil {
		return "impossible"
	}
	return slices.MinFunc(ratios, (*big.Rat).Cmp).RatString() + " " + slices.MaxFunc(ratios, (*big.Rat).Cmp).RatString()
}

// tabulate returns 1[g]·c and 1[g] at every point, with the components in an order.
func tabulate(p *problem.Problem, order []int) (weighted, given []*big.Rat) {
	condition, sizes := logic.True, make([]int, len(order))
	if p.Given != nil {
		condition = p.Given.Event
	}
	for k, i := range order {
		sizes[k] = len(p.Components[i].States)
	}
	events, x := p.Circuit.Evaluator(append(problem.Roots(p.Terms), condition)...), make(problem.Point, len(order))
	for _, states := range testmodel.Points(sizes) {
		for k, i := range order {
			x[i] = states[k]
		}
		events.At(x)
		sum := new(big.Rat)
		for _, term := range p.Terms {
			if events.Holds(term.When) && events.Holds(condition) {
				sum.Add(sum, term.Gives)
			}
		}
		weighted, given = append(weighted, sum), append(given, number.Int(int64(logic.Constant(events.Holds(condition)))))
	}
	return weighted, given
}

// reread writes a certificate and reads it for a model.
func reread(t *testing.T, c *verify.Certificate, from, to *model.Model) (*verify.Certificate, error) {
	t.Helper()
	var file bytes.Buffer
	testmodel.NoError(t, verify.WriteCertificate(&file, from, c))
	return verify.ReadCertificate(to, "certificate", &file)
}

func TestGroupsAgreeWithEveryCombinationOfVertices(t *testing.T) {
	outcomes := map[string]int{}
	for seed := range methodtest.Seeds(*groupSeeds) {
		text := drawGroups(seed)
		m := testmodel.Parse(t, text)
		want, options := byVertices(t, problem.Of(m)), lp.Options{}
		if seed%2 == 0 {
			options.Gap = new(big.Rat)
		}
		if _, err := lpsolve.Load(); err == nil && seed%4 == 1 {
			options.Engine = lp.LPSolve
		}
		r, err := lp.Solve(t.Context(), m, options)
		if want == "impossible" && err != nil && strings.Contains(err.Error(), "cannot occur") {
			continue
		}
		if err != nil || methodtest.Bounds(r.Certificate) != want || r.Status != lp.Optimal && r.Status != lp.Infeasible {
			t.Fatalf("seed %d: got %+v, %v; want %s\n%s", seed, r, err, want, text)
		}
		c, err := reread(t, r.Certificate, m, m)
		if err = cmp.Or(err, verify.Bounds(t.Context(), m, c)); err != nil {
			t.Fatalf("seed %d: the file of the certificate: %v", seed, err)
		}
		if outcomes[string(r.Status)]++; c.Min != nil && c.Min.Grouped != nil && c.Min.Grouped.Cases != nil && c.Min.Grouped.Cases.Split != nil {
			outcomes["split"]++
		}
	}
	if !testing.Short() && (outcomes["split"] == 0 || outcomes["infeasible"] == 0) {
		t.Errorf("the models lack some kind: %v", outcomes)
	}
	t.Log(outcomes)
}
