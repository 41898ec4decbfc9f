package theta_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

// climbs replays a path, and reports whether its value runs one way only.
func climbs(t *testing.T, m *model.Model, path *theta.Path) (bool, *verify.Assessment) {
	t.Helper()
	last := must(verify.AssessPath(t.Context(), m, &theta.Path{Points: path.Points, Marginals: path.Marginals}))(t).Value
	seen := map[int]bool{}
	a := must(verify.Path(t.Context(), m, path, func(move theta.Move) error {
		seen[move.Value.Cmp(last)], last = true, move.Value
		return nil
	}))(t)
	return !seen[1] || !seen[-1], a
}

func TestPathsClimbAndStayInside(t *testing.T) {
	left := func(v *verify.Violation) bool { return v != nil && v.Move > 0 }
	for name, options := range map[string]testmodel.Options{
		"monotone":     {Components: 7},
		"networks":     {Networks: true, Degenerate: true, Components: 6},
		"all kinds":    marginalsOnly,
		"one group":    {Dependent: true, Intervals: true, Components: 7},
		"point bounds": {Rules: true, Feasible: true},
		"facts":        {Facts: true, Feasible: true},
	} {
		paths, good := 0, 0
		eachModel(t, 40, options, func(m *model.Model, _ *rand.Rand) {
			result := solve(t, m)
			for _, sense := range senses {
				ok, a := climbs(t, m, must(theta.Build(t.Context(), m, witness(t, m, result, sense)))(t))
				if points := problem.Of(m).Points(); a.Moves > 2*points {
					t.Errorf("%s: %d moves on %d points", name, a.Moves, points)
				}
				if a.Moves > 1 {
					if paths++; ok && !left(a.LeftBounds) && !left(a.LeftFacts) {
						good++
					}
				}
			}
		})
		if t.Logf("%s: %d of %d", name, good, paths); good*10 < paths*9 || paths < 30 && !testing.Short() {
			t.Errorf("%s: %d of %d paths of several moves climb and stay inside, want 9 in 10 of at least 30", name, good, paths)
		}
	}
}

func TestPathsOfASafetyFunctionClimbInsideItsFacts(t *testing.T) {
	m := testmodel.Load(t, testmodel.Path("faults", "safety-facts.yaml"))
	result := solve(t, m)
	for _, sense := range senses {
		if ok, a := climbs(t, m, must(theta.Build(t.Context(), m, witness(t, m, result, sense)))(t)); !ok || a.LeftFacts != nil {
			t.Errorf("to the %v: climbs %v, and leaves the facts at %v", sense, ok, a.LeftFacts)
		}
	}
}

// No θ needs a denominator that the start and the end do not have between them.
func TestASearchBringsNoNewDenominators(t *testing.T) {
	eachModel(t, 20, testmodel.Options{Facts: true, Rules: true, Feasible: true}, func(m *model.Model, _ *rand.Rand) {
		end, den := witness(t, m, solve(t, m), model.Min), big.NewInt(1)
		for _, c := range problem.Of(m).Joint() {
			den.Mul(den, number.Denominator(c.Lo...))
		}
		for _, mass := range end {
			number.ExtendLCM(den, mass.P.Denom())
		}
		for move := range must(theta.Build(t.Context(), m, end))(t).Moves {
			if new(big.Int).Rem(den, move.Theta.Denom()).Sign() != 0 {
				t.Fatalf("θ is %v, and the masses are over %v", move.Theta, den)
			}
		}
	})
}
