// Package method is the seam between package lp and the ways of finding a bound.
// A method proposes a proof; lp has it verified.
package method

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/simplex"
)

// Method finds the bounds of one problem. Both bounds may be sought at the same time.
type Method interface {
	// Name says in a few words how the bounds were found.
	Name() string
	// Bound returns an exact side or a proof of infeasibility. When task.Search ends or a limit
	// is reached first, it returns that error, together with the best inexact side that it can
	// prove before ctx ends, if any.
	Bound(ctx context.Context, task Task) (Outcome, error)
}

// Chooser returns the method for a problem. A method that reduces its problem to others is given one.
type Chooser func(*problem.Problem) (Method, error)

// Task asks for one bound.
type Task struct {
	Sense     problem.Sense
	Engine    simplex.Engine
	ByProgram bool               // the engine was asked for as a second opinion, so no closed form may stand in for it
	Search    context.Context    // ends, no later than the call's context, when the search should stop
	Progress  func(stage string) // never nil; cheap, and safe for concurrent use
	Known     *claim.Side        // a bound that is proved already, or nil; a witness that attains it ends the search
	Warm      any                // Outcome.Warm for the same circuit under other marginals, or nil
	// Gap and Goal end the search of a method that narrows an enclosure. It stops once the bound
	// is within Gap times the attained width, or else, if Goal is set, once the bound has reached
	// Goal or a witness has passed it.
	Gap, Goal *big.Rat
	// Glance asks such a method for what it finds with little work. Falling short is then no error.
	Glance bool
}

// Outcome is what a method found.
type Outcome struct {
	Side       *claim.Side
	Infeasible *claim.Infeasibility
	Warm       any // never changed afterwards
}
