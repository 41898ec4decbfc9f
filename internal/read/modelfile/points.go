package modelfile

import (
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/read/document"
)

// point returns the event that the members, which are in increasing order, are at one point of
// their lattice. A mapping must name no other component.
func (c *compiler) point(n *document.Node, members []int) (logic.Ref, error) {
	if err := c.spend(len(members)); err != nil {
		return 0, diag.At(n.Pos(), err)
	}
	states, err := c.pointStates(n, members)
	if err != nil {
		return 0, err
	}
	tests := make([]logic.Ref, len(states))
	for k, state := range states {
		i := members[k]
		if state == nil {
			// For a lifetime too, the first state of the draft stands for its first cell.
			tests[k] = c.problem.Circuit.Is(i, 0)
			continue
		}
		name, err := readName(state, "a state")
		if err != nil {
			return 0, err
		}
		if tests[k], err = c.inState(i, name); err != nil {
			return 0, diag.At(state.Pos(), err)
		}
		if c.lifetimes[i] != nil {
			c.pointCells = append(c.pointCells, pointCell{i, name, state})
		}
	}
	return c.problem.Circuit.And(tests...), nil
}

// pointStates returns the node that names each member's state, or nil for its first.
func (c *compiler) pointStates(n *document.Node, members []int) ([]*document.Node, error) {
	count, each := len(members), "component"
	if count < len(c.problem.Components) {
		each = "member of the group"
	}
	switch {
	case n.Kind == document.Scalar:
		return nil, wrongShape(n, "a point", "a list of states or a mapping", "[up, down] or {B: down}")
	case n.Kind == document.List && len(n.Items) != count:
		return nil, n.Errorf("a point needs one state for each %s, %d in all, and %s has %d", each, count, diag.Quote(n.String()), len(n.Items)).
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
		k, _ := slices.BinarySearch(members, i)
		if states[k] != nil {
			return nil, givenTwice(e.Key, states[k])
		}
		states[k] = e.Value
	}
	return states, nil
}
