package diagram

import (
	"cmp"
	"slices"

	"github.com/relbound/relbound/internal/logic"
)

// orderRules returns ways to propose a variable order, the most promising first.
// Each walks the circuit depth first, which keeps the components of a gate together.
func orderRules(c *logic.Circuit, cone []int, roots []logic.Ref, hint []int) []func() []int {
	weights := make([]float64, c.Len()) // the leaves under each node, counted as in a tree
	for _, i := range cone {
		weights[i] = 1
		for _, a := range c.Node(i).Args {
			weights[i] += weights[a.Index()]
		}
	}
	var rules []func() []int
	if hint != nil {
		rules = append(rules, func() []int { return hint })
	}
	for _, direction := range []int{-1, 1, 0} { // heavy first, light first, as written
		rules = append(rules, func() []int {
			return depthFirst(c, roots, func(a, b logic.Ref) int {
				return direction * cmp.Compare(weights[a.Index()], weights[b.Index()])
			})
		})
	}
	return rules
}

// depthFirst lists components as a walk meets them that takes each gate's arguments in sorted order.
func depthFirst(c *logic.Circuit, roots []logic.Ref, compare func(a, b logic.Ref) int) []int {
	var order []int
	seen := make([]bool, c.Len())
	var visit func(refs []logic.Ref)
	visit = func(refs []logic.Ref) {
		for _, r := range refs {
			if seen[r.Index()] {
				continue
			}
			seen[r.Index()] = true
			n := c.Node(r.Index())
			if n.Op == logic.OpIs {
				order = append(order, n.Component)
			}
			if n.Op == logic.OpConnected {
				for _, e := range edgeOrder(n.Network) {
					visit(n.Args[e : e+1])
				}
				continue
			}
			args := slices.Clone(n.Args)
			slices.SortStableFunc(args, compare)
			visit(args)
		}
	}
	visit(roots)
	return order
}
