package logic

import (
	"slices"
	"strings"
)

// minor returns a smaller network that is joined just when n is, and the events of its edges.
// It has none of the edges that never work. Vertices that are sure to be reached together are one,
// and those that are left without an edge are gone.
func (n *Network) minor(works []Ref) (*Network, []Ref) {
	class, numbers := n.classes(works), map[int]int{}
	vertex := func(v int) int {
		if _, ok := numbers[class[v]]; !ok {
			numbers[class[v]] = len(numbers)
		}
		return numbers[class[v]]
	}
	m := &Network{Directed: n.Directed}
	for _, t := range n.Terminals {
		if vertex(t) == len(m.Terminals) {
			m.Terminals = append(m.Terminals, len(m.Terminals))
		}
	}
	var kept []Ref
	for e, ends := range n.Edges {
		if works[e] != False && class[ends[0]] != class[ends[1]] {
			m.Edges, kept = append(m.Edges, [2]int{vertex(ends[0]), vertex(ends[1])}), append(kept, works[e])
		}
	}
	if m.Vertices = len(numbers); n.Names != nil {
		m.Names = make([]string, m.Vertices)
		for v, name := range n.Names {
			if at, kept := numbers[class[v]]; kept {
				m.Names[at] = strings.TrimPrefix(m.Names[at]+", "+name, ", ")
			}
		}
	}
	return m, kept
}

// classes returns for each vertex one that stands for it: the same for all that are joined by
// edges that always work. In a directed network that is only so for what the first terminal
// reaches, since a path could not leave any other class from just anywhere.
func (n *Network) classes(works []Ref) []int {
	const unseen = -1
	class := slices.Repeat([]int{unseen}, n.Vertices)
	first, next := n.arcs()
	spread := func(start int) {
		class[start] = start
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for arc := first[queue[0]] - 1; arc >= 0; arc = next[arc] - 1 {
				if to := n.Edges[arc/2][1-arc%2]; works[arc/2] == True && class[to] == unseen {
					class[to], queue = start, append(queue, to)
				}
			}
		}
	}
	spread(n.Terminals[0])
	for v := range class {
		switch {
		case class[v] != unseen:
		case n.Directed:
			class[v] = v
		default:
			spread(v)
		}
	}
	return class
}
