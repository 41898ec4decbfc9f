package verify_test

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// powerCertificate is written by hand, with the components and one's states in another order than
// the model's, and with both forms of a point.
const powerCertificate = `{"format": "relbound-certificate/1",
"min": {"value": "7/10",
  "witness": [{"at": {"C": "up"}, "p": "7/10"}, {"at": ["down", "up", "down"], "p": 0.2}, {"at": {"A": "down"}, "p": "1/10"}],
  "dual": {"constant": "1", "states": {"A": {"down": "-1/2"}, "B": {"down": "-1/2"}, "C": {"down": "-1/2"}}, "known": []}},
"max": {"value": "1",
  "witness": [{"at": {"C": "up"}, "p": "2/5"}, {"at": {"A": "down", "C": "up"}, "p": "1/10"},
    {"at": {"B": "down", "C": "up"}, "p": "1/5"}, {"at": {}, "p": "3/10"}],
  "dual": {"constant": "1"}},
"components": [{"name": "C", "states": ["down", "up"]}, {"name": "A", "states": ["up", "down"]}, {"name": "B", "states": ["up", "down"]}]}`

func checkText(t testing.TB, m *model.Model, text string) error {
	c, err := verify.ReadCertificate(m, "c.json", strings.NewReader(text))
	if err != nil {
		return err
	}
	return verify.Bounds(t.Context(), m, c)
}

func TestACertificateThatIsWrongInOnePlace(t *testing.T) {
	m := testmodel.Case(t, "power")
	if err := checkText(t, m, powerCertificate); err != nil {
		t.Fatal(err)
	}
	const states = `"A": {"down": "-1/2"}, "B": {"down": "-1/2"}, "C": {"down": "-1/2"}`
	for name, c := range map[string]struct {
		old, new, want string
		rejected       bool
	}{
		"a dual of the right value, false at one point": {
			states, `"A": {"down": "-3/10"}, "B": {"down": "-3/5"}, "C": {"down": "-1/2"}`,
			"min: rejected: the dual fails at the point {A: down, C: down}, where the reduced cost -1/5", true,
		},
		"a true dual of another value": {`"dual": {"constant": "1"}`, `"dual": {"constant": "2"}`, "max: rejected: the bound that the dual proves is 2, which is 1 above 1", true},
		"masses that do not sum to 1":  {`"p": "2/5"`, `"p": "1/2"`, "the sum of the witness's masses is 11/10, which is 1/10 above 1", true},
		"a marginal":                   {`{"A": "down", "C": "up"}`, `{"A": "down", "B": "down", "C": "up"}`, "marginal P(B=up) is 7/10, which is 1/10 below 4/5", true},
		"a point twice":                {`{"at": {}, "p": "3/10"}`, `{"at": {}, "p": "3/10"}, {"at": {"C": "up"}, "p": "0"}`, "state) twice", true},
		"a negative mass": {
			`"p": "2/5"}, {"at": {"A": "down", "C": "up"}, "p": "1/10"},
    {"at": {"B": "down", "C": "up"}, "p": "1/5"}`, `"p": "3/10"}, {"at": {"A": "down", "C": "up"}, "p": "1/5"},
    {"at": {"B": "down", "C": "up"}, "p": "3/10"}, {"at": ["up", "down", "down"], "p": "-1/10"}`, "negative mass -1/10", true,
		},
		"what a witness attains": {`"value": "1",`, `"bound": "1", "attained": "9/10",`, "the witness's system is 1, which is 1/10 above 9/10", true},
		"more than it attains":   {`"value": "7/10",`, `"bound": "7/10", "attained": "4/5",`, "the witness's system is 7/10, which is 1/10 below 4/5", true},
		"a fact too many":        {`"known": []`, `"known": ["0"]`, "and 1 facts", true},
		"another component":      {`"name": "B"`, `"name": "X"`, "another model", true},
		"a component twice":      {`"name": "B"`, `"name": "A"`, "another model", true},
		"another state":          {`["down", "up"]`, `["off", "up"]`, "another model", true},
		"a state twice":          {`["down", "up"]`, `["up", "up"]`, "another model", true},

		"another format":        {`certificate/1`, `certificate/3`, `c.json:1:1: the format is "relbound-certificate/3"`, false},
		"a missing side":        {`"max":`, `"maximum":`, `needs both "min" and "max"`, false},
		"a side twice":          {`"max":`, `"MIN":`, `c.json:5:1: the key "min" is given twice`, false},
		"no value":              {`"value": "1",`, ``, `c.json:5:8: a side needs either "value"`, false},
		"no attained":           {`"value": "1",`, `"bound": "1",`, `needs "attained"`, false},
		"no components":         {`"components"`, `"parts"`, `needs "components"`, false},
		"no mass":               {`, "p": "3/10"`, ``, `c.json:7:51: an entry of a witness needs "at" and "p"`, false},
		"no number":             {`"p": "3/10"`, `"p": "0.3.0"`, `c.json:7:67:`, false},
		"a short point":         {`["down", "up", "down"]`, `["down", "up"]`, `has 2 states, for 3 components`, false},
		"an unknown state":      {`{"A": "down"}`, `{"A": "dwon"}`, `"down"`, false},
		"a component set twice": {`{"A": "down"}`, `{"A": "down", "A": "up"}`, `"A" is given twice`, false},
		"a multiplier twice":    {`"A": {"down": "-1/2"}`, `"A": {"down": "0", "down": "-1/2"}`, `"down" is given twice`, false},
		"the wrong shape":       {`"known": []`, `"known": {}`, `expected a list`, false},
		"cut short":             {`"down"]}]}`, `"do`, `not valid JSON`, false},
	} {
		err := checkText(t, m, strings.Replace(powerCertificate, c.old, c.new, 1))
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, verify.ErrRejected) != c.rejected {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func certificateOf(t *testing.T, m *model.Model) *verify.Certificate {
	t.Helper()
	r, err := lp.Solve(t.Context(), m, lp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r.Certificate
}

func wantRejected(t *testing.T, m *model.Model, c *verify.Certificate, want string) {
	t.Helper()
	if err := verify.Bounds(t.Context(), m, c); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a rejection with %q", err, want)
	}
}

func TestAChangeOf1e30IsRejected(t *testing.T) {
	files := testmodel.Files(t, "cases/*.yaml")
	for _, name := range []string{"boxed-10", "marginals-16", "complete-11-strong"} {
		files = append(files, testmodel.Path("bench", name+".yaml"))
	}
	for _, file := range files {
		m := testmodel.Load(t, file)
		c := certificateOf(t, m)
		if c.Infeasible != nil {
			continue
		}
		for _, side := range []*verify.Side{c.Min, c.Max} {
			side.Attained = side.Bound
			for _, place := range [][]**big.Rat{{&side.Bound, &side.Attained}, {&side.Witness[0].P}, {&side.Dual.Constant}} {
				for _, text := range []string{"1e-30", "-1e-30"} {
					change, _ := number.Parse(text)
					old := *place[0]
					for _, p := range place {
						*p = number.Add(old, change)
					}
					wantRejected(t, m, c, "")
					for _, p := range place {
						*p = old
					}
				}
			}
		}
	}
}

// A true certificate of one model must fail for a neighbour that differs in one statement.
func TestACertificateOfANeighbouringModel(t *testing.T) {
	const head = "components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)\n"
	const both = "P(A=down and B=down)"
	for name, c := range map[string]struct{ solved, checked, want string }{
		"a fact that the witness is above": {"", "known: ['P(B=down and C=down) <= 0.15']", "min: rejected: the witness's left-hand side of fact 1"},
		"a fact that the witness is below": {"", "known: ['" + both + " >= 0.01']", "max: rejected: the witness's left-hand side of fact 1"},
		"a multiplier for at most":         {"known: ['" + both + " = 0.03']", "known: ['" + both + " <= 0.03']", "wrong sign"},
		"a multiplier for at least": {
			"known: ['P(B=down and C=down) = 0.1']", "known: ['P(B=down and C=down) >= 0.1']", "wrong sign",
		},
		"a listed point above its bound": {"", "points: [{at: {}, max: 0.6}]", "min: rejected: the witness's mass at the point {} (every component in its first state) is 7/10, which is 1/10 above 3/5"},
		"a listed point below its bound": {"", "points: [{at: {}, min: 0.5}]", "max: rejected: the witness's mass at the point {}"},
		"an unlisted point with a floor": {"", "points: [{at: [down, down, down], min: 0.01}]", "the sum of the witness's masses is 101/100"},
		"an unlisted point that has no room": {
			"", "points: [{at: [down, down, down], min: 0.01, max: 0}]", "mass at the point {A: down, B: down, C: down} is 1/100, which is 1/100 above 0",
		},
		"a dependent group":            {"dependent: [A, B, C]", "dependent: [B, C]", "multipliers for 3 components"},
		"a contradiction that is none": {"points: [{where: A=down, min: 0.03}]", "points: [{where: A=down, min: 0.025}]", "no contradiction"},
		"a contradiction with a false dual": {
			"known: ['" + both + " = 0.15']", "known: ['P(B=down and C=down) = 0.15']", "infeasible: rejected: the dual fails at the point",
		},
		"bounds that do not cross": {"points: [{at: {}, min: 0.6, max: 0.5}]", "points: [{at: {}, min: 0.5, max: 0.5}]", "do not cross"},
	} {
		t.Run(name, func(t *testing.T) {
			wantRejected(t, testmodel.Parse(t, head+c.checked), certificateOf(t, testmodel.Parse(t, head+c.solved)), c.want)
		})
	}
}

func TestAnIntervalCountsAtItsWorseEnd(t *testing.T) {
	narrow := testmodel.Parse(t, "components: {A: 0.9, B: 0.8}\nsystem: A and B")
	for _, interval := range []string{"[0.8, 0.9]", "[0.7, 0.8]"} {
		wide := testmodel.Parse(t, "components: {A: 0.9, B: "+interval+"}\nsystem: A and B")
		wantRejected(t, wide, certificateOf(t, narrow), "the bound that the dual proves")
	}
}

// With three states, one can pass its upper end while no other is below its lower end.
func TestAWitnessAboveAnInterval(t *testing.T) {
	parse := func(open string) *model.Model {
		return testmodel.Parse(t, "components: {D: {ok: [0, 1], open: "+open+", short: [0, 1]}}\nfailure: D=open")
	}
	c := certificateOf(t, parse("[0, 0.5]"))
	c.Max.Bound = big.NewRat(1, 4)
	wantRejected(t, parse("[0, 0.25]"), c, "P(D=open) is 1/2, which is 1/4 above 1/4")
}

// With point bounds, a feasible witness that is not optimal must not stand in for the dual's own sum.
func TestAWitnessCannotRaiseTheBoundOfItsDual(t *testing.T) {
	m := testmodel.Case(t, "power-ratio-bounds")
	c := certificateOf(t, m)
	best, err := verify.Distribution(t.Context(), m, c, model.Max)
	if err != nil {
		t.Fatal(err)
	}
	c.Min.Witness, c.Min.Attained = best, c.Max.Bound
	if err := verify.Bounds(t.Context(), m, c); err != nil {
		t.Fatalf("as an enclosure: %v", err)
	}
	c.Min.Bound = c.Max.Bound
	wantRejected(t, m, c, "the bound that the dual proves is 41/50")
}

func TestMalformedCertificatesAreRejected(t *testing.T) {
	m, one := testmodel.Case(t, "power"), number.Int(1)
	for name, c := range map[string]*verify.Certificate{
		"empty":               {},
		"both kinds":          {Max: certificateOf(t, m).Max, Infeasible: &verify.Infeasibility{}},
		"no bound":            {Min: &verify.Side{}},
		"no proof":            {Infeasible: &verify.Infeasibility{}},
		"a short point":       {Max: &verify.Side{Bound: one, Attained: one, Dual: verify.Dual{Constant: one}, Witness: []model.Mass{{At: model.Point{0}, P: one}}}},
		"no such state":       {Max: &verify.Side{Bound: one, Attained: one, Dual: verify.Dual{Constant: one}, Witness: []model.Mass{{At: model.Point{0, 0, 2}, P: one}}}},
		"too many states":     {Max: &verify.Side{Bound: one, Dual: verify.Dual{Constant: one, States: [][]*big.Rat{{nil, nil, one}}}}},
		"a crude bound, high": {Min: &verify.Side{Bound: one, Dual: verify.Dual{Constant: one}}},
		"a crude dual, weak":  {Min: &verify.Side{Bound: one}},
	} {
		t.Run(name, func(t *testing.T) { wantRejected(t, m, c, "") })
	}
}

func TestStoredCertificatesStillOpen(t *testing.T) {
	for _, name := range []string{"power-known", "power-ratio-bounds", "power-infeasible", "power-one-group"} {
		text, err := os.ReadFile(testmodel.Path("formats", "certificate-1-"+name+".json"))
		if err == nil {
			err = checkText(t, testmodel.Case(t, name), string(text))
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, name := range []string{"crossed", "two-trains-known", "two-trains-beta"} {
		m, text := storedGroups(t, name)
		if err := checkText(t, m, text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// storedGroups returns a model with several groups, and its certificate in format 2.
func storedGroups(t testing.TB, name string) (*model.Model, string) {
	t.Helper()
	text, err := os.ReadFile(testmodel.Path("formats", "certificate-2-"+name+".json"))
	testmodel.NoError(t, err)
	return testmodel.Load(t, testmodel.Path("groups", name+".yaml")), string(text)
}

func TestAnEnclosureSurvivesItsFile(t *testing.T) {
	m := testmodel.Case(t, "power")
	c := certificateOf(t, m)
	c.Min.Dual, c.Min.Bound, c.Min.Order = verify.Dual{}, new(big.Rat), []int{2, 0, 1}
	c.Max.Witness, c.Max.Attained = nil, nil
	var file bytes.Buffer
	if err := verify.WriteCertificate(&file, m, c); err != nil {
		t.Fatal(err)
	}
	read, err := verify.ReadCertificate(m, "c.json", &file)
	if err != nil || verify.Bounds(t.Context(), m, read) != nil {
		t.Fatal(err, verify.Bounds(t.Context(), m, read))
	}
	if read.Min.Exact() || read.Min.Attained.RatString() != "7/10" || read.Max.Attained != nil || !slices.Equal(read.Min.Order, c.Min.Order) {
		t.Errorf("got %+v and %+v", read.Min, read.Max)
	}
}

// Whatever is accepted must be true.
func FuzzCertificate(f *testing.F) {
	m := testmodel.Case(f, "power")
	f.Add(powerCertificate)
	f.Add(strings.NewReplacer(`"min"`, `"infeasible"`, `"max"`, `"unused"`).Replace(powerCertificate))
	f.Fuzz(func(t *testing.T, text string) {
		c, err := verify.ReadCertificate(m, "c.json", strings.NewReader(text))
		if err != nil || verify.Bounds(t.Context(), m, c) != nil {
			return
		}
		if c.Infeasible != nil || c.Min.Bound.Cmp(big.NewRat(7, 10)) > 0 || c.Max.Bound.Cmp(number.Int(1)) < 0 {
			t.Fatalf("accepted a false certificate: %s", text)
		}
	})
}

func FuzzCertificateOfGroups(f *testing.F) {
	m, text := storedGroups(f, "crossed")
	f.Add(text)
	f.Add(strings.Replace(text, `"1/4"`, `"1/3"`, 1))
	f.Fuzz(func(t *testing.T, text string) {
		c, err := verify.ReadCertificate(m, "c.json", strings.NewReader(text))
		if err != nil || verify.Bounds(t.Context(), m, c) != nil {
			return
		}
		if only := big.NewRat(1, 4); c.Infeasible != nil || c.Min.Bound.Cmp(only) > 0 || c.Max.Bound.Cmp(only) < 0 {
			t.Fatalf("accepted a false certificate: %s", text)
		}
	})
}
