package packing

import (
	"context"
	"math/big"

	"github.com/relbound/relbound/internal/proof/bdd"
)

// Literal says that a component is in a state.
type Literal = bdd.Literal

// Cube fixes some components, each at most once, and leaves the others free. A cube of an event
// has all its points in the event. It costs the sum of prices[Component][State] over its literals.
type Cube []Literal

// Oracle finds cheap cubes of one event, for one goroutine. Prices are never negative, budgets
// are positive, and the shorter a cube is the better.
type Oracle interface {
	// Guess returns cubes that cost less than the budget. It may miss some or all.
	Guess(ctx context.Context, prices [][]float64, budget float64) ([]Cube, error)
	// Prove returns a cube that costs less than the budget, if any point of the event does.
	Prove(ctx context.Context, prices [][]*big.Int, budget *big.Int) ([]Cube, error)
}
