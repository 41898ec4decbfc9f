package model

import (
	"cmp"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/document"
)

// Groups are sets of components that may depend on each other in any way. They do not overlap.
// They and the components outside them are mutually independent.
type Groups []Group

// Group is one of Groups.
type Group struct {
	Name    string // if empty, its position, counting from 1
	Members []string
	Beta    string // if empty, the model's
}

// Groups returns the model's groups, each with its members in the model's order and with the beta
// that applies to it, if any. By default there is one, of all components. A component that is in
// no stated group, and whose marginal is an interval, comes last in a group of its own.
func (m *Model) Groups() Groups {
	p := problem.Of(m)
	stated := p.Groups
	if stated == nil {
		stated = []problem.Group{{Members: p.JointIndices()}}
	}
	groups := make(Groups, len(stated))
	for g, group := range stated {
		groups[g].Name = group.Name
		for _, i := range group.Members {
			groups[g].Members = append(groups[g].Members, p.Components[i].Name)
		}
		if beta := p.BetaOf(g); beta != nil {
			groups[g].Beta = number.Plain(beta)
		}
	}
	return groups
}

// node writes the groups as the value of the key "dependent".
func (groups Groups) node() *document.Node {
	n := mapping()
	for k, group := range groups {
		entry := mapping()
		putList(entry, "members", append([]string{}, group.Members...), text)
		putText(entry, "beta", group.Beta)
		put(n, cmp.Or(group.Name, strconv.Itoa(k+1)), entry)
	}
	return n
}
