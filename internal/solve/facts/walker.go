package facts

import (
	"math/bits"
	"slices"

	"github.com/relbound/relbound/internal/core/problem"
)

// walker stands at a point of a landscape, and knows the reduced costs of its neighbours.
// Move number k toggles slot k: its component goes to that state, or from it back to the usual one.
type walker struct {
	*landscape
	x       problem.Point
	on      []bool    // by slot
	unusual int       // the slots that are on
	hash    uint64    // of the point
	small   float64   // the reduced cost, but for the wide events
	gains   []float64 // by slot: what it adds to small, given the other components
	around  []float64 // by move: the reduced cost that it leads to
	work    int
}

func newWalker(l *landscape) *walker {
	n := len(l.slots)
	return &walker{landscape: l, x: slices.Clone(l.usual), on: make([]bool, n), gains: make([]float64, n), around: make([]float64, n)}
}

// start goes to the point at which these slots are on.
func (w *walker) start(slots []int32) {
	copy(w.x, w.usual)
	copy(w.gains, w.linear)
	clear(w.on)
	w.small, w.unusual, w.hash = w.constant, 0, 0
	for _, slot := range slots {
		w.toggle(slot)
	}
}

// displaced returns the other slot that a move turns off, or −1.
func (w *walker) displaced(move int32) int32 {
	if i := w.slots[move].Component; !w.on[move] {
		return w.slotOf[i][w.x[i]]
	}
	return -1
}

func (w *walker) move(move int32) {
	if other := w.displaced(move); other >= 0 {
		w.toggle(other)
	}
	w.toggle(move)
}

func (w *walker) toggle(slot int32) {
	sign, s := 1.0, w.slots[slot]
	if w.x[s.Component] = uint16(s.State); w.on[slot] {
		sign, w.x[s.Component] = -1, w.usual[s.Component]
	}
	w.small, w.unusual, w.hash = w.small+sign*w.gains[slot], w.unusual+int(sign), w.hash^hashOf(slot)
	for _, p := range w.pairs[slot] {
		w.gains[p.slot] += sign * w.coefficients[p.monomial]
	}
	w.on[slot] = true
	for _, m := range w.higher[slot] {
		w.spread(w.monomials[m].slots, slot, sign*w.coefficients[m])
	}
	w.on[slot] = sign > 0
	w.work += len(w.pairs[slot]) + 8*len(w.higher[slot])
}

// spread adds a change to the gain of each other slot of a monomial whose partners are all on.
func (w *walker) spread(slots []int32, changed int32, change float64) {
	off := int32(-1)
	for _, slot := range slots {
		if !w.on[slot] {
			if off >= 0 {
				return
			}
			off = slot
		}
	}
	for _, slot := range slots {
		if slot != changed && (off < 0 || slot == off) {
			w.gains[slot] += change
		}
	}
}

// hashOf is the finaliser of SplitMix64. The hash of a point is the exclusive or over its slots.
func hashOf(slot int32) uint64 {
	z := uint64(slot+1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// look sets around.
func (w *walker) look() {
	for slot, gain := range w.gains {
		if w.around[slot] = w.small + gain; w.on[slot] {
			w.around[slot] = w.small - gain
		} else if other := w.displaced(int32(slot)); other >= 0 {
			w.around[slot] -= w.gains[other]
		}
	}
	for first := 0; first < len(w.slots) && len(w.wide) > 0; first += 64 {
		w.wideAt.At64(func(component, state int) uint64 { return w.after(first, component, state) })
		around := w.around[first:min(first+64, len(w.slots))]
		for _, j := range w.wide {
			for holds := w.wideAt.Holds64(w.refs[j]) & (1<<len(around) - 1); holds != 0; holds &= holds - 1 {
				around[bits.TrailingZeros64(holds)] += w.charges[j]
			}
		}
		w.work += w.wideWork
	}
	w.work += 8 * len(w.slots)
}

// after tells after which of the 64 moves from first on a component is in a state.
func (w *walker) after(first, component, state int) (holds uint64) {
	if int(w.x[component]) == state {
		holds = ^holds
	}
	for s, slot := range w.slotOf[component] {
		if bit := int(slot) - first; bit >= 0 && bit < 64 {
			if holds &^= 1 << bit; s == state && !w.on[slot] || w.on[slot] && state == int(w.usual[component]) {
				holds |= 1 << bit
			}
		}
	}
	return holds
}

// neighbour returns the slots that are on after a move.
func (w *walker) neighbour(move int32) []int32 {
	slots, other := make([]int32, 0, w.unusual+1), w.displaced(move)
	for slot, on := range w.on {
		if on != (int32(slot) == move) && int32(slot) != other {
			slots = append(slots, int32(slot))
		}
	}
	return slots
}
