package modelfile

import (
	"cmp"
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
	stated := c.statedGroups()
	for _, n := range rules {
		if err := c.addRule(n, stated); err != nil {
			return err
		}
	}
	return nil
}

// addRule adds a rule for each group whose points the node bounds.
func (c *compiler) addRule(n *document.Node, stated []int) error {
	f, err := readFields(n, "a rule", "at", "where", "min", "max", "min_ratio", "max_ratio")
	if err != nil {
		return err
	}
	if len(stated) == 0 {
		return n.Errorf("a rule bounds the points of a group, and the model has no group").Advise(`name one under "dependent", or remove "points"`)
	}
	rule, groups := problem.Rule{Where: logic.True, Source: source(n)}, stated
	// An empty "at" or "where" is an error below: passing it over would select every point.
	switch at, where := f["at"], f["where"]; {
	case at.Key != nil && where.Key != nil:
		return where.Key.Errorf(`a rule selects by "at" or by "where", not by both`).Advise("split it into two rules")
	case at.Key != nil:
		rule.Where, groups, err = c.selectAt(at.Value, stated)
	case where.Key != nil:
		rule.Where, groups, err = c.selectWhere(where.Value, stated)
	}
	if err != nil {
		return err
	}
	if err := readLimits(&rule, f); err != nil {
		return err
	}
	if cmp.Or(rule.Min, rule.Max, rule.MinRatio, rule.MaxRatio) == nil {
		return n.Errorf("the rule bounds nothing").Advise(`give it "min", "max", "min_ratio" or "max_ratio"`)
	}
	ratio := cmp.Or(f["min_ratio"].Value, f["max_ratio"].Value)
	for _, rule.Group = range groups {
		if loose := c.looseMember(rule.Group); ratio != nil && loose != nil {
			return ratio.Errorf("a ratio to independence needs exact marginals: with %s known only to an interval, "+
				"a point has no single independent probability", diag.Quote(loose.Name)).Advise(`use "min" and "max", or give exact marginals`)
		}
		c.problem.Rules = append(c.problem.Rules, rule)
	}
	return diag.At(n.Pos(), c.spend(len(groups)))
}

func readLimits(rule *problem.Rule, f fields) (err error) {
	readRatio := func(n *document.Node) (*big.Rat, error) { return readNonNegative(n, "a ratio") }
	for _, b := range []struct {
		key   string
		bound **big.Rat
		read  func(*document.Node) (*big.Rat, error)
	}{
		{"min", &rule.Min, readProbability}, {"max", &rule.Max, readProbability},
		{"min_ratio", &rule.MinRatio, readRatio}, {"max_ratio", &rule.MaxRatio, readRatio},
	} {
		if value := f[b.key].Value; value != nil {
			if *b.bound, err = b.read(value); err != nil {
				return err
			}
		}
	}
	return nil
}

// selectAt returns the event of one point of a group, and that group.
func (c *compiler) selectAt(n *document.Node, stated []int) (logic.Ref, []int, error) {
	var named []int
	for _, e := range n.Entries {
		if err := checkColon(e); err != nil {
			return 0, nil, err
		}
		i, err := c.componentAt(e.Key)
		if err != nil {
			return 0, nil, err
		}
		named = append(named, i)
	}
	groups, err := c.groupsOfRule(n, named, stated)
	if err != nil {
		return 0, nil, err
	}
	if len(groups) > 1 {
		return 0, nil, n.Errorf("the point %s does not say of which group it is", diag.Quote(n.String())).
			Advise("name a member, like {A: up} or {A: down, B: down}")
	}
	event, err := c.point(n, c.members(groups[0]))
	return event, groups, err
}

// selectWhere returns an event, and the groups whose points it selects.
func (c *compiler) selectWhere(n *document.Node, stated []int) (logic.Ref, []int, error) {
	event, err := c.doubtedEvent(n)
	if err != nil || c.problem.Groups == nil {
		return event, stated, err
	}
	groups, err := c.groupsOfRule(n, c.problem.Circuit.Support(event), stated)
	return event, groups, err
}

// groupsOfRule returns the group of the components that a rule names, or all that are stated if
// it names none.
func (c *compiler) groupsOfRule(n *document.Node, named, stated []int) ([]int, error) {
	if len(named) == 0 {
		return stated, nil
	}
	for _, i := range named {
		if c.groupOf[i] < 0 {
			return nil, n.Errorf("a rule bounds the points of a group, and %s is in none", diag.Quote(c.problem.Components[i].Name)).
				Advise(`put it in a group, or state a fact under "known"`)
		}
	}
	group, err := c.groupOfAll("the rule", named)
	return []int{group}, diag.At(n.Pos(), err)
}
