package facts

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

const (
	// A walk has shortWalk steps, and up to longWalk once short ones find too little.
	shortWalk, longWalk = 8, 256
	// The pull of the known dual is tried between these, from twice the last that worked downwards.
	leastPull, mostPull = 0.1, 1024
)

// pricer finds columns by tabu search from the points of the basis, whose reduced cost is 0.
// Only when that finds none does it ask the checker for a point that refutes the dual.
type pricer struct {
	*walker
	effort *simplex.Effort
	random *rand.Rand
	truth  *logic.Evaluator
	starts [][]int32
	found  []candidate
	seen   map[uint64]bool // the hashes of those
	centre []float64       // a true dual, or nil
	pull   float64
}

// candidate is a point. Its score is its reduced cost for each unusual state, since short columns
// make cheaper and longer steps.
type candidate struct {
	slots []int32
	score float64
}

func newPricer(g *program, effort *simplex.Effort) *pricer {
	return &pricer{
		walker: newWalker(newLandscape(g)), effort: effort, random: rand.New(rand.NewPCG(1, 2)),
		truth: g.problem.Circuit.Evaluator(g.refs...), seen: map[uint64]bool{}, pull: mostPull,
	}
}

// Follow implements colgen.Follower.
func (p *pricer) Follow(basic []colgen.Column) {
	p.starts = append(p.starts[:0], nil)
	for _, c := range basic {
		p.starts = append(p.starts, slotsOf(c))
	}
}

// Guess implements colgen.Pricer.
func (p *pricer) Guess(ctx context.Context, y []float64, feasibility bool) ([]colgen.Column, error) {
	p.found = p.found[:0]
	clear(p.seen)
	wanted, costWeight := 16+3*len(y)/4, 1.0
	if feasibility {
		costWeight = 0
	}
	p.exploreSmoothed(ctx, y, costWeight, wanted)
	p.price(y, costWeight)
	for steps := shortWalk; steps <= longWalk && len(p.found) < wanted/8; steps *= 4 {
		p.explore(ctx, wanted, steps)
	}
	slices.SortStableFunc(p.found, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	var columns []colgen.Column
	for _, c := range p.found[:min(wanted, len(p.found))] {
		columns = append(columns, p.column(c.slots))
	}
	work := p.work + 32*len(columns)*len(p.refs)
	p.work = 0
	return columns, cmp.Or(ctx.Err(), p.effort.Spend(work))
}

// exploreSmoothed prices by y plus a multiple of the known dual, which is Wentges's smoothing. No
// point has a negative reduced cost under that dual, so any that is found has one under y, and is
// also nearly tight under a good dual, as those of the optimum are.
func (p *pricer) exploreSmoothed(ctx context.Context, y []float64, costWeight float64, wanted int) {
	if p.centre == nil {
		return
	}
	mixed := make([]float64, len(y))
	for p.pull = min(2*p.pull, mostPull); p.pull > leastPull; p.pull /= 4 {
		p.price(floats.AddScaledTo(mixed, y, p.pull, p.centre), costWeight+p.pull)
		if p.explore(ctx, wanted, shortWalk); 2*len(p.found) >= wanted {
			return
		}
	}
}

// explore walks from the starts until it has enough candidates to choose from.
func (p *pricer) explore(ctx context.Context, wanted, steps int) {
	p.random.Shuffle(len(p.starts), reflect.Swapper(p.starts))
	for k := 0; k < max(len(p.starts), wanted) && len(p.found) < 2*wanted && ctx.Err() == nil; k++ {
		p.start(p.starts[k%len(p.starts)])
		if k >= len(p.starts) {
			p.move(p.random.Int32N(int32(len(p.slots))))
		}
		p.walk(steps)
	}
}

// walk takes the best move that does not undo a recent one, so many times, and keeps the most
// appealing new point next to its way.
func (p *pricer) walk(steps int) {
	const longestMemory = 8
	best, bestHash := candidate{}, uint64(0)
	recent := slices.Repeat([]int32{-1}, min(2+p.random.IntN(longestMemory-1), 1+len(p.slots)/3))
	for step := range steps {
		p.look()
		next, nextScore := int32(-1), math.Inf(1)
		for k, reduced := range p.around {
			move, length := int32(k), p.unusual+1
			if p.on[k] {
				length -= 2
			}
			score := reduced / float64(1+length)
			if score < nextScore && !slices.Contains(recent, move) {
				next, nextScore = move, score
			}
			if score < best.score && reduced < -simplex.DualTolerance {
				if hash := p.hashAfter(move); !p.seen[hash] {
					best, bestHash = candidate{p.neighbour(move), score}, hash
				}
			}
		}
		if next < 0 {
			break
		}
		p.move(next)
		recent[step%len(recent)] = next
	}
	if best.score < 0 {
		p.found, p.seen[bestHash] = append(p.found, best), true
	}
}

func (w *walker) hashAfter(move int32) uint64 {
	if other := w.displaced(move); other >= 0 {
		return w.hash ^ hashOf(move) ^ hashOf(other)
	}
	return w.hash ^ hashOf(move)
}

// Prove implements colgen.Pricer.
func (p *pricer) Prove(ctx context.Context, y colgen.Prices) ([]colgen.Column, error) {
	q, sense := *p.problem, p.sense
	if y.Feasibility {
		q.Terms, sense = nil, problem.Min
	}
	x, err := kernel.Refute(ctx, &q, p.side(y.Rats(), y.Feasibility), sense)
	if x == nil {
		return nil, err
	}
	return []colgen.Column{p.column(p.slotsAt(x))}, nil
}

func (l *landscape) slotsAt(x problem.Point) (slots []int32) {
	for _, i := range l.mentioned {
		if slot := l.slotOf[i][x[i]]; slot >= 0 {
			slots = append(slots, slot)
		}
	}
	return slots
}

func (l *landscape) point(slots []int32) problem.Point {
	x := slices.Clone(l.usual)
	for _, slot := range slots {
		x[l.slots[slot].Component] = uint16(l.slots[slot].State)
	}
	return x
}

// column returns that of a point. Its key is one byte, and then the slots as varints.
func (p *pricer) column(slots []int32) colgen.Column {
	x, key := p.point(slots), []byte{0}
	for _, slot := range slots {
		key = binary.AppendUvarint(key, uint64(slot))
	}
	c := colgen.Column{Key: string(key), Rows: []int32{totalRow}}
	for _, i := range p.mentioned {
		p.addState(&c, i, int(x[i]))
	}
	var holding []int32
	p.truth.At(x)
	for j, event := range p.refs {
		if p.truth.Holds(event) {
			holding = append(holding, int32(j))
		}
	}
	p.addEvents(&c, holding)
	return c
}

func slotsOf(c colgen.Column) (slots []int32) {
	for key := []byte(c.Key[1:]); len(key) > 0; {
		slot, n := binary.Uvarint(key)
		slots, key = append(slots, int32(slot)), key[n:]
	}
	return slots
}
