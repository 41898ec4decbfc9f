package cubes

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/bdd"
	"github.com/relbound/relbound/internal/proof/cheapest"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/packing"
)

// cost is the number in which guesses are searched.
type cost float64

func (a cost) Add(b cost) cost  { return a + b }
func (a cost) Sub(b cost) cost  { return a - b }
func (a cost) Less(b cost) bool { return a < b }

const (
	// tie is about the price that every state has on top of its own. It is lower for likelier
	// states: points made of those tend to fit the facts that have no multiplier yet.
	tie cost = 1e-9
	// margin keeps rounding error from passing for a gain.
	margin cost = 1e-7
	// cubesPerRound is how many columns a round tries for if its search gives fewer points.
	cubesPerRound = 32
)

// pricer finds the points of negative reduced cost, and cuts them down to columns.
type pricer struct {
	*program
	diagrams *diagrams
	reasons  *reasons
	ties     [][]cost
	best     guessedDual
}

func newPricer(g *program, d *diagrams) *pricer {
	ties := make([][]cost, len(g.problem.Components))
	for i := range ties {
		for _, hi := range g.problem.Components[i].Hi {
			ties[i] = append(ties[i], tie*cost(2-number.Float(hi)))
		}
	}
	return &pricer{program: g, diagrams: d, reasons: newReasons(g.problem.Circuit, g.events.refs), ties: ties}
}

// Guess implements colgen.Pricer.
func (p *pricer) Guess(ctx context.Context, y []float64, feasibility bool) ([]colgen.Column, error) {
	if slices.ContainsFunc(y, func(v float64) bool { return !(math.Abs(v) < math.MaxFloat32) }) {
		return nil, nil // the engine has lost its way, and exact pivots will take over
	}
	r := p.reduce(func(row int) *big.Rat { return new(big.Rat).SetFloat64(y[row]) }, feasibility)
	charges := make([]cost, len(r.charges))
	for j, charge := range r.charges {
		if c := cost(number.Float(charge)); max(c, -c) > tie {
			charges[j] = c
		}
	}
	prices := p.tied(func(row int32) cost { return cost(max(-y[row], 0)) }, cost(number.Float(r.prohibitive)))
	free, rebased, paid := p.rebase(prices)
	budget := cost(number.Float(r.budget)) - paid - margin

	sum, err := p.diagrams.sum(ctx, func() cheapest.Query { return rounded(charges, rebased, budget) })
	if err != nil {
		return nil, err
	}
	search, err := cheapest.NewSearch(ctx, sum, charges, rebased)
	if err != nil {
		return nil, err
	}
	trellis, err := search.Widen(ctx, budget)
	if err != nil {
		return nil, err
	}
	if !feasibility {
		p.consider(y, trellis.Floor-budget)
	}
	return p.columns(ctx, sum, free, variedWalks(trellis, budget), prices)
}

// tied returns the prices of states with their ties.
func (p *pricer) tied(price func(row int32) cost, prohibitive cost) [][]cost {
	prices := packing.StatePrices(p.frame, price, prohibitive)
	for i, states := range prices {
		for s := range states {
			states[s] += p.ties[i][s]
		}
	}
	return prices
}

// rebase is floor.Rebase in floating point. It returns what the free point pays besides its ties.
func (p *pricer) rebase(prices [][]cost) (free problem.Point, rebased [][]cost, paid cost) {
	free, rebased = make(problem.Point, len(prices)), make([][]cost, len(prices))
	for i, states := range prices {
		lowest := slices.Min(states)
		free[i] = uint16(slices.Index(states, lowest))
		paid += lowest - p.ties[i][free[i]]
		for _, price := range states {
			rebased[i] = append(rebased[i], price-lowest)
		}
	}
	return free, rebased, paid
}

// rounded returns a guessed search in whole margins.
func rounded(charges []cost, prices [][]cost, budget cost) cheapest.Query {
	q := cheapest.Query{Charges: inUnits(charges, margin), Budget: inUnits([]cost{budget}, margin)[0]}
	for _, states := range prices {
		q.Prices = append(q.Prices, inUnits(states, margin))
	}
	return q
}

// inUnits returns how many whole units each cost has.
func inUnits(costs []cost, unit cost) []*big.Int {
	whole := make([]*big.Int, len(costs))
	for k, c := range costs {
		whole[k], _ = big.NewFloat(float64(c / unit)).Int(nil)
	}
	return whole
}

// Prove implements colgen.Pricer.
func (p *pricer) Prove(ctx context.Context, y colgen.Prices) ([]colgen.Column, error) {
	s, err := p.searchExactly(ctx, y.Rats(), y.Feasibility)
	if err != nil {
		return nil, err
	}
	trellis, err := s.Widen(ctx, s.budget)
	if err != nil {
		return nil, err
	}
	var walks [][]bdd.Literal
	if trellis.Goal != cheapest.Nowhere {
		walks = append(walks, trellis.PathTo(trellis.Goal))
	}
	return p.columns(ctx, s.sum, s.free, walks, p.tied(func(int32) cost { return 0 }, 0))
}

// exactSearch is a search in which a point has the reduced cost (its sum − budget)/den.
type exactSearch struct {
	*cheapest.Search[cheapest.Exact]
	sum    *cheapest.Sum
	free   problem.Point
	budget cheapest.Exact
	den    *big.Int
}

func (p *pricer) searchExactly(ctx context.Context, y []*big.Rat, feasibility bool) (exactSearch, error) {
	r, prices := p.exactly(y, feasibility)
	whole := number.ScaleRows(append([][]*big.Rat{{number.Int(1), r.budget}, r.charges}, prices...))
	den, charges := whole[0][0], whole[1]
	free, rebased, budget := cheapest.Rebase(whole[2:], whole[0][1])
	sum, err := p.diagrams.sum(ctx, func() cheapest.Query { return cheapest.Query{Charges: charges, Prices: rebased, Budget: budget} })
	if err != nil {
		return exactSearch{}, err
	}
	search, err := sum.Exact(ctx, charges, rebased)
	return exactSearch{Search: search, sum: sum, free: free, budget: cheapest.Exact{N: budget}, den: den}, err
}

// columns returns the frame's own, and those of cubes around the points that the walks lead to.
// No price is negative, so any such cube has at most the reduced cost of its point. The prices
// only choose among them, and each cube raises those of its literals so that the next differs.
func (p *pricer) columns(ctx context.Context, sum *cheapest.Sum, free problem.Point, walks [][]bdd.Literal, prices [][]cost) ([]colgen.Column, error) {
	columns := p.frame.Raises()
	for _, walk := range walks {
		holds, welcome := p.outcomes(sum.Point(free, walk))
		var last packing.Cube
		for range max(1, cubesPerRound/len(walks)) {
			cube, err := p.reasons.cube(ctx, welcome, prices)
			if err != nil {
				return nil, err
			}
			if last != nil && slices.Equal(cube, last) {
				break
			}
			if c, possible := p.column(cube, holds); possible {
				columns = append(columns, c)
			}
			for _, l := range cube {
				prices[l.Component][l.State] += tie
			}
			last = cube
		}
	}
	return columns, nil
}

// outcomes moves the reasons to a point. It returns which events hold there, and the outcomes that
// are welcome. Those of the facts come first, for they mostly leave no choice of literals.
func (p *pricer) outcomes(x problem.Point) (holds []bool, welcome []logic.Ref) {
	p.reasons.moveTo(x)
	holds = make([]bool, len(p.events.refs))
	for j, event := range slices.Backward(p.events.refs) {
		if holds[j] = p.reasons.truth.Holds(event); !holds[j] {
			event = event.Not()
		}
		if p.welcome[event] {
			welcome = append(welcome, event)
		}
	}
	return holds, welcome
}
