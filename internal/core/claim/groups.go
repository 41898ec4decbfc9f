package claim

import (
	"math/big"

	"github.com/relbound/relbound/internal/core/problem"
)

// Grouped is the part of a side that needs format 2. Such a side has no Witness. It is for a model
// with several groups or a condition, or with more points than can be listed.
type Grouped struct {
	// Excess is the witness: by group, the mass that points have above their lower bounds.
	// The points are those of Problem.Local. With a beta, this is the part that is rearranged.
	Excess [][]problem.Mass
	// Cases proves the bound. If it is nil, the side's dual does.
	Cases  *Case
	Pooled bool      // the dual is for Problem.Pooled
	Order  []int     // of the components, in the diagram of the groups; nil if none is used
	Bases  [][]Basis // by group
	Digits int       // the decimal places to which the checker rounds outward; 0 for exact arithmetic
}

// Case covers some of the distributions that the groups may have. It is split in two, or else
// bounded by one sweep.
type Case struct {
	Split   *Split
	Choices []int32          // for each small program of the sweep in turn, a basis of its group
	Anchors [][]problem.Mass // by group: an excess that all its nodes take in that sweep, or none
}

// Split divides a group's distributions by the probability of an event.
type Split struct {
	Group    int
	Event    []problem.Point
	At       *big.Rat
	Vertices bool     // only the vertices of the group's polytope are kept
	Parts    [2]*Case // at most At, and at least At
}

// Basis stands for multipliers of a group's rows: those that give its points a reduced cost of 0,
// and are 0 for the loose rows.
type Basis struct {
	Points []problem.Point
	Loose  []int
}
