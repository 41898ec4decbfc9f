package lp_test

import (
	"bytes"
	"math/big"
	"os"
	"path/filepath"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/internal/solve/linprog/lpsolve"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/verify"
)

// engines returns those that can run here. In CI that must be both.
func engines(t testing.TB) []lp.Engine {
	t.Helper()
	if _, err := lpsolve.Load(); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatal(err)
		}
		t.Log(err)
		return []lp.Engine{lp.Builtin}
	}
	return []lp.Engine{lp.Builtin, lp.LPSolve}
}

// solve also takes the certificate through its file form, and checks what comes back.
func solve(t *testing.T, m *model.Model, engine lp.Engine) *lp.Result {
	t.Helper()
	result, err := lp.Solve(t.Context(), m, lp.Options{Engine: engine, Gap: new(big.Rat)})
	if err != nil {
		t.Fatalf("%s: %v", engine, err)
	}
	var file bytes.Buffer
	testmodel.NoError(t, verify.WriteCertificate(&file, m, result.Certificate))
	read, err := verify.ReadCertificate(m, "certificate.json", &file)
	if err == nil {
		err = verify.Bounds(t.Context(), m, read)
	}
	if err != nil {
		t.Fatalf("%s: the written certificate: %v", engine, err)
	}
	return result
}

func checkExpect(t *testing.T, file string, engine lp.Engine) {
	t.Helper()
	m := testmodel.Load(t, file)
	got, want := solve(t, m, engine), problem.Of(m).Expect
	if status := map[bool]lp.Status{false: lp.Optimal, true: lp.Infeasible}[want.Infeasible]; got.Status != status {
		t.Fatalf("%s: status %s, want %s", engine, got.Status, status)
	}
	for name, pair := range map[string][2]*big.Rat{
		"min": {got.Min, want.Min}, "independent": {got.Independent, want.Independent}, "max": {got.Max, want.Max},
	} {
		if pair[1] != nil && (pair[0] == nil || pair[0].Cmp(pair[1]) != 0) {
			t.Errorf("%s: %s is %v, want %v", engine, name, pair[0], pair[1])
		}
	}
}

func TestCasesGiveWhatTheyExpect(t *testing.T) {
	files := append(testmodel.Files(t, "cases/*.yaml"), testmodel.Files(t, "groups/*.yaml")...)
	for _, name := range []string{"boxed-10", "pairs-10", "marginals-12", "marginals-18"} {
		files = append(files, testmodel.Path("bench", name+".yaml"))
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			for _, engine := range engines(t) {
				checkExpect(t, file, engine)
			}
		})
	}
}

func TestBenchModelsGiveWhatTheyExpect(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for _, name := range []string{"boxed-14", "boxed-16", "pairs-14", "pairs-16", "marginals-200"} {
		t.Run(name, func(t *testing.T) { checkExpect(t, testmodel.Path("bench", name+".yaml"), lp.Builtin) })
	}
}
