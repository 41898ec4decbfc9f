package batch

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
)

// target is what a sweep sets: a parameter, or the probability of one state of a component.
type target struct {
	heading          string // says which, as in "P(A=up)"
	component, state int    // the component is -1 for a parameter
	parameter        problem.Parameter
	bare             bool // the name gave no state
}

func (t target) isParameter() bool { return t.component < 0 }

func (t target) isProbability() bool { return !t.isParameter() || t.parameter.IsProbability }

func (t target) check(value *big.Rat) error {
	switch {
	case value.Sign() < 0:
		return diag.Errorf(diag.Pos{}, "%s cannot be negative, and would be %s", t.heading, spell(value))
	case t.isProbability() && value.Cmp(number.Int(1)) > 0:
		return diag.Errorf(diag.Pos{}, "%s cannot be above 1, and would be %s", t.heading, spell(value)).Advise("write a percentage as 5%%")
	}
	return nil
}

// targets finds what the names in a sweep mean, and sees that nothing is set twice.
type targets struct {
	problem    *problem.Problem
	components *names.Index
	claimed    map[string]bool // by heading
}

func newTargets(p *problem.Problem) *targets {
	return &targets{p, names.NewIndex(problem.Names(p.Components)), map[string]bool{}}
}

// split takes "A", "A=down", "A.down" or "P(A=down)" apart. A name that is a component's as it
// stands is left whole.
func (ts *targets) split(name string) (component, state string) {
	if _, ok := ts.components.Find(name); ok {
		return name, ""
	}
	if len(name) > 3 && strings.EqualFold(name[:2], "P(") && strings.HasSuffix(name, ")") {
		return ts.split(strings.TrimSpace(name[2 : len(name)-1]))
	}
	for at := len(name); at > 0; {
		if at = strings.LastIndexAny(name[:at], "=."); at > 0 {
			component = strings.Trim(name[:at], "` ")
			if _, ok := ts.components.Find(component); ok {
				return component, strings.Trim(name[at+1:], "` ")
			}
		}
	}
	component, _, _ = strings.Cut(name, "=")
	return strings.Trim(component, "` "), ""
}

// knows reports whether a name refers to a component or to a parameter.
func (ts *targets) knows(name string) bool {
	component, _ := ts.split(name)
	_, ok := ts.components.Find(component)
	_, isParameter := problem.FindParameter(name)
	return ok || isParameter
}

func (ts *targets) claim(pos diag.Pos, name string) (target, error) {
	t, err := ts.resolve(pos, name)
	if err == nil && ts.claimed[t.heading] {
		err = diag.Errorf(pos, "%s is set twice", t.heading).Advise("keep one")
	}
	ts.claimed[t.heading] = true
	return t, err
}

func (ts *targets) resolve(pos diag.Pos, name string) (t target, err error) {
	component, state := ts.split(name)
	if t.component, err = ts.components.Resolve(pos, "component", component); err != nil {
		if parameter, ok := problem.FindParameter(name); ok {
			return target{heading: parameter.Name, component: -1, parameter: parameter}, nil
		}
		return t, err
	}
	c := &ts.problem.Components[t.component]
	switch {
	case c.Kind == problem.Lifetime:
		err = diag.Errorf(pos, "%s has a distribution, which gives its marginal", diag.Quote(c.Name)).Advise("vary the time instead")
	case state != "":
		var isUsual bool
		if t.state, isUsual = names.BySide(c.States, state); !isUsual {
			t.state, err = names.NewIndex(c.States).Resolve(pos, "state of "+c.Name, state)
		}
	case !slices.Equal(c.States, []string{"up", "down"}):
		err = diag.Errorf(pos, "%s has the states %s", diag.Quote(c.Name), names.List(c.States)).
			Advise("name one, as in %s=%s", c.Name, c.States[len(c.States)-1])
	case c.Kind == problem.BasicEvent:
		t.state = slices.Index(c.States, "down")
	}
	t.heading, t.bare = "P("+c.Name+"="+c.States[t.state]+")", state == ""
	return t, err
}
