package openpsa

import (
	"fmt"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/read/reader"
)

// withGroup returns a model whose top is "a or c", of a group of a, b and c. A factor is written "level:value", or "value".
func withGroup(kind, factors string) string {
	var written string
	for factor := range strings.FieldsSeq(factors) {
		if level, value, ok := strings.Cut(factor, ":"); ok {
			written += tag("factor", `level="`+level+`"`, float(value))
		} else {
			written += tag("factor", "", float(factor))
		}
	}
	return model(defineGate("top", tag("or", "", ref("a"), ref("c"))), tag("define-CCF-group", `name="g" model="`+kind+`"`,
		tag("members", "", named("basic-event", "a"), named("basic-event", "b"), named("basic-event", "c")),
		tag("distribution", "", float("0.1")), tag("factors", "", written)))
}

func TestLevelsAndTotals(t *testing.T) {
	for _, c := range [][4]string{
		{"beta-factor", "0.2", "[2/25 0/1 1/50]", "1/10"},
		{"beta-factor", "2:0.2", "[2/25 0/1 1/50]", "1/10"},
		{"MGL", "3:0.5 2:0.2", "[2/25 1/200 1/100]", "1/10"},
		{"MGL", "0.2", "[2/25 1/100 0/1]", "1/10"},
		{"alpha-factor", "0.7 0.2 0.1", "[1/20 1/70 3/140]", "1/10"},
		{"alpha-factor", "0.35 0.1 0.05", "[1/20 1/70 3/140]", "1/10"},
		{"phi-factor", "0.5 0.5", "[1/20 1/20 0/1]", "1141/8000"},
	} {
		tree := mustRead(t, reader.Options{}, withGroup(c[0], c[1]))
		g := tree.CommonCauses[0]
		got := fmt.Sprint(g.Name, " ", g.Size, g.Members, g.Levels, " ", marginals(tree), " ", tree.Others[0].Name)
		if want := fmt.Sprintf("g 3 [0 1] %s a=%s c=%[2]s b", c[2], c[3]); got != want {
			t.Errorf("%s %s: got %s, want %s", c[0], c[1], got, want)
		}
	}
}

func TestInvalidFactors(t *testing.T) {
	for _, c := range [][3]string{
		{"beta-factor", "1.5", `of <define-CCF-group name="g"> is 1.5`},
		{"beta-factor", "0.1 0.1", "has 2 factors"},
		{"beta-factor", "", "has no factor"},
		{"MGL", "0.1 -0.1", "is -0.1"},
		{"MGL", "1:0.1", "its levels run from 2 to 3"},
		{"MGL", "0.1 0.1 0.1", "is of level 4"},
		{"MGL", "3:0.1", "has no factor for level 2"},
		{"alpha-factor", "1:0.5 1:0.5", "repeats level 1"},
		{"alpha-factor", "0 0", "add up to 0"},
		{"phi-factor", "0.7 0.2", "add up to 0.9"},
		{"gamma-factor", "0.1", "names no known model"},
	} {
		if _, err := read(reader.Options{}, withGroup(c[0], c[1])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s %s: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}
