package pathprint_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/read/candidate"
	"github.com/relbound/relbound/internal/render/pathprint"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
)

func toWorst(t *testing.T, m *model.Model) *pathprint.Verified {
	t.Helper()
	result, err := lp.Solve(t.Context(), m, lp.Options{})
	testmodel.NoError(t, err)
	v, err := pathprint.ToWitness(t.Context(), m, result.Certificate, m.Worst())
	testmodel.NoError(t, err)
	return v
}

func listMoves(t *testing.T, v *pathprint.Verified) string {
	t.Helper()
	var list strings.Builder
	if err := v.Each(t.Context(), func(move theta.Move) error {
		_, err := fmt.Fprintln(&list, move)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return list.String()
}

func TestPathsReadBack(t *testing.T) {
	awkward := `
components:
  "=cmd()": {"-a": 0.5, "two words": 0.3, "*": 0.2}
  'a,"b': {"x,y": 0.5, "é;(z)": 0.25, "0": 0.25}
  T: {exponential: {rate: 1e-3}}
time: 100
system: T and ` + "`=cmd()`=`-a`"
	models := []*model.Model{testmodel.Parse(t, awkward), testmodel.Bench(t, "marginals-16")}
	options := testmodel.Everything()
	options.Feasible, options.Components = true, 3
	for seed := range 30 {
		models = append(models, testmodel.Parse(t, testmodel.Random(seed, options)))
	}
	for k, m := range models {
		v := toWorst(t, m)
		for format, write := range map[string]func(context.Context, io.Writer) error{"JSON": v.WriteJSON, "CSV": v.WriteCSV} {
			if format == "CSV" && strings.Contains(v.Origin(), "marginals") {
				continue
			}
			var file bytes.Buffer
			writeErr := write(t.Context(), &file)
			c, err := candidate.Parse(t.Context(), problem.Of(m), format, file.Bytes(), "")
			if err := errors.Join(writeErr, err); err != nil {
				t.Fatalf("model %d: %v", k, err)
			}
			back, err := pathprint.Verify(t.Context(), m, c.Path, m.Worst())
			if err != nil || listMoves(t, back) != listMoves(t, v) {
				t.Errorf("model %d of %d points: the %s reads back as other moves (%v)", k, problem.Of(m).Points(), format, err)
			}
		}
	}
}

func TestALongTableShowsBothEnds(t *testing.T) {
	v := toWorst(t, testmodel.Bench(t, "marginals-16"))
	var table strings.Builder
	testmodel.NoError(t, v.WriteTable(t.Context(), &table))
	text := table.String()
	if strings.Count(text, "\n") > 25 || !strings.Contains(text, "block of 2") || !strings.Contains(text, fmt.Sprintf("\n  %d ", v.Moves)) {
		t.Errorf("the table of %d moves is\n%s", v.Moves, text)
	}
}
