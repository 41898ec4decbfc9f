package theta

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/model"
)

const (
	// maxTries bounds each pass of the search for an improving move to about a second.
	maxTries = 1 << 22
	// maxWork does the same on a large lattice, where every try evaluates the whole circuit.
	maxWork = 1 << 27
	// narrow is the most components in which two points differ if the first pass tries all their moves.
	narrow = 6
)

// Improve returns a single θ-move that takes a distribution's quantity nearer to the bound by more
// than gain, which may be nil for any amount. The move has the largest θ that the model's point
// bounds and facts allow.
//
// It returns nil if there is no such move. That does not make the distribution optimal: it may be
// stalled. If it finds none and the moves are too many to try, the error wraps [model.ErrLimit].
func Improve(ctx context.Context, m *model.Model, masses []model.Mass, sense model.Sense, gain *big.Rat) (*Move, error) {
	s, err := newSearch(ctx, problem.Of(m), masses, sense)
	if err != nil {
		return nil, err
	}
	if gain != nil {
		s.gain = gain
	}
	// A pair that differs in d components has 2^(d−1) − 1 moves. The simple moves of all pairs
	// come first, so that one wide pair cannot use up the tries.
	for _, pass := range []func(x, y *site){s.trySimple, s.tryRest} {
		if s.eachPair(pass); s.found != nil {
			return s.found, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.incomplete {
		return nil, diag.Limitf("the single moves are too many to try them all")
	}
	return nil, nil
}

type search struct {
	*board
	ctx     context.Context
	weights *weights
	givers  []*site // heaviest first
	gain    *big.Rat
	slack   []*big.Rat // by fact, worked out when first needed

	tries          uint64 // left in this pass
	incomplete     bool
	found          *Move
	differ, subset []int
}

func newSearch(ctx context.Context, p *problem.Problem, masses []model.Mass, sense model.Sense) (*search, error) {
	zero := new(big.Rat)
	b, err := newBoard(ctx, p, sense, func(model.Point) *big.Rat { return zero })
	if err != nil {
		return nil, err
	}
	w, err := weigh(b.joint, masses)
	if err != nil {
		return nil, err
	}
	s := &search{board: b, ctx: ctx, weights: w, gain: zero, slack: make([]*big.Rat, len(p.Facts))}
	for _, j := range w.heaviestFirst() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		site := b.newSite(w.points[j], w.masses[j])
		if b.place(site); b.canGive(site) {
			s.givers = append(s.givers, site)
		}
	}
	return s, nil
}

// eachPair tries the pairs of points that can give, those among the heaviest first.
func (s *search) eachPair(try func(x, y *site)) {
	if s.tries = maxTries; s.all == nil {
		s.tries = min(maxTries, uint64(maxWork/(len(s.joint)+s.problem.Circuit.Len())))
	}
	var improvable []*site
	for j, y := range s.givers {
		// Two points that both have the ideal quantity have nothing to gain.
		partners := improvable
		if !y.ideal {
			partners, improvable = s.givers[:j], append(improvable, y)
		}
		for _, x := range partners {
			if s.found != nil || s.ctx.Err() != nil || !s.spend(1) {
				return
			}
			s.differ = differing(s.differ[:0], x.at, y.at)
			try(x, y)
		}
	}
}

// spend takes tries from those that are left, if there are enough.
func (s *search) spend(tries uint64) bool {
	if tries > s.tries {
		s.incomplete = true
		return false
	}
	s.tries -= tries
	return true
}

// trySimple tries every move of a narrow pair. Of a wide one, it tries those that exchange one
// component, or all up to some component.
func (s *search) trySimple(x, y *site) {
	d := len(s.differ)
	if d <= narrow {
		s.tryAll(x, y)
	} else if s.spend(2 * uint64(d)) {
		for k := range d {
			s.try(x, y, s.differ[k:k+1])
			s.try(x, y, s.differ[:k])
		}
	}
}

func (s *search) tryRest(x, y *site) {
	if len(s.differ) > narrow {
		s.tryAll(x, y)
	}
}

func (s *search) tryAll(x, y *site) {
	count := splits(min(len(s.differ), 63))
	if !s.spend(count) {
		return
	}
	for bits := uint64(1); bits <= count && s.found == nil && s.ctx.Err() == nil; bits++ {
		s.subset = split(s.subset[:0], s.differ, bits)
		s.try(x, y, s.subset)
	}
}

func (s *search) try(x, y *site, components []int) {
	swap := s.swap(x, y, components)
	if s.found != nil || s.direction(swap) <= 0 {
		return
	}
	theta := s.room(swap)
	for k := 0; k < len(s.slack) && theta != nil; k++ {
		theta = s.keepFact(k, swap, theta)
	}
	if theta == nil {
		return
	}
	if gain := number.Mul(theta, swap.change()); gain.Abs(gain).Cmp(s.gain) > 0 {
		move := swap.move(theta)
		s.found = &move
	}
}

// keepFact lowers theta as far as a fact requires, and returns nil if that leaves nothing.
func (s *search) keepFact(k int, swap swap, theta *big.Rat) *big.Rat {
	row := func(site *site) *big.Rat { return s.measure.Fact(k, site.at) }
	fact := &s.problem.Facts[k]
	change := number.Change(row(swap.from[0]), row(swap.from[1]), row(swap.to[0]), row(swap.to[1]))
	if change == nil || change.Sign() == int(fact.Relation) {
		return theta
	}
	if fact.Relation == problem.Equal {
		return nil
	}
	if s.slack[k] == nil {
		s.slack[k] = number.Sub(fact.Bound(), s.weights.expect(func(x model.Point) *big.Rat { return s.measure.Fact(k, x) }))
	}
	if most := change.Quo(s.slack[k], change); most.Sign() > 0 {
		return number.Min(theta, most)
	}
	return nil
}
