package batch

import (
	"maps"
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
	claimed    map[target]bool
}

func newTargets(p *problem.Problem) *targets {
	return &targets{p, names.NewIndex(problem.Names(p.Components)), map[target]bool{}}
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
	if err == nil && ts.claimed[t] {
		err = diag.Errorf(pos, "%s is set twice", t.heading).Advise("keep one")
	}
	ts.claimed[t] = true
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
	// A bare name takes the number that the model's own file gives for that component.
	c := &ts.problem.Components[t.component]
	switch {
	case c.Kind == problem.Lifetime:
		err = diag.Errorf(pos, "%s has a distribution, which gives its marginal", diag.Quote(c.Name)).Advise("vary the time instead")
	case state != "":
		t.state, err = names.NewIndex(c.States).Resolve(pos, "state of "+c.Name, state)
	case !slices.Equal(c.States, []string{"up", "down"}):
		err = diag.Errorf(pos, "%s has the states %s", diag.Quote(c.Name), names.List(c.States)).
			Advise("name one, as in %s=%s", c.Name, c.States[len(c.States)-1])
	case c.Kind == problem.BasicEvent:
		t.state = slices.Index(c.States, "down")
	}
	t.heading = "P(" + c.Name + "=" + c.States[t.state] + ")"
	return t, err
}

// apply returns the problem with the marginals that the values give. A nil value sets nothing.
func apply(p *problem.Problem, targets []target, values []*big.Rat) (*problem.Problem, error) {
	marginals := map[int][]*big.Rat{}
	for k, t := range targets {
		if t.isParameter() || values[k] == nil {
			continue
		}
		if marginals[t.component] == nil {
			marginals[t.component] = make([]*big.Rat, len(p.Components[t.component].States))
		}
		marginals[t.component][t.state] = values[k]
	}
	for _, i := range slices.Sorted(maps.Keys(marginals)) {
		if err := complete(&p.Components[i], marginals[i]); err != nil {
			return nil, err
		}
	}
	return p.WithMarginals(marginals), nil
}

// complete fills in the states that were not set. If there are several, the component's first state
// takes up the change, and the others keep their probabilities.
func complete(c *problem.Component, marginal []*big.Rat) error {
	taker, rest := slices.Index(marginal, nil), number.Int(1)
	for s := range marginal {
		switch {
		case s == taker:
			continue
		case marginal[s] != nil:
		case taker > 0 || c.Lo[s].Cmp(c.Hi[s]) != 0:
			return diag.Errorf(diag.Pos{}, "it is not clear what becomes of P(%s=%s)", c.Name, c.States[s]).Advise("set it too")
		default:
			marginal[s] = c.Lo[s]
		}
		rest.Sub(rest, marginal[s])
	}
	if rest.Sign() < 0 || rest.Sign() > 0 && taker < 0 {
		return diag.Errorf(diag.Pos{}, "the probabilities of %s would sum to %s, not 1", diag.Quote(c.Name), spell(number.Complement(rest)))
	}
	if taker >= 0 {
		marginal[taker] = rest
	}
	return nil
}
