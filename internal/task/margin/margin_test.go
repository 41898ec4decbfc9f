package margin

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

var exactly = lp.Options{Gap: new(big.Rat)}

func withTarget(m *model.Model, target *big.Rat) *model.Model {
	p := *problem.Of(m)
	p.Target = target
	return problem.Seal[model.Model](&p)
}

// decide is the slow twin: one exact solve at a beta, which is "undecided" if that is infeasible.
func decide(t *testing.T, m *model.Model, beta *big.Rat) answer.Decision {
	t.Helper()
	at := problem.Seal[model.Model](problem.Of(m).WithBeta(beta))
	r, err := lp.Solve(t.Context(), at, exactly)
	testmodel.NoError(t, err)
	return answer.Decide(at, r)
}

// check holds each claim of a margin against the twin.
func check(t *testing.T, m *model.Model, found *Margin) {
	t.Helper()
	hair := number.TenTo(-40)
	expect := func(beta *big.Rat, want answer.Decision) {
		t.Helper()
		if got := decide(t, m, beta); got != want {
			t.Errorf("at beta %v the target %v is %s, want %s: %+v", beta, m.Target(), got, want, found)
		}
	}
	if found.Restricted() {
		expect(number.Sub(found.Least, number.Mul(found.Least, hair)), answer.Undecided)
	}
	switch {
	case found.Limit != "":
		t.Errorf("a limit was reached: %s", found.Limit)
	case found.Infeasible:
		expect(number.Int(1), answer.Undecided)
	case found.Safe == nil:
		expect(found.Least, answer.Missed)
	case found.Unsafe == nil:
		expect(number.Int(1), answer.Met)
	case found.Exact():
		expect(found.Safe, answer.Met)
		expect(number.Add(found.Safe, number.Mul(number.Complement(found.Safe), hair)), answer.Missed)
	default:
		expect(found.Safe, answer.Met)
		expect(found.Unsafe, answer.Missed)
		if found.Unsafe.Cmp(number.Mul(found.Safe, big.NewRat(102, 100))) > 0 {
			t.Errorf("%v is more than 2%% above %v", found.Unsafe, found.Safe)
		}
	}
}

func TestMarginsOfRandomModelsHold(t *testing.T) {
	kinds := map[string]int{}
	for seed := range 100 {
		options := testmodel.Everything()
		options.Intervals, options.Components = false, 4
		text := testmodel.Random(seed, options)
		if seed%5 == 0 {
			text += "given: C0!=up or C1=up\n"
		}
		m, err := model.Parse("model.yaml", []byte(text))
		if err != nil {
			continue
		}
		r, err := lp.Solve(t.Context(), m, exactly)
		if _, bad := errors.AsType[*diag.Error](err); bad {
			continue
		}
		testmodel.NoError(t, err)
		target := new(big.Rat)
		if r.Status != lp.Infeasible {
			worst, best := answer.Bound(r, m.Worst()), answer.Bound(r, -m.Worst())
			target = number.Add(worst, number.Mul(number.Sub(best, worst), big.NewRat(int64(1+seed%4), 7)))
		}
		m = withTarget(m, target)
		found, err := Find(t.Context(), m, lp.Options{})
		testmodel.NoError(t, err)
		if check(t, m, found); t.Failed() || found.Status() == lp.Tight {
			t.Fatalf("seed %d: %+v\n%s", seed, found, text)
		}
		kinds[fmt.Sprint(found.Exact(), found.Restricted(), found.Safe == nil)]++
	}
	for _, kind := range []string{"true false false", "true true false", "false true true", "false false true", "false false false"} {
		if kinds[kind] < 2 {
			t.Errorf("too few margins with exact, restricted and missed = %s: %v", kind, kinds)
		}
	}
}

func TestMarginsOfSeveralGroupsHold(t *testing.T) {
	for _, file := range testmodel.Files(t, "groups/*.yaml") {
		m := testmodel.Load(t, file)
		ends, err := Curve(t.Context(), m, []*big.Rat{number.Int(1), big.NewRat(1, 2)}, exactly)
		testmodel.NoError(t, err)
		targets := []*big.Rat{ends[0].Bound, ends[1].Bound}
		for _, beta := range []*big.Rat{new(big.Rat), number.TenTo(-9), big.NewRat(1, 30)} {
			if at, _ := Curve(t.Context(), m, []*big.Rat{beta}, exactly); !at[0].Infeasible() {
				targets = append(targets, at[0].Bound)
			}
		}
		for _, target := range targets {
			found, err := Find(t.Context(), withTarget(m, target), lp.Options{})
			testmodel.NoError(t, err)
			if check(t, withTarget(m, target), found); t.Failed() || found.Safe == nil {
				t.Fatalf("%s: %+v", file, found)
			}
		}
	}
}

func TestPinnedMargins(t *testing.T) {
	for _, c := range []struct{ file, target, want string }{
		{"cases/power.yaml", "0.85", "26/101 26/101 0/1"},
		{"cases/power.yaml", "0.902", "0/1 0/1 0/1"},
		{"cases/power.yaml", "0.95", "<nil> 0/1 0/1"},
		{"cases/power.yaml", "0.7", "1/1 <nil> <nil>"},
		{"cases/power-known.yaml", "0.85", "31/91 31/91 1/8"},
		{"pumps.yaml", "0.006", "<nil> 4/49 4/49"}, // too large to visit; 0.001 = 0.0002 + 0.0098·4/49
	} {
		target, _ := number.Parse(c.target)
		found, err := Find(t.Context(), withTarget(testmodel.Load(t, testmodel.Path(c.file)), target), lp.Options{})
		testmodel.NoError(t, err)
		if got := fmt.Sprint(found.Safe, found.Unsafe, found.Least); got != c.want {
			t.Errorf("%s at %s: safe, unsafe and least are %s, want %s", c.file, c.target, got, c.want)
		}
	}
}

func TestAGroupKeepsItsOwnBeta(t *testing.T) {
	text, err := os.ReadFile(testmodel.Path("groups", "two-trains.yaml"))
	testmodel.NoError(t, err)
	own := strings.Replace(string(text), "[[PumpA, PumpB], [ValveA, ValveB], [DieselA, DieselB]]",
		"{pumps: [PumpA, PumpB], diesels: {members: [DieselA, DieselB], beta: 0.5}}", 1)
	found, err := Find(t.Context(), testmodel.Parse(t, own+"target: 0.005\n"), lp.Options{})
	if testmodel.NoError(t, err); found.Safe != nil || found.Unsafe.Sign() != 0 {
		t.Errorf("the diesels alone miss the target, yet got %+v", found)
	}
}

func TestTheLineOfOneGroupAgreesWithASolveAtEachBeta(t *testing.T) {
	betas := []*big.Rat{new(big.Rat), big.NewRat(2, 7), number.Int(1)}
	for seed := range 30 {
		m := testmodel.Parse(t, testmodel.Random(seed, testmodel.Options{MultiState: true, NonMonotone: true, Dependent: true, Value: true}))
		points, err := Curve(t.Context(), m, betas, exactly)
		testmodel.NoError(t, err)
		for k, beta := range betas {
			want, err := newSolver(t.Context(), problem.Of(m), exactly).at(beta)
			if testmodel.NoError(t, err); points[k].Bound.Cmp(want.Bound) != 0 || !points[k].Exact() {
				t.Errorf("seed %d, beta %v: got %v, want %v", seed, beta, points[k].Bound, want.Bound)
			}
		}
	}
}
