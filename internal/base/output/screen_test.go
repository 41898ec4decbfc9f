package output

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
)

func TestLinesWrapAtSpacesButNotInsideANumber(t *testing.T) {
	var b strings.Builder
	Line(Screen{&b, 20}, "  the bound is ≥ 1 − 1e-20 for abcdefghijklmnopqrstuvwxyz")
	if want := "  the bound is\n    ≥ 1 − 1e-20 for\n    abcdefghijklmnop\n    qrstuvwxyz\n"; b.String() != want {
		t.Errorf("got\n%s, want\n%s", &b, want)
	}
}

func TestAnyTableFitsAndLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		cells := make([][]string, 2+random.IntN(3))
		for j := range 1 + random.IntN(9) {
			for i := range cells {
				word := strings.Repeat(string([]rune("x泵abcdefg")[j]), 1+random.IntN(1<<random.IntN(7)))
				cells[i] = append(cells[i], strings.Repeat(word+" ", random.IntN(3))+word)
			}
		}
		var b strings.Builder
		Table(Screen{&b, 80}, cells[0], cells[1:])
		if slices.ContainsFunc(strings.Split(b.String(), "\n"), func(line string) bool { return runewidth.StringWidth(line) > 80 }) {
			t.Fatalf("too wide:\n%s", &b)
		}
		all := strings.Join(slices.Concat(cells...), "")
		for _, letter := range "泵abcdefg" {
			if got, want := strings.Count(b.String(), string(letter)), strings.Count(all, string(letter)); got != want {
				t.Fatalf("%d of %d times %c:\n%s", got, want, letter, &b)
			}
		}
	}
}
