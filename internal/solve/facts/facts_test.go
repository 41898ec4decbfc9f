package facts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/points"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

func asFlow(p *problem.Problem) method.Method {
	events := listEvents(p)
	return &flow{events, newJoint(context.Background(), p, events.refs, maxJointNodes)}
}

func asSearch(p *problem.Problem) method.Method { return &search{listEvents(p)} }

func TestEachProgramAgreesWithTheLattice(t *testing.T) {
	options := testmodel.Everything()
	options.Components, options.Rules, options.Dependent = 6, false, false
	infeasible, folded := 0, 0
	for seed := range methodtest.Seeds(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := testmodel.Parse(t, testmodel.Random(seed, options))
			p, want := problem.Of(m), methodtest.Bounds(methodtest.Solve(t, m, points.New))
			methods := map[string]func(*problem.Problem) method.Method{"chosen": New, "flow": asFlow, "search": asSearch}
			for name, newMethod := range methods {
				if name != "chosen" && len(listEvents(p).refs) == 0 {
					continue
				}
				if got := methodtest.Bounds(methodtest.Solve(t, m, newMethod)); got != want {
					t.Errorf("%s gives %s, the lattice %s", name, got, want)
				}
			}
			if want == "infeasible" {
				infeasible++
			}
			if fold(p) != p {
				folded++
			}
		})
	}
	if !testing.Short() && (infeasible == 0 || folded == 0) {
		t.Errorf("%d models were infeasible and %d had a certain component; want some of each", infeasible, folded)
	}
}

// stressed is a model whose components share a cause that is there one time in ten.
// Its numbers are in thousandths.
type stressed struct{ calm, stress []int }

func newStressed(random *rand.Rand, n int) (s stressed) {
	for range n {
		s.calm, s.stress = append(s.calm, random.IntN(20)), append(s.stress, 1+random.IntN(150))
	}
	return s
}

func (s stressed) down(i int) *big.Rat { return big.NewRat(int64(9*s.calm[i]+s.stress[i]), 1e4) }

func (s stressed) both(i, j int) *big.Rat {
	return big.NewRat(int64(9*s.calm[i]*s.calm[j]+s.stress[i]*s.stress[j]), 1e7)
}

// model fails if k components are down. It has a fact for each pair that is tied, in one of four forms.
func (s stressed) model(t testing.TB, k int, tied func(i, j int) bool) *model.Model {
	var components, downs, facts []string
	for j := range s.calm {
		components, downs = append(components, fmt.Sprintf("c%d: {down: %v}", j, s.down(j))), append(downs, fmt.Sprintf("c%d=down", j))
		for i := range j {
			if both := s.both(i, j); tied(i, j) {
				either := number.Sub(number.Add(s.down(i), s.down(j)), both)
				facts = append(facts, []string{
					fmt.Sprintf("P(c%d=down and c%d=down) = %v", i, j, both),
					fmt.Sprintf("P(c%d=down or c%d=down) = %v", i, j, either),
					fmt.Sprintf("P(c%d and c%d) = %v", i, j, number.Complement(either)),
					fmt.Sprintf("P(c%d=down | c%d=down) = %v", i, j, new(big.Rat).Quo(both, s.down(j))),
				}[(i+j)%4])
			}
		}
	}
	return testmodel.Parse(t, fmt.Sprintf("components: {%s}\nfailure: atleast(%d, %s)\nknown:\n  - %s\n",
		strings.Join(components, ", "), k, strings.Join(downs, ", "), strings.Join(facts, "\n  - ")))
}

func allPairs(int, int) bool { return true }

// ditlevsen returns the two bounds as the textbooks write them.
func (s stressed) ditlevsen() (lower, upper *big.Rat) {
	lower, upper = new(big.Rat), new(big.Rat)
	for j := range s.calm {
		sum, largest := new(big.Rat), new(big.Rat)
		for i := range j {
			sum, largest = number.Add(sum, s.both(i, j)), number.Max(largest, s.both(i, j))
		}
		lower.Add(lower, number.Max(number.Sub(s.down(j), sum), new(big.Rat)))
		upper.Add(upper, number.Sub(s.down(j), largest))
	}
	return lower, upper
}

// On a tree of pairs Hunter's bound is attained. The numbers scatter each subtree through the file.
func TestATreeOfPairsGivesHuntersBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	s, want := newStressed(random, 48), new(big.Rat)
	parents := make([]int, len(s.calm))
	for j := range parents {
		if want.Add(want, s.down(j)); j > 0 {
			parents[j] = random.IntN(j)
			want.Sub(want, s.both(parents[j], j))
		}
	}
	m := s.model(t, 1, func(i, j int) bool { return parents[j] == i })
	if _, isFlow := choose(t.Context(), problem.Of(m)).(*flow); !isFlow {
		t.Fatal("a tree is not solved as a flow")
	}
	c := methodtest.Solve(t, m, New)
	if c.Max.Bound.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", c.Max.Bound, want)
	}
	c.Min.Order, c.Max.Order = nil, nil
	if err := verify.Bounds(t.Context(), m, c); err != nil {
		t.Errorf("without its orders: %v", err)
	}
}

func TestTheUnionBoundsHoldAndBeatDitlevsens(t *testing.T) {
	for seed := range methodtest.Seeds(40) {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		s, complete := newStressed(random, 3+seed%7), seed%2 == 0
		m := s.model(t, 1, func(_, j int) bool { return complete || j == 1 || random.IntN(3) > 0 })
		lows, high := unionBounds(problem.Of(m), problem.Min), unionBounds(problem.Of(m), problem.Max)[0]
		for _, low := range lows {
			if err := verify.Bounds(t.Context(), m, &verify.Certificate{Min: low, Max: high}); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		if lower, upper := s.ditlevsen(); complete && (lows[0].Bound.Cmp(lower) < 0 || high.Bound.Cmp(upper) > 0) {
			t.Errorf("seed %d: got %v to %v, and Ditlevsen %v to %v", seed, lows[0].Bound, high.Bound, lower, upper)
		}
	}
}

// limited returns the model with its lattice out of reach, and a limit on nodes.
func limited(m *model.Model, nodes int) *model.Model {
	p := *problem.Of(m)
	p.Limits = problem.Limits{Points: 1, Nodes: nodes}
	return problem.Seal[model.Model](&p)
}

func TestAllPairsAreProvedWithoutTheLattice(t *testing.T) {
	m := limited(newStressed(rand.New(rand.NewPCG(3, 3)), 17).model(t, 4, allPairs), 1<<24)
	c := methodtest.Solve(t, m, New)
	// Each forgery keeps the value of the dual, and is wrong by a hair at a few of the points.
	hair, facts := number.TenTo(-40), problem.Of(m).Facts
	for k := 0; k < len(facts); k += 45 {
		forged := *c.Max
		forged.Dual.Known = slices.Clone(forged.Dual.Known)
		forged.Dual.Known[k] = number.Add(forged.Dual.Known[k], hair)
		forged.Dual.Constant = number.Sub(forged.Dual.Constant, number.Mul(hair, facts[k].Bound()))
		if err := verify.Bounds(t.Context(), m, &verify.Certificate{Max: &forged}); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "fails at the point") {
			t.Errorf("fact %d: got %v, want a point", k, err)
		}
	}
}

func TestWorkEndsASearchWithAWitness(t *testing.T) {
	s := newStressed(rand.New(rand.NewPCG(4, 4)), 18)
	m := limited(s.model(t, 1, allPairs), 1<<15)
	var attained []*big.Rat
	for range 2 {
		outcome, err := New(problem.Of(m)).Bound(t.Context(), methodtest.Task(t.Context(), model.Max))
		if !errors.Is(err, model.ErrLimit) || outcome.Side.Attained == nil {
			t.Fatalf("got %v, attained %v; want a limit and a witness", err, outcome.Side.Attained)
		}
		if err := verify.Bounds(t.Context(), m, &verify.Certificate{Max: outcome.Side}); err != nil {
			t.Fatal(err)
		}
		if _, upper := s.ditlevsen(); outcome.Side.Bound.Cmp(upper) > 0 {
			t.Errorf("got %v, and Ditlevsen %v", outcome.Side.Bound, upper)
		}
		attained = append(attained, outcome.Side.Attained)
	}
	if attained[0].Cmp(attained[1]) != 0 {
		t.Errorf("two runs attained %v", attained)
	}
}

// The walker's reduced costs are checked against those of the columns that the points make.
func TestAWalkerWeighsItsNeighbours(t *testing.T) {
	options := testmodel.Options{Components: 8, MultiState: true, NonMonotone: true, Facts: true, Intervals: true, Value: true}
	for seed := range methodtest.Seeds(100) {
		g := newProgram(listEvents(problem.Of(testmodel.Parse(t, testmodel.Random(seed, options)))), problem.Max)
		p, y := newPricer(g, nil), make([]float64, len(g.rows))
		for row := range y {
			y[row] = p.random.NormFloat64()
		}
		p.price(y, 1)
		p.start(nil)
		for range min(len(p.slots), 6) {
			p.move(p.random.Int32N(int32(len(p.slots))))
			p.look()
			for move, got := range p.around {
				c := p.column(p.neighbour(int32(move)))
				if want := c.FloatCost() - simplex.Dot(c.Rows, c.Floats(), y); math.Abs(got-want) > 1e-9 {
					t.Fatalf("seed %d, move %d from %v: got %v, want %v", seed, move, p.x, got, want)
				}
			}
		}
	}
}

// Single slots and pairs alone would need more than the marginals here.
func TestTheFirstBasisMeetsAllPairs(t *testing.T) {
	m := newStressed(rand.New(rand.NewPCG(5, 5)), 26).model(t, 2, allPairs)
	stopped, stop := context.WithCancel(t.Context())
	stop()
	g := newProgram(listEvents(problem.Of(m)), problem.Max)
	p := newPricer(g, nil)
	if lack, _ := p.weigh(p.cover(p.demands(), 2)); lack == 0 {
		t.Fatal("the model is too easy")
	}
	guess, _ := colgen.Solve(stopped, colgen.Master{Rows: g.rows, Start: p.first(t.Context()), Pricer: p, Engine: simplex.Builtin{}})
	side := method.Crude(g.problem, problem.Max)
	if p.witness(side, guess.Feasible(t.Context())); side.Attained == nil {
		t.Fatal("no witness")
	}
	testmodel.NoError(t, verify.Bounds(t.Context(), m, &verify.Certificate{Max: side}))
}

func TestNarrowFactsHaveAWitnessWithoutASearch(t *testing.T) {
	m := newStressed(rand.New(rand.NewPCG(6, 6)), 40).model(t, 3, func(i, j int) bool { return i == j/2 })
	stopped, stop := context.WithCancel(t.Context())
	stop()
	outcome, _ := New(problem.Of(m)).Bound(t.Context(), methodtest.Task(stopped, model.Max))
	if outcome.Side.Attained == nil {
		t.Fatal("no witness")
	}
	testmodel.NoError(t, verify.Bounds(t.Context(), m, &verify.Certificate{Max: outcome.Side}))
}
