package bdd

import (
	"encoding/binary"
	"slices"
)

// slots is a set of the vertices that have both decided and undecided edges. Each of those holds
// a numbered slot, one bit, from its first edge to its last.
type slots uint64

// rooted stands, in a directed network, for the first terminal. It stays when that is left behind,
// and a set that has it needs no other member.
const rooted slots = 1

// frontier is all that the decided edges of a network mean for the undecided ones.
type frontier struct {
	// from holds, by slot, the vertices that reach that one along working edges, itself included.
	from []slots
	// needs holds the same for the terminals met so far. In a directed network one vertex of each
	// need must still be reached; in an undirected one the needs must merge. They are sorted, and
	// none contains another.
	needs []slots
}

func (f *frontier) set(other *frontier) {
	f.from, f.needs = append(f.from[:0], other.from...), append(f.needs[:0], other.needs...)
}

func (f *frontier) appendKey(key []byte) []byte {
	for _, sets := range [][]slots{f.from, f.needs} {
		for _, set := range sets {
			key = binary.AppendUvarint(key, uint64(set))
		}
	}
	return key
}

// cross decides the edge of a step, and reports whether that decides the network.
// After the last step it always does.
func (f *frontier) cross(s *step, working bool) (verdict edge, decided bool) {
	for _, v := range s.arrivals {
		f.from[v.slot] = v.self
		if v.needed {
			f.needs = append(f.needs, v.self)
		}
	}
	if working {
		f.link(s.tail, s.head)
		if !s.directed {
			f.link(s.head, s.tail)
		}
	}
	f.tidy()
	if s.allMet && (len(f.needs) == 0 || !s.directed && len(f.needs) == 1) {
		return always, true
	}
	var sources slots
	for slot := range f.from {
		if f.from[slot] &^= s.lastIn; s.lastOut>>slot&1 == 1 {
			f.from[slot] = 0
		}
		sources |= f.from[slot]
	}
	for k := range f.needs {
		f.needs[k] &^= s.lastIn
	}
	f.tidy()
	return never, slices.Contains(f.needs, 0) || s.rootMet && sources&rooted == 0
}

// link lets whatever reaches tail reach whatever head does.
func (f *frontier) link(tail, head int) {
	gain := f.from[tail]
	for _, sets := range [][]slots{f.from, f.needs} {
		for k, set := range sets {
			switch {
			case set>>head&1 == 0:
			case gain == rooted:
				sets[k] = rooted
			default:
				sets[k] |= gain
			}
		}
	}
}

// tidy drops the needs that are met, and those that will be whenever a smaller one is.
func (f *frontier) tidy() {
	slices.Sort(f.needs)
	kept := f.needs[:0]
	for _, need := range f.needs {
		if need != rooted && !slices.ContainsFunc(kept, func(smaller slots) bool { return smaller&^need == 0 }) {
			kept = append(kept, need)
		}
	}
	f.needs = kept
}
