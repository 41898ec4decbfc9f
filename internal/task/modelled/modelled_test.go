package modelled

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
)

// allOf returns the problem that all the components fail, which are members of one group.
func allOf(components int, levels []*big.Rat) *problem.Problem {
	half := big.NewRat(1, 2)
	p := &problem.Problem{Circuit: logic.New(slices.Repeat([]int{2}, components)), Limits: problem.DefaultLimits}
	group, event := problem.CommonCause{Name: "G", Size: len(levels), Levels: levels, Total: half}, logic.True
	for i := range components {
		marginal := []*big.Rat{half, half}
		p.Components = append(p.Components, problem.Component{Name: "A", States: []string{"up", "down"}, Lo: marginal, Hi: marginal})
		group.Members, event = append(group.Members, i), p.Circuit.And(event, p.Circuit.Is(i, down))
	}
	p.Terms, p.CommonCauses = []problem.Term{{When: event, Gives: number.Int(1)}}, []problem.CommonCause{group}
	return p
}

func valueOf(t *testing.T, p *problem.Problem) Value {
	t.Helper()
	v, err := Of(context.Background(), p, 0)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestPair(t *testing.T) {
	p := allOf(2, []*big.Rat{big.NewRat(1, 5), big.NewRat(1, 10)})
	if v := valueOf(t, p); v.X.RatString() != "17/125" || v.Approximate { // 0.1 + 0.9·0.2²
		t.Errorf("got %v", v)
	}
	p.Given = &problem.Condition{Event: p.Circuit.Is(0, down)}
	if v := valueOf(t, p); v.X.RatString() != "17/35" { // over 1 − 0.9·0.8
		t.Errorf("with a condition, got %v", v)
	}
	p.CommonCauses[0].Total = big.NewRat(1, 3)
	if v := valueOf(t, p); v.X != nil || !strings.Contains(v.Missing, "no longer has the total") {
		t.Errorf("with another marginal, got %v", v)
	}
}

func TestLargeGroups(t *testing.T) {
	levels := slices.Repeat([]*big.Rat{number.TenTo(-12)}, 40)
	if v, want := valueOf(t, allOf(1, levels)), -math.Expm1(0x1p39*math.Log1p(-1e-12)); math.Abs(number.Float(v.X)-want) > 1e-14 || !v.Approximate {
		t.Errorf("one of 40: got %v, want about %g", v, want)
	}
	if v := valueOf(t, allOf(40, levels)); v.X != nil || !strings.Contains(v.Missing, "within the limits") {
		t.Errorf("all of 40: got %v", v)
	}
	beta := slices.Repeat([]*big.Rat{new(big.Rat)}, 40)
	beta[39] = big.NewRat(1, 7)
	if v := valueOf(t, allOf(40, beta)); v.X.RatString() != "1/7" {
		t.Errorf("one cause of all 40: got %v", v)
	}
}
