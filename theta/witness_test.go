package theta_test

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// groupedModel returns two or three groups of a random model's components, with some of beta, facts,
// intervals and a condition.
func groupedModel(random *rand.Rand) string {
	var text strings.Builder
	names := []string{"A", "B", "C", "D", "E", "F"}
	extra := random.IntN(6)
	text.WriteString("components:\n")
	for i, name := range names {
		if up := 5 + random.IntN(4); extra == 0 && i%3 == 2 {
			fmt.Fprintf(&text, "  %s: [0.%d, 0.%d]\n", name, up, up+1)
		} else {
			fmt.Fprintf(&text, "  %s: 0.%d\n", name, up)
		}
	}
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	fmt.Fprintf(&text, "system: atleast(2, %s, %s or %s, %s and %s, %s)\n", names[0], names[1], names[2], names[3], names[4], names[5])
	text.WriteString([]string{"dependent: [[A, C, E], [B, D]]\n", "dependent: [[A, C], [B, D], [E, F]]\n"}[random.IntN(2)])
	text.WriteString([]string{"", "", "beta: 1/4\n", "known: ['P(A=down | C=down) <= 0.6']\n", "given: A=down or B=down\n", "given: A or F\nbeta: 0.5\n"}[extra])
	return text.String()
}

// valueUnder is the slow and obvious value of a model whose groups have these distributions.
func valueUnder(t *testing.T, p *problem.Problem, groups []*lattice) *big.Rat {
	t.Helper()
	given, groupOf := logic.True, p.GroupOf()
	if p.Given != nil {
		given = p.Given.Event
	}
	events := p.Circuit.Evaluator(p.Terms[0].When, given)
	num, den := new(big.Rat), new(big.Rat)
	for _, x := range problem.AllPoints(p.Components) {
		if events.At(x); !events.Holds(given) {
			continue
		}
		mass, own := number.Int(1), make([]model.Point, len(groups))
		for i, g := range groupOf {
			if g < 0 {
				mass.Mul(mass, p.Components[i].Lo[x[i]])
			} else {
				own[g] = append(own[g], x[i])
			}
		}
		for g, l := range groups {
			mass.Mul(mass, l.at(own[g]))
		}
		if den.Add(den, mass); events.Holds(p.Terms[0].When) {
			num.Add(num, mass)
		}
	}
	return num.Quo(num, den)
}

func TestPathsOfGroupsAgreeWithTheTwin(t *testing.T) {
	for seed := range uint64(30) {
		source := groupedModel(rand.New(rand.NewPCG(seed, 2)))
		m := testmodel.Parse(t, source)
		p, result := problem.Of(m), solve(t, m)
		for _, sense := range senses {
			path := must(theta.ToWitness(t.Context(), m, result.Certificate, sense))(t)
			var values []*big.Rat
			a := must(verify.Path(t.Context(), m, path, func(move theta.Move) error {
				values = append(values, move.Value)
				return nil
			}))(t)
			var twins []*lattice
			for g := range path.Groups {
				twins = append(twins, startOf(t, problem.Seal[model.Model](p.Local(g)), &path.Groups[g]))
			}
			for g, own := range path.Groups {
				for move := range own.Moves {
					twins[g].apply(move)
					if want := valueUnder(t, p, twins); values[0].Cmp(want) != 0 {
						t.Fatalf("a move of group %d has the value %v, want %v, in\n%s", g, values[0], want, source)
					}
					values = values[1:]
				}
			}
			if want := result.Certificate.Side(sense).Attained; a.Value.Cmp(want) != 0 || valueUnder(t, p, twins).Cmp(want) != 0 {
				t.Fatalf("the path to the %v ends at %v, want %v, in\n%s", sense, a.Value, want, source)
			}
		}
	}
}

// wide returns a model that fails if any of n components does, or two others together.
func wide(t *testing.T, n int, rest string) *model.Model {
	t.Helper()
	var components strings.Builder
	var names []string
	for i := range n {
		names = append(names, fmt.Sprint("C", i))
		fmt.Fprintf(&components, "  C%d: {down: %d/1000}\n", i, 1+i%5)
	}
	list := strings.Join(names, ", ")
	return testmodel.Parse(t, fmt.Sprintf("components:\n  X: 0.9\n  Y: 0.8\n%ssystem: series(%s) and (X or Y)\n%s", &components, list, strings.ReplaceAll(rest, "ALL", list)))
}

func TestLargeGroupsAndBetasMoveByBlocks(t *testing.T) {
	for _, c := range []struct {
		n, groups int
		rest      string
	}{
		{18, 2, "dependent: [[ALL], [X, Y]]"},
		{18, 2, "dependent: [[ALL], [X, Y]]\nbeta: 0.05"},
		{11, 0, "beta: 0.05"},
		{40, 1, "beta: 0.05"},
		{30, 1, "beta: 0.05\nknown: ['P(X=down and Y=down) <= 0.021']"},
	} {
		m := wide(t, c.n, c.rest)
		path := must(theta.ToWitness(t.Context(), m, solve(t, m).Certificate, model.Min))(t)
		if a := must(verify.Path(t.Context(), m, path, nil))(t); len(a.Groups) != c.groups || a.Blocks == 0 || a.Moves > (c.n+3)*(c.n+3) || a.LeftBounds != nil {
			t.Errorf("%d and %q: %d groups, %d moves, %d blocks, outside at %v", c.n, c.rest, len(a.Groups), a.Moves, a.Blocks, a.LeftBounds)
		}
	}
}

func TestFalsePathsOfGroupsAreRejected(t *testing.T) {
	const pairs = "components: {A: 0.9, B: 0.8, C: 0.7, D: 0.6}\nsystem: (A or C) and (B or D)\ndependent: {ab: [A, B], cd: [C, D]}\n"
	rat := func(text string) *big.Rat { return must(number.Parse(text))(t) }
	// together moves mass onto the points at which the first two components agree.
	together := func(theta string, value *big.Rat) iter.Seq[claim.Move] {
		return slices.Values([]claim.Move{{From: [2]model.Point{{0, 1}, {1, 0}}, To: [2]model.Point{{0, 0}, {1, 1}}, Theta: rat(theta), Value: value}})
	}
	for _, c := range []struct {
		model  *model.Model
		groups []theta.Path
		want   string
	}{
		{testmodel.Parse(t, pairs), nil, "a path for each group"},
		{testmodel.Parse(t, pairs), []theta.Path{{}}, "is for 1 group"},
		{testmodel.Parse(t, pairs), []theta.Path{{Moves: together("0.01", nil)}, {Moves: together("0.2", nil)}}, `move 2: in the group "cd", the probability of {C: down} is -1/50`},
		{testmodel.Parse(t, pairs), []theta.Path{{Moves: together("0.01", rat("0.5"))}, {}}, "move 1: the value stated is 1/2"},
		{testmodel.Parse(t, pairs), []theta.Path{{End: distribution(t, "00=0.8", "01=0.1", "11=0.1")}, {}}, "does not reach the end"},
		{testmodel.Parse(t, pairs), []theta.Path{{Points: distribution(t, "00=1")}, {}}, "must start from a product"},
		{testmodel.Parse(t, pairs+"beta: 0.1"), []theta.Path{{Moves: together("0.01", nil)}, {}}, `in the group "ab", the probability of`},
		{testmodel.Parse(t, pairs+"known: ['P(C and D) <= 0.45']"), []theta.Path{{}, {Moves: together("0.1", nil)}}, "in fact 1"},
		{testmodel.Parse(t, pairs+"given: A=down and B"), []theta.Path{{Moves: together("0.08", nil)}, {}}, "the condition does not occur"},
		{wide(t, 11, "beta: 0.05"), []theta.Path{{Moves: together("0.005", nil)}}, "within the share that beta lets move"},
	} {
		_, err := verify.Path(t.Context(), c.model, &theta.Path{Groups: c.groups}, nil)
		if !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAPathUnderOneBetaIsRejectedUnderOthers(t *testing.T) {
	const fact = "\nknown: ['P(X=down and Y=down) <= %s']"
	m := wide(t, 11, "beta: 0.05")
	path := &theta.Path{Groups: []theta.Path{{Moves: must(theta.ToWitness(t.Context(), m, solve(t, m).Certificate, model.Min))(t).Moves}}}
	// The end has X and Y down together with the probability 0.95·0.02 + 0.05·0.1 = 0.024.
	for rest, accepted := range map[string]bool{
		"beta: 0.04": false, "beta: 0": false,
		"beta: 0.05" + fmt.Sprintf(fact, "0.024"): true, "beta: 0.05" + fmt.Sprintf(fact, "0.0239"): false,
	} {
		if _, err := verify.Path(t.Context(), wide(t, 11, rest), path, nil); (err == nil) != accepted {
			t.Errorf("%q: %v", rest, err)
		}
	}
}

func TestAWrongBlockEndsTheReplayOfALargeGroup(t *testing.T) {
	m := wide(t, 40, "beta: 0.05")
	path := must(theta.ToWitness(t.Context(), m, solve(t, m).Certificate, model.Min))(t)
	a := must(verify.AssessPath(t.Context(), wide(t, 40, "beta: 0.04"), path))(t)
	if len(a.Violations) == 0 || a.Violations[0].Move != a.Moves || a.Value != nil {
		t.Errorf("after %d moves, the value is %v, with the violations %v", a.Moves, a.Value, a.Violations)
	}
}
