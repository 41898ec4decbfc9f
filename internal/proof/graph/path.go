package graph

import (
	"container/heap"
	"math/big"
)

// noArc marks a vertex at which a path ends.
const noArc = -1

// Distances returns the length of a shortest path from each vertex to the target,
// or nil where there is no path.
func (g *Graph) Distances(weights []*big.Int, target int) []*big.Int {
	distance := make([]*big.Int, g.Vertices)
	distance[target] = new(big.Int)
	g.Relax(weights, distance)
	return distance
}

// Relax is Dijkstra's algorithm, run against the arcs from many vertices at once. It lowers each
// cost[v] to the least of cost[u] plus the length of a path from v to u, where nil is infinite,
// and returns the first arc of each such path.
func (g *Graph) Relax(weights, cost []*big.Int) (first []int) {
	first = make([]int, g.Vertices)
	var waiting queue
	for v, c := range cost {
		first[v] = noArc
		if c != nil {
			waiting = append(waiting, entry{v, c})
		}
	}
	heap.Init(&waiting)
	var sum big.Int
	for len(waiting) > 0 {
		nearest, _ := heap.Pop(&waiting).(entry)
		if nearest.cost != cost[nearest.vertex] {
			continue // it was queued again at a lower cost
		}
		for _, back := range g.out[nearest.vertex] {
			if !g.open(back ^ 1) {
				continue
			}
			v := g.Head(back)
			if sum.Add(nearest.cost, weights[back/2]); cost[v] == nil || sum.Cmp(cost[v]) < 0 {
				cost[v], first[v] = new(big.Int).Set(&sum), back^1
				heap.Push(&waiting, entry{v, cost[v]})
			}
		}
	}
	return first
}

// follow appends to edges the path that Relax found from v, and returns where it ends.
func (g *Graph) follow(first []int, v int, edges []int) (extended []int, end int) {
	for first[v] != noArc {
		edges = append(edges, first[v]/2)
		v = g.Head(first[v])
	}
	return edges, v
}

type entry struct {
	vertex int
	cost   *big.Int
}

// queue is a heap with the cheapest entry on top.
type queue []entry

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].cost.Cmp(q[j].cost) < 0 }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(entry)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
