package frontier

import "math/bits"

// slots is the most vertices on a frontier. Each holds a numbered slot from its first edge to its last.
const slots = 16

// state is all that the decided parts of a network mean for the rest. The vertices that working
// edges join form a block, whose leader is its lowest slot. A free slot is a block by itself.
type state struct {
	leaders uint64 // four bits for each slot
	marked  uint16 // the leaders of the blocks that are joined to a terminal
	failed  uint16 // the slots of the vertices that are down
}

// apart is the state in which nothing is joined.
var apart = state{leaders: 0xfedcba9876543210}

// each has a 1 in the four bits of each slot.
const each = 0x1111111111111111

func (x *state) leader(slot int) int { return int(x.leaders >> (4 * slot) & 0xf) }

// block returns the part of each that belongs to a leader's block.
func (x *state) block(leader int) uint64 {
	differs := x.leaders ^ uint64(leader)*each
	differs |= differs >> 2
	return ^(differs | differs>>1) & each
}

// hand gives a block, and its mark, to another leader.
func (x *state) hand(block uint64, from, to int) {
	x.leaders ^= block * uint64(from^to)
	x.marked = x.marked&^(1<<from) | (x.marked>>from&1)<<to
}

func (x *state) join(a, b int) {
	if a, b = x.leader(a), x.leader(b); a != b {
		x.hand(x.block(max(a, b)), max(a, b), min(a, b))
	}
}

// leave frees some slots, and reports whether every terminal can still be reached.
func (x *state) leave(leaving uint16) bool {
	x.failed &^= leaving
	for ; leaving != 0; leaving &= leaving - 1 {
		slot := bits.TrailingZeros16(leaving)
		if leader := x.leader(slot); leader != slot {
			x.leaders ^= uint64(leader^slot) << (4 * slot)
		} else if rest := x.block(slot) &^ (1 << (4 * slot)); rest != 0 {
			x.hand(rest, slot, bits.TrailingZeros64(rest)/4)
		} else if x.marked>>slot&1 == 1 {
			return false
		}
	}
	return true
}

// table holds the probability of each state, by open addressing. A state's place grows with its
// hash whatever the size, so the states that a step leaves unchanged are written in order.
type table struct {
	entries []entry
	count   int
}

// entry is free if its mass is 0.
type entry struct {
	state state
	mass  float64
}

// reset empties the table, and makes room for so many states.
func (t *table) reset(most int) {
	size := most + most/8 + 1
	if size > cap(t.entries) {
		t.entries = nil // so that the old array can be collected first
		t.entries = make([]entry, size, size+size/4)
	} else {
		t.entries = t.entries[:size]
		clear(t.entries)
	}
	t.count = 0
}

func (t *table) add(x state, mass float64) {
	const golden = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(x.leaders, golden)
	place, _ := bits.Mul64((high^low^uint64(x.marked)<<16^uint64(x.failed))*golden, uint64(len(t.entries)))
	for ; ; place++ {
		if place == uint64(len(t.entries)) {
			place = 0
		}
		switch e := &t.entries[place]; {
		case e.mass == 0:
			*e = entry{x, mass}
			t.count++
			return
		case e.state == x:
			e.mass += mass
			return
		}
	}
}
