package varorder

import (
	"cmp"
	"math"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
)

const (
	// With more roots than manyRoots, the diagrams are those of a sum, and what counts is their product.
	// Over few leaves, each diagram is small in any order, and the same holds from someRoots on.
	manyRoots, someRoots, leavesPerRoot = 24, 12, 2
	// A gate ties its components together if it has at most so many.
	widestTie = 4
)

// byTies keeps few components at a time tied to later ones by small gates. The product of the
// diagrams is exponential in that number.
func (l *layout) byTies() []int {
	components := l.circuit.Support(l.roots...)
	neighbours := l.ties(components)
	written := make([]int, len(components))
	for v := range written {
		written[v] = v
	}
	swept := sweepBest(neighbours, 0).place
	orders := [][]int{written, slices.SortedStableFunc(slices.Values(written), func(u, v int) int { return swept[u] - swept[v] })}
	for start := 0; start < len(components); start += 1 + len(components)/sweepStarts {
		orders = append(orders, lightFirst(neighbours, start))
	}
	order := slices.MinFunc(orders, func(a, b []int) int { return cmp.Compare(frontiers(neighbours, a), frontiers(neighbours, b)) })
	for k, v := range order {
		order[k] = components[v]
	}
	return order
}

// ties returns the graph of the small gates. Its vertices are places in components.
func (l *layout) ties(components []int) [][]int {
	neighbours, supports := make([][]int, len(components)), make([][]int, l.circuit.Len())
	for _, i := range l.cone {
		n := l.circuit.Node(i)
		if n.Op == logic.OpIs {
			v, _ := slices.BinarySearch(components, n.Component)
			supports[i] = []int{v}
		}
		for _, a := range n.Args {
			supports[i] = append(supports[i], supports[a.Index()]...)
		}
		slices.Sort(supports[i])
		if supports[i] = slices.Compact(supports[i]); len(supports[i]) > widestTie {
			supports[i] = supports[i][:widestTie+1]
			continue
		}
		for _, v := range supports[i] {
			neighbours[v] = append(neighbours[v], supports[i]...)
		}
	}
	for v := range neighbours {
		slices.Sort(neighbours[v])
		neighbours[v] = slices.DeleteFunc(slices.Compact(neighbours[v]), func(u int) bool { return u == v })
	}
	return neighbours
}

// lightFirst walks a spanning forest depth first, the largest subtree last. On a tree of n
// vertices, that leaves at most log₂ n of them waiting for a neighbour.
func lightFirst(neighbours [][]int, start int) (order []int) {
	sizes, children := make([]int, len(neighbours)), make([][]int, len(neighbours))
	var measure, visit func(v int)
	measure = func(v int) {
		sizes[v] = 1
		for _, u := range neighbours[v] {
			if sizes[u] == 0 {
				measure(u)
				sizes[v], children[v] = sizes[v]+sizes[u], append(children[v], u)
			}
		}
	}
	visit = func(v int) {
		order = append(order, v)
		slices.SortStableFunc(children[v], func(a, b int) int { return sizes[a] - sizes[b] })
		for _, u := range children[v] {
			visit(u)
		}
	}
	for k := range neighbours {
		if root := (start + k) % len(neighbours); sizes[root] == 0 {
			measure(root)
			visit(root)
		}
	}
	return order
}

// frontiers adds up, along an order, 2 to the number of vertices that wait for a neighbour.
func frontiers(neighbours [][]int, order []int) (total float64) {
	place, released := make([]int, len(order)), make([]int, len(order))
	for k, v := range order {
		place[v] = k
	}
	width := 0
	for k, v := range order {
		last := k
		for _, u := range neighbours[v] {
			last = max(last, place[u])
		}
		released[last]++
		width += 1 - released[k]
		total += math.Ldexp(1, width)
	}
	return total
}
