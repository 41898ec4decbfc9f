package lp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

func TestExplainQuotesTheConflict(t *testing.T) {
	const head = "components:\n  A: 0.9\n  B: 0.8\n  C: 0.7\nsystem: atleast(2, A, B, C)\n"
	for name, c := range map[string]struct{ rest, want string }{
		"feasible": {"known: ['P(A=down and B=down) = 0.05']", ""},
		"a joint probability above a marginal": {
			"known:\n  - P(B=down and C=down) = 0.1\n  - P(A=down and B=down) = 0.15",
			"marginal 2; fact 8 0..1/10",
		},
		"a conditional": {"known:\n  - P(A=down | B=down) >= 0.6", "marginal 2; marginal 3; fact 7 0..1/2"},
		"two facts": {
			"known:\n  - P(A=down and C=down) >= 0.08\n  - P(A=down and C=down) <= 0.02",
			"fact 7 0..1/50; fact 8 2/25..1/10",
		},
		"a rule and a marginal": {"points:\n  - {max: 0.9}\n  - {where: A=down, min: 0.03}", "marginal 2; points 8"},
		"crossed rules":         {"points:\n  - {min: 0.01}\n  - {max: 0.9}\n  - {at: {A: down}, max: 0.001}", "points 7; points 9"},
		"a ratio":               {"points:\n  - {where: C=down, min_ratio: 1.5}", "marginal 4; points 7"},
	} {
		t.Run(name, func(t *testing.T) {
			conflict, err := Explain(t.Context(), testmodel.Parse(t, head+c.rest), Options{})
			testmodel.NoError(t, err)
			var got []string
			for _, s := range conflict {
				line := fmt.Sprint(s.Kind, " ", s.Line)
				if s.Min != nil {
					line += " " + s.Min.RatString() + ".." + s.Max.RatString()
				}
				got = append(got, line)
			}
			if strings.Join(got, "; ") != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestRandomConflictsAreMinimalAndRangesExcludeTheFact(t *testing.T) {
	conflicts := 0
	for seed := range 400 {
		text := testmodel.Random(seed, testmodel.Everything())
		e := &explainer{ctx: t.Context(), problem: problem.Of(testmodel.Parse(t, text))}
		status := func(statements []statement) Status {
			r, err := Solve(t.Context(), e.restricted(statements, []problem.Term{{When: logic.True, Gives: number.Int(1)}}), Options{})
			if err != nil {
				t.Fatalf("%v, on\n%s", err, text)
			}
			return r.Status
		}
		conflict, err := e.minimalConflict()
		if err != nil || (conflict == nil) != (status(e.statements()) == Optimal) {
			t.Fatalf("conflict %v, error %v, on\n%s", conflict, err, text)
		}
		for k, s := range conflict {
			conflicts++
			if status(conflict) != Infeasible || status(slices.Delete(slices.Clone(conflict), k, k+1)) != Optimal {
				t.Fatalf("%v is no minimal conflict of\n%s", conflict, text)
			}
			if s.kind == factKind && !outOfReach(t, e, s, conflict) {
				t.Errorf("fact %d is within its range, in\n%s", s.index+1, text)
			}
		}
	}
	if conflicts == 0 {
		t.Error("no model was infeasible")
	}
}

func outOfReach(t *testing.T, e *explainer, s statement, conflict []statement) bool {
	t.Helper()
	lo, hi, err := e.reach(s, conflict)
	testmodel.NoError(t, err)
	fact := e.problem.Facts[s.index]
	return fact.Relation != problem.AtLeast && fact.P.Cmp(lo) < 0 || fact.Relation != problem.AtMost && fact.P.Cmp(hi) > 0
}
