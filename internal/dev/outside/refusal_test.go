package outside

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/opb"
)

// star returns a problem whose network has so many terminals around one more.
func star(edges int) *problem.Problem {
	circuit, network := logic.New([]int{2}), &logic.Network{Vertices: edges + 1, Terminals: []int{0}}
	for v := 1; v <= edges; v++ {
		network.Edges, network.Terminals = append(network.Edges, [2]int{0, v}), append(network.Terminals, v)
	}
	joined := circuit.Connected(network, slices.Repeat([]logic.Ref{circuit.Is(0, 0)}, edges))
	return &problem.Problem{
		Circuit:    circuit,
		Components: []problem.Component{{Name: "A", States: []string{"up", "down"}}},
		Terms:      []problem.Term{{When: joined, Gives: number.Int(1)}},
	}
}

func TestRefusals(t *testing.T) {
	power, large := problem.Of(testmodel.Case(t, "power")), problem.Of(testmodel.Bench(t, "marginals-200"))
	side := func(dual claim.Dual) *claim.Certificate { return &claim.Certificate{Min: &claim.Side{Dual: dual}} }
	long := claim.Dual{States: slices.Repeat([][]*big.Rat{{nil, number.Int(1)}}, 200)}
	long.States[0] = []*big.Rat{nil, number.Frac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 400_000))}
	conditional := *power
	conditional.Given = &problem.Condition{Event: power.Circuit.Is(0, 0)}
	for _, c := range []struct {
		problem     *problem.Problem
		certificate *claim.Certificate
		want        string
	}{
		{power, new(claim.Certificate), "no dual for the min"},
		{power, &claim.Certificate{Infeasible: &claim.Infeasibility{Point: problem.Point{0, 0, 0}}}, "no dual"},
		{power, side(claim.Dual{Known: make([]*big.Rat, 1)}), "that the model lacks"},
		{power, side(claim.Dual{States: make([][]*big.Rat, 4)}), "that the model lacks"},
		{power, side(claim.Dual{States: [][]*big.Rat{make([]*big.Rat, 3)}}), "that the model lacks"},
		{&conditional, side(claim.Dual{}), "a ratio"},
		{problem.Of(testmodel.Case(t, "power-ratio-bounds")), side(claim.Dual{}), "point bounds"},
		{power.WithGroup([]int{0, 1}), side(claim.Dual{}), "dependent group"},
		{star(501), side(claim.Dual{}), "502 terminals and 501 edges"},
		{large, side(long), "common denominator"},
	} {
		if _, err := opb.Encode(c.problem, c.certificate, problem.Min); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}
