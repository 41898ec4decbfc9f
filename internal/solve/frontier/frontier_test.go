package frontier_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/frontier"
	"github.com/relbound/relbound/internal/solve/independent"
)

// over returns the problem of a network. Down gives P(down) for each edge and then each vertex, or nil for never.
func over(n *logic.Network, down func(part int) *big.Rat) *problem.Problem {
	parts := make([]logic.Ref, len(n.Edges)+n.Vertices)
	p := &problem.Problem{Circuit: logic.New(slices.Repeat([]int{2}, len(parts))), Limits: problem.DefaultLimits, Memo: new(problem.Memo)}
	for i := range parts {
		q := down(i)
		if parts[i] = p.Circuit.Is(i, 0); q == nil {
			parts[i], q = logic.True, new(big.Rat)
		}
		marginal := []*big.Rat{number.Complement(q), q}
		p.Components = append(p.Components, problem.Component{States: []string{"up", "down"}, Lo: marginal, Hi: marginal})
	}
	p.Terms = []problem.Term{{When: p.Circuit.ConnectedThrough(n, parts[:len(n.Edges)], parts[len(n.Edges):]), Gives: number.Int(1)}}
	return p
}

func edgesOnly(n *logic.Network, q *big.Rat) *problem.Problem {
	return over(n, func(part int) *big.Rat {
		if part < len(n.Edges) {
			return q
		}
		return nil
	})
}

func grid(side int) *logic.Network {
	n := &logic.Network{Vertices: side * side, Terminals: []int{0, side*side - 1}}
	for v := range n.Vertices {
		if v%side > 0 {
			n.Edges = append(n.Edges, [2]int{v - 1, v})
		}
		if v >= side {
			n.Edges = append(n.Edges, [2]int{v - side, v})
		}
	}
	return n
}

func near(a, b *big.Rat) bool { return math.Abs(number.Float(a)/number.Float(b)-1) < 1e-12 }

// The twin is the exact sum over a decision diagram, which shares no code with the sweep but the order.
func TestSweepMatchesTheExactValue(t *testing.T) {
	swept := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := testmodel.Network(random, 2+random.IntN(18))
		if n.Directed = false; seed%50 == 0 {
			n = grid(4)
		}
		p := over(n, func(part int) *big.Rat {
			if part >= len(n.Edges) && random.IntN(2) == 0 || seed%5 == 1 && random.IntN(4) == 0 {
				return nil
			}
			return big.NewRat(1+random.Int64N(9), []int64{10, 1e15}[seed%2])
		})
		p.Terms[0].When ^= logic.Ref(random.IntN(2))
		got, err := frontier.Probability(t.Context(), p, p.Terms[0].When)
		if errors.Is(err, diag.ErrLimit) {
			continue
		}
		want, approximate, exactErr := independent.Value(t.Context(), p)
		testmodel.NoError(t, errors.Join(err, exactErr))
		if swept++; approximate || !near(got, want) || !near(number.Complement(got), number.Complement(want)) {
			t.Fatalf("seed %d: got %s, want %s", seed, number.Decimal(got), number.Decimal(want))
		}
	}
	if swept < 200 {
		t.Errorf("only %d networks were swept", swept)
	}
}

// The expected value is that of TdZdd, to ten digits.
func TestAWideGridHasAnApproximateValue(t *testing.T) {
	p := edgesOnly(grid(9), big.NewRat(1, 10))
	p.Limits.Nodes /= 8 // so that no diagram is tried first
	got, approximate, err := independent.Value(t.Context(), p)
	testmodel.NoError(t, err)
	if !approximate || math.Abs(number.Float(got)-0.9756615784) > 5e-11 {
		t.Errorf("got %s, approximate %v", number.Decimal(got), approximate)
	}
}

func TestWhatCannotBeSweptIsRefused(t *testing.T) {
	tenth, directed := big.NewRat(1, 10), grid(3)
	directed.Directed = true
	shared := edgesOnly(grid(3), tenth)
	works := slices.Clone(shared.Circuit.Node(shared.Terms[0].When.Index()).Args)
	works[0] = works[len(works)-1]
	shared.Terms[0].When = shared.Circuit.Connected(grid(3), works)
	for name, p := range map[string]*problem.Problem{
		"too many states": edgesOnly(grid(15), tenth),
		"too many slots":  edgesOnly(grid(20), tenth),
		"underflow":       edgesOnly(grid(3), number.TenTo(-200)),
		"directed":        edgesOnly(directed, tenth),
		"a shared edge":   shared,
	} {
		if _, err := frontier.Probability(t.Context(), p, p.Terms[0].When); !errors.Is(err, diag.ErrLimit) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func BenchmarkGrid10(b *testing.B) {
	p := edgesOnly(grid(10), big.NewRat(1, 10))
	for b.Loop() {
		_, err := frontier.Probability(b.Context(), p, p.Terms[0].When)
		testmodel.NoError(b, err)
	}
}
