package cli

import (
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
)

// Each true bound lies between the proved and the attained column, which have about eight digits.
func TestCorpusOfGroups(t *testing.T) {
	root := os.Getenv("RELBOUND_CORPUS")
	if root == "" || testing.Short() {
		t.Skip("needs RELBOUND_CORPUS, and a few seconds")
	}
	t.Chdir(root)
	data, err := os.ReadFile("groups/trees/answers.tsv")
	testmodel.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		args := []string{"solve", "--format", "json", cells[0], "--groups", "groups/trees/" + cells[2], "--beta", cells[3]}
		if cells[1] != "-" {
			args = append(args, "--top", cells[1])
		}
		var stdout, stderr strings.Builder
		if code := run(t.Context(), args, nil, &stdout, &stderr); code != 0 {
			t.Fatalf("%s exits with %d: %s", args, code, &stderr)
		}
		type sides struct{ Min, Max struct{ Decimal float64 } }
		var got struct {
			sides
			Attained *sides
		}
		testmodel.NoError(t, json.Unmarshal([]byte(stdout.String()), &got))
		if got.Attained == nil {
			got.Attained = &got.sides
		}
		want := func(column int) float64 {
			x, err := strconv.ParseFloat(cells[column], 64)
			testmodel.NoError(t, err)
			return x
		}
		for _, pair := range [][2]float64{
			{got.Min.Decimal, want(5)}, {want(4), got.Attained.Min.Decimal}, {want(7), got.Max.Decimal}, {got.Attained.Max.Decimal, want(8)},
		} {
			if pair[0] > pair[1]*(1+1e-7) {
				t.Errorf("%s: %v is above %v", args, pair[0], pair[1])
			}
		}
	}
}
