// Package layers bounds a quantity over several independent groups, on a decision diagram in
// which the members of each group are neighbours. Each group, and each component outside them, is
// one layer of that diagram.
//
// Everything here bounds sense·quantity from below. Let n be a node at which paths enter a layer,
// and Q_n(f) the mean of V over the nodes at which they leave it, if its group has the distribution
// f. Going up from the leaves, V(n) is any number that no Q_n(f) is below: each node may pick its
// own f, so V(root) is a bound. For distributions f that all nodes share, the differences add up to
//
//	quantity = V(root) + Σ_n P(n is reached)·(Q_n(f) − V(n)).
//
// No term of the sum is negative, so lower bounds on P(n is reached) and one more small program
// for each group raise the bound. Where that is not enough, a proof anchors some groups, or splits
// into cases.
package layers

import "math/big"

// Diagram is a decision diagram reduced to the nodes that enter a layer. They are numbered from 2;
// 0 and 1 are the leaves. The quantity is Constant + Σ Weights[j]·P(Roots[j] leads to 1).
//
// The order of the layers and of their entries follows from the events, the order of the
// components and the names of the states alone, since a certificate refers to it.
type Diagram struct {
	Layers   []*Layer
	Len      int
	Arcs     int // the exits of all entries and the tests of all fans
	Order    []int
	Constant *big.Rat
	Roots    []int32
	Weights  []*big.Rat // positive
}

// Layer is the part of a diagram that tests one factor: a group, or a component outside them.
type Layer struct {
	Factor  int // the number of the group, or else the number of groups plus that of the component
	Entries []Entry
	Fans    []*Fan
	// Whole has an exit for each point of a group of at most MaxWhole points, and is else nil.
	Whole *Fan
}

// Entry is a node at which paths enter a layer.
type Entry struct {
	Node  int32
	Fan   *Fan
	Exits []int32
}

// MaxWhole is the most points of a group that can be split, and whose entries are weighed together.
const MaxWhole = 1 << 12
