package model_test

import (
	"fmt"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
)

// meaning describes all of a model but where its parts were written.
func meaning(m *model.Model) string {
	p := problem.Of(m)
	text := fmt.Sprintln(p.Name, p.Quantity, p.Dependent())
	for _, c := range p.Components {
		text += fmt.Sprintln(c.Name, c.States, c.Lo, c.Hi)
	}
	for _, term := range p.Terms {
		text += fmt.Sprintln(p.Circuit.Digest(term.When), term.Gives)
	}
	for _, f := range p.Facts {
		text += fmt.Sprintln(p.Circuit.Digest(f.Event, f.Given), f.Relation, f.P)
	}
	for _, r := range p.Rules {
		text += fmt.Sprintln(p.Circuit.Digest(r.Where), r.Min, r.Max, r.MinRatio, r.MaxRatio)
	}
	return text
}

func TestNewMeansWhatTheFileMeans(t *testing.T) {
	const components = "components: {A: 0.9, B: 0.8}\n"
	two := []model.Marginal{{Name: "A", Up: "0.9"}, {Name: "B", Up: "0.8"}}
	edges := []model.Edge{{Component: "A", From: "s", To: "m"}, {Component: "B", From: "t", To: "m"}}
	for text, spec := range map[string]model.Spec{
		components + "name: N\nevents: {e: not A}\nfailure: e or B\nknown: [P(e | B) <= 1/3]\ndependent: [B]": {
			Components: two, Name: "N", Events: map[string]string{"e": "not A"}, Failure: "e or B",
			Known: []string{"P(e | B) <= 1/3"}, Dependent: []string{"B"},
		},
		components + "value: [{when: A, gives: -2}]\npoints: [{at: [up, down], min: 0.1, max: 0.2}, {where: B, min_ratio: 0.3, max_ratio: 4}]": {
			Components: two, Value: []model.Term{{When: "A", Gives: "-2"}},
			Points: []model.Rule{{At: []string{"up", "down"}, Min: "0.1", Max: "0.2"}, {Where: "B", MinRatio: "0.3", MaxRatio: "4"}},
		},
		components + "system: {network: {edges: {A: [s, m], B: [t, m]}, terminals: all}}": {Components: two, Network: &model.Network{Edges: edges}},
		components + "system: {network: {edges: {A: [s, m], B: [t, m]}, terminals: [t, m], directed: true}}": {
			Components: two, Network: &model.Network{Edges: edges, Terminals: []string{"t", "m"}, Directed: true},
		},
		"time: 5\ncomponents: {D: {ok: rest, open: [0.1, 0.2]}, X: {exponential: {rate: 0.1}}}\nsystem: D=ok and X": {
			Time: "5", System: "D=ok and X", Components: []model.Marginal{
				{Name: "D", States: []model.State{{Name: "ok", P: "rest"}, {Name: "open", P: "0.1", To: "0.2"}}},
				{Name: "X", Distribution: "exponential", Parameters: map[string]string{"rate": "0.1"}},
			},
		},
	} {
		m, err := model.New(spec)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got, want := meaning(m), meaning(testmodel.Parse(t, text)); got != want {
			t.Errorf("%s\ngot\n%swant\n%s", text, got, want)
		}
	}
}

func TestNewRefuses(t *testing.T) {
	a := model.Marginal{Name: "A", Up: "0.9"}
	for want, spec := range map[string]model.Spec{
		`in "A or Q": "Q" is not a known component or event; use one of "A"`: {Components: []model.Marginal{a}, System: "A or Q"},
		`"A" is given twice; remove one`:                                     {Components: []model.Marginal{a, a}, System: "A"},
		`"system" is given twice; remove one`:                                {Components: []model.Marginal{a}, System: "A", Network: &model.Network{}},
		`the component "A" needs exactly one of Up, States and Distribution`: {Components: []model.Marginal{{Name: "A"}}},
	} {
		_, err := model.New(spec)
		if file, _, _ := model.Position(err); err == nil || err.Error() != want || file != "" {
			t.Errorf("got %v in the file %q, want %s", err, file, want)
		}
	}
}
