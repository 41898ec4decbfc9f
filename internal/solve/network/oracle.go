package network

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
	"github.com/relbound/relbound/internal/proof/graph"
	"github.com/relbound/relbound/internal/solve/packing"
)

const (
	// unit is the integer that stands for the budget when prices are guesses.
	unit = 1 << 40
	// treesPerRound is how many different trees a guess tries for.
	treesPerRound = 32
)

// oracle finds cheap cuts or trees for the packing program.
type oracle struct {
	network *cheapest.Network
	diagram *cheapest.Event // for the Steiner trees that are too hard otherwise
	turn    int
}

func newOracle(p *problem.Problem, target logic.Ref) *oracle {
	return &oracle{network: cheapest.AsNetwork(p.Circuit, target), diagram: cheapest.New(p.Circuit, target, bdd.OptionsOf(p))}
}

// Guess implements packing.Oracle.
func (o *oracle) Guess(ctx context.Context, prices [][]float64, budget float64) ([]packing.Cube, error) {
	whole := make([][]*big.Int, len(prices))
	for i, states := range prices {
		for _, price := range states {
			// No component is quite free, so that ties go to short cubes.
			whole[i] = append(whole[i], big.NewInt(1+int64(unit*math.Min(price/budget, 2))))
		}
	}
	weights := o.network.Weights(whole, big.NewInt(unit))
	if o.network.Joined {
		return o.trees(ctx, weights)
	}
	return o.cuts(ctx, weights, big.NewInt(unit))
}

// Prove implements packing.Oracle.
func (o *oracle) Prove(ctx context.Context, prices [][]*big.Int, budget *big.Int) ([]packing.Cube, error) {
	n := o.network
	if !n.Joined {
		return o.cuts(ctx, n.Weights(prices, budget), budget)
	}
	x, err := n.Below(ctx, prices, budget)
	if errors.Is(err, graph.ErrTooHard) {
		x, err = o.diagram.Below(ctx, prices, budget, nil)
	}
	if x == nil {
		return nil, err
	}
	var working []int
	for e, helps := range n.Helps {
		if helps == cheapest.Sure || int(x[helps.Component]) == helps.State {
			working = append(working, e)
		}
	}
	return []packing.Cube{cube(n, n.Graph.Trim(working))}, nil
}

// cuts returns up to one cut below the budget for each terminal, and some if there are any.
func (o *oracle) cuts(ctx context.Context, weights []*big.Int, budget *big.Int) ([]packing.Cube, error) {
	var cubes []packing.Cube
	g := o.network.Graph
	flow := g.NewFlow(weights)
	for _, t := range g.Terminals[1:] {
		cut, err := flow.Separate(ctx, t, budget)
		if err != nil {
			return nil, err
		}
		if cut != nil {
			cubes = append(cubes, cube(o.network, cut))
		}
	}
	return cubes, nil
}

// trees returns trees that weigh less than unit. Each makes its edges dearer for the next, since
// a packing gains most from trees that share few edges.
func (o *oracle) trees(ctx context.Context, weights []*big.Int) ([]packing.Cube, error) {
	var cubes []packing.Cube
	raised, budget := slices.Clone(weights), big.NewInt(unit)
	for range treesPerRound {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		o.turn++
		tree := JoinGreedily(o.network.Graph, raised, o.turn)
		gain := new(big.Int).Sub(budget, graph.Total(weights, tree))
		if gain.Sign() > 0 {
			cubes = append(cubes, cube(o.network, tree))
		}
		rise := gain.Quo(gain.Abs(gain), big.NewInt(int64(2*len(tree))))
		for _, e := range tree {
			raised[e] = new(big.Int).Add(raised[e], rise)
		}
	}
	return cubes, nil
}
