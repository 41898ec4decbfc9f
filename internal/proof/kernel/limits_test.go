package kernel_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/claim"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/proof/kernel"
	"github.com/relbound/relbound/lp"
)

// routes has a model for each way in which the checker looks at r(x). Those with fewer points
// than the limit are visited point by point.
var routes = map[string]struct {
	model  string
	points int
}{
	"lattice":    {five + tangled + facts, 32},
	"diagram":    {five + tangled, 1},
	"parity":     {five + "system: (A and not B or B and not A) and (C or D) or A and B and not C and E\n", 1},
	"sum":        {five + tangled + facts, 1},
	"path":       {five + fmt.Sprintf(bridge, "[s, t]"), 1},
	"tree":       {five + fmt.Sprintf(bridge, "all"), 1},
	"bounds":     {five + tangled + "points: [{min_ratio: 0.5, max_ratio: 3}]\n", 128},
	"group":      {five + tangled + "dependent: [A, C, D]\n", 8},
	"steiner":    {five + fmt.Sprintf(bridge, "[s, a, t]"), 1},
	"values":     {five + "value: [{when: A and B, gives: 2}, {when: C or D, gives: -1}]\nknown: [P(B | C) <= 0.75]\n", 1},
	"both":       {five + tangled + facts + "points: [{max: 0.4}]\n", 128},
	"crowded":    {five + tangled + "points: [{where: A=down, min: 0.01}]\n", 128},
	"infeasible": {five + tangled + "known: [P(A and B or B and C) = 0.9, P(B and D or C and E) = 0.2]\n", 1},
}

const (
	five    = "components: {A: 0.9, B: 0.8, C: 0.7, D: 0.75, E: 0.85}\n"
	tangled = "system: A and B or B and C or C and D or D and E or E and A\n"
	facts   = "known: [P(A and C) = 0.65, P(B or D) <= 0.9, P(C and E) >= 0.6]\n"
	bridge  = "system: {network: {edges: {A: [s, a], B: [s, b], C: [a, b], D: [a, t], E: [b, t]}, terminals: %s}}\n"
)

var hair = number.TenTo(-30)

// trial is a claim of one thing, so that a check of it has no second goroutine.
type trial struct {
	certificate claim.Certificate
	holds       bool
}

// trialsOf returns the true claims of a model, and false ones: overstated by a hair, or by far.
func trialsOf(t *testing.T, text string) (p *problem.Problem, trials []trial) {
	m := testmodel.Parse(t, text)
	result, err := lp.Solve(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	if conflict := result.Certificate.Infeasible; conflict != nil {
		forged := *conflict.Dual
		forged.Constant = number.Add(forged.Constant, number.Int(1))
		return problem.Of(m), []trial{{*result.Certificate, true}, {claim.Certificate{Infeasible: &claim.Infeasibility{Dual: &forged}}, false}}
	}
	trials = []trial{{claim.Certificate{Infeasible: &claim.Infeasibility{Dual: &claim.Dual{Constant: number.Int(1)}}}, false}}
	for _, sense := range []problem.Sense{problem.Min, problem.Max} {
		side, step := *result.Certificate.Side(sense), number.Mul(hair, number.Int(int64(sense)))
		dual, witness := side, side
		dual.Bound, dual.Dual.Constant = number.Add(side.Bound, step), number.Add(side.Dual.Constant, step)
		dual.Attained, dual.Witness = nil, nil
		witness.Attained = number.Add(side.Attained, step)
		unattained, far := &claim.Side{Bound: side.Bound, Dual: side.Dual}, number.Int(3*int64(sense))
		for k, s := range []*claim.Side{&side, unattained, &dual, &witness, {Bound: far, Dual: claim.Dual{Constant: far}}} {
			c := claim.Certificate{Min: s}
			if sense == problem.Max {
				c = claim.Certificate{Max: s}
			}
			trials = append(trials, trial{c, k < 2})
		}
	}
	return problem.Of(m), trials
}

// limited returns the problem under other limits, and with nothing remembered.
func limited(p *problem.Problem, points, nodes int) *problem.Problem {
	q := *p
	q.Limits.Points, q.Limits.Nodes, q.Memo = points, nodes, new(problem.Memo)
	return &q
}

// check reports whether the checker stopped for the given reason. Else its verdict must be right.
func (tr trial) check(ctx context.Context, t *testing.T, p *problem.Problem, reason error) (stopped bool) {
	t.Helper()
	err := kernel.Bounds(ctx, p, &tr.certificate)
	if err != nil && errors.Is(err, reason) {
		return true
	}
	if tr.holds && err != nil || !tr.holds && !errors.Is(err, claim.ErrRejected) {
		t.Fatalf("a claim that is %t gives %v under %+v", tr.holds, err, p.Limits)
	}
	return false
}

// With point bounds, facts count in the sum over all points. Over 1,024 points they are kept in
// another form.
func TestFactsUnderPointBounds(t *testing.T) {
	const eleven = "components: {A: 0.9, B: 0.8, C: 0.7, D: 0.75, E: 0.85, F: 0.9, G: 0.9, H: 0.9, I: 0.9, J: 0.9, K: 0.9}\n"
	const all, bounds = "A, B, C, D, E, F, G, H, I, J, K", "points: [{min_ratio: 0.5}]\n"
	for _, text := range []string{
		five + "system: A and B and C and D\nknown: [P(A and B) = 0.72, P(C and D) = 0.525]\n" + bounds,
		eleven + "system: atleast(9, " + all + ")\nknown: ['P(series(" + all + ")) = 0.2']\n" + bounds,
	} {
		p, trials := trialsOf(t, text)
		for _, tr := range trials {
			tr.check(t.Context(), t, p, nil)
		}
	}
}

func TestNoNodeLimitChangesAVerdict(t *testing.T) {
	for _, name := range []string{"parity", "sum", "group", "infeasible"} {
		t.Run(name, func(t *testing.T) {
			p, trials := trialsOf(t, routes[name].model)
			stops := 0
			for _, tr := range trials {
				for nodes := 1; tr.check(t.Context(), t, limited(p, routes[name].points, nodes), diag.ErrLimit); nodes += 1 + nodes/8 {
					if !tr.holds {
						stops++
					}
				}
			}
			if stops == 0 {
				t.Error("no false claim met the limit")
			}
		})
	}
}

func TestNothingIsAcceptedOfALatticePastTheLimit(t *testing.T) {
	for _, name := range []string{"bounds", "group"} {
		p, trials := trialsOf(t, routes[name].model)
		for _, tr := range trials {
			if !tr.check(t.Context(), t, limited(p, routes[name].points-1, 1<<20), diag.ErrLimit) {
				t.Errorf("%s: a verdict on more points than the limit", name)
			}
		}
	}
	p, trials := trialsOf(t, five+tangled+"known:\n"+strings.Repeat("  - P(A and B and C and D and E) >= 0.2\n", 8))
	for _, tr := range trials[:5] {
		if !tr.check(t.Context(), t, limited(p, 32, 1<<20), diag.ErrLimit) {
			t.Error("a verdict on more tables than the limit")
		}
	}
}

func TestNoMomentOfCancellingChangesAVerdict(t *testing.T) {
	for name, route := range routes {
		t.Run(name, func(t *testing.T) {
			p, trials := trialsOf(t, route.model)
			for _, tr := range trials {
				for ctx := range testmodel.Interruptions(t) {
					q := limited(p, route.points, 1<<20)
					tr.check(ctx, t, q, context.Canceled)
					// What the interrupted check remembered must not mislead the next.
					tr.check(t.Context(), t, q, nil)
				}
			}
		})
	}
}

func TestCrossedBoundsAreNotTakenOnTrustPastTheNodeLimit(t *testing.T) {
	p := problem.Of(testmodel.Parse(t, routes["group"].model))
	tr := trial{claim.Certificate{Infeasible: &claim.Infeasibility{Point: problem.Point{0, 0, 0}}}, false}
	tr.check(t.Context(), t, limited(p, 8, 1), diag.ErrLimit)
}

// Every other vertex of a ring is a terminal, which is too much for an exact Steiner tree.
func TestANetworkTooHardForGraphsIsStillChecked(t *testing.T) {
	const n = 60
	var components, edges, terminals []string
	var prices [][]*big.Rat
	for e := range n {
		components, edges = append(components, fmt.Sprintf("E%d: 0.99", e)), append(edges, fmt.Sprintf("E%d: [v%d, v%d]", e, e, (e+1)%n))
		terminals, prices = append(terminals, fmt.Sprint("v", e)), append(prices, []*big.Rat{big.NewRat(1, n-2)})
	}
	for k := range n / 2 {
		terminals[k] = terminals[2*k]
	}
	p := problem.Of(testmodel.Parse(t, fmt.Sprintf("components: {%s}\nsystem: {network: {edges: {%s}, terminals: [%s]}}",
		strings.Join(components, ", "), strings.Join(edges, ", "), strings.Join(terminals[:n/2], ", "))))
	// It takes n − 2 edges to join the terminals.
	for _, constant := range []*big.Rat{new(big.Rat), number.Neg(hair)} {
		side := &claim.Side{Bound: number.Add(big.NewRat(99*n, 100*(n-2)), constant), Dual: claim.Dual{Constant: constant, States: prices}}
		tr := trial{claim.Certificate{Max: side}, constant.Sign() == 0}
		tr.check(t.Context(), t, p, nil)
		if !tr.check(t.Context(), t, limited(p, 1, 10), diag.ErrLimit) {
			t.Error("a verdict without a diagram")
		}
	}
}
