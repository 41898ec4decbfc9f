// Package lp finds the exact lowest and highest value of a model's quantity over all joint
// distributions that fit the model, and has each result verified before it returns it.
package lp

import (
	"context"
	"errors"
	"math/big"
	"time"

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

// Options adjust Solve. The zero value is ready to use.
type Options struct {
	Engine Engine
	// Timeout, if positive, is the time after which Solve settles for an enclosure.
	// Ending the context, in contrast, gives an error.
	Timeout time.Duration
	// Progress, if set, is told now and then what is being done, from any goroutine.
	Progress func(stage string)
	// Previous, if set, is the result for a model that differs only in its marginals.
	// The search starts from there; the bounds are the same either way.
	Previous *Result
}

// Status says what was proved.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // both bounds are attained
	Infeasible Status = "infeasible" // no distribution fits the model
	Enclosed   Status = "enclosed"   // a limit was reached: the bounds hold, but may not be attained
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
	// Limit says, for an enclosure, which limit was reached.
	Limit string
}

// Solve returns both bounds and the independent value.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	return nil, errors.New("under construction")
}
