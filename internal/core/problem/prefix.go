package problem

import "encoding/binary"

// AppendKey appends the bytes of Key(x) to key, so that a map can be searched without allocating.
func AppendKey(key []byte, x Point) []byte {
	for _, state := range x {
		key = binary.AppendUvarint(key, uint64(state))
	}
	return key
}

// IsPrefix reports whether x names a state of each of the first len(x) of the components.
func IsPrefix(components []Component, x Point) bool {
	if len(x) > len(components) {
		return false
	}
	for i, state := range x {
		if int(state) >= len(components[i].States) {
			return false
		}
	}
	return true
}

// MaxPathPoints is the most points of a distribution on a θ-path that are held one by one.
// Each takes some hundreds of bytes.
const MaxPathPoints = 1 << 21

// MaxSearchedPoints is the largest lattice on which the moves of a θ-path are searched for. The search
// takes about ten times as long as a construction, and fails more often as the lattice grows.
const MaxSearchedPoints = 1 << 10

// IsPoint reports whether x names a state of each of the components.
func IsPoint(components []Component, x Point) bool {
	return len(x) == len(components) && IsPrefix(components, x)
}
