package bdd

// Part returns a diagram of the one event n, with only the nodes that it reaches.
func (d *Diagram) Part(n Node) *Diagram {
	part := &Diagram{Order: d.Order, components: []int32{-1, -1}, starts: []int32{0, 0, 0}}
	reached := make([]bool, max(n, True)+1)
	reached[n] = true
	for m := n; m > True; m-- {
		if reached[m] {
			for _, child := range d.Children(m) {
				reached[child] = true
			}
		}
	}
	copies := make([]Node, len(reached))
	copies[True] = True
	for m := True + 1; m <= n; m++ {
		if !reached[m] {
			continue
		}
		copies[m] = Node(part.Len())
		for _, child := range d.Children(m) {
			part.children = append(part.children, copies[child])
		}
		part.components, part.starts = append(part.components, d.components[m]), append(part.starts, int32(len(part.children)))
	}
	part.Roots = []Node{copies[n]}
	return part
}
