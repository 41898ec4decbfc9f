package output

import (
	"bufio"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
)

func TestLinesWrapAtSpacesButNotInsideANumber(t *testing.T) {
	got := drawn(20, func(w io.Writer) { Line(w, "  the bound is ≥ 1 − 1e-20 for abcdefghijklmnopqrstuvwxyz") })
	if want := "  the bound is\n    ≥ 1 − 1e-20 for\n    abcdefghijklmnop\n    qrstuvwxyz\n"; got != want {
		t.Errorf("got\n%s, want\n%s", got, want)
	}
}

func TestWrappingDoesNotCopyTheRestForEachLine(t *testing.T) {
	text := strings.Repeat("泵 pump ", 8000) + "end"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	lines := Wrap(text, 80, "  ")
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 100*uint64(len(text)) {
		t.Errorf("%d bytes were allocated to wrap %d", used, len(text))
	}
	if strings.ReplaceAll(strings.Join(lines, "\n"), "\n  ", " ") != text || len(lines) < 800 {
		t.Errorf("the %d lines do not hold the text", len(lines))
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
		got := drawn(80, func(w io.Writer) { Table(w, cells[0], cells[1:]) })
		if slices.ContainsFunc(strings.Split(got, "\n"), func(line string) bool { return runewidth.StringWidth(line) > 80 }) {
			t.Fatalf("too wide:\n%s", got)
		}
		all := strings.Join(slices.Concat(cells...), "")
		for _, letter := range "泵abcdefg" {
			if count, want := strings.Count(got, string(letter)), strings.Count(all, string(letter)); count != want {
				t.Fatalf("%d of %d times %c:\n%s", count, want, letter, got)
			}
		}
	}
}

func drawn(columns int, write func(io.Writer)) string {
	var b strings.Builder
	screen := Screen{bufio.NewWriter(&b), columns}
	write(screen)
	_ = screen.Flush() // a Builder takes everything
	return b.String()
}

func TestTheLargestWidthLeavesALineWhole(t *testing.T) {
	if got := Wrap("two words", math.MaxInt, "  "); !slices.Equal(got, []string{"two words"}) {
		t.Errorf("got %q", got)
	}
}
