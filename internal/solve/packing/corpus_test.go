package packing_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/methodtest"
	"github.com/relbound/relbound/internal/solve/packing"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// answer is a row of an answers.tsv. What is not known is "?".
type answer struct{ file, top, min, independent, max string }

func answers(t *testing.T) []answer {
	t.Helper()
	corpus := os.Getenv("RELBOUND_CORPUS")
	if corpus == "" || testing.Short() {
		t.Skip("needs RELBOUND_CORPUS, and is not short")
	}
	var rows []answer
	for _, folder := range []string{"aralia", "reactor"} {
		text, err := os.ReadFile(filepath.Join(corpus, folder, "answers.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
			f := strings.Fields(line)
			rows = append(rows, answer{filepath.Join(corpus, folder, f[0]), strings.Trim(f[1], "-"), f[3], f[4], f[5]})
		}
	}
	return rows
}

func (a answer) run(t *testing.T, test func(t *testing.T, m *model.Model)) {
	t.Run(strings.TrimSpace(filepath.Base(a.file)+" "+a.top), func(t *testing.T) {
		t.Parallel()
		m, err := model.LoadWith(model.Options{Top: a.top}, a.file)
		if err != nil {
			t.Fatal(err)
		}
		test(t, m)
	})
}

func TestCorpusAnswers(t *testing.T) {
	for _, a := range answers(t) {
		if a.max == "?" {
			continue
		}
		a.run(t, func(t *testing.T, m *model.Model) {
			r, err := lp.Solve(t.Context(), m, lp.Options{})
			if err != nil || r.Status != lp.Optimal || r.Independent == nil {
				t.Fatalf("got %+v, %v", r, err)
			}
			got := fmt.Sprintf("%s %.6g %s", r.Min.RatString(), number.Float(r.Independent), r.Max.RatString())
			if want := a.min + " " + a.independent + " " + a.max; got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

// The corpus lists no bounds for these two trees. The values here come with verified proofs.
func TestCorpusLargestTrees(t *testing.T) {
	bounds := map[string]string{"das9701.xml": "1/100 43/100", "nus9601.xml": "0 3/100"}
	for _, a := range answers(t) {
		if want, ok := bounds[filepath.Base(a.file)]; ok {
			a.run(t, func(t *testing.T, m *model.Model) {
				if got := methodtest.Bounds(methodtest.Solve(t, m, packing.New)); got != want {
					t.Errorf("got %s, want %s", got, want)
				}
			})
		}
	}
}

func TestCorpusVerifiesWithProbabilitiesRedrawn(t *testing.T) {
	for k, a := range answers(t) {
		if a.max == "?" {
			continue
		}
		a.run(t, func(t *testing.T, m *model.Model) {
			random, marginals := rand.New(rand.NewPCG(uint64(k), 5)), map[int][]*big.Rat{}
			for i := range m.Components() {
				q, _ := new(big.Rat).SetString(fmt.Sprintf("%de-%d", 100+random.IntN(900), 4+random.IntN(8))) // 1e-9 to 0.1
				marginals[i] = []*big.Rat{number.Complement(q), q}
			}
			methodtest.Solve(t, problem.Seal[model.Model](problem.Of(m).WithMarginals(marginals)), packing.New)
		})
	}
}
