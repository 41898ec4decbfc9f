package summary

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/model"
)

// Group is one of the groups that a model states.
type Group struct {
	Name    string
	Members []string
	Beta    *big.Rat // 1 if none applies
}

// Groups returns the groups of a model in their order, or nil if it names none.
func Groups(m *model.Model) (groups []Group) {
	p := problem.Of(m)
	for g, group := range p.Groups {
		if group.Implied || len(group.Members) == 0 {
			continue
		}
		members := make([]string, len(group.Members))
		for k, i := range group.Members {
			members[k] = p.Components[i].Name
		}
		groups = append(groups, Group{GroupName(m, g), members, cmp.Or(p.BetaOf(g), number.Int(1))})
	}
	return groups
}

// GroupName returns the name of a group, or else its number, from 1.
func GroupName(m *model.Model, g int) string {
	return cmp.Or(problem.Of(m).Groups[g].Name, strconv.Itoa(g+1))
}

// Scope says what is bounded, and what the bounds range over.
func Scope(m *model.Model) string {
	p, label := problem.Of(m), answer.Label(m)
	if p.Quantity == problem.Event {
		// Columns have the short label, so the expression is told here.
		label = "P(" + p.Asked + strings.TrimPrefix(label, "P(event")
	}
	scope := label + " " + dependence(m)
	var known []string
	if p.HasIntervals() {
		known = append(known, "interval marginals")
	}
	if len(p.Facts) > 0 {
		known = append(known, number.Count(len(p.Facts), "fact"))
	}
	rules := map[problem.Source]bool{} // one that applies to every group has a copy for each
	for _, rule := range p.Rules {
		if !rule.IsBeta {
			rules[rule.Source] = true
		}
	}
	if len(rules) > 0 {
		known = append(known, number.Count(len(rules), "point rule"))
	}
	if known != nil {
		scope += ", given " + strings.Join(known, " and ")
	}
	if condition := answer.Condition(m); !strings.Contains(answer.Label(m), condition) {
		scope += "; the condition is " + condition
	}
	return scope
}

// dependence says which components may depend on each other, and how far.
func dependence(m *model.Model) string {
	p, groups := problem.Of(m), Groups(m)
	all, members, beta := number.Count(len(p.Components), "component"), 0, cmp.Or(p.Beta, number.Int(1))
	for _, g := range groups {
		members += len(g.Members)
	}
	if groups != nil {
		beta = groups[0].Beta
	}
	if members < len(p.Components) && groups != nil {
		all = number.Grouped(members) + " of " + all
	}
	kind := "any dependence"
	switch {
	case p.Groups != nil && groups == nil:
		return "for " + all + " that are independent"
	case slices.ContainsFunc(groups, func(g Group) bool { return g.Beta.Cmp(beta) != 0 }):
		kind = "dependence up to each group's beta"
	case beta.Cmp(number.Int(1)) < 0:
		kind = "dependence up to beta " + number.Decimal(beta)
	}
	if len(groups) > 1 {
		return fmt.Sprintf("under %s within %d independent groups, which hold %s", kind, len(groups), all)
	}
	return "under " + kind + " among " + all
}
