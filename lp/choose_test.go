package lp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/lp"
)

func TestTheNodeLimitFallsBackOnEveryPoint(t *testing.T) {
	var components, names []string
	for i := range 13 {
		components, names = append(components, fmt.Sprintf("C%d: 0.%d", i, 70+i)), append(names, fmt.Sprint("C", i))
	}
	text := fmt.Sprintf("components: {%s}\nsystem: atleast(10, %s)\nknown:\n  - uncorrelated(C0, C1, C2)\n",
		strings.Join(components, ", "), strings.Join(names, ", "))
	want := solve(t, testmodel.Parse(t, text), lp.Builtin)
	cramped := testmodel.Parse(t, text)
	problem.Of(cramped).Limits.Nodes = 8
	got := solve(t, cramped, lp.Builtin)
	if got.Status != lp.Optimal || got.Min.Cmp(want.Min) != 0 || got.Max.Cmp(want.Max) != 0 || got.Method == want.Method {
		t.Errorf("got %s by %s, want %s by another method than %s", bounds(got), got.Method, bounds(want), want.Method)
	}
}
