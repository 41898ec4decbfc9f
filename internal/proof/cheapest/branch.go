package cheapest

import (
	"context"
	"math"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/proof/bdd"
)

// branching searches a sum of very many events on two components each, by branch and bound.
//
// Call a slot a component in a state other than its usual one. Prices and such events make the sum
// a quadratic in the slots: constant + Σ_u a_u·x_u + Σ_{u<v} b_uv·x_u·x_v. Once the first
// components are set, a slot u of the others can add no less than
//
//	gain_u = a_u + Σ_{v set} b_vu + Σ_{v>u} min(0, b_uv),
//
// so the rest adds at least Σ min(0, gain_u). Any other event is followed down its diagram, and
// counts as the lower of 0 and its charge until it is decided.
//
// The coefficients are divided by a power of two and rounded down to fit a machine word, which
// keeps a lower bound one. A point that no bound rules out is added up again exactly.
type branching struct {
	sum   *Sum
	query Query
	first []int // by level: its first slot; and last, the number of slots

	pairs   [][]int64 // by slot: b with each slot of a later level
	reliefs []int64   // by slot: the sum of the negative ones
	wide    []int     // the other events
	charges []int64   // of those

	x     []uint16
	gains [][]int64    // by level: room for the gains of the later slots
	nodes [][]bdd.Node // by level: where the wide events are
	work  int64        // left
}

const (
	// crowdedWidth: a trellis may double with each component that waits for a partner.
	crowdedWidth = 14
	// workPerNode turns a sum's room into a number of additions: by default, some ten seconds.
	workPerNode = 1 << 10
	// A step costs about stepWork additions besides those of its gains.
	stepWork     = 24
	workPerCheck = 1 << 22
)

// pair returns the levels of an event's components if there are just two.
func (s *Sum) pair(event int) (upper, lower int, ok bool) {
	d := s.parts[event]
	if d.Roots[0] <= bdd.True {
		return 0, 0, false
	}
	upper, lower = s.levels[d.Component(d.Roots[0])], s.levels[d.Component(bdd.True+1)]
	for n := bdd.True + 1; int(n) < d.Len(); n++ {
		if level := s.levels[d.Component(n)]; level != upper && level != lower {
			return 0, 0, false
		}
	}
	return upper, lower, upper != lower
}

// crowded reports whether events on two components are so many, and tie so many together, that
// the walks of a trellis would seldom meet.
func (s *Sum) crowded() bool {
	reach, pairs := make([]int, len(s.Order)), 0 // by level: the last that it is tied to
	for j := range s.parts {
		if upper, lower, ok := s.pair(j); ok {
			reach[upper], pairs = max(reach[upper], lower), pairs+1
		}
	}
	released, width, widest := make([]int, len(reach)), 0, 0
	for level, last := range reach {
		released[max(last, level)]++
		width += 1 - released[level]
		widest = max(widest, width)
	}
	return widest > crowdedWidth && pairs >= 2*len(s.Order)
}

// branch is SumBelow for rebased prices. It sets only the components of the order in x.
func (s *Sum) branch(ctx context.Context, q Query, x []uint16) ([]uint16, error) {
	b := &branching{sum: s, query: q, x: x, first: []int{0}, work: int64(min(s.Room, math.MaxInt32)) * workPerNode}
	for level, i := range s.Order {
		b.first = append(b.first, b.first[level]+len(q.Prices[i])-1)
	}
	slots := b.first[len(s.Order)]
	if slots > s.Room/slots {
		return nil, b.limit()
	}
	value, gains := b.round(b.expand())
	for range len(s.Order) + 1 {
		b.gains, b.nodes = append(b.gains, make([]int64, slots)), append(b.nodes, make([]bdd.Node, len(b.wide)))
	}
	for k, j := range b.wide {
		b.nodes[0][k] = s.parts[j].Roots[0]
	}
	if found, err := b.descend(ctx, 0, value, negatives(gains), gains); !found {
		return nil, err
	}
	return b.x, nil
}

func (b *branching) limit() error {
	return diag.Limitf("the search over %d events on %d components needs more work than %d nodes allow", len(b.sum.parts), len(b.sum.Order), b.sum.Room)
}

// state returns the state of a level's slot number k, or the usual one for −1.
func (b *branching) state(level, k int) uint16 {
	i := b.sum.Order[level]
	return uint16((int(b.query.Usual[i]) + 1 + k) % len(b.query.Prices[i]))
}

// descend looks for a point below the budget among those that agree with x above a level. The value
// is that of the slots so far, gains holds those of the later slots, and rest their negatives.
func (b *branching) descend(ctx context.Context, level int, value, rest int64, gains []int64) (found bool, err error) {
	before := b.work
	if b.work -= int64(stepWork + len(gains) + 4*len(b.wide)); b.work < 0 {
		return false, b.limit()
	}
	if before/workPerCheck != b.work/workPerCheck && ctx.Err() != nil {
		return false, ctx.Err()
	}
	if level == len(b.sum.Order) {
		return value+b.follow(level, 0) < 0 && b.below(), nil
	}
	own := b.first[level+1] - b.first[level]
	for k := -1; k < own && !found && err == nil; k++ {
		next, nextRest, later := value, rest-negatives(gains[:own]), gains[own:]
		if slot := b.first[level] + k; k >= 0 {
			next, later = value+gains[k]-b.reliefs[slot], b.gains[level][:len(later)]
			nextRest = addGains(later, gains[own:], b.pairs[slot])
		}
		state := b.state(level, k)
		if next+nextRest+b.follow(level, state) < 0 {
			b.x[b.sum.Order[level]] = state
			found, err = b.descend(ctx, level+1, next, nextRest, later)
		}
	}
	return found, err
}

// follow takes the wide events past a level, if there is one, and returns the least that they add.
func (b *branching) follow(level int, state uint16) (least int64) {
	for k, n := range b.nodes[level] {
		if level < len(b.sum.Order) {
			if d := b.sum.parts[b.wide[k]]; d.Component(n) == b.sum.Order[level] {
				n = d.Children(n)[state]
			}
			b.nodes[level+1][k] = n
		}
		if n == bdd.True || n != bdd.False && b.charges[k] < 0 {
			least += b.charges[k]
		}
	}
	return least
}

// below reports whether the exact sum at x is below the budget.
func (b *branching) below() bool {
	sum := new(big.Int)
	for j, d := range b.sum.parts {
		if d.Holds(d.Roots[0], b.x) {
			sum.Add(sum, b.query.Charges[j])
		}
	}
	for _, i := range b.sum.Order {
		sum.Add(sum, b.query.Prices[i][b.x[i]])
	}
	b.work -= int64(stepWork * len(b.sum.parts))
	return sum.Cmp(b.query.Budget) < 0
}

// addGains sets sums to gains + pairs, and returns their negatives.
func addGains(sums, gains, pairs []int64) (rest int64) {
	gains, pairs = gains[:len(sums)], pairs[:len(sums)]
	for v := range sums {
		sums[v] = gains[v] + pairs[v]
		rest += min(sums[v], 0)
	}
	return rest
}

// negatives adds up the numbers that are below 0.
func negatives(numbers []int64) (sum int64) {
	for _, n := range numbers {
		sum += min(n, 0)
	}
	return sum
}
