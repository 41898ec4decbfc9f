// Package lp finds the exact lowest and highest value of a model's quantity over all joint
// distributions that fit the model, and has each result verified before it returns it.
//
// The bounds are the optima of a linear program over the joint distribution f:
//
//	minimise or maximise  Σ c(x)·f(x)
//	subject to            Σ f(x) = 1,  the marginals,  the facts,  lo(x) ≤ f(x) ≤ hi(x).
//
// It has few rows, and a column for each point of the lattice. Solve picks a method that need not
// list the columns where there is one. A floating-point engine guesses the optimal basis, exact
// arithmetic finishes it, and package verify decides.
package lp

import (
	"math/big"
	"time"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// Engine names the floating-point solver that guesses the optimum. Both give the same bounds.
type Engine string

// The engines.
const (
	Builtin Engine = "builtin" // pure Go; the default
	LPSolve Engine = "lpsolve" // the lp_solve 5.5 library, loaded at run time
)

// What Result.Engine may say besides. Neither is a choice for Options.Engine.
const (
	LPSolveHelped Engine = "lpsolve+builtin" // the built-in engine finished what lp_solve began
	NoEngine      Engine = "none"            // no linear program had to be solved
)

// Options adjust Solve. The zero value is ready to use.
type Options struct {
	Engine Engine
	// Timeout, if positive, is the time after which Solve settles for an enclosure.
	// Ending the context, in contrast, gives an error.
	Timeout time.Duration
	// Progress, if set, is told now and then what is being done, from any goroutine.
	Progress func(stage string)
	// Early, if set, is given the verified bounds when the independent value is still not ready a
	// moment after them. Solve goes on to add that value to the same Result.
	Early func(*Result)
	// Previous, if set, is the result for a model that differs only in its marginals.
	// The search starts from there; the bounds are the same either way.
	Previous *Result
	// Gap is how near to attained the bounds of a model with several groups must be, as a share of
	// the attained width. It is 1/100 if nil, and 0 insists on Optimal.
	Gap *big.Rat
}

// Status says what was proved.
type Status = claim.Status

// The statuses.
const (
	Optimal    = claim.Optimal    // both bounds are attained
	Infeasible = claim.Infeasible // no distribution fits the model
	Enclosed   = claim.Enclosed   // a limit was reached: the bounds hold, but may not be attained
	Tight      = claim.Tight      // the bounds hold, and witnesses come within Options.Gap of them
)

// Result is a verified answer.
type Result struct {
	Status Status
	// Min and Max are the bounds, nil if the model is infeasible.
	Min, Max *big.Rat
	// Independent is the quantity if all components were independent. It is nil where it has
	// no single value or costs too much.
	Independent *big.Rat
	// Approximate is set when Independent was computed in floating point, to about 12 digits.
	Approximate bool
	// Certificate holds the witnesses and duals.
	Certificate *verify.Certificate
	// Method says in a few words how the bounds were found.
	Method string
	// Engine says what found the optimal bases.
	Engine Engine
	// Limit says, for an enclosure, which limit was reached.
	Limit string

	warm map[model.Sense]any
}
