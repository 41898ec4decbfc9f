package names

import (
	"fmt"
	"slices"
	"testing"

	"github.com/relbound/relbound/internal/base/diag"
)

// A short list is searched and a long one is indexed; both must give the same answers.
func TestResolve(t *testing.T) {
	short := []string{"Pump", "ab", "AB", "Kühler", "Насос", "Valve"}
	long := slices.Concat(short, []string{"x1", "x2", "x3", "x4"})
	for _, list := range [][]string{short, long} {
		for name, want := range map[string]string{
			"Pump": "Pump", "PUMP": "Pump", "ab": "ab", "AB": "AB", "ku\u0308hler": "Kühler", "НАСОС": "Насос",
			"Ab":    `f:1: "Ab" could mean "ab" or "AB"; match the letter case of one`,
			"Vlave": `f:1: "Vlave" is not a known part; did you mean "Valve"?`,
			"Q":     `f:1: "Q" is not a known part; use one of ` + List(list),
		} {
			i, err := NewIndex(list).Resolve(diag.Pos{File: "f", Line: 1}, "part", name)
			if err != nil && err.Error() != want || err == nil && list[i] != want {
				t.Errorf("Resolve(%q) among %d = %d, %v; want %s", name, len(list), i, err, want)
			}
		}
	}
}

func TestListCountsTheRest(t *testing.T) {
	var list []string
	for i := range 20 {
		list = append(list, fmt.Sprint(i))
	}
	const want = `"0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15" and 4 more`
	if got := List(list); got != want {
		t.Errorf("got %s", got)
	}
}
