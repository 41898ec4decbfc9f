package problem

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
)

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

// MaxWholePoints is the largest lattice on which a θ-path from a product names whole points.
const MaxWholePoints = 1 << 12

// LargeBeta returns the share of a group's probability that may move, if that is all that its rules
// say and its θ-path is made of blocks. Otherwise it returns nil.
func (p *Problem) LargeBeta() *big.Rat {
	share, lone := p.LoneRatio()
	if !lone || share.Sign() == 0 || share.Cmp(number.Int(1)) > 0 || p.Points() <= MaxWholePoints ||
		slices.ContainsFunc(p.Joint(), func(c Component) bool { return !c.Exact() }) {
		return nil
	}
	return number.Complement(share)
}

// Index returns the place of a point, or of a prefix among those of its length, in lexicographic order.
func Index(components []Component, x Point) (index int) {
	for i, s := range x {
		index = index*len(components[i].States) + int(s)
	}
	return index
}

// AllPoints lists the points of a small lattice in lexicographic order.
func AllPoints(components []Component) []Point {
	points := []Point{{}}
	for i, c := range components {
		var longer []Point
		for _, x := range points {
			for s := range c.States {
				longer = append(longer, append(x[:i:i], uint16(s)))
			}
		}
		points = longer
	}
	return points
}
