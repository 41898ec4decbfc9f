// Package frontier computes the reliability of an undirected network whose parts fail independently.
//
// It decides the edges in turn. The frontier is the set of vertices that have both decided and
// undecided edges, and the decided edges matter only through which of those they join to each other
// and to a terminal. So a sweep holds the probability of each such state, and unlike a decision
// diagram forgets the states of earlier steps (the frontier method of Sekine, Imai and Tani).
package frontier

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

const (
	// workPerNode is how many states a sweep may pass through for each node that a diagram may have.
	// Under the default limit that admits a grid of 12 by 12, and not one of 13 by 13.
	workPerNode = 16
	// A network with more edges than a planar one can have gets a tenth of a second. Its states
	// grow so fast that more time would add only a vertex or two.
	denseShare = 256
	// A state of less than negligible probability is dropped, for subnormal numbers are slow.
	// All of those together do not touch the digits of a result of at least smallest.
	negligible = 1e-300
	smallest   = 1e-270
	// statesPerCheck is about ten milliseconds.
	statesPerCheck = 1 << 18
)

// Probability returns that of an event of p under independence. Both it and its complement are
// right to about 12 digits. For any other kind of event, or where that would cost too much,
// the error wraps diag.ErrLimit.
func Probability(ctx context.Context, p *problem.Problem, event logic.Ref) (*big.Rat, error) {
	parts := p.Circuit.PartsOf(event)
	if parts == nil || parts.Network.Directed {
		return nil, diag.Limitf("only an undirected network of independent parts can be swept")
	}
	s := sweep{steps: plan(p, parts), work: float64(p.Limits.Nodes) * workPerNode, states: p.Limits.Nodes}
	if len(parts.Edges) > 3*len(parts.Vertices) {
		s.work /= denseShare
	}
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	if min(s.joined, s.parted) < smallest {
		return nil, diag.Limitf("the probability is too near 0 or 1 for floating point")
	}
	// Only the rarer outcome is used, so that a reliability near 1 keeps the digits of its unreliability.
	joined := new(big.Rat).SetFloat64(s.joined)
	if s.parted < s.joined {
		joined = number.Complement(joined.SetFloat64(s.parted))
	}
	if joined.Mul(joined, allHold(p, parts.Series)); event.Negated() {
		return number.Complement(joined), nil
	}
	return joined, nil
}

type sweep struct {
	steps          []step
	work           float64        // the states that it may still pass through
	states         int            // and hold at once
	peaks          [slots + 1]int // by width: the most states so far
	joined, parted float64        // the probabilities of what is decided
}

func (s *sweep) run(ctx context.Context) error {
	current, next := new(table), new(table)
	current.reset(1)
	current.add(apart, 1)
	for k := range s.steps {
		if s.hopeless(k, current.count) {
			break
		}
		s.work -= float64(current.count)
		next.reset(2 * current.count)
		if err := s.advance(ctx, &s.steps[k], current, next); err != nil || next.count == 0 {
			return err
		}
		current, next = next, current
	}
	return diag.Limitf("the network is too wide for its independent value")
}

// hopeless forecasts the states of the coming steps from those before step k. Each further vertex on
// the frontier is taken to multiply them as the last two did. So most sweeps that would pass a limit
// end while they are still small.
func (s *sweep) hopeless(k, count int) bool {
	const (
		leastGrowth, mostGrowth = 2, 6
		horizon                 = 1000 // steps, so that a long narrow network does not take quadratic time
	)
	width, growth := s.steps[k].width, float64(leastGrowth)
	s.peaks[width] = max(s.peaks[width], count)
	if width > 3 && s.peaks[width-3] > 0 {
		growth = min(max(growth, math.Sqrt(float64(s.peaks[width-1])/float64(s.peaks[width-3]))), mostGrowth)
	}
	var forecast [slots + 1]float64
	for w := range forecast {
		forecast[w] = float64(count) * math.Pow(growth, float64(w-width))
	}
	work := 0.0
	for _, later := range s.steps[k:min(k+horizon, len(s.steps))] {
		work += forecast[later.width]
	}
	return work > s.work || count > s.states
}

// advance sends the probability of each state on to the two that the step leads to.
func (s *sweep) advance(ctx context.Context, st *step, current, next *table) error {
	var joined, parted sum
	send := func(x state, mass float64) {
		switch {
		case mass < negligible:
		case st.allMet && bits.OnesCount16(x.marked) == 1 && x.failed&x.marked == 0:
			joined.add(mass)
		case x.failed&x.marked != 0 || !x.leave(st.leaving):
			parted.add(mass)
		default:
			next.add(x, mass)
		}
	}
	for i, e := range current.entries {
		if i%statesPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if e.mass == 0 {
			continue
		}
		if up, down := st.outcomes(e.state); up == down {
			send(up, e.mass)
		} else {
			// The conversions forbid a fused multiply-add, which would round differently by machine.
			send(up, float64(e.mass*st.up))
			send(down, float64(e.mass*st.down))
		}
	}
	s.joined, s.parted = s.joined+joined.total, s.parted+parted.total
	return nil
}

// sum is Kahan's compensated sum, for a step may add millions of terms.
type sum struct{ total, excess float64 }

func (s *sum) add(x float64) {
	x -= s.excess
	total := s.total + x
	s.total, s.excess = total, total-s.total-x
}
