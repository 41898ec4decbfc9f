package modelfile

import (
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

// The states of a component that names none, and the keyword for what the other states leave.
const (
	up   = "up"
	down = "down"
	rest = "rest"
)

// interval is the range of one state's probability. Both ends are nil while it is "rest".
type interval struct{ lo, hi *big.Rat }

func (c *compiler) readComponents() error {
	n := c.sections.value("components")
	switch {
	case n == nil || n.Kind == document.Mapping && len(n.Entries) == 0:
		return c.root.Errorf("the model has no components").Advise(`add them like "components: {A: 0.9, B: 0.8}", or import a fault tree`)
	case n.Kind != document.Mapping:
		return wrongShape(n, `"components"`, "a mapping", "{A: 0.9, B: 0.8}, with a space after each colon")
	}
	defined, err := defineNames(n.Entries, "a component")
	if err != nil {
		return err
	}
	components := make([]problem.Component, len(defined))
	sizes := make([]int, len(defined))
	for i, e := range n.Entries {
		component := &components[i]
		component.Name = defined[i]
		component.Source = problem.Source{Pos: e.Key.Pos(), Text: e.Key.String() + ": " + e.Value.String()}
		if isLifetime(e.Value) {
			c.lifetimes[i], err = readLifetime(e.Value)
			component.Kind, sizes[i] = problem.Lifetime, draftStates
		} else {
			err = c.readMarginal(component, e.Value)
			sizes[i] = len(component.States)
		}
		if err != nil {
			return err
		}
	}
	if c.mended != nil {
		c.notice("The states of %s miss a sum of 1 by less than 1e%d, so the likeliest took the difference.", names.Join(c.mended, listedInNotice), number.FloatError)
	}
	c.problem.Components, c.problem.Circuit = components, logic.New(sizes)
	return nil
}

func (c *compiler) readMarginal(component *problem.Component, n *document.Node) error {
	if len(n.Entries) > 0 {
		return c.readStates(component, n)
	}
	if n.IsNull() || n.Kind == document.Mapping {
		return diag.Errorf(component.Source.Pos, "%s has no probability", diag.Quote(component.Name)).
			Advise("give P(up), like 0.9, or its states, like {down: 1e-5}")
	}
	works, err := readInterval(n)
	if err != nil {
		return err
	}
	component.States = []string{up, down}
	c.doubtNumber(component, works.hi)
	return c.setMarginal(component, []interval{works, {}})
}

func (c *compiler) readStates(component *problem.Component, n *document.Node) error {
	if len(n.Entries) > problem.MaxStates {
		return diag.At(n.Pos(), diag.Limitf("a component may have at most %d states", problem.MaxStates))
	}
	states, err := defineNames(n.Entries, "a state")
	if err != nil {
		return err
	}
	marginal := make([]interval, len(states))
	for s, e := range n.Entries {
		switch {
		case !e.Value.Is(rest):
			marginal[s], err = readStateInterval(e)
		case len(states) == 1:
			err = e.Value.Errorf("%s has no other state to leave a rest", diag.Quote(component.Name)).Advise("give a probability")
		case slices.Contains(marginal[:s], interval{}):
			err = e.Value.Errorf("only one state of %s can take the rest", diag.Quote(component.Name)).Advise("give the other a probability")
		}
		if err != nil {
			return err
		}
	}
	// {failed: 0.01} can only mean {down: 0.01}. With a probability of 1, it is a whole marginal.
	if side, ok := names.BySide([]string{up, down}, states[0]); ok && len(states) == 1 && marginal[0].hi.Cmp(number.Int(1)) < 0 {
		states[0] = []string{up, down}[side]
	}
	if twoState, ok := upAndDown(states, marginal); ok {
		if first := slices.IndexFunc(marginal, func(p interval) bool { return p != interval{} }); strings.EqualFold(states[first], down) {
			component.Kind = problem.ByDown
		}
		states, marginal = []string{up, down}, twoState
	}
	component.States = states
	return c.setMarginal(component, marginal)
}

func readStateInterval(e document.Entry) (interval, error) {
	if e.Value.Kind == document.Mapping {
		// A mapping here is most likely the parameters of a misspelled distribution.
		if _, err := names.NewIndex(distributions()).Resolve(e.Key.Pos(), "distribution", e.Key.Text); err != nil {
			return interval{}, err
		}
		return interval{}, e.Key.Errorf("a distribution cannot stand beside other states").Advise("give the component one or the other")
	}
	return readInterval(e.Value)
}

// upAndDown puts the probabilities of "up" and "down" in that order, if there is no other state.
// One that was not given is the rest.
func upAndDown(states []string, given []interval) (marginal []interval, ok bool) {
	marginal = make([]interval, 2)
	var seen [2]bool
	for s, state := range states {
		at := slices.Index([]string{up, down}, strings.ToLower(state))
		if at < 0 || seen[at] {
			return nil, false
		}
		marginal[at], seen[at] = given[s], true
	}
	return marginal, true
}

func readInterval(n *document.Node) (interval, error) {
	if n.Kind != document.List {
		p, err := readProbability(n)
		return interval{p, p}, err
	}
	ends, err := readEnds(n)
	if err != nil {
		// [0,68, 0,72] has four items, and [0,9] would end at 9.
		for i := 1; i < len(n.Items); i++ {
			if !strings.Contains(n.Items[i-1].Text+n.Items[i].Text, ".") && document.AtDecimalComma(n.Items[i-1], n.Items[i]) {
				return ends, document.SplitError(n.Items[i-1], n.Items[i])
			}
		}
	}
	return ends, err
}

func readEnds(n *document.Node) (ends interval, err error) {
	if len(n.Items) != 2 {
		return ends, wrongShape(n, "an interval", "two numbers", "[0.68, 0.72]")
	}
	if ends.lo, err = readProbability(n.Items[0]); err != nil {
		return ends, err
	}
	if ends.hi, err = readProbability(n.Items[1]); err != nil {
		return ends, err
	}
	if ends.lo.Cmp(ends.hi) > 0 {
		return ends, n.Errorf("the interval %s runs backwards", diag.Quote(n.String())).Advise("put the lower end first")
	}
	return ends, nil
}
