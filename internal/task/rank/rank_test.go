package rank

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

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

var exactly = lp.Options{Gap: new(big.Rat)}

func namesOf(m *model.Model, members []int) string {
	var names []string
	for _, i := range members {
		names = append(names, problem.Of(m).Components[i].Name)
	}
	return strings.Join(names, ", ")
}

// byHand solves a model's text with a line that makes just some components dependent. It returns nil
// if that model is refused or infeasible.
func byHand(text, dependent string) *big.Rat {
	m, err := model.Parse("model.yaml", []byte(text+"dependent: ["+dependent+"]\n"))
	if err != nil {
		return nil
	}
	r, err := lp.Solve(context.Background(), m, exactly)
	if err != nil || r.Status != lp.Optimal {
		return nil
	}
	return r.Certificate.Side(m.Worst()).Bound
}

// near reports whether two values have risks that agree to 12 digits.
func near(r *Ranking, a, b *big.Rat) bool {
	apart := new(big.Rat).Abs(number.Sub(a, b))
	return apart.Mul(apart, number.TenTo(12)).Cmp(new(big.Rat).Abs(r.Risk(b))) <= 0
}

// ungrouped returns a random model that byHand can give a group.
func ungrouped(seed int) string {
	options := testmodel.Everything()
	options.Dependent, options.Rules, options.Feasible = false, false, true
	options.Intervals, options.Facts = seed%4 == 0, seed%3 == 0
	text := testmodel.Random(seed, options)
	if seed%5 == 1 && !options.Intervals {
		text += "beta: 0.3\n"
	}
	if seed%7 < 2 {
		text += "given: C0!=up or C1=up\n"
	}
	return text
}

func TestRowsAgreeWithASolveOfEachSet(t *testing.T) {
	compared := 0
	for seed := range 60 {
		text := ungrouped(seed)
		m, err := model.Parse("model.yaml", []byte(text))
		size := MinSize + seed%10/8
		if err != nil || len(problem.Of(m).Components) < size {
			continue
		}
		all, err := Sets(t.Context(), m, Options{Size: size, Limit: 100, Solver: exactly})
		if _, bad := errors.AsType[*diag.Error](err); bad && problem.Of(m).Given != nil || errors.Is(err, ErrInfeasible) && strings.Contains(text, "beta") {
			continue
		}
		if err != nil || int64(len(all.Rows)) != all.Candidates.Int64() || !all.Exhaustive {
			t.Fatalf("seed %d: %v, %+v\n%s", seed, err, all, text)
		}
		for k, row := range all.Rows {
			want := byHand(text, namesOf(m, row.Members))
			if want == nil {
				continue
			}
			if compared++; row.Bound.Cmp(want) == int(m.Worst()) || row.Attained.Cmp(want) == -int(m.Worst()) || !near(all, row.Bound, want) {
				t.Fatalf("seed %d: row %d is %v, want %v\n%s", seed, k, row, want, text)
			}
		}
	}
	if compared < 150 {
		t.Errorf("only %d rows were compared", compared)
	}
}

// The screen decides which rows a short list has, and a list of all rows does not depend on it.
func TestShortListsAreTheHeadOfTheWholeList(t *testing.T) {
	for seed := 140; seed < 170; seed++ { // 166 is a conditional reliability within 1e-18 of 1
		options := testmodel.Everything()
		options.Components, options.Feasible, options.Intervals = 7, true, false
		options.Facts, options.Rules = seed%8 == 0, seed%8 == 1
		text := testmodel.Random(seed, options)
		if seed%4 == 2 {
			text += "given: C0!=up or C1!=up or C2=up\n"
		}
		m, err := model.Parse("model.yaml", []byte(text))
		if err != nil || len(problem.Of(m).Components) < 3 {
			continue
		}
		all, err := Sets(t.Context(), m, Options{Limit: 100, Solver: exactly})
		if _, bad := errors.AsType[*diag.Error](err); bad && problem.Of(m).Given != nil {
			continue
		}
		testmodel.NoError(t, err)
		short, err := Sets(t.Context(), m, Options{Limit: 1 + seed%2, Solver: exactly})
		testmodel.NoError(t, err)
		for k, row := range short.Rows {
			if !near(all, row.Bound, all.Rows[k].Bound) || !short.Exhaustive {
				t.Errorf("seed %d: row %d is %v, want %v\n%s", seed, k, row, all.Rows[k], text)
			}
		}
	}
}

// trains has some trains in parallel, each of so many components in series. The last of each train
// is the likeliest to fail.
func trains(count, length, exponent int) string {
	var components, all []string
	for train := range count {
		var names []string
		for k := range length {
			names = append(names, fmt.Sprintf("T%dC%d", train, k))
			components = append(components, fmt.Sprintf("%s: {down: %de%d}", names[k], 1+k, exponent))
		}
		all = append(all, "series("+strings.Join(names, ", ")+")")
	}
	return "components: {" + strings.Join(components, ", ") + "}\nsystem: parallel(" + strings.Join(all, ", ") + ")\n"
}

func TestTheScreenNeitherCancelsNorUnderflows(t *testing.T) {
	for _, exponent := range []int{-6, -120, -300} {
		m := testmodel.Parse(t, trains(3, 2, exponent))
		r, err := Sets(t.Context(), m, Options{Limit: 1})
		testmodel.NoError(t, err)
		if got := namesOf(m, r.Rows[0].Members); got != "T0C1, T1C1" {
			t.Errorf("at 1e%d the worst pair is %s", exponent, got)
		}
	}
}

func TestFourTrainsAreFoundAlthoughNoPairOfThemMatters(t *testing.T) {
	// Every pair of the X does more harm than any two or three members of the trains.
	text := strings.Replace(trains(4, 3, -3), "}\nsystem: ", ", X0: {down: 1e-4}, X1: {down: 1e-4}, X2: {down: 1e-4}, X3: {down: 1e-4}, "+
		"X4: {down: 1e-4}, X5: {down: 1e-4}, X6: {down: 1e-4}, X7: {down: 1e-4}}\nsystem: atleast(7, X0, X1, X2, X3, X4, X5, X6, X7) and ", 1)
	m := testmodel.Parse(t, text)
	r, err := Sets(t.Context(), m, Options{Size: 4, Limit: 1})
	testmodel.NoError(t, err)
	if got := namesOf(m, r.Rows[0].Members); got != "T0C2, T1C2, T2C2, T3C2" || r.Exhaustive || !near(r, r.Rows[0].Bound, byHand(text, got)) {
		t.Errorf("got %s, %+v", got, r)
	}
}

func TestTheSearchFindsTheWorstSetOfSmallModels(t *testing.T) {
	for seed := range 15 {
		m := testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{Components: 7, NonMonotone: seed%2 == 0, MultiState: seed%3 == 0, Rare: true}))
		if len(problem.Of(m).Components) < 4 {
			continue
		}
		all, err := Sets(t.Context(), m, Options{Size: 3, Limit: 1})
		testmodel.NoError(t, err)
		r, err := start(t.Context(), m, Options{Limit: 1})
		testmodel.NoError(t, err)
		r.Candidates = big.NewInt(fewSets + 1)
		found, err := r.screen(3)
		testmodel.NoError(t, err)
		if testmodel.NoError(t, r.verify(found)); !near(all, r.Rows[0].Bound, all.Rows[0].Bound) {
			t.Errorf("seed %d: found %v, want %v", seed, r.Rows[0], all.Rows[0])
		}
	}
}

func TestThePackingProgramAgreesWithTheExactOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	p := problem.Of(testmodel.Parse(t, "components: {A: 0.9, B: 0.2, C: {x: 0.05, y: rest, z: 0.15}, D: {down: 1e-4}}\nsystem: A"))
	chances, points := [][]float64{{0.9, 0.1}, {0.2, 0.8}, {0.05, 0.8, 0.15}, {1 - 1e-4, 1e-4}}, pointsOf(p, p.JointIndices())
	for range 30 {
		var values []float64
		var exact []*big.Rat
		for range points {
			value := random.Int64N(19) - 9
			values, exact = append(values, float64(value)), append(exact, number.Int(value))
		}
		want, err := lp.Solve(t.Context(), problem.Seal[model.Model](tabulated(p, exact)), exactly)
		testmodel.NoError(t, err)
		if got := worstMean(chances, []int{0, 1, 1, 0}, points, values); math.Abs(got-number.Float(want.Max)) > 1e-12 {
			t.Errorf("got %v, want %v", got, want.Max)
		}
	}
}

func TestTwoSeparatePairsAreFound(t *testing.T) {
	var components, stations []string
	for k := range 12 {
		components = append(components, fmt.Sprintf("P%d: {down: %de-3}, S%[1]d: {down: %[2]de-3}", k, 1+k))
		stations = append(stations, fmt.Sprintf("(P%d or S%[1]d)", k))
	}
	m := testmodel.Parse(t, "components: {"+strings.Join(components, ", ")+"}\nsystem: "+strings.Join(stations, " and "))
	r, err := Sets(t.Context(), m, Options{Size: 4, Limit: 1})
	if testmodel.NoError(t, err); namesOf(m, r.Rows[0].Members) != "P10, S10, P11, S11" {
		t.Errorf("got %s", namesOf(m, r.Rows[0].Members))
	}
}

func TestGroupsAgreeWithModelsWrittenByHand(t *testing.T) {
	const text = `components: {A: 0.9, B: 0.8, C: 0.7, D: 0.95, E: 0.85, F: 0.75, G: [0.98, 0.99]}
system: (A and C and E or B and D and F) and G
`
	groups := map[string]string{"x": "x: [A, B]", "y": "y: {members: [C, D], beta: 0.5}", "z": "z: [E, F]"}
	write := func(names ...string) *model.Model {
		var entries []string
		for _, name := range names {
			entries = append(entries, groups[name])
		}
		known := ""
		if slices.Contains(names, "z") {
			known = "known: ['P(not E and not F) <= 0.05']\n"
		}
		return testmodel.Parse(t, text+known+"dependent: {"+strings.Join(entries, ", ")+"}\n")
	}
	worst := func(names ...string) *big.Rat {
		r, err := lp.Solve(t.Context(), write(names...), exactly)
		testmodel.NoError(t, err)
		return r.Min
	}
	r, err := Groups(t.Context(), write("x", "y", "z"), Options{Solver: exactly})
	testmodel.NoError(t, err)
	var order string
	for _, row := range r.Rows {
		order += row.Group
		others := slices.DeleteFunc([]string{"x", "y", "z"}, func(name string) bool { return name == row.Group })
		if row.Bound.Cmp(worst(row.Group)) != 0 || row.Without.Bound.Cmp(worst(others...)) != 0 {
			t.Errorf("group %s: alone %v, without %v", row.Group, row.Bound, row.Without.Bound)
		}
	}
	if order != "xyz" || r.Whole.Bound.Cmp(worst("x", "y", "z")) != 0 {
		t.Errorf("got the order %s, and together %v", order, r.Whole.Bound)
	}
}

func TestFactsThatNeedOtherDependenceAreSetAside(t *testing.T) {
	m := testmodel.Parse(t, `components: {A: 0.9, B: 0.9, C: 0.9, D: 0.9}
failure: not (A or B) or not (C or D)
known: ['P(not A and not B) = 0.02', 'P(not A and not C and not D) = 0.015']`)
	r, err := Sets(t.Context(), m, Options{Limit: 2})
	testmodel.NoError(t, err)
	if got := fmt.Sprint(r.Rows[0].Members, r.Rows[0].Bound, r.Rows[1].Members, r.Rows[1].Bound); got != "[2 3] 109/1000 [0 1] 149/5000" {
		t.Errorf("got %s", got)
	}
}
