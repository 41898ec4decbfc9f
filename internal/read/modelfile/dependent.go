package modelfile

import (
	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

func (c *compiler) readDependent() error {
	n := c.sections.value("dependent")
	if n == nil || n.Is("all") {
		return nil
	}
	listed, err := c.group(n)
	if err != nil {
		return err
	}
	if len(c.problem.Rules) > 0 {
		return c.sections["dependent"].Key.Errorf(`"dependent" cannot be combined with "points": rules bound points of the whole lattice, ` +
			"and only the group's distribution is unknown").Advise(`state the bounds as facts under "known", or remove one of the keys`)
	}
	group := []int{}
	for i, component := range c.problem.Components {
		if listed[i] != nil {
			group = append(group, i)
		} else if !component.Exact() {
			return diag.Errorf(component.Source.Pos, `%s is known only to an interval and is outside "dependent": `+
				"its unknown marginal would multiply the group's unknown distribution, and that is no linear program", diag.Quote(component.Name)).
				Advise(`add it to "dependent", or give its exact marginal`)
		}
	}
	if len(group) < len(c.problem.Components) {
		c.problem.Groups = []problem.Group{{Members: group}}
	}
	return nil
}

// group returns the node that lists each component, or nil for one that is not in the group.
func (c *compiler) group(n *document.Node) ([]*document.Node, error) {
	members, err := items(n, `"dependent"`, "[A, B]")
	if err != nil {
		return nil, err
	}
	listed := make([]*document.Node, len(c.problem.Components))
	for _, member := range members {
		if member.Kind == document.List {
			return nil, member.Errorf("several dependent groups are not supported: their unknown distributions would multiply, " +
				"and that is no linear program").Advise("list all their members as one group, like [A, B, C, D], whose bounds enclose theirs")
		}
		i, err := c.componentAt(member)
		if err != nil {
			return nil, err
		}
		if listed[i] != nil {
			return nil, givenTwice(member, listed[i])
		}
		listed[i] = member
	}
	return listed, nil
}
