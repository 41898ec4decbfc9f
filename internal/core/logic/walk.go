package logic

import "slices"

// Cone returns the numbers of the nodes that the roots depend on, arguments before their gates.
func (c *Circuit) Cone(roots ...Ref) []int {
	var cone []int
	seen := map[int]bool{}
	visit := func(refs []Ref) {
		for _, r := range refs {
			if i := r.Index(); !seen[i] {
				seen[i] = true
				cone = append(cone, i)
			}
		}
	}
	visit(roots)
	for next := 0; next < len(cone); next++ {
		visit(c.nodes[cone[next]].Args)
	}
	slices.Sort(cone)
	return cone
}

// Arguments counts the arguments of the gates of a cone.
func (c *Circuit) Arguments(cone []int) (count int) {
	for _, i := range cone {
		count += len(c.nodes[i].Args)
	}
	return count
}

// Support returns the components that the roots mention, in increasing order.
func (c *Circuit) Support(roots ...Ref) []int {
	var support []int
	for _, i := range c.Cone(roots...) {
		if n := &c.nodes[i]; n.Op == OpIs {
			support = append(support, n.Component)
		}
	}
	slices.Sort(support)
	return slices.Compact(support)
}

// Rewrite builds the roots again in target, which may be c itself, with leaf(component, state)
// in place of each test of a component. Constants fold on the way.
func (c *Circuit) Rewrite(target *Circuit, leaf func(component, state int) Ref, roots ...Ref) []Ref {
	images := make([]Ref, len(c.nodes))
	image := func(r Ref) Ref { return images[r.Index()] ^ r&1 }
	for _, i := range c.Cone(roots...) {
		if n := &c.nodes[i]; n.Op == OpIs {
			images[i] = leaf(n.Component, n.State)
		} else {
			images[i] = target.Copy(n, image)
		}
	}
	rewritten := make([]Ref, len(roots))
	for k, r := range roots {
		rewritten[k] = image(r)
	}
	return rewritten
}

// Constant returns True or False.
func Constant(holds bool) Ref {
	if holds {
		return True
	}
	return False
}
