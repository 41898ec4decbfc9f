// Package verify checks certificates, distributions and paths in exact arithmetic, with no
// tolerance and without a solver. The file docs/proof.md gives the argument, and lists the code
// that it rests on.
package verify

import (
	"context"
	"io"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/internal/proof/replay"
	"github.com/relbound/relbound/internal/read/certfile"
	"github.com/relbound/relbound/model"
)

// ErrRejected is wrapped by every error that says a claim is false, as opposed to unreadable
// or too large to check.
var ErrRejected = claim.ErrRejected

// Certificate proves both bounds of a model, in its fields Min, Max *Side, or else that no
// distribution fits it, in Infeasible *Infeasibility. Its method Side picks a side by its sense.
// Points and multipliers follow the order of model.Model.Components.
type Certificate = claim.Certificate

// Side proves one bound. Its method Exact reports whether Bound equals Attained.
//
//	Bound    *big.Rat     // no distribution passes it, as Dual shows
//	Attained *big.Rat     // the quantity under Witness; nil when there is none
//	Witness  []model.Mass // with point bounds, not the whole distribution: see Distribution
//	Dual     Dual
//	Order    []int        // optional: a good order of components for a decision diagram
//
// For a certificate in format 2, a field Grouped stands in for Witness, and with several groups for
// Dual too. Its contents are not part of the API: see GroupDistribution and WriteCertificate.
type Side = claim.Side

// Dual holds the multipliers of a proof: Constant *big.Rat, States [][]*big.Rat by component and
// state, and Known []*big.Rat by fact. Those that are nil or absent are 0.
type Dual = claim.Dual

// Infeasibility proves that no distribution fits a model, by one of its fields: Dual *Dual, under
// which the constraints add up to 0 > 0, or a Point whose lower bound is above its upper bound.
type Infeasibility = claim.Infeasibility

// Assessment is the verdict on a distribution, or on a path and the distribution at its end.
//
//	Violations    []Violation  // all that is wrong
//	Masses        []model.Mass // the distribution, which must not be changed
//	Value         *big.Rat     // the quantity under it
//	Moves, Blocks int          // the steps of a path, and the blocks among them
//	LeftBounds    *Violation   // where a path was first outside the point bounds, which is no fault
//	LeftFacts     *Violation   // the same for facts, which are not followed along blocks
//	Groups        []Assessment // for the paths of groups; their Masses are as in theta.ToWitness, and
//	                           // the whole has no Masses, and a Value only if the model is small
type Assessment = replay.Assessment

// Violation is one thing that is wrong with a distribution or a path. Its method String says what,
// and Relative gives |Got − Want| as a share of Want.
//
//	Move      int         // the move at fault, counted from 1; 0 if there is none
//	At        model.Point // the point or block whose mass is wrong, if any
//	Got, Want *big.Rat    // the wrong number and the nearest right one; nil for a step that is no θ-move
type Violation = replay.Violation

// Bounds checks every claim of the certificate against the model. A side that is nil claims
// nothing, but there must be some claim.
func Bounds(ctx context.Context, m *model.Model, c *Certificate) error {
	return kernel.Bounds(ctx, problem.Of(m), c)
}

// Distribution returns every point of positive mass in the witness of one side, including those
// that the certificate leaves unlisted. It does not check the certificate; Bounds does.
func Distribution(ctx context.Context, m *model.Model, c *Certificate, sense model.Sense) ([]model.Mass, error) {
	return kernel.Distribution(ctx, problem.Of(m), c, sense)
}

// ReadCertificate reads a certificate in JSON and arranges it in the order of the model.
// The name is used in error messages. Nothing that it claims is checked; see Bounds.
func ReadCertificate(m *model.Model, name string, r io.Reader) (*Certificate, error) {
	return certfile.Read(problem.Of(m), name, r)
}

// WriteCertificate writes a certificate of the model in JSON, one point of a witness on a line.
// The certificate must have both sides or prove infeasibility, and have passed Bounds.
func WriteCertificate(w io.Writer, m *model.Model, c *Certificate) error {
	return certfile.Write(w, problem.Of(m), c)
}

// Assess compares a distribution with a model's marginals, facts and point bounds. Points that
// are not listed have no mass. A distribution that does not fit is no error: see the Violations.
func Assess(ctx context.Context, m *model.Model, masses []model.Mass) (*Assessment, error) {
	return replay.Assess(ctx, problem.Of(m), masses)
}

// Path replays a theta.Path, and rejects it unless every step is a θ-move, no mass is ever negative,
// every value that it states is right, and it ends where it claims to, at a distribution that
// fits the model.
//
// If visit is not nil, it is given each move once that has been made, with its Value filled in
// unless it is a block or costs too much. The moves of groups come one group after the other.
// An error from visit ends the replay.
func Path(ctx context.Context, m *model.Model, path *claim.Path, visit func(claim.Move) error) (*Assessment, error) {
	return replay.Path(ctx, problem.Of(m), path, visit)
}

// AssessPath is [Path] for moves that may be wrong: it makes each one as it is written, and lists
// the violations instead of rejecting the path for the first.
func AssessPath(ctx context.Context, m *model.Model, path *claim.Path) (*Assessment, error) {
	return replay.AssessPath(ctx, problem.Of(m), path, nil)
}

// GroupDistribution is [Distribution] for one of several groups, counted from 0 in the order of the
// model. Its points give the states of that group's members.
func GroupDistribution(ctx context.Context, m *model.Model, c *Certificate, sense model.Sense, group int) ([]model.Mass, error) {
	return kernel.GroupDistribution(ctx, problem.Of(m), c, sense, group)
}
