package logic

// Network is a graph whose vertices are numbered from 0. Loops and parallel edges may occur.
type Network struct {
	Vertices  int
	Edges     [][2]int // from, to
	Terminals []int    // distinct; when Directed, the first must reach the rest
	Directed  bool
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
	reached := make([]uint64, n.Vertices)
	reached[n.Terminals[0]] = all
	for grew := true; grew; {
		grew = false
		// Sweeping both ways settles a chain in one round whichever way it is listed.
		for step := range 2 * len(n.Edges) {
			i := min(step, 2*len(n.Edges)-1-step)
			from, to := n.Edges[i][0], n.Edges[i][1]
			fresh := (reached[from] ^ reached[to]) & works(i)
			if n.Directed {
				fresh &= reached[from]
			}
			reached[from] |= fresh
			reached[to] |= fresh
			grew = grew || fresh != 0
		}
	}
	for _, t := range n.Terminals {
		all &= reached[t]
	}
	return all
}
