package modelfile

import (
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

func (c *compiler) readPoints() error {
	rules, err := items(c.sections.value("points"), `"points"`, "[{where: A=down, max: 0.05}]")
	if err != nil {
		return err
	}
	c.problem.Rules, err = each(rules, c.rule)
	return err
}

func (c *compiler) rule(n *document.Node) (rule problem.Rule, err error) {
	f, err := readFields(n, "a rule", "at", "where", "min", "max", "min_ratio", "max_ratio")
	if err != nil {
		return rule, err
	}
	rule.Source = source(n)
	// An empty "at" or "where" is an error below: passing it over would select every point.
	switch at, where := f["at"], f["where"]; {
	case at.Key != nil && where.Key != nil:
		return rule, where.Key.Errorf(`a rule selects by "at" or by "where", not by both`).Advise("split it into two rules")
	case at.Key != nil:
		rule.Where, err = c.point(at.Value)
	case where.Key != nil:
		rule.Where, err = c.event(where.Value)
	default:
		rule.Where = logic.True
	}
	if err != nil {
		return rule, err
	}
	bounded := false
	for _, b := range []struct {
		key   string
		bound **big.Rat
		read  func(*document.Node) (*big.Rat, error)
	}{
		{"min", &rule.Min, readProbability}, {"max", &rule.Max, readProbability},
		{"min_ratio", &rule.MinRatio, c.ratio}, {"max_ratio", &rule.MaxRatio, c.ratio},
	} {
		if value := f[b.key].Value; value != nil {
			if *b.bound, err = b.read(value); err != nil {
				return rule, err
			}
			bounded = true
		}
	}
	if !bounded {
		return rule, n.Errorf("the rule bounds nothing").Advise(`give it "min", "max", "min_ratio" or "max_ratio"`)
	}
	return rule, nil
}

func (c *compiler) ratio(n *document.Node) (*big.Rat, error) {
	if c.loose == "" {
		return readNonNegative(n, "a ratio")
	}
	return nil, n.Errorf("a ratio to independence needs exact marginals: with %s known only to an interval, "+
		"a point has no single independent probability", diag.Quote(c.loose)).Advise(`use "min" and "max", or give exact marginals`)
}

// point returns the event that the components are at one point of the lattice.
func (c *compiler) point(n *document.Node) (logic.Ref, error) {
	if err := c.spend(len(c.problem.Components)); err != nil {
		return 0, diag.At(n.Pos(), err)
	}
	states, err := c.pointStates(n)
	if err != nil {
		return 0, err
	}
	tests := make([]logic.Ref, len(states))
	for i, state := range states {
		if state == nil {
			// For a lifetime too, the first state of the draft stands for its first cell.
			tests[i] = c.problem.Circuit.Is(i, 0)
			continue
		}
		name, err := readName(state, "a state")
		if err != nil {
			return 0, err
		}
		if tests[i], err = c.inState(i, name); err != nil {
			return 0, diag.At(state.Pos(), err)
		}
		if c.lifetimes[i] != nil {
			c.pointCells = append(c.pointCells, pointCell{i, name, state})
		}
	}
	return c.problem.Circuit.And(tests...), nil
}

// pointStates returns the node that names each component's state, or nil for its first.
func (c *compiler) pointStates(n *document.Node) ([]*document.Node, error) {
	count := len(c.problem.Components)
	switch {
	case n.Kind == document.Scalar:
		return nil, wrongShape(n, "a point", "a list of states or a mapping", "[up, down] or {B: down}")
	case n.Kind == document.List && len(n.Items) != count:
		return nil, n.Errorf("a point needs one state for each component, %d in all, and %s has %d", count, diag.Quote(n.String()), len(n.Items)).
			Advise("list them in the order of the components, or name those like {B: down}")
	case n.Kind == document.List:
		return n.Items, nil
	}
	states := make([]*document.Node, count)
	for _, e := range n.Entries {
		if err := checkColon(e); err != nil {
			return nil, err
		}
		i, err := c.componentAt(e.Key)
		if err != nil {
			return nil, err
		}
		if states[i] != nil {
			return nil, givenTwice(e.Key, states[i])
		}
		states[i] = e.Value
	}
	return states, nil
}
