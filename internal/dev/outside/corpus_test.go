package outside

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

var corpus = flag.Bool("corpus", false, "check every tree of RELBOUND_CORPUS")

func TestCorpus(t *testing.T) {
	root := os.Getenv("RELBOUND_CORPUS")
	if !*corpus || root == "" {
		t.Skip("needs -corpus and RELBOUND_CORPUS")
	}
	needClasp(t)
	for _, folder := range []string{"aralia", "reactor"} {
		table, err := os.ReadFile(filepath.Join(root, folder, "answers.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			fields := strings.Fields(line)
			file, top := fields[0], strings.Trim(fields[1], "-")
			t.Run(strings.TrimSpace(file+" "+top), func(t *testing.T) {
				t.Parallel()
				confirmTree(t, filepath.Join(root, folder, file), top)
			})
		}
	}
}

func confirmTree(t *testing.T, file, top string) {
	m, err := model.LoadWith(model.Options{Top: top}, file)
	if err != nil {
		t.Fatal(err)
	}
	result, err := lp.Solve(t.Context(), m, lp.Options{})
	if err != nil || result.Status != lp.Optimal {
		t.Fatalf("got %+v, %v", result, err)
	}
	for _, sense := range senses {
		q := question{problem.Of(m), result.Certificate.Side(sense).Dual, sense}
		q.expect(t, false)
		// The witness's points have no slack, so they refute any claim of a better bound.
		q.tightened(number.TenTo(-30)).expect(t, true)
	}
}
