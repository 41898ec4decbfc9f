package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/dev/testmodel"
)

func TestCorpusOfFormats(t *testing.T) {
	root := os.Getenv("RELBOUND_CORPUS")
	if root == "" {
		t.Skip("RELBOUND_CORPUS is not set")
	}
	t.Chdir(filepath.Join(root, "formats"))
	for name, flags := range map[string][]string{"answers.tsv": {"--top"}, "networks.tsv": {"--terminals", "--up"}} {
		data, err := os.ReadFile(name)
		testmodel.NoError(t, err)
		for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
			cells := strings.Split(line, "\t")
			args := append([]string{"solve", "--format", "json"}, strings.Fields(cells[0])...)
			for k, flag := range flags {
				if cells[1+k] != "-" {
					args = append(args, flag, cells[1+k])
				}
			}
			checkAnswer(t, args, cells[1+len(flags):])
		}
	}
}

// checkAnswer wants an exact min, an independent value of eight digits or more, and an exact max.
func checkAnswer(t *testing.T, args, want []string) {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := run(t.Context(), args, nil, &stdout, &stderr); code != 0 {
		t.Fatalf("%s exits with %d: %s", args, code, &stderr)
	}
	var got struct {
		Verified              bool
		Min, Independent, Max struct {
			Exact   string
			Decimal float64
		}
	}
	testmodel.NoError(t, json.Unmarshal([]byte(stdout.String()), &got))
	independent, err := strconv.ParseFloat(want[1], 64)
	testmodel.NoError(t, err)
	if !got.Verified || got.Min.Exact != want[0] || got.Max.Exact != want[2] || math.Abs(got.Independent.Decimal/independent-1) > 5e-8 {
		t.Errorf("%s gives %s, %v, %s; want %s", args, got.Min.Exact, got.Independent.Decimal, got.Max.Exact, want)
	}
}
