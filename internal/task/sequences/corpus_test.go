package sequences

import (
	"context"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func solveFile(t testing.TB, file string, options modelfile.Options) []Row {
	t.Helper()
	all := options
	all.AllSequences = true
	m, err := load.Model(all, file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := Solve(context.Background(), m, func(name string) (*model.Model, error) {
		own := options
		own.Sequences = []string{name}
		return load.Model(own, file)
	}, lp.Options{Gap: new(big.Rat)})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func plantFolder(t testing.TB) string {
	t.Helper()
	if os.Getenv("RELBOUND_CORPUS") == "" || testing.Short() {
		t.Skip("needs RELBOUND_CORPUS, and a few seconds")
	}
	return filepath.Join(os.Getenv("RELBOUND_CORPUS"), "plant")
}

func TestPlantsGiveTheirAnswers(t *testing.T) {
	folder := plantFolder(t)
	answers, err := os.ReadFile(filepath.Join(folder, "answers.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(answers)), "\n")[1:]
	solved, results := map[string]bool{}, map[string]*lp.Result{}
	for _, line := range lines {
		want := strings.Split(line, "\t") // file, sequence, min, independent, max
		if !solved[want[0]] {
			solved[want[0]] = true
			for _, row := range solveFile(t, filepath.Join(folder, want[0]), modelfile.Options{}) {
				results[want[0]+" "+row.Name] = row.Result
			}
		}
		independent, err := strconv.ParseFloat(want[3], 64)
		if r := results[want[0]+" "+want[1]]; err != nil || r == nil || r.Status != lp.Optimal ||
			r.Min.RatString() != want[2] || r.Max.RatString() != want[4] || math.Abs(number.Float(r.Independent)-independent) > 1e-7*independent {
			t.Errorf("got %+v, want %q", r, want)
		}
	}
	if len(results) != len(lines) {
		t.Errorf("got %d sequences, want %d", len(results), len(lines))
	}
}

func BenchmarkPlant(b *testing.B) {
	file := filepath.Join(plantFolder(b), "PCL.xml")
	for b.Loop() {
		solveFile(b, file, modelfile.Options{})
	}
}
