package verify_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

const (
	fourHalves = "components: {A: 0.5, B: 0.5, C: 0.5, D: 0.5}\n"
	twoPairs   = fourHalves + "dependent: [[A, B], [C, D]]\n"
	bothPairs  = twoPairs + "system: A and B and C and D\n" // from 0 to 1/4

	byVertices = `{"anchors": [[], []]}`
	alike      = `[{"at": ["up", "up"], "p": "1/2"}, {"at": ["down", "down"], "p": "1/2"}]`
	opposed    = `[{"at": ["up", "down"], "p": "1/2"}, {"at": ["down", "up"], "p": "1/2"}]`
)

// readSecond reads a certificate in format 2 for fourHalves that has the same claim on both sides,
// and keeps one of them.
func readSecond(t *testing.T, m *model.Model, sense model.Sense, side string) *verify.Certificate {
	t.Helper()
	var components []string
	for _, name := range "ABCD" {
		components = append(components, fmt.Sprintf(`{"name": "%c", "states": ["up", "down"]}`, name))
	}
	groups := `["A", "B", "C", "D"]`
	if problem.Of(m).Several() {
		groups = `["A", "B"], ["C", "D"]`
	}
	c, err := verify.ReadCertificate(m, "c.json", strings.NewReader(fmt.Sprintf(
		`{"format": "relbound-certificate/2", "components": [%s], "groups": [%s], "min": {%s}, "max": {%[3]s}}`, strings.Join(components, ", "), groups, side)))
	testmodel.NoError(t, err)
	if sense == model.Min {
		return &verify.Certificate{Min: c.Min}
	}
	return &verify.Certificate{Max: c.Max}
}

// splitOf splits the first pair by the probability that one of its points has.
func splitOf(point, at string, vertices bool, parts ...string) string {
	return fmt.Sprintf(`{"group": 1, "event": [%s], "at": "%s", "vertices": %t, "parts": [%s]}`, point, at, vertices, strings.Join(parts, ", "))
}

func TestFalseClaimsInTheSecondFormat(t *testing.T) {
	const both, one = `["up", "up"]`, `["up", "down"]`
	inner := splitOf(one, "1/3", false, byVertices, byVertices)
	for name, c := range map[string]struct {
		model      string
		sense      model.Sense
		side, want string
	}{
		"the second part is the worse": {bothPairs, model.Max, `"bound": "1/5", "cases": ` + splitOf(both, "1/4", false, byVertices, byVertices), "by 1/20"},
		"the first part is the worse":  {bothPairs, model.Max, `"bound": "1/5", "cases": ` + splitOf(one, "1/4", false, byVertices, byVertices), "by 1/20"},
		"a split ends with its case": {
			bothPairs, model.Max, `"bound": "1/5", "cases": ` + strings.Replace(splitOf(both, "1/4", false, inner, byVertices), `"group": 1`, `"group": 2`, 1), "by 1/20",
		},
		"a vertex on the threshold": {bothPairs, model.Max, `"bound": "1/5", "cases": ` + splitOf(both, "1/2", true, byVertices, byVertices), "by 1/20"},
		"a part without a vertex":   {bothPairs, model.Max, `"bound": "1/5", "cases": ` + splitOf(both, "1", true, byVertices, byVertices), "no vertex"},
		"a dual that is not pooled": {bothPairs, model.Max, `"bound": "1/5", "dual": {}`, "a dual alone"},
		"a pooled dual that fails":  {bothPairs, model.Max, `"bound": "0", "attained": "0", "pooled": true, "dual": {}, "excess": [` + opposed + `, ` + opposed + `]`, "the dual fails"},
		"two terms that lose":       {twoPairs + "value: [{when: A, gives: -1}, {when: C, gives: -1}, {when: not A, gives: -1}]", model.Min, `"bound": "-1", "cases": ` + byVertices, "by 1/2"},
		"a witness without layers":  {bothPairs, model.Max, `"bound": "1", "attained": "1/2", "excess": [` + alike + `, ` + alike + `]`, "by 1/4"},
		"a negative mass": {bothPairs, model.Max, `"bound": "1", "attained": "1/2", "excess": [[{"at": ["up", "up"], "p": "1"}, {"at": ["up", "down"], "p": "-1/2"},
			{"at": ["down", "up"], "p": "-1/2"}, {"at": ["down", "down"], "p": "1"}], ` + alike + `]`, "negative mass"},
		"a condition that does not occur": {twoPairs + "system: C\ngiven: A and B", model.Max, `"bound": "1", "attained": "1", "excess": [` + opposed + `, ` + alike + `]`, "does not occur"},
		"crossed bounds at a point that is not listed": {
			bothPairs + "points: [{where: A and not B, min: 0.25, max: 0.1}]", model.Max,
			`"bound": "1", "attained": "1/8", "excess": [[{"at": ["up", "up"], "p": "1/4"}, {"at": ["down", "up"], "p": "1/4"}, {"at": ["down", "down"], "p": "1/4"}], ` + alike + `]`,
			"the bounds of a point",
		},
		"an anchor of many points": {
			fourHalves + "dependent: {all: {members: [A, B, C, D], beta: 1}}\nsystem: A and B and C and D", model.Min,
			`"bound": "1/2", "cases": {"anchors": [[{"at": {}, "p": "1/2"}, {"at": ["down", "down", "down", "down"], "p": "1/2"}]]}`, "by 1/2",
		},
		"format 1 under a condition": {fourHalves + "system: A\ngiven: A", model.Max, `"bound": "1/2", "witness": [], "dual": {"states": {"A": {"up": "1"}}}`, "another model"},
	} {
		m := testmodel.Parse(t, c.model)
		if err := verify.Bounds(t.Context(), m, readSecond(t, m, c.sense, c.side)); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestCasesMustNamePointsOfTheirGroup(t *testing.T) {
	m, stray := testmodel.Parse(t, bothPairs), []model.Point{{0, 7}}
	for name, change := range map[string]func(*claim.Grouped){
		"event": func(g *claim.Grouped) { g.Cases.Split.Event = stray },
		"anchor": func(g *claim.Grouped) {
			g.Cases.Split.Parts[0].Anchors[0] = []model.Mass{{At: stray[0], P: g.Cases.Split.At}}
		},
		"basis": func(g *claim.Grouped) {
			g.Cases, g.Bases = &claim.Case{Choices: make([]int32, 20)}, [][]claim.Basis{{{Points: stray}}, {{Points: stray}}}
		},
	} {
		c := readSecond(t, m, model.Max, `"bound": "1/4", "cases": `+splitOf(`["up", "up"]`, "1/4", false, byVertices, byVertices))
		testmodel.NoError(t, verify.Bounds(t.Context(), m, c))
		change(c.Max.Grouped)
		if err := verify.Bounds(t.Context(), m, c); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), "point") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
