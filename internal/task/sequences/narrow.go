package sequences

import (
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// narrow returns the problem of one sequence, without the components that only others use.
// A witness grows with the square of the components, and a group's lattice faster still.
//
// The bounds stay the same, since any distribution of the rest extends to the components left out,
// under a beta too. Facts and point rules may tie those to the rest, so then all are kept.
func narrow(p *problem.Problem, sequence problem.NamedQuantity) *problem.Problem {
	q := p.WithQuantity(sequence)
	q.Memo = new(problem.Memo) // so that its diagrams go when it is solved
	if len(p.Facts) > 0 || slices.ContainsFunc(p.Rules, func(r problem.Rule) bool { return !r.IsBeta }) {
		return q
	}
	events := problem.Roots(q.Terms)
	if p.Given != nil {
		events = append(events, p.Given.Event)
	}
	kept := p.Circuit.Support(events...)
	places, sizes := make(map[int]int, len(kept)), make([]int, len(kept))
	q.Components, q.Quantities, q.Recompile = make([]problem.Component, len(kept)), nil, nil
	for k, i := range kept {
		places[i], sizes[k], q.Components[k] = k, len(p.Components[i].States), p.Components[i]
	}
	q.Circuit, q.Terms = logic.New(sizes), slices.Clone(q.Terms)
	events = p.Circuit.Rewrite(q.Circuit, func(i, state int) logic.Ref { return q.Circuit.Is(places[i], state) }, events...)
	for k := range q.Terms {
		q.Terms[k].When = events[k]
	}
	if p.Given != nil {
		q.Given = &problem.Condition{Event: events[len(q.Terms)], Source: p.Given.Source}
	}
	q.Groups, q.CommonCauses = narrowGroups(p.Groups, places), slices.Clone(p.CommonCauses)
	for k, g := range p.CommonCauses {
		q.CommonCauses[k].Members = renumbered(g.Members, places)
	}
	return q.WithBeta(p.Beta)
}

// narrowGroups keeps one group, though it be empty, for no groups would mean one of all components.
func narrowGroups(groups []problem.Group, places map[int]int) (kept []problem.Group) {
	for _, g := range groups {
		if g.Members = renumbered(g.Members, places); len(g.Members) > 0 {
			kept = append(kept, g)
		}
	}
	if kept == nil && groups != nil {
		return []problem.Group{{Members: []int{}}}
	}
	return kept
}

func renumbered(members []int, places map[int]int) []int {
	kept := []int{}
	for _, i := range members {
		if k, ok := places[i]; ok {
			kept = append(kept, k)
		}
	}
	return kept
}
