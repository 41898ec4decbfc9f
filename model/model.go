// Package model describes a system: its components, the quantity to bound, and what else is known.
//
// A [Model] comes from files ([Load]), from text in memory ([Parse]) or from Go values ([New]).
// Package lp solves it, package verify checks the proof, and package theta builds paths of θ-moves.
// All of them give a distribution as a list of [Mass], over the lattice of [Model.Components].
package model

import (
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
)

// Model is a checked and compiled model. It never changes, and is safe for concurrent use.
type Model problem.Sealed

// ErrLimit is wrapped by every error, from any package of this module, that reports a limit of
// size, time or memory.
var ErrLimit = diag.ErrLimit

// Point is a point of the lattice: for each of Model.Components, the index of its state.
type Point = []uint16

// Mass is struct{ At Point; P *big.Rat }, the probability P of the point At.
// A []Mass is a joint distribution.
type Mass = problem.Mass

// Component is an axis of the lattice.
type Component struct {
	Name   string   `json:"name"`
	States []string `json:"states"`
}

// Sense tells the two bounds apart. Its value is the sign s for which the bound minimises
// s times the quantity.
// Its String method returns "min" or "max".
type Sense = problem.Sense

// The two bounds.
const (
	Min = problem.Min
	Max = problem.Max
)

// Name returns the model's name, which may be empty.
func (m *Model) Name() string { return problem.Of(m).Name }

// Quantity says what is bounded: "system", "failure", "value" or "event".
func (m *Model) Quantity() string { return string(problem.Of(m).Quantity) }

// Worst returns the bound that an analyst fears: Max for a failure or an event, else Min.
func (m *Model) Worst() Sense { return problem.Of(m).Worst() }

// Target returns the number that the worst case must not pass, or nil if the model has none.
func (m *Model) Target() *big.Rat {
	if target := problem.Of(m).Target; target != nil {
		return new(big.Rat).Set(target)
	}
	return nil
}

// Components returns the components that points range over: the members of the groups, which
// by default are all of them.
func (m *Model) Components() []Component {
	var components []Component
	for _, c := range problem.Of(m).Joint() {
		components = append(components, Component{Name: c.Name, States: slices.Clone(c.States)})
	}
	return components
}

// Notices returns what should be told along with any result: numbers that were rounded,
// and parts of a file that were passed over.
func (m *Model) Notices() []string { return slices.Clone(problem.Of(m).Notices) }
