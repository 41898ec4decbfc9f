package theta

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

const (
	// maxListedPoints is the largest lattice whose pairs are all listed: 130,816 pairs, with some
	// 2.4 million moves among them.
	maxListedPoints = 512
	defaultPatience = 10_000
	// maxClimbMoves ends a climb that creeps: a tiny mass can be passed round again and again,
	// with a tiny gain each time.
	maxClimbMoves = 1 << 20
)

// ClimbOptions adjust [Climb]. The zero value is ready to use.
type ClimbOptions struct {
	// Seed decides the order of the tries. The same seed gives the same moves.
	Seed uint64
	// Patience is the number of tries in a row without gain that ends the climb. With 0, a climb
	// on up to 512 points goes on until every pair has failed, and any other takes 10,000.
	Patience int
}

// Climb is Becker's hill climb (1982, section III.C), in exact arithmetic. From f_p it picks pairs
// of points at random, and makes each move that improves the quantity, forward or in reverse, with
// the largest θ that the point bounds allow. It returns the moves, and in a few words why it
// stopped. Where it stops need not be the optimum.
//
// It refuses a model with facts or intervals, and one whose point bounds f_p breaks.
func Climb(ctx context.Context, m *model.Model, sense model.Sense, options ClimbOptions) (path *Path, stop string, err error) {
	p := problem.Of(m)
	if err := checkClimbable(p); err != nil {
		return nil, "", err
	}
	b, err := newBoard(ctx, p, sense, p.Product)
	if err != nil {
		return nil, "", err
	}
	c := &climber{board: b, ctx: ctx, random: rand.New(rand.NewPCG(options.Seed, 0)), patience: options.Patience}
	c.levels, c.shifts = slices.Repeat([]int8{noLevel}, p.Points()), make([]int, len(b.joint))
	if err := c.checkStart(); err != nil {
		return nil, "", err
	}
	if p.Points() <= maxListedPoints {
		c.tryListedPairs()
	} else {
		c.tryDrawnPairs()
	}
	if err := ctx.Err(); err != nil {
		return nil, "", err
	}
	return &Path{Moves: slices.Values(c.moves)}, c.stop(), nil
}

func checkClimbable(p *problem.Problem) error {
	if len(p.Facts) > 0 {
		return diag.Errorf(p.Facts[0].Source.Pos, "a hill climb cannot take facts: θ-moves keep the marginals, and nothing else that is known").
			Advise("solve the model instead, or leave out its facts")
	}
	for _, c := range p.Joint() {
		if !c.Exact() {
			return diag.Errorf(c.Source.Pos, "a hill climb starts from the product of the marginals, and that of %s is an interval", diag.Quote(c.Name)).
				Advise("solve the model instead, or give one value")
		}
	}
	if p.Points() > maxBoardPoints {
		return diag.Limitf("a hill climb moves the mass of single points, and takes a lattice of up to %d; solve the model instead", maxBoardPoints)
	}
	return nil
}

type climber struct {
	*board
	ctx      context.Context
	random   *rand.Rand
	patience int // 0 for no end
	failures int // tries since the last gain
	moves    []Move

	// levels has the quantity of each point that was met, where that is a small whole number.
	// Nearly all tries end at four of these, which stay in the processor's cache as sites do not.
	levels []int8
	shifts []int // scratch, one for each component
}

// noLevel is a level that is unknown, or is no small whole number.
const noLevel = math.MinInt8

// point returns the point with this number in lexicographic order.
func (c *climber) point(index int) *site {
	if s := c.all[index]; s != nil {
		return s
	}
	c.u = append(c.u[:0], make(model.Point, len(c.joint))...)
	for i := len(c.joint) - 1; i >= 0; i-- {
		states := len(c.joint[i].States)
		c.u[i], index = uint16(index%states), index/states
	}
	s := c.site(c.u)
	if s.isWhole && s.whole == int64(int8(s.whole)) {
		c.levels[problem.Index(c.joint, s.at)] = int8(s.whole)
	}
	return s
}

func (c *climber) checkStart() error {
	if len(c.problem.Rules) == 0 {
		return nil
	}
	for index := range c.problem.Points() {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		if s := c.bounded(c.point(index)); s.mass.Cmp(s.lo) < 0 || s.mass.Cmp(s.hi) > 0 {
			return diag.Errorf(diag.Pos{}, "a hill climb starts from independence, which breaks the point bounds: it gives %s the probability %s, outside [%s, %s]",
				c.problem.Describe(s.at), number.Brief(s.mass), number.Brief(s.lo), number.Brief(s.hi)).
				Advise("solve the model instead, or loosen the bounds")
		}
	}
	return nil
}

func (c *climber) impatient() bool { return c.patience > 0 && c.failures >= c.patience }

func (c *climber) done() bool {
	return c.impatient() || len(c.moves) >= maxClimbMoves || c.ctx.Err() != nil
}

func (c *climber) stop() string {
	switch {
	case len(c.moves) >= maxClimbMoves:
		return fmt.Sprintf("it reached the limit of %d moves", maxClimbMoves)
	case c.impatient():
		return fmt.Sprintf("the last %d of its tries gained nothing", c.patience)
	}
	return "no pair of points gave a gain"
}

// tryListedPairs goes through all pairs in a fresh order, until a whole round gains nothing.
func (c *climber) tryListedPairs() {
	var pairs [][2]int
	for i := range c.problem.Points() {
		for j := range i {
			if distance(c.point(j).at, c.point(i).at) > 1 {
				pairs = append(pairs, [2]int{j, i})
			}
		}
	}
	for before := -1; len(c.moves) > before && !c.done(); {
		before = len(c.moves)
		c.random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		for _, pair := range pairs {
			// A move onto a pair that has nothing to give is met as a move from the other pair.
			if c.canGive(c.point(pair[0])) && c.canGive(c.point(pair[1])) {
				c.tryPair(pair[0], pair[1], math.MaxUint64)
			}
		}
	}
}

func (c *climber) tryDrawnPairs() {
	if c.patience <= 0 {
		c.patience = defaultPatience
	}
	for points := c.problem.Points(); !c.done(); {
		c.tryPair(c.random.IntN(points), c.random.IntN(points), 1)
	}
}

// tryPair tries up to so many of the moves of two points, given by their numbers. It begins at a
// random one, and makes the first that gains.
func (c *climber) tryPair(x, y int, tries uint64) {
	shifts := c.shiftsBetween(x, y)
	count := splits(len(shifts))
	if count == 0 {
		c.failures++
		return
	}
	first := c.random.Uint64N(count)
	for try := uint64(0); try < min(tries, count) && !c.done(); try++ {
		shift, exchanged := 0, (first+try)%count+1
		for ; exchanged != 0; exchanged &= exchanged - 1 {
			shift += shifts[bits.TrailingZeros64(exchanged)]
		}
		if c.try(x, y, x+shift, y-shift) {
			return
		}
		c.failures++
	}
}

// shiftsBetween returns, for each component in which the points x and y differ, what x gains in
// number by taking the state of y.
func (c *climber) shiftsBetween(x, y int) []int {
	first, restX, restY, stride := len(c.shifts), uint32(x), uint32(y), 1
	for i := len(c.joint) - 1; i >= 0; i-- {
		states := uint32(len(c.joint[i].States))
		shift := (int(restY%states) - int(restX%states)) * stride
		if c.shifts[first-1] = shift; shift != 0 {
			first--
		}
		restX, restY, stride = restX/states, restY/states, stride*int(states)
	}
	return c.shifts[first:]
}

// try makes the move from x and y to u and v, or its reverse, and reports whether either gained.
func (c *climber) try(x, y, u, v int) bool {
	a, b, d, e := int(c.levels[x]), int(c.levels[y]), int(c.levels[u]), int(c.levels[v])
	if a+b == d+e && min(a, b, d, e) != noLevel {
		return false
	}
	s := swap{[2]*site{c.point(x), c.point(y)}, [2]*site{c.point(u), c.point(v)}}
	direction := c.direction(s)
	if direction == 0 {
		return false
	}
	if direction < 0 {
		s.from, s.to = s.to, s.from
	}
	theta := c.room(s)
	if theta != nil {
		c.apply(s, theta)
	}
	return theta != nil
}

func (c *climber) apply(s swap, theta *big.Rat) {
	for j := range 2 {
		s.from[j].mass = number.Sub(s.from[j].mass, theta)
		s.to[j].mass = number.Add(s.to[j].mass, theta)
	}
	c.moves, c.failures = append(c.moves, s.move(theta)), 0
}
