package graph

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// ErrTooHard says that a network has too many terminals, and too many other vertices, for Join.
var ErrTooHard = errors.New("too many terminals for an exact Steiner tree")

// maxJoinSteps bounds the additions that Join may spend, to a few seconds' worth.
const maxJoinSteps = 1 << 27

// Join returns a cheapest set of edges that joins the terminals: a Steiner tree.
//
// That is NP-hard in general. It is easy with few terminals, a shortest path being the case of
// two, and with few other vertices, a spanning tree being the case of none.
func (g *Graph) Join(ctx context.Context, weights []*big.Int) ([]int, error) {
	targets, reached, free := g.reachForFree(weights)
	optional := 0
	for _, in := range reached {
		if !in {
			optional++
		}
	}
	size, k := float64(g.Vertices+len(g.Edges)), float64(len(targets))
	// A heap or a sort makes a pass over the graph cost about this many additions per item.
	const pass = 8
	byTargets := math.Pow(3, k)/2*float64(g.Vertices) + math.Pow(2, k)*size*pass
	byVertices := math.Pow(2, float64(optional)) * size * pass
	switch {
	case optional > 0 && len(targets) > 1 && min(byTargets, byVertices) > maxJoinSteps:
		return nil, ErrTooHard
	case byVertices < byTargets:
		tree, err := g.joinByVertices(ctx, weights, reached)
		return g.Trim(tree), err
	}
	tree, err := g.joinByTargets(ctx, weights, targets)
	return g.Trim(append(tree, free...)), err
}

// reachForFree uses the edges of weight 0, which are most edges under a typical dual.
// A tree that reaches the targets can be extended by the free edges to all that is reached,
// which includes every terminal.
func (g *Graph) reachForFree(weights []*big.Int) (targets []int, reached []bool, free []int) {
	reached = make([]bool, g.Vertices)
	for _, t := range g.Terminals {
		if reached[t] {
			continue
		}
		targets, reached[t] = append(targets, t), true
		for pending := []int{t}; len(pending) > 0; pending = pending[1:] {
			for _, arc := range g.out[pending[0]] {
				if v := g.Head(arc); !reached[v] && g.open(arc) && weights[arc/2].Sign() == 0 {
					reached[v] = true
					pending, free = append(pending, v), append(free, arc/2)
				}
			}
		}
	}
	return targets[1:], reached, free
}

// joinByVertices spans the required vertices together with each subset of the others.
func (g *Graph) joinByVertices(ctx context.Context, weights []*big.Int, required []bool) ([]int, error) {
	var optional []int
	for v, in := range required {
		if !in {
			optional = append(optional, v)
		}
	}
	candidates := ByWeight(weights)
	var cheapest []int
	var least *big.Int
	inside := slices.Clone(required)
	for subset := range 1 << len(optional) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for k, v := range optional {
			inside[v] = subset>>k&1 == 1
		}
		if tree, ok := g.Span(weights, candidates, inside); ok {
			if total := Total(weights, tree); least == nil || total.Cmp(least) < 0 {
				cheapest, least = tree, total
			}
		}
	}
	return cheapest, nil
}

// subtrees holds, for one set of targets and each vertex v, a cheapest tree from v to the set.
type subtrees struct {
	cost  []*big.Int // nil where there is none
	first []int      // the tree starts with the path of these arcs,
	part  []int      // and where that ends, it forks to this subset and to the rest
}

// joinByTargets is the recurrence of Dreyfus and Wagner, over the subsets of the targets.
// An edge may be listed twice if its weight is 0.
func (g *Graph) joinByTargets(ctx context.Context, weights []*big.Int, targets []int) ([]int, error) {
	table := make([]subtrees, 1<<len(targets))
	for set := 1; set < len(table); set++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		trees := g.forks(table, set)
		if bits.OnesCount(uint(set)) == 1 {
			trees.cost[targets[bits.TrailingZeros(uint(set))]] = new(big.Int)
		}
		trees.first = g.Relax(weights, trees.cost)
		table[set] = trees
	}
	var tree []int
	var collect func(set, v int)
	collect = func(set, v int) {
		tree, v = g.follow(table[set].first, v, tree)
		if part := table[set].part[v]; part != 0 {
			collect(part, v)
			collect(set^part, v)
		}
	}
	if len(targets) > 0 {
		collect(len(table)-1, g.Terminals[0])
	}
	return tree, nil
}

// forks returns the cheapest trees to the set that fork at their very first vertex.
func (g *Graph) forks(table []subtrees, set int) subtrees {
	trees := subtrees{cost: make([]*big.Int, g.Vertices), part: make([]int, g.Vertices)}
	var sum big.Int
	for part := (set - 1) & set; part > set^part; part = (part - 1) & set {
		rest := table[set^part].cost
		for v, cost := range table[part].cost {
			if cost == nil || rest[v] == nil {
				continue
			}
			if sum.Add(cost, rest[v]); trees.cost[v] == nil || sum.Cmp(trees.cost[v]) < 0 {
				trees.cost[v], trees.part[v] = new(big.Int).Set(&sum), part
			}
		}
	}
	return trees
}

// Trim returns, in increasing order, a tree within the edges that has only terminals for leaves.
// It reaches those terminals that the edges do.
func (g *Graph) Trim(edges []int) []int {
	allowed := make([]bool, len(g.Edges))
	for _, e := range edges {
		allowed[e] = true
	}
	root := g.Terminals[0]
	entry := slices.Repeat([]int{noArc}, g.Vertices)
	for pending := []int{root}; len(pending) > 0; pending = pending[1:] {
		for _, arc := range g.out[pending[0]] {
			if v := g.Head(arc); allowed[arc/2] && g.open(arc) && v != root && entry[v] == noArc {
				entry[v], pending = arc, append(pending, v)
			}
		}
	}
	var tree []int
	for _, v := range g.Terminals {
		for entry[v] != noArc {
			arc := entry[v]
			entry[v], v, tree = noArc, g.tail(arc), append(tree, arc/2)
		}
	}
	slices.Sort(tree)
	return tree
}
