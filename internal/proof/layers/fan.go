package layers

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/problem"
)

// Fan sends each point of a group to one of its exits. It is the part of a diagram between an entry
// and the end of its layer; entries with the same tests share one.
type Fan struct {
	Index int // among the fans of its layer
	Exits int

	tests []test  // each comes after those that it leads to, so the last is the first to be made
	next  []int32 // the number of a test, or the complement of that of an exit
}

// test leads to next[first+s] if the member on an axis is in state s.
type test struct{ axis, first int32 }

// add appends a test and returns its number.
func (f *Fan) add(axis int, next []int32) int32 {
	f.tests, f.next = append(f.tests, test{int32(axis), int32(len(f.next))}), append(f.next, next...)
	return int32(len(f.tests) - 1)
}

func (f *Fan) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(f.tests)))
	for _, t := range f.tests {
		key = binary.AppendUvarint(key, uint64(t.axis))
	}
	for _, next := range f.next {
		key = binary.AppendVarint(key, int64(next))
	}
	return key
}

// wholeFan returns the fan whose exits are the points, in lexicographic order.
func wholeFan(sizes []int) *Fan {
	f := &Fan{Index: -1}
	var grow func(axis int) int32
	grow = func(axis int) int32 {
		if axis == len(sizes) {
			f.Exits++
			return ^int32(f.Exits - 1)
		}
		next := make([]int32, sizes[axis])
		for s := range next {
			next[s] = grow(axis + 1)
		}
		return f.add(axis, next)
	}
	grow(0)
	return f
}

// Exit returns the exit that a point takes.
func (f *Fan) Exit(x problem.Point) int {
	at := int32(len(f.tests) - 1)
	for at >= 0 {
		t := f.tests[at]
		at = f.next[t.first+int32(x[t.axis])]
	}
	return int(^at)
}

// spread returns how a mass divides among the exits if the members are independent. The mass must
// be a multiple of the denominators of the marginals along any path.
func (f *Fan) spread(members []problem.Component, mass *big.Int) []*big.Int {
	flows, exits := make([]big.Int, len(f.tests)), zeros(f.Exits)
	flows[len(flows)-1].Set(mass)
	var part big.Int
	for k, t := range slices.Backward(f.tests) {
		for s, p := range members[t.axis].Lo {
			part.Mul(part.Quo(&flows[k], p.Denom()), p.Num())
			if next := f.next[int(t.first)+s]; next >= 0 {
				flows[next].Add(&flows[next], &part)
			} else {
				exits[^next].Add(exits[^next], &part)
			}
		}
	}
	return exits
}

// cheapest returns the least, over all points, of the cost of the exit plus the prices of the
// states, and moves x to a point that has it. No price is negative, and those of x are 0.
// It works in costs, which has room for each test.
func (f *Fan) cheapest(exits []big.Int, prices [][]big.Int, costs []big.Int, x problem.Point) *big.Int {
	var sum big.Int
	via := func(t test, s int) *big.Int {
		next := f.next[int(t.first)+s]
		if next < 0 {
			return sum.Add(&exits[^next], &prices[t.axis][s])
		}
		return sum.Add(&costs[next], &prices[t.axis][s])
	}
	best := make([]uint16, len(f.tests))
	for k, t := range f.tests {
		for s := range prices[t.axis] {
			if cost := via(t, s); s == 0 || cost.Cmp(&costs[k]) < 0 {
				costs[k].Set(cost)
				best[k] = uint16(s)
			}
		}
	}
	for at := int32(len(f.tests) - 1); at >= 0; {
		t := f.tests[at]
		x[t.axis], at = best[at], f.next[t.first+int32(best[at])]
	}
	return &costs[len(f.tests)-1]
}

func zeros(n int) []*big.Int {
	numbers := make([]*big.Int, n)
	for k := range numbers {
		numbers[k] = new(big.Int)
	}
	return numbers
}

// Size returns the number of the fan's tests and exits.
func (f *Fan) Size() int { return len(f.tests) + f.Exits }
