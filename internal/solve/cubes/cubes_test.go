package cubes

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
	"github.com/relbound/relbound/internal/solve/method"
	"github.com/relbound/relbound/internal/solve/points"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// roundByRound is the method as it runs when the whole diagrams are too large.
func roundByRound(p *problem.Problem) method.Method {
	return &solver{problem: p, events: listEvents(p), wholeNodes: 1}
}

func TestCubesAndLatticeAgree(t *testing.T) {
	options := testmodel.Everything()
	options.Components, options.Rules, options.Dependent = 6, false, false
	infeasible := 0
	for seed := range methodtest.Seeds(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := testmodel.Parse(t, testmodel.Random(seed, options))
			want := methodtest.Bounds(methodtest.Solve(t, m, points.New))
			whole, settled := methodtest.Bounds(methodtest.Solve(t, m, New)), methodtest.Bounds(methodtest.Solve(t, m, roundByRound))
			if whole != want || settled != want {
				t.Errorf("whole diagrams %s, round by round %s, lattice %s", whole, settled, want)
			}
			if want == "infeasible" {
				infeasible++
			}
		})
	}
	if infeasible == 0 {
		t.Error("no model was infeasible")
	}
}

// trains has 40 pairs of units A0, B0, A1, …, each down with probability 1/100. The event lost
// holds if both of some pair are down.
func trains(t *testing.T, rest string) *model.Model {
	var components, pairs []string
	for k := range 40 {
		components = append(components, fmt.Sprintf("A%d: 0.99, B%d: 0.99", k, k))
		pairs = append(pairs, fmt.Sprintf("A%d=down and B%d=down", k, k))
	}
	return testmodel.Parse(t, fmt.Sprintf("components: {%s}\nevents: {lost: %s}\n%s", strings.Join(components, ", "), strings.Join(pairs, " or "), rest))
}

// firstPairs says of each of the first pairs that it is down together with probability 1/1000.
func firstPairs(count int) string {
	text := "failure: lost\nknown:\n"
	for k := range count {
		text += fmt.Sprintf("  - P(A%d=down and B%d=down) = 0.001\n", k, k)
	}
	return text
}

func TestLargeModelsWithKnownAnswers(t *testing.T) {
	for text, want := range map[string]string{
		// The known pairs may all fail at once, or apart from each other and from the rest.
		firstPairs(20): "1/1000 11/50",
		// Given A0, the rest may fail or not; outside it, the other 39 pairs add 1/100 each.
		"failure: lost\nknown: ['P(lost | A0=down) >= 0.5']":                             "1/200 2/5",
		"failure: lost\nknown: ['P(lost | A0=down) <= 0.5']":                             "0 79/200",
		"failure: A0=down and B0=down\nknown: ['P(lost) >= 0.395']":                      "1/200 1/100",
		"failure: lost\nknown: ['P(lost) >= 0.41']":                                      "infeasible",
		"value: [{when: lost, gives: 1000}, {when: A0=down or A1=down, gives: -300}]":    "-6 394",
		"value: [{when: lost, gives: 1e-20}, {when: A0=down or A1=down, gives: -3e-21}]": "-3/50000000000000000000000 197/50000000000000000000000",
	} {
		if got := methodtest.Bounds(methodtest.Solve(t, trains(t, text), New)); got != want {
			t.Errorf("got %s, want %s, for\n%s", got, want, text)
		}
	}
}

// Two facts with the same right-hand side trade a hair of their multipliers, which keeps the
// dual's value. It then fails only where one pair is down and the other is not.
func TestADualThatIsWrongInOneFactIsRejected(t *testing.T) {
	m := trains(t, firstPairs(20))
	c := methodtest.Solve(t, m, New)
	hair, _ := new(big.Rat).SetString("1e-30")
	known := c.Max.Dual.Known
	known[3], known[17] = number.Add(known[3], hair), number.Sub(known[17], hair)
	if err := verify.Bounds(t.Context(), m, c); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "A17: down") {
		t.Errorf("got %v, want a point with pair 17 down", err)
	}
}

// impatient is an engine that ends the search after so many rounds of new columns.
type impatient struct {
	rounds int
	stop   func()
}

func (e *impatient) Solve(ctx context.Context, program *simplex.Program, basis *simplex.Basis) error {
	generate := program.Generate
	defer func() { program.Generate = generate }()
	program.Generate = func(y []float64, feasibility bool) ([]int, error) {
		if e.rounds--; e.rounds == 0 {
			e.stop()
		}
		return generate(y, feasibility)
	}
	return simplex.Builtin{}.Solve(ctx, program, basis)
}

func TestAStoppedSearchEnclosesTheBound(t *testing.T) {
	options := testmodel.Options{Components: 8, MultiState: true, NonMonotone: true, Facts: true, Intervals: true, Value: true, Feasible: true}
	witnesses, repairs := 0, 0
	for seed := range methodtest.Seeds(140) {
		m, sense := testmodel.Parse(t, testmodel.Random(seed, options)), []model.Sense{model.Min, model.Max}[seed%2]
		p := problem.Of(m)
		search, stop := context.WithCancel(t.Context())
		task := methodtest.Task(search, sense)
		task.Engine = &impatient{rounds: 1 + seed%7, stop: stop}
		outcome, err := New(p).Bound(t.Context(), task)
		stop()
		if outcome.Side == nil || outcome.Side.Exact() != (err == nil) {
			t.Fatalf("seed %d: got %+v, error %v", seed, outcome, err)
		}
		c := &verify.Certificate{Min: outcome.Side}
		if sense == model.Max {
			c.Min, c.Max = nil, outcome.Side
		}
		if err := verify.Bounds(t.Context(), m, c); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if err != nil && outcome.Side.Attained != nil {
			witnesses++
		}
		if err != nil && outcome.Side.Dual.Known != nil {
			repairs++
		}
	}
	if witnesses == 0 || repairs == 0 {
		t.Errorf("%d enclosures had a witness and %d a repaired dual; want some of each", witnesses, repairs)
	}
}

// withPairs returns a tree of the corpus with facts about random pairs of its events.
func withPairs(t testing.TB, tree string, count int) *model.Model {
	corpus := os.Getenv("RELBOUND_CORPUS")
	if corpus == "" {
		t.Skip("RELBOUND_CORPUS is not set")
	}
	p := *problem.Of(testmodel.Load(t, filepath.Join(corpus, "aralia", tree+".xml")))
	p.Circuit, p.Memo = p.Circuit.Clone(), nil
	random := rand.New(rand.NewPCG(1, 1))
	events := random.Perm(len(p.Components))
	for k := range count {
		a, b := events[k], events[k+1+random.IntN(len(events)-k-1)]
		both := number.Mul(number.Min(p.Components[a].Lo[1], p.Components[b].Lo[1]), big.NewRat(1+random.Int64N(10), 100))
		p.Facts = append(p.Facts, problem.Fact{Event: p.Circuit.And(p.Circuit.Is(a, 1), p.Circuit.Is(b, 1)), Given: logic.True, P: both})
	}
	return problem.Seal[model.Model](&p)
}

func TestFactsNarrowTheBoundsOfARealTree(t *testing.T) {
	withoutFacts := big.NewRat(29, 300)
	if c := methodtest.Solve(t, withPairs(t, "baobab1", 20), New); c.Max.Bound.Cmp(withoutFacts) >= 0 {
		t.Errorf("got %s, want a maximum below %v", methodtest.Bounds(c), withoutFacts)
	}
}

func BenchmarkPairFacts(b *testing.B) {
	for _, tree := range []string{"baobab1", "cea9601", "edfpa14o", "jbd9601"} {
		for _, count := range []int{5, 20} {
			b.Run(fmt.Sprint(tree, "/", count), func(b *testing.B) {
				m := withPairs(b, tree, count)
				for b.Loop() {
					methodtest.Solve(b, m, New)
				}
			})
		}
	}
}
