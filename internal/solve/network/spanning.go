package network

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/proof/graph"
)

// Spanning trees of total weight k fit into capacities c just when every partition P of the
// vertices has
//
//	slack(P) = c(edges between classes of P) − k·(|P| − 1) ≥ 0
//
// (Tutte and Nash-Williams), for each tree needs |P| − 1 of those edges. So trees can be taken
// greedily for as long as no slack turns negative. Once a slack is 0, every further tree must
// span each class of P and join the classes by a tree, and the task falls apart into smaller ones.

// demand asks for spanning trees of total weight want/one.
type demand struct {
	vertices int
	edges    [][2]int
	names    []int      // by edge: its number in the whole network
	room     []*big.Int // by edge, over one
	want     *big.Int
	one      *big.Int
}

// firstBatch is how many trees are taken on trust before the slacks are first looked at.
const firstBatch = 4

// packSpanningTrees packs an undirected network in which every vertex is a terminal. Newton's
// method finds the greatest weight that fits: it lowers the weight to what the weakest partition
// allows until none has a negative slack. The last such partition is the bottleneck.
func packSpanningTrees(ctx context.Context, g *graph.Graph, room []*big.Int, one *big.Int) (optimum, error) {
	d := (&demand{vertices: g.Vertices, edges: g.Edges, room: room, want: one, one: one}).times(1)
	for e := range g.Edges {
		d.names = append(d.names, e)
	}
	var best optimum
	var tight *partition
	for {
		weakest, err := d.weakest(ctx)
		if err != nil {
			return best, err
		}
		if d.slack(weakest).Sign() >= 0 {
			break
		}
		tight, best.bottleneck = weakest, weakest.between(d.edges)
		best.price = big.NewRat(1, int64(tight.classes-1))
		capacity := graph.Total(d.room, best.bottleneck)
		d = d.times(tight.classes - 1)
		d.want = capacity
	}
	var err error
	if tight == nil || tight.classes == d.vertices {
		best.shares, err = d.pack(ctx)
	} else {
		best.shares, err = d.split(ctx, tight)
	}
	return best, err
}

// times returns a copy of d in units that are so many times smaller.
func (d *demand) times(factor int) *demand {
	f, scaled := big.NewInt(int64(factor)), *d
	scaled.want, scaled.one = new(big.Int).Mul(d.want, f), new(big.Int).Mul(d.one, f)
	scaled.room = make([]*big.Int, len(d.room))
	for e, room := range d.room {
		scaled.room[e] = new(big.Int).Mul(room, f)
	}
	return &scaled
}

func (d *demand) slack(p *partition) *big.Int {
	needed := new(big.Int).Mul(d.want, big.NewInt(int64(p.classes-1)))
	return needed.Sub(graph.Total(d.room, p.between(d.edges)), needed)
}

// pack meets a demand that has no negative slack. Finding the weakest partition costs far more
// than taking a tree, so it takes trees in batches, and goes back when a batch went too far.
func (d *demand) pack(ctx context.Context) ([]share, error) {
	var shares []share
	for batch, growing := firstBatch, true; d.want.Sign() > 0; {
		rest := d.times(1)
		taken := rest.takeGreedily(batch)
		weakest, err := rest.weakest(ctx)
		switch {
		case err != nil:
			return shares, err
		case rest.slack(weakest).Sign() >= 0:
			d, shares = rest, append(shares, taken...)
			if growing {
				batch *= 2
			} else {
				batch = (batch + 1) / 2
			}
		case len(taken) > 1:
			batch, growing = len(taken)/2, false
		default:
			last, err := d.tighten(ctx, weakest)
			return append(shares, last...), err
		}
	}
	return shares, nil
}

// takeGreedily takes, up to so many times, all that fits of the tree with the most room.
func (d *demand) takeGreedily(trees int) []share {
	var shares []share
	for len(shares) < trees && d.want.Sign() > 0 {
		tree := d.roomiest()
		if len(tree) < d.vertices-1 {
			break
		}
		shares = append(shares, d.take(tree, fits(d.room, tree, d.want)))
	}
	return shares
}

// roomiest returns a heaviest forest of the edges that have room.
func (d *demand) roomiest() []int {
	candidates := make([]int, 0, len(d.room))
	for e, room := range d.room {
		if room.Sign() > 0 {
			candidates = append(candidates, e)
		}
	}
	slices.SortFunc(candidates, func(a, b int) int { return cmp.Or(d.room[b].Cmp(d.room[a]), a-b) })
	return graph.Forest(d.vertices, d.edges, candidates)
}

func (d *demand) take(tree []int, amount *big.Int) share {
	withdraw(d.room, tree, d.want, amount)
	s := share{edges: make([]int, len(tree)), weight: number.Frac(amount, d.one)}
	for k, e := range tree {
		s.edges[k] = d.names[e]
	}
	return s
}

// tighten meets a demand where taking all that fits of the roomiest tree would break a partition.
// It takes just so much that some slack is 0 and none is negative, by Newton's method again.
func (d *demand) tighten(ctx context.Context, broken *partition) ([]share, error) {
	tree := d.roomiest()
	for {
		// Each unit of the tree costs the partition this much of its slack.
		excess := 1 - broken.classes
		for _, e := range tree {
			if broken.separates(d.edges[e]) {
				excess++
			}
		}
		amount := d.slack(broken)
		if whole, left := new(big.Int).QuoRem(amount, big.NewInt(int64(excess)), new(big.Int)); left.Sign() == 0 {
			amount, excess = whole, 1
		}
		rest := d.times(excess)
		taken := rest.take(tree, amount)
		weakest, err := rest.weakest(ctx)
		if err != nil {
			return nil, err
		}
		if rest.slack(weakest).Sign() < 0 {
			broken = weakest
			continue
		}
		shares, err := rest.split(ctx, broken)
		if amount.Sign() > 0 {
			shares = append(shares, taken)
		}
		return shares, err
	}
}

// split meets a demand along a partition of slack 0: each class is a demand of its own, and so is
// the graph in which each class has shrunk to a vertex.
func (d *demand) split(ctx context.Context, p *partition) ([]share, error) {
	parts := make([]demand, p.classes+1)
	shrunk := &parts[p.classes]
	shrunk.vertices = p.classes
	local := make([]int, d.vertices)
	for v, class := range p.class {
		local[v] = parts[class].vertices
		parts[class].vertices++
	}
	for e, ends := range d.edges {
		part, numbers := &parts[p.class[ends[0]]], local
		if p.separates(ends) {
			part, numbers = shrunk, p.class
		}
		if d.room[e].Sign() > 0 {
			part.edges = append(part.edges, [2]int{numbers[ends[0]], numbers[ends[1]]})
			part.names, part.room = append(part.names, d.names[e]), append(part.room, d.room[e])
		}
	}
	shares := []share{{weight: number.Frac(d.want, d.one)}}
	for _, part := range parts {
		if part.vertices == 1 {
			continue
		}
		part.want, part.one = d.want, d.one
		more, err := part.pack(ctx)
		if err != nil {
			return nil, err
		}
		shares = overlay(shares, more)
	}
	return shares, nil
}

// overlay lays two packings of equal weight side by side and unites the sets that meet.
// It uses up both, so that a deep nest of splits does not copy each tree at every level.
func overlay(a, b []share) []share {
	var united []share
	for len(a) > 0 && len(b) > 0 {
		if a[0].weight.Cmp(b[0].weight) > 0 {
			a, b = b, a
		}
		united = append(united, share{append(a[0].edges, b[0].edges...), a[0].weight})
		if b[0].weight = number.Sub(b[0].weight, a[0].weight); b[0].weight.Sign() == 0 {
			b = b[1:]
		}
		a = a[1:]
	}
	return united
}
