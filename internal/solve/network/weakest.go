package network

import (
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/proof/graph"
)

// partition divides the vertices into classes that are numbered from 0.
type partition struct {
	class   []int
	classes int
}

func (p *partition) separates(ends [2]int) bool { return p.class[ends[0]] != p.class[ends[1]] }

// between returns the edges whose ends lie in different classes.
func (p *partition) between(edges [][2]int) []int {
	var crossing []int
	for e, ends := range edges {
		if p.separates(ends) {
			crossing = append(crossing, e)
		}
	}
	return crossing
}

// game is the pebble game of Lee and Streinu, with amounts in place of single pebbles.
//
// Forests of total weight k can carry at most k·(|S| − 1) inside a set S of vertices. To keep
// count, each vertex has k to spend, and whatever an edge carries is paid for by its ends. An edge
// can carry more as long as its two ends can free more than k, by passing their debts on to
// neighbours. When they cannot, the vertices that were asked are a full set, and shrink to one.
type game struct {
	edges   [][2]int
	k       *big.Int
	sets    graph.Partition
	free    []big.Int // by set
	paid    []big.Int // by end, 2e or 2e+1: what it pays for its edge
	ends    [][]int   // by set: its ends of the edges played so far
	via     []int     // by set: the end through which the last search came to it
	seenAt  []int     // by set: the last search that saw it
	search  int
	visited []int
	scratch big.Int
}

// weakest returns a partition of the least slack. Its classes are the full sets: the edges between
// them carry all their capacity, so no partition could prove that forests carry less.
func (d *demand) weakest(ctx context.Context) (*partition, error) {
	g := &game{
		edges: d.edges, k: d.want, sets: graph.Singletons(d.vertices),
		free: make([]big.Int, d.vertices), paid: make([]big.Int, 2*len(d.edges)), ends: make([][]int, d.vertices),
		via: make([]int, d.vertices), seenAt: make([]int, d.vertices),
	}
	for v := range g.free {
		g.free[v].Set(d.want)
	}
	for e, room := range d.room {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if room.Sign() > 0 {
			g.play(e, room)
		}
	}
	p := &partition{class: make([]int, d.vertices)}
	for v := range p.class {
		if g.sets.Find(v) == v {
			p.class[v] = p.classes
			p.classes++
		}
	}
	for v := range p.class {
		p.class[v] = p.class[g.sets.Find(v)]
	}
	return p, nil
}

func (g *game) owner(end int) int { return g.sets.Find(g.edges[end/2][end%2]) }

// play loads an edge with its capacity, or shrinks the set that cannot take that much.
func (g *game) play(e int, capacity *big.Int) {
	u, v := g.owner(2*e), g.owner(2*e+1)
	if u == v {
		return
	}
	for lacking := new(big.Int); ; {
		if lacking.Add(g.k, capacity).Sub(lacking, &g.free[u]).Sub(lacking, &g.free[v]).Sign() <= 0 {
			break
		}
		if !g.gather(u, v, lacking) {
			g.shrink()
			return
		}
	}
	g.paid[2*e].Set(capacity)
	if g.free[u].Cmp(capacity) < 0 {
		g.paid[2*e].Set(&g.free[u])
	}
	g.paid[2*e+1].Sub(capacity, &g.paid[2*e])
	for end, w := range []int{u, v} {
		g.free[w].Sub(&g.free[w], &g.paid[2*e+end])
		g.ends[w] = append(g.ends[w], 2*e+end)
	}
}

// gather brings free amounts to u and v, and reports whether there were any to bring. It asks,
// breadth first, the far ends of the edges that they and then those pay for, until it has seen
// what is lacking. Then each set that was asked takes over all that it can of its asker's debt.
func (g *game) gather(u, v int, lacking *big.Int) (progress bool) {
	g.search++
	g.visited, g.seenAt[u], g.seenAt[v] = append(g.visited[:0], u, v), g.search, g.search
	seen := g.scratch.SetInt64(0)
	for next := 0; next < len(g.visited) && seen.Cmp(lacking) < 0; next++ {
		for _, end := range g.ends[g.visited[next]] {
			if g.paid[end].Sign() == 0 {
				continue
			}
			if w := g.owner(end ^ 1); g.seenAt[w] != g.search {
				g.visited, g.seenAt[w], g.via[w] = append(g.visited, w), g.search, end
				seen.Add(seen, g.offer(w))
			}
		}
	}
	progress = seen.Sign() > 0
	for _, w := range slices.Backward(g.visited[2:]) {
		end, amount := g.via[w], g.scratch.Set(g.offer(w))
		asker := g.owner(end)
		g.free[w].Sub(&g.free[w], amount)
		g.paid[end^1].Add(&g.paid[end^1], amount)
		g.paid[end].Sub(&g.paid[end], amount)
		g.free[asker].Add(&g.free[asker], amount)
	}
	return progress
}

// offer returns how much of its asker's debt a set can take over.
func (g *game) offer(w int) *big.Int {
	if debt := &g.paid[g.via[w]]; debt.Cmp(&g.free[w]) < 0 {
		return debt
	}
	return &g.free[w]
}

// shrink makes one set of those that a failed search asked. None of them pays for an edge that
// leads elsewhere, so the new set has all of k to spend.
func (g *game) shrink() {
	full := g.visited[0]
	for _, w := range g.visited[1:] {
		g.sets.Merge(full, w)
		g.ends[full], g.ends[w] = append(g.ends[full], g.ends[w]...), nil
	}
	g.ends[full] = slices.DeleteFunc(g.ends[full], func(end int) bool { return g.owner(end^1) == full })
	g.free[full].Set(g.k)
}
