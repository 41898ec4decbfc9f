package rank

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/model"
)

func corpus(t testing.TB, file string) string {
	t.Helper()
	if os.Getenv("RELBOUND_CORPUS") == "" {
		t.Skip("needs RELBOUND_CORPUS")
	}
	return filepath.Join(os.Getenv("RELBOUND_CORPUS"), file)
}

func TestTreesGiveTheirWorstPairs(t *testing.T) {
	answers, err := os.ReadFile(corpus(t, "groups/pairs.tsv"))
	testmodel.NoError(t, err)
	var m *model.Model
	var r *Ranking
	tree, place := "", 0
	for _, line := range strings.Split(strings.TrimSpace(string(answers)), "\n")[1:] {
		want := strings.Split(line, "\t") // tree, top, first, second, worst
		if place++; want[0] != tree {
			tree, place = want[0], 0
			m, err = load.Model(modelfile.Options{Top: strings.Trim(want[1], "-")}, corpus(t, tree))
			testmodel.NoError(t, err)
			r, err = Sets(t.Context(), m, Options{Limit: 30}) // room for ties
			testmodel.NoError(t, err)
		}
		worst, err := strconv.ParseFloat(want[4], 64)
		testmodel.NoError(t, err)
		agrees := func(row Row) bool { return math.Abs(number.Float(row.Bound)-worst) < 1e-8*worst }
		named := func(row Row) bool {
			return agrees(row) && slices.Contains([]string{want[2] + ", " + want[3], want[3] + ", " + want[2]}, namesOf(m, row.Members))
		}
		if !agrees(r.Rows[place]) || !slices.ContainsFunc(r.Rows, named) {
			t.Errorf("row %d is %s at %s, want %q", place, namesOf(m, r.Rows[place].Members), number.Decimal(r.Rows[place].Bound), want)
		}
	}
}

func BenchmarkPairs(b *testing.B) {
	file := corpus(b, "aralia/jbd9601.xml")
	for b.Loop() {
		_, err := Sets(b.Context(), testmodel.Load(b, file), Options{})
		testmodel.NoError(b, err)
	}
}
