package gatetree

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/readertest"
	"github.com/relbound/relbound/internal/read/reader"
)

// treeOf has the events a, b and c, and an "or" gate for each list of a name and its inputs.
func treeOf(t *testing.T, gates ...string) *Tree {
	t.Helper()
	tree := &Tree{Files: []string{"f"}}
	var errs []error
	for _, name := range []string{"a", "b", "c"} {
		errs = append(errs, tree.AddEvent(Stated(name, "0.5", false, problem.Source{})))
	}
	for i, gate := range gates {
		words := strings.Fields(gate)
		errs = append(errs, tree.AddGate(Gate{Name: words[0], Pos: diag.Pos{File: "f", Line: i + 1}, K: 1, Inputs: words[1:]}))
	}
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestTopsAndLoops(t *testing.T) {
	for _, c := range []struct{ gates, top, want string }{
		{"G b a", "", "G: a=1/2 b=1/2 0111 []"},
		{"G a,H b,I missing", "h", "H: b=1/2 01 []"},
		{"G a,H b", "", "f: the model has 2 top gates: G, H; choose one with --top"},
		{"G a,H b", "a", `f: the model has no gate "a"; its top gates are G, H`},
		{"Pumps a", "Pump", `choose one with --top, such as "Pumps"`},
		{"G a,H I,I H b", "", `f:2: the gate "H" depends on itself, through H, I, H`},
		{"G G", "", `f:1: the gate "G" depends on itself`},
		{"G a d", "", `f:1: "d", an input of "G", is no gate`},
		{"G", "", `f:1: the gate "G" has no inputs`},
		{"G a b,a c", "", "G: b=1/2 c=1/2 0111"},
	} {
		if got := readertest.Describe(treeOf(t, strings.Split(c.gates, ",")...).Model(reader.Options{Top: c.top})); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.gates, got, c.want)
		}
	}
}

func TestMentionedNamesJoinTheModel(t *testing.T) {
	m, err := treeOf(t, "G a", "H b", "I c").Model(reader.Options{Top: "G", Mentioned: []string{"h", "down"}})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(problem.Names(m.Components), problem.Names(m.Others), slices.Sorted(maps.Keys(m.Gates))); got != "[a b] [c] [G H]" {
		t.Errorf("got %s", got)
	}
}

func TestDepthIsLimited(t *testing.T) {
	gates := make([]string, maxDepth+1)
	for i := range gates {
		gates[i] = fmt.Sprintf("g%d g%d", i, i+1)
	}
	if _, err := treeOf(t, gates...).Model(reader.Options{Top: "g0"}); !errors.Is(err, diag.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
