package logic

import "slices"

// Network is a graph whose vertices are numbered from 0. Loops and parallel edges may occur.
type Network struct {
	Vertices  int
	Edges     [][2]int // from, to
	Terminals []int    // distinct; when Directed, the first must reach the rest
	Directed  bool
	Names     []string // of the vertices, for drawings; may be nil
}

func (n *Network) equal(other *Network) bool {
	return n == other || n != nil && other != nil && n.Vertices == other.Vertices && n.Directed == other.Directed &&
		slices.Equal(n.Edges, other.Edges) && slices.Equal(n.Terminals, other.Terminals)
}

// Joined reports whether the edges that work join the terminals.
func (n *Network) Joined(works func(edge int) bool) bool {
	return n.joined64(func(edge int) uint64 {
		if works(edge) {
			return 1
		}
		return 0
	})&1 == 1
}

// joined64 is Joined for 64 cases at once, one in each bit.
func (n *Network) joined64(works func(edge int) uint64) uint64 {
	all := ^uint64(0)
	if len(n.Terminals) == 0 {
		return all
	}
	first, next := n.arcs()
	reached, queued := make([]uint64, n.Vertices), make([]bool, n.Vertices)
	reached[n.Terminals[0]] = all
	// A vertex is queued again only when it is reached in a new case, so at most 64 times.
	for queue := []int{n.Terminals[0]}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		queued[from] = false
		for arc := first[from] - 1; arc >= 0; arc = next[arc] - 1 {
			to := n.Edges[arc/2][1-arc%2]
			fresh := reached[from] &^ reached[to] & works(arc/2)
			if reached[to] |= fresh; fresh != 0 && !queued[to] {
				queue, queued[to] = append(queue, to), true
			}
		}
	}
	for _, t := range n.Terminals {
		all &= reached[t]
	}
	return all
}

// arcs links the ways out of each vertex into a list. Arc 2i follows edge i, and arc 2i+1 goes
// against it. Both slices hold 1 + an arc, and 0 at the end of a list.
func (n *Network) arcs() (first, next []int) {
	first, next = make([]int, n.Vertices), make([]int, 2*len(n.Edges))
	for arc := range next {
		if from := n.Edges[arc/2][arc%2]; arc%2 == 0 || !n.Directed {
			next[arc], first[from] = first[from], arc+1
		}
	}
	return first, next
}
