package verify_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

func TestEveryFactIsChecked(t *testing.T) {
	parse := func(fact string) *model.Model {
		return testmodel.Parse(t, twoOfThree+"known: ['P(A) >= 0', 'P(A=down and B=down) "+fact+"']")
	}
	wantRejected(t, parse("<= 0.03"), certificateOf(t, parse("= 0.03")), "wrong sign")
	wantRejected(t, parse(">= 0.01"), certificateOf(t, parse(">= 0")), "left-hand side of fact 2")
	wantRejected(t, parse("<= 0.15"), certificateOf(t, parse("= 0.15")), "infeasible: rejected: the multiplier")
}

func TestACrudeUpperBoundMustBeItsDuals(t *testing.T) {
	side := &verify.Side{Bound: new(big.Rat), Dual: verify.Dual{Constant: number.Int(1)}}
	wantRejected(t, testmodel.Parse(t, twoOfThree), &verify.Certificate{Max: side}, "the bound that the dual proves is 1")
}

func TestARatioDoesNotLoosenAnotherBound(t *testing.T) {
	c := certificateOf(t, testmodel.Parse(t, twoOfThree))
	for _, rule := range []string{"min: 0.5, min_ratio: 0.1", "max: 0.6, max_ratio: 2"} {
		wantRejected(t, testmodel.Parse(t, twoOfThree+"points: [{at: {}, "+rule+"}]"), c, "the witness's mass at the point {}")
	}
}

func TestEveryStartingPointIsChecked(t *testing.T) {
	for points, moves := range map[string]string{
		"01=0.5 00=-1e-30 10=0.5+1e-30": "01 10 00 11 0.1",
		"00=1 00=1":                     "",
		"00=1 02=0":                     "",
	} {
		_, err := verify.Path(t.Context(), testmodel.Parse(t, wideLines), pathText{points: points, moves: moves}.path(t), nil)
		if !errors.Is(err, verify.ErrRejected) {
			t.Errorf("%s: got %v", points, err)
		}
	}
}

func TestTheValueOfTermsWhoseDenominatorsFall(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: 1/2, B: 1/2}\nvalue: [{when: A, gives: 1/7}, {when: B, gives: 1/3}]")
	if a, err := verify.Assess(t.Context(), m, digitMasses(t, "01=1/2 10=1/2")); err != nil || a.Value.RatString() != "5/21" {
		t.Errorf("got %v and %v, want 5/21", a, err)
	}
}

func TestABlockIsValuedByThePathsOwnMarginals(t *testing.T) {
	m := testmodel.Parse(t, "components: {A: [0, 1], B: [0, 1], C: [0, 1]}\nsystem: A and B and C")
	for value, holds := range map[string]bool{"1/6": true, "0": false} {
		path := pathText{marginals: []string{"1/2 1/2", "1/2 1/2", "1/3 2/3"}, moves: "01 10 00 11 1/4 " + value}
		if _, err := verify.Path(t.Context(), m, path.path(t), nil); (err == nil) != holds {
			t.Errorf("the value %s gives %v", value, err)
		}
	}
}

func TestABlockLeavesTheBoundsOfAnyOfItsPoints(t *testing.T) {
	path := pathText{moves: "00 11 01 10 0.02; 01 10 00 11 0.02"}
	for _, rule := range []string{"{at: [down, down, up], min: 0.001}", "{at: [down, up, up], max: 0.069}"} {
		a, err := verify.Path(t.Context(), testmodel.Parse(t, twoOfThree+"points: ["+rule+"]"), path.path(t), nil)
		if err != nil || a.LeftBounds == nil {
			t.Errorf("%s: got %v and %v", rule, a, err)
		}
	}
}

// Each path is false, in a way that only the work past the limit would show.
func TestNoPathIsAcceptedAtALimit(t *testing.T) {
	const bounded = twoOfThree + "points: [{min: 0.001}]"
	runaway := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 4*number.MaxDigits))
	for name, test := range map[string]struct {
		model         string
		points, nodes int
		path          pathText
		theta         *big.Rat
	}{
		"point bounds":         {bounded, 4, 100, pathText{points: worstCase}, nil},
		"a dependent group":    {twoOfThree + "dependent: [A, B]", 100, 1, pathText{moves: "00 11 01 10 0.01 0"}, nil},
		"the value of a block": {twoOfThree, 100, 1, pathText{moves: "00 11 01 10 0.01 0"}, nil},
		"a long θ":             {twoOfThree, 100, 100, pathText{moves: "000 111 110 001 0"}, runaway},
	} {
		m, path := testmodel.Parse(t, test.model), test.path.path(t)
		problem.Of(m).Limits.Points, problem.Of(m).Limits.Nodes = test.points, test.nodes
		if moves := slices.Collect(path.Moves); test.theta != nil {
			moves[0].Theta = number.Add(test.theta, number.Int(1))
			path.Moves = slices.Values(moves)
		}
		if _, err := verify.Path(t.Context(), m, path, nil); !errors.Is(err, model.ErrLimit) {
			t.Errorf("%s: got %v, want a limit", name, err)
		}
		if _, err := verify.Assess(t.Context(), m, path.Points); path.Points != nil && !errors.Is(err, model.ErrLimit) {
			t.Errorf("%s: its start gives %v, want a limit", name, err)
		}
	}
}

func TestNoMomentOfCancellingAcceptsAPath(t *testing.T) {
	m := testmodel.Parse(t, twoOfThree+"points: [{at: {C: down}, min: 1e-30}]")
	for _, path := range []pathText{{moves: byBlock, end: worstCase}, {points: worstCase}} {
		for ctx := range testmodel.Interruptions(t) {
			if _, err := verify.Path(ctx, m, path.path(t), nil); !errors.Is(err, context.Canceled) && !errors.Is(err, verify.ErrRejected) {
				t.Fatalf("%+v: got %v", path, err)
			}
		}
	}
}
