package cli

import (
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/dev/testmodel"
)

// Every kind of model must get its table, whatever its witnesses, duals and paths look like.
func TestSolveShowsAnyModel(t *testing.T) {
	seeds := 100
	if testing.Short() {
		seeds = 10
	}
	models := []string{
		"components: {A: {only: 1}}\nsystem: A=only",
		"components: {A: 0.9, B: 0.8}\nsystem: A or B\ndependent: []",
		"components: {A: 0.9}\nfailure: A and not A",
		"components: {A: 0.9}\nsystem: A\npoints: [{min: 0.5, max: 0.4}]",
		"components: {A: 0.9}\nvalue: [{when: A, gives: -1e400}]",
	}
	for seed := range seeds {
		models = append(models, testmodel.Random(seed, testmodel.Everything()))
	}
	for _, text := range models {
		var stdout, stderr strings.Builder
		code := run(t.Context(), []string{"solve", "-"}, strings.NewReader(text), &stdout, &stderr)
		want := "Replayed and verified"
		if code == int(command.ExitInfeasible) {
			want = "cannot"
		}
		if !strings.Contains(stdout.String(), want) || stderr.Len() > 0 {
			t.Fatalf("%s\nexits with %d:\n%s%s", text, code, &stdout, &stderr)
		}
	}
}
