package lp_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/internal/proof/layers"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// These tests give the checker of groups proofs that no solver would write.

// slowPolytope is the twin of a layers.Polytope. Its constraints are on whole masses.
type slowPolytope struct {
	points         []problem.Point
	lower          []*big.Rat
	equal, atLeast []halfspace
}

func newSlowPolytope(t *testing.T, local *problem.Problem) (s slowPolytope) {
	t.Helper()
	var sizes []int
	for _, c := range local.Joint() {
		sizes = append(sizes, len(c.States))
	}
	at, err := eval.New(t.Context(), local)
	testmodel.NoError(t, err)
	for _, x := range testmodel.Points(sizes) {
		lo, _ := at.Bounds(x)
		s.points, s.lower = append(s.points, x), append(s.lower, lo)
	}
	s.equal, s.atLeast = constraintsOf(t, local, testmodel.Points(sizes))
	return s
}

func (s slowPolytope) excess(f []*big.Rat) (masses []problem.Mass) {
	for x, mass := range f {
		masses = append(masses, problem.Mass{At: s.points[x], P: number.Sub(mass, s.lower[x])})
	}
	return masses
}

// split returns a split by a random event, at its probability under f, and one of the parts.
func (s slowPolytope) split(random *rand.Rand, f []*big.Rat, part int) (*claim.Split, slowPolytope) {
	split, sign := &claim.Split{At: new(big.Rat)}, number.Int(int64(2*part-1))
	var row halfspace
	for x, point := range s.points {
		if row = append(row, new(big.Rat)); random.IntN(2) == 0 {
			split.Event, split.At, row[x] = append(split.Event, point), number.Add(split.At, f[x]), sign
		}
	}
	s.atLeast = append(slices.Clone(s.atLeast), append(row, number.Mul(split.At, sign)))
	return split, s
}

// between returns a + share·(b − a).
func between(a, b []*big.Rat, share *big.Rat) (f []*big.Rat) {
	for x := range a {
		f = append(f, number.Add(a[x], number.Mul(share, number.Sub(b[x], a[x]))))
	}
	return f
}

func checkVertices(t *testing.T, p *layers.Polytope, s slowPolytope, vertices [][]*big.Rat) *layers.Polytope {
	t.Helper()
	p, err := p.WithVertices(t.Context())
	testmodel.NoError(t, err)
	var got, want []string
	for _, vertex := range p.Vertices {
		var f []*big.Rat
		for x, mass := range vertex {
			f = append(f, number.Add(s.lower[x], number.Frac(mass, p.Den)))
		}
		got = append(got, fmt.Sprint(f))
	}
	for _, f := range vertices {
		want = append(want, fmt.Sprint(f))
	}
	if slices.Sort(got); !slices.Equal(slices.Compact(got), slices.Sorted(slices.Values(want))) {
		t.Fatalf("the vertices are %v, want %v", got, want)
	}
	return p
}

// checkPrices wants no basis to price random values above their least mean.
func checkPrices(t *testing.T, random *rand.Rand, p *layers.Polytope, fan *layers.Fan, s slowPolytope, vertices [][]*big.Rat) {
	t.Helper()
	for range 12 {
		var values []*big.Int
		var byPoint, means []*big.Rat
		var basis claim.Basis
		for range fan.Exits {
			values = append(values, big.NewInt(random.Int64N(7)-3))
		}
		for _, x := range s.points {
			byPoint, basis.Points = append(byPoint, new(big.Rat).SetInt(values[fan.Exit(x)])), append(basis.Points, s.points[random.IntN(len(s.points))])
		}
		for _, f := range vertices {
			means = append(means, mean(f, byPoint))
		}
		basis.Loose = random.Perm(len(p.Rows))[:random.IntN(len(p.Rows))]
		priced := p.Price(p.NewBasis(basis), fan, values)
		if got, least := number.Frac(priced.Num, priced.Den), slices.MinFunc(means, (*big.Rat).Cmp); got.Cmp(least) > 0 {
			t.Fatalf("the basis %v prices %v at %v, above %v", basis, byPoint, got, least)
		}
	}
}

func TestPolytopesAgreeWithTheirTwins(t *testing.T) {
	// No group of drawGroups has both a fact and lower bounds.
	texts := []string{`components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6}
system: A and C or B and D
dependent: [[A, B], [C, D]]
beta: 0.5
known: [P(A and B) = 0.73, P(not C | not D) >= 0.35]`}
	for seed := range methodtest.Seeds(40) {
		texts = append(texts, drawGroups(seed))
	}
	for seed, text := range texts {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p, random := problem.Of(testmodel.Parse(t, text)), rand.New(rand.NewPCG(uint64(seed), 5))
			d, err := layers.Build(t.Context(), p, nil, nil)
			testmodel.NoError(t, err)
			polytopes, err := layers.NewPolytopes(t.Context(), p, d.Layers)
			testmodel.NoError(t, err)
			for _, l := range d.Layers {
				if l.Factor < len(p.Groups) && polytopes[l.Factor].Size() <= 6 && !polytopes[l.Factor].Rigid(l.Whole) {
					comparePolytope(t, random, polytopes[l.Factor], l.Whole, newSlowPolytope(t, p.Local(l.Factor)))
				}
			}
		})
	}
}

// comparePolytope goes down a few splits, each through a point between two vertices.
func comparePolytope(t *testing.T, random *rand.Rand, p *layers.Polytope, fan *layers.Fan, s slowPolytope) {
	t.Helper()
	for range 3 {
		vertices := verticesOf(s.equal, s.atLeast)
		if vertices == nil {
			return
		}
		listed := checkVertices(t, p, s, vertices)
		for _, q := range []*layers.Polytope{p, listed} {
			checkPrices(t, random, q, fan, s, vertices)
			if err := q.Admits(s.excess(vertices[0])); err != nil {
				t.Fatalf("the vertex %v: %v", vertices[0], err)
			}
		}
		part := random.IntN(2)
		split, next := s.split(random, between(vertices[0], vertices[random.IntN(len(vertices))], big.NewRat(1, 3)), part)
		parts, err := p.Split(t.Context(), split)
		testmodel.NoError(t, err)
		p, s = parts[part], next
	}
}

// drawCases returns random splits at the probabilities of a witness, down to cases that go by vertices.
func drawCases(t *testing.T, random *rand.Rand, m *model.Model, c *verify.Certificate, sense model.Sense, depth int) *claim.Case {
	t.Helper()
	p := problem.Of(m)
	if depth == 0 {
		anchors := make([][]model.Mass, len(p.Groups))
		for g := range anchors {
			anchors[g] = [][]model.Mass{nil, nil, c.Min.Grouped.Excess[g], c.Max.Grouped.Excess[g]}[random.IntN(4)]
		}
		return &claim.Case{Anchors: anchors}
	}
	split := &claim.Split{Group: random.IntN(len(p.Groups)), At: new(big.Rat), Vertices: random.IntN(2) == 0}
	masses, err := verify.GroupDistribution(t.Context(), m, c, sense, split.Group)
	testmodel.NoError(t, err)
	for _, mass := range masses {
		if random.IntN(2) == 0 {
			split.Event, split.At = append(split.Event, mass.At), number.Add(split.At, mass.P)
		}
	}
	for k := range split.Parts {
		split.Parts[k] = drawCases(t, random, m, c, sense, random.IntN(depth))
	}
	return &claim.Case{Split: split}
}

func TestNoSplitsOrOrderProveMoreThanTheOptimum(t *testing.T) {
	proved := 0
	for seed := range methodtest.Seeds(40) {
		m, random := testmodel.Parse(t, drawGroups(seed)), rand.New(rand.NewPCG(uint64(seed), 6))
		r := exactly(t, m)
		for round := 0; r != nil && r.Status == lp.Optimal && problem.Of(m).Several() && round < 8; round++ {
			sense, n := []model.Sense{model.Min, model.Max}[round%2], len(problem.Of(m).Components)
			g := &claim.Grouped{Order: random.Perm(n)[:random.IntN(n)], Digits: random.IntN(2) * 3}
			g.Cases = drawCases(t, random, m, r.Certificate, sense*model.Sense(1-round/4*2), 2)
			optimum := r.Certificate.Side(sense).Bound
			if checkBound(t, m, sense, optimum, g) == nil {
				proved++
			}
			if checkBound(t, m, sense, number.Add(optimum, number.Mul(number.TenTo(-30), number.Int(int64(sense)))), g) == nil {
				t.Fatalf("seed %d, round %d: a false %s is accepted", seed, round, sense)
			}
		}
	}
	if proved == 0 {
		t.Error("no optimum was proved")
	}
}

func checkBound(t *testing.T, m *model.Model, sense model.Sense, bound *big.Rat, g *claim.Grouped) error {
	t.Helper()
	return checkSide(t, m, sense, &verify.Side{Bound: bound, Grouped: g})
}

func checkSide(t *testing.T, m *model.Model, sense model.Sense, side *verify.Side) error {
	t.Helper()
	sides := map[model.Sense]*verify.Side{sense: side}
	return verify.Bounds(t.Context(), m, &verify.Certificate{Min: sides[model.Min], Max: sides[model.Max]})
}

// The other states leave the last more room than its own interval does.
func TestEveryStateOfAGroupKeepsItsInterval(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: {a: [0.1, 0.8], b: [0.1, 0.8], c: [0.15, 0.2]}, B: 0.5, C: 0.5}\nfailure: A=c and C\ndependent: [[A, B], [C]]")
	if got := methodtest.Bounds(exactly(t, m).Certificate); got != "3/40 1/10" {
		t.Errorf("got %s", got)
	}
}

func TestARoundedMixtureProvesNoExactClaim(t *testing.T) {
	m := parseWith(t, "components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\nbeta: 0.1", model.Options{MaxPoints: 1})
	c := exactly(t, m).Certificate
	for _, sense := range []model.Sense{model.Min, model.Max} {
		side := c.Side(sense)
		bound, witness := *side, *side
		side.Grouped.Digits, bound.Attained, witness.Bound = 20, nil, number.Int(-2*int64(sense))
		for name, forged := range map[string]*verify.Side{"bound": &bound, "witness": &witness} {
			if err := checkSide(t, m, sense, forged); err == nil || !strings.Contains(err.Error(), "falls short") {
				t.Errorf("the %s of %s: got %v", name, sense, err)
			}
		}
	}
}
