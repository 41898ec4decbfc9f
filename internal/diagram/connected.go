package diagram

import "github.com/relbound/relbound/internal/logic"

// connected returns the event that the edges that work join the network's terminals.
// It grows, for each vertex, the event that the first terminal reaches it, until none changes.
func (b *builder) connected(network *logic.Network, works []edge) edge {
	if len(network.Terminals) == 0 {
		return always
	}
	reached := make([]edge, network.Vertices)
	reached[network.Terminals[0]] = always
	grew := true
	cross := func(from, to int, link edge) {
		if wider := b.or(reached[to], b.and(reached[from], link)); wider != reached[to] {
			reached[to], grew = wider, true
		}
	}
	for grew && !b.halted {
		grew = false
		for i, ends := range network.Edges {
			cross(ends[0], ends[1], works[i])
			if !network.Directed {
				cross(ends[1], ends[0], works[i])
			}
		}
	}
	all := always
	for _, t := range network.Terminals {
		all = b.and(all, reached[t])
	}
	return all
}
