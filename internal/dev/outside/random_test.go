package outside

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

var seeds = flag.Int("seeds", 25, "number of random models in each test")

// tiny is far below the spacing of the slacks of most duals.
var tiny = number.TenTo(-200)

// leastSlack looks at every point.
func (q question) leastSlack() *big.Rat {
	points := testmodel.Points(q.Circuit.Sizes())
	least := q.slack(points[0])
	for _, x := range points[1:] {
		least = number.Min(least, q.slack(x))
	}
	return least
}

// expectBoundary moves the constant until the dual just holds, and then until it just fails.
func (q question) expectBoundary(t *testing.T) (tight question) {
	t.Helper()
	tight = q.tightened(q.leastSlack())
	tight.expect(t, false)
	tight.tightened(tiny).expect(t, true)
	checkForm(t, tight.formula(t))
	return tight
}

func TestSolvedDualsHoldAndForgedOnesFail(t *testing.T) {
	needClasp(t)
	options := testmodel.Everything()
	options.Rules, options.Dependent = false, false
	infeasible := 0
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := testmodel.Parse(t, testmodel.Random(seed, options))
			result, err := lp.Solve(t.Context(), m, lp.Options{})
			testmodel.NoError(t, err)
			p, c := problem.Of(m), result.Certificate
			var questions []question
			if c.Infeasible != nil {
				infeasible++
				questions = []question{{Problem: p, dual: *c.Infeasible.Dual}}
			} else {
				questions = []question{{p, c.Min.Dual, problem.Min}, {p, c.Max.Dual, problem.Max}}
			}
			for _, q := range questions {
				q.expect(t, false)
				q.tightened(number.Add(q.leastSlack(), tiny)).expect(t, true)
			}
		})
	}
	if infeasible == 0 {
		t.Error("no model was infeasible")
	}
}

// randomNumber is near a small integer, so that many points nearly tie and the low digits decide.
func randomNumber(random *rand.Rand, long bool) *big.Rat {
	x := big.NewRat(random.Int64N(7)-3, 1)
	if long {
		x.Add(x, number.Mul(big.NewRat(random.Int64()-1<<62, 1+random.Int64N(5)), number.TenTo(-18-random.IntN(30))))
	}
	return x
}

// randomQuestion has a term or a fact for each gate of a circuit with votes and networks.
func randomQuestion(random *rand.Rand, long bool) question {
	sizes := testmodel.Sizes(random, 6)
	circuit, events := testmodel.Tangle(random, sizes, 2+random.IntN(10))
	q := question{Problem: &problem.Problem{Circuit: circuit}, sense: problem.Sense(random.IntN(3) - 1)}
	for i, size := range sizes {
		c, prices := problem.Component{Name: fmt.Sprintf("C\n\"%d", i)}, make([]*big.Rat, size)
		for s := range size {
			c.States, prices[s] = append(c.States, fmt.Sprint("s", s)), randomNumber(random, long)
		}
		q.Components, q.dual.States = append(q.Components, c), append(q.dual.States, prices[:random.IntN(size+1)])
	}
	for _, event := range events {
		if random.IntN(2) == 0 {
			q.Terms = append(q.Terms, problem.Term{When: event, Gives: randomNumber(random, long)})
			continue
		}
		fact := problem.Fact{Event: event, Given: logic.True, P: big.NewRat(1, 3)}
		if fact.Conditional = random.IntN(2) == 0; fact.Conditional {
			fact.Given = events[random.IntN(len(events))]
		}
		q.Facts, q.dual.Known = append(q.Facts, fact), append(q.dual.Known, randomNumber(random, long))
	}
	return q
}

func TestRandomDualsAtTheirBoundary(t *testing.T) {
	needClasp(t)
	met := map[string]bool{"carry out of digit 3": false, "edge from": false, "edge between": false}
	for seed := range 2 * *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			formula := randomQuestion(rand.New(rand.NewPCG(uint64(seed), 1)), seed%3 > 0).expectBoundary(t).formula(t)
			for part := range met {
				met[part] = met[part] || strings.Contains(formula, part)
			}
		})
	}
	for part, seen := range met {
		if !seen {
			t.Errorf("no formula had %q", part)
		}
	}
}

// When all of many weights are needed, and all their digits are large, the carries are greatest.
func TestGreatestCarries(t *testing.T) {
	needClasp(t)
	weight := number.Frac(new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 150), big.NewInt(1)), big.NewInt(1))
	for _, n := range []int{2, 3, 4, 7, 8, 255} {
		var components, names []string
		var dual claim.Dual
		for i := range n {
			names = append(names, fmt.Sprint("C", i))
			components = append(components, names[i]+": 0.9")
			dual.States = append(dual.States, []*big.Rat{nil, number.Sub(number.Int(int64(i)), weight)})
		}
		text := fmt.Sprintf("components: {%s}\nvalue: [{when: %s, gives: 1e60}]", strings.Join(components, ", "), strings.Join(names, " or "))
		q := question{problem.Of(testmodel.Parse(t, text)), dual, problem.Min}
		allDown := make(problem.Point, n)
		for i := range allDown {
			allDown[i] = 1
		}
		q = q.tightened(q.slack(allDown))
		q.expect(t, false)
		q.tightened(number.Int(1)).expect(t, true)
		checkForm(t, q.formula(t))
	}
}
