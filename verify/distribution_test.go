package verify_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

const twoOfThree = "components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n"

// digitPoint reads a point such as "011", where each digit is the number of a state.
func digitPoint(digits string) model.Point {
	x := model.Point{}
	for _, digit := range digits {
		x = append(x, uint16(digit-'0'))
	}
	return x
}

// sumOfTerms reads a number, or a sum such as "0.7+1e-30".
func sumOfTerms(t *testing.T, text string) *big.Rat {
	t.Helper()
	sum := new(big.Rat)
	for term := range strings.SplitSeq(text, "+") {
		x, err := number.Parse(term)
		if err != nil {
			t.Fatal(err)
		}
		sum.Add(sum, x)
	}
	return sum
}

// digitMasses reads a distribution such as "000=0.7 011=0.3". It is nil for no text.
func digitMasses(t *testing.T, text string) (masses []model.Mass) {
	t.Helper()
	for entry := range strings.FieldsSeq(text) {
		digits, p, _ := strings.Cut(entry, "=")
		masses = append(masses, model.Mass{At: digitPoint(digits), P: sumOfTerms(t, p)})
	}
	return masses
}

func wantViolations(t *testing.T, a *verify.Assessment, want ...string) {
	t.Helper()
	if !slices.EqualFunc(a.Violations, want, func(v verify.Violation, part string) bool { return strings.Contains(v.String(), part) }) {
		t.Errorf("got the violations %q\nwant %q", a.Violations, want)
	}
}

func TestAssessListsEachViolation(t *testing.T) {
	const worst = "000=0.7 011=0.2 101=0.1"
	const oneWide = "components: {A: {x: [0.2, 0.4], y: [0, 1], z: [0, 1]}}\nsystem: A=x\n"
	for _, test := range []struct {
		name, model, masses string
		want                []string
	}{
		{"a fit", twoOfThree, worst, nil},
		{"a fit with rows of zeros", twoOfThree, worst + " 111=0", nil},
		{"one marginal", twoOfThree, "000=0.7+-1e-30 010=1e-30 011=0.2 101=0.1", []string{"P(B=up) is ≈0.8, which is 1e-30 short of 4/5", "P(B=down) is ≈0.2, which is 1e-30 above 1/5"}},
		{"the ends of an interval", oneWide, "0=0.2 1=0.8", nil},
		{"below an interval", oneWide, "0=0.1 1=0.9", []string{"P(A=x) is 1/10, which is 1/10 short of 1/5"}},
		{"above an interval", oneWide, "0=0.5 1=0.5", []string{"P(A=x) is 1/2, which is 1/10 above 2/5"}},
		{"a sum below 1", oneWide, "0=0.3 1=0.7+-1e-30", []string{"the sum of the probabilities is ≈1, which is 1e-30 short of 1"}},
		{"a sum above 1", oneWide, "0=0.3 1=0.7+1e-30", []string{"1e-30 above 1"}},
		{"a negative mass", twoOfThree, "000=0.7+1e-30 001=-1e-30 011=0.2+1e-30 010=-1e-30 101=0.1", []string{"{C: down} is -1e-30", "{B: down} is -1e-30"}},
		{"a negative mass under point bounds", twoOfThree + "points: [{max: 0.9}]", "000=0.71 001=-0.01 011=0.21 010=-0.01 101=0.1", []string{"{C: down} is -1/100", "{B: down}"}},
		{"points at their bounds", twoOfThree + "points: [{at: {}, min: 0.7, max: 0.7}]", worst, nil},
		{"a point too light", twoOfThree + "points: [{at: {}, min: 0.71}]", worst, []string{"1/100 short of 71/100"}},
		{"a point too heavy", twoOfThree + "points: [{at: {B: down, C: down}, max_ratio: 3}]", worst, []string{"{B: down, C: down} is 1/5, which is 19/500 above 81/500"}},
		{"a point left out", twoOfThree + "points: [{at: [down, down, down], min: 1e-30}]", worst, []string{"{A: down, B: down, C: down} is 0, which is 1e-30 short of"}},
		{"facts that hold", twoOfThree + "known: [P(A and B) = 0.7, P(A and B) <= 0.8, P(A and B) >= 0.6, P(B | A) >= 7/9]", worst, nil},
		{"an equality from above", twoOfThree + "known: [P(A and B) = 0.6]", worst, []string{`fact 1, "P(A and B) = 0.6", the probability is 7/10, which is 1/10 above`}},
		{"an equality from below", twoOfThree + "known: [P(A and B) = 0.8]", worst, []string{"1/10 short of 4/5"}},
		{"at most", twoOfThree + "known: [P(A) >= 0, P(A and B) <= 0.6]", worst, []string{"fact 2"}},
		{"at least", twoOfThree + "known: [P(A and B) >= 0.8]", worst, []string{"fact 1"}},
		{"a conditional", twoOfThree + "known: [P(B | A) <= 0.5]", worst, []string{"p·P(g) is 1/4 above 0"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			a, err := verify.Assess(t.Context(), testmodel.Parse(t, test.model), digitMasses(t, test.masses))
			if err != nil {
				t.Fatal(err)
			}
			wantViolations(t, a, test.want...)
		})
	}
}

func TestAssessGivesTheValue(t *testing.T) {
	for _, test := range []struct{ model, masses, want string }{
		{twoOfThree, "000=0.7 011=0.2 101=0.1", "7/10"},
		{twoOfThree + "dependent: [B, C]", "00=0.7 01=0.1 11=0.2", "79/100"},
		{"components: {A: 1/2, B: 1/2}\nvalue: [{when: A, gives: 1/3}, {when: B, gives: -1/7}]", "01=1/4 10=1/4 00=1/4 11=1/4", "2/21"},
	} {
		a, err := verify.Assess(t.Context(), testmodel.Parse(t, test.model), digitMasses(t, test.masses))
		if err != nil || a.Value.RatString() != test.want || a.Violations != nil {
			t.Errorf("%q: got %v and %v, want %s", test.model, a, err, test.want)
		}
	}
}

func TestViolationsAreRelativeToWhatTheyConcern(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: {down: 1e-6}, B: 0.5, C: 1}\nsystem: A")
	for masses, want := range map[string]string{
		"000=0.499999 010=0.5 100=2e-6":                "[1/1 1/1000000 1/1000000]",         // the marginal itself
		"000=0.5 010=0.499999 100=-1e-9 110=1e-6+1e-9": "[1/1000]",                          // the rarest state of the point
		"000=0.499999 010=0.5 100=1e-6+-1e-9 101=1e-9": "[1/1000000000 1/1000]",             // the rarest of the model, for a 0
		"000=0.5+1e-9 010=0.499999 110=1e-6 001=-1e-9": "[1/1000000000 1/1000 1/500000000]", // both
	} {
		a, err := verify.Assess(t.Context(), m, digitMasses(t, masses))
		if err != nil {
			t.Fatal(err)
		}
		var got []*big.Rat
		for _, v := range a.Violations {
			if !strings.Contains(v.String(), "P(B=") {
				got = append(got, v.Relative())
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", masses, got, want)
		}
	}
}

func TestAssessRejectsWhatIsNoDistribution(t *testing.T) {
	m := testmodel.Parse(t, twoOfThree)
	for name, masses := range map[string][]model.Mass{
		"a point twice":    digitMasses(t, "000=0.3 000=0.7 011=0.2 101=0.1"),
		"a short point":    digitMasses(t, "00=1"),
		"a long point":     digitMasses(t, "0000=1"),
		"an unknown state": digitMasses(t, "002=1"),
		"no number":        {{At: digitPoint("000")}},
	} {
		if _, err := verify.Assess(t.Context(), m, masses); !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAssessRefusesARunawayDenominator(t *testing.T) {
	huge := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 4*number.MaxDigits))
	_, err := verify.Assess(t.Context(), testmodel.Parse(t, twoOfThree), []model.Mass{{At: digitPoint("000"), P: huge}})
	if !errors.Is(err, model.ErrLimit) {
		t.Errorf("got %v, want a limit", err)
	}
}

// Sums are cut short when the context ends, so no verdict may be given then.
func TestAssessGivesNoVerdictOnceTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := verify.Assess(ctx, testmodel.Parse(t, twoOfThree), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func ExampleAssess() {
	m, err := model.Parse("lines.yaml", []byte("components: {A: 0.9, B: 0.8}\nsystem: A and B"))
	if err != nil {
		log.Fatal(err)
	}
	const up, down = 0, 1
	a, err := verify.Assess(context.Background(), m, []model.Mass{
		{At: model.Point{up, up}, P: big.NewRat(7, 10)},
		{At: model.Point{up, down}, P: big.NewRat(2, 10)},
		{At: model.Point{down, up}, P: big.NewRat(1, 100)},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range a.Violations {
		fmt.Println(v)
	}
	// Output:
	// the marginal P(A=down) is 1/100, which is 9/100 short of 1/10
	// the marginal P(B=up) is 71/100, which is 9/100 short of 4/5
	// the sum of the probabilities is 91/100, which is 9/100 short of 1
}
