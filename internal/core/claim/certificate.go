// Package claim holds what a solver or a file claims of a problem: a certificate of bounds, or a
// path of θ-moves. Nothing here checks a claim.
package claim

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/core/problem"
)

// Certificate proves both bounds of a model, or that no distribution fits it.
// Its points and multipliers follow the order of Problem.Joint.
type Certificate struct {
	Min, Max   *Side
	Infeasible *Infeasibility // in place of Min and Max
}

// Side proves one bound. The dual shows that no distribution passes Bound; the witness is a
// distribution whose quantity is Attained. The bound is exact when the two are equal.
type Side struct {
	Bound    *big.Rat
	Attained *big.Rat // nil when there is no witness
	// Witness leaves out points that sit at the point bound which the dual favours, so in a
	// model with point bounds it is not the whole distribution. See kernel.Distribution.
	Witness []problem.Mass
	Dual    Dual
	// Order may list components in a good order for a decision diagram.
	// It can change how long a check takes, never its verdict.
	Order []int
	// Grouped is nil unless the side needs format 2.
	Grouped *Grouped
}

// Dual holds the multipliers of a proof. Those that are nil or absent are 0.
type Dual struct {
	Constant *big.Rat
	States   [][]*big.Rat // by component, then by state
	Known    []*big.Rat   // by fact
}

// Infeasibility proves that no distribution fits a model. One of its fields is set.
type Infeasibility struct {
	Dual  *Dual         // multipliers under which the constraints add up to 0 > 0
	Point problem.Point // a point whose lower bound is above its upper bound
	Group int           // with several groups, the proof is of Problem.Local for this one
}

// Side returns the proof of one bound, or nil if the model is infeasible.
func (c *Certificate) Side(sense problem.Sense) *Side {
	if sense == problem.Max {
		return c.Max
	}
	return c.Min
}

// Exact reports whether the side claims that its bound is attained.
func (s *Side) Exact() bool { return s.Attained != nil && s.Attained.Cmp(s.Bound) == 0 }

// Status says what a true certificate proves.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Enclosed   Status = "enclosed"
	Tight      Status = "tight"
)

// ErrRejected is wrapped by every error that says a claim is false.
var ErrRejected = errors.New("rejected")

// Rejectf returns an error that wraps ErrRejected.
func Rejectf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRejected, fmt.Sprintf(format, args...))
}
